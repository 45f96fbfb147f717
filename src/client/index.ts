// The exports of auditgraph/client. package.ts has those of the package auditgraph-client.
export { auditApollo } from './apollo.js';
export { auditExpress } from './express.js';
export { auditFastify } from './fastify.js';
export type { ActorInput, AiInput, LogInput } from './generated/types.js';
export type { AuditOptions } from './observe.js';
export type { RecorderProblem } from './problems.js';
export { type CommittingRecorder, createRecorder, type Recorder, type RecorderOptions } from './recorder.js';
export { anthropicUsage, bedrockUsage, geminiUsage, openAiUsage } from './usage.js';
