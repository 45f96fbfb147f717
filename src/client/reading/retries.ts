import type { AuditgraphError } from '../errors.js';
import { backoffMs } from '../server.js';
import { isTransient } from './connection.js';

const MAX_RETRY_MS = 10_000;

/** Waits before another attempt. It ends early, and throws, if the signal is aborted. */
export async function backOff(failures: number, error: AuditgraphError, signal?: AbortSignal): Promise<void> {
  signal?.throwIfAborted();
  await new Promise<void>((resolve) => {
    const timer = setTimeout(done, Math.max(error.retryAfterMs, backoffMs(failures, MAX_RETRY_MS)));
    function done(): void {
      clearTimeout(timer);
      signal?.removeEventListener('abort', done);
      resolve();
    }
    signal?.addEventListener('abort', done);
  });
  signal?.throwIfAborted();
}

/** Repeats a read after transient errors, until it has been tried this many times. */
export async function withRetries<Result>(
  attempts: number,
  read: () => Promise<Result>,
  signal?: AbortSignal,
): Promise<Result> {
  for (let failures = 0; ; failures++) {
    try {
      return await read();
    } catch (error) {
      if (!isTransient(error) || failures + 1 >= attempts) throw error;
      await backOff(failures, error, signal);
    }
  }
}
