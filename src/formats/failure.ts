import { formatBytes, LIMITS } from '../config/limits.js';

/** The input cannot be read any further. The records before this point stand. */
export class ReadFailure extends Error {
  constructor(
    message: string,
    readonly code: 'BAD_USER_INPUT' | 'LIMIT_EXCEEDED' = 'BAD_USER_INPUT',
    public line?: number,
  ) {
    super(message);
  }
}

export const TOO_LARGE = `record: is over the limit of ${formatBytes(LIMITS.recordBytes)}`;

/** The most text that is held for one line or value. It is more than a record, since it may be a list of them. */
export const MAX_TEXT = LIMITS.requestBytes;
