import type { LogDetailQuery } from '../generated/operations.js';

export type DetailedLog = Extract<LogDetailQuery['node'], { __typename: 'Log' }>;
