// The exports of the package auditgraph-client.
export { AuditgraphError } from './errors.js';
export type { AccountRef, CreateSessionInput, LogFilter, LogOrder } from './generated/types.js';
export { auditHandler, type HandlerOptions } from './handler.js';
export { auditHono, type HonoOptions } from './hono.js';
export * from './index.js';
export type { Customer } from './observe.js';
export { type Client, type ClientOptions, createClient, type Session } from './reading/client.js';
export type { LogEvent } from './reading/events.js';
export type { Log } from './reading/log.js';
export type { CommittingRecorder as Recorder } from './recorder.js';
