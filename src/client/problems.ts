import type { LogInput } from './generated/types.js';
import { setBackgroundTimeout } from './runtime.js';

/** Something that went wrong while recording. */
export interface RecorderProblem {
  /**
   * - `INVALID`: the log cannot be serialized as JSON.
   * - `REJECTED`: the server rejected the log.
   * - `QUEUE_FULL`: the queue had no room for the log.
   * - `CLOSED`: the recorder closed, or the process ended, before the server confirmed the log.
   * - `SEND_FAILED`: a batch was not delivered. It is kept and sent again.
   * - `CALLBACK_FAILED`: a middleware's callback failed. The log is recorded without its result.
   * - `SPOOL_FAILED`: the spool directory is full, or cannot be read or written. Logs are still queued in memory.
   */
  code: 'INVALID' | 'REJECTED' | 'QUEUE_FULL' | 'CLOSED' | 'SEND_FAILED' | 'CALLBACK_FAILED' | 'SPOOL_FAILED';
  message: string;
  /** The log that was dropped, if one was. Its secrets are not masked. */
  log?: LogInput;
}

const SUPPRESS_REPEATS_MS = 10_000;

/** Passes problems to the application's handler, or prints them if there is none. It never throws. */
export class ProblemReporter {
  /** For each recently printed code, the number of repeats that were not printed. */
  private readonly suppressed = new Map<string, number>();
  private timer: ReturnType<typeof setTimeout> | undefined;
  private suppressUntil = 0;
  /** Set while the application's handler runs. A problem that it causes is printed, and not passed to it again. */
  isReporting = false;

  constructor(private readonly onProblem?: (problem: RecorderProblem) => unknown) {}

  report(problem: RecorderProblem): void {
    // A handler that records a log of its own could otherwise recurse forever.
    if (!this.onProblem || this.isReporting) return this.print(problem);
    this.isReporting = true;
    try {
      Promise.resolve(this.onProblem(problem)).catch(() => this.print(problem));
    } catch {
      this.print(problem);
    }
    this.isReporting = false;
  }

  /** Prints how many repeats were suppressed. */
  summarize(): void {
    for (const [code, count] of this.suppressed) if (count > 0) console.warn(`auditgraph: ${code}: ${count} more`);
    this.suppressed.clear();
    clearTimeout(this.timer);
    this.timer = undefined;
  }

  /** An outage must not flood the application's own output, so repeats are only counted. */
  private print({ code, message, log }: RecorderProblem): void {
    // A worker's timers end with the request that set them.
    if (this.timer && performance.now() > this.suppressUntil) this.summarize();
    const count = this.suppressed.get(code);
    this.suppressed.set(code, count === undefined ? 0 : count + 1);
    if (count !== undefined) return;
    console.warn(`auditgraph: ${code}: ${log ? 'dropped a log: ' : ''}${message.replace(/\p{Cc}/gu, ' ')}`);
    if (this.timer) return;
    this.suppressUntil = performance.now() + SUPPRESS_REPEATS_MS;
    this.timer = setBackgroundTimeout(() => this.summarize(), SUPPRESS_REPEATS_MS);
  }
}
