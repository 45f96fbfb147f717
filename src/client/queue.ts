import { causeOf } from './errors.js';
import type { LogInput } from './generated/types.js';
import type { ProblemReporter, RecorderProblem } from './problems.js';
import { setBackgroundTimeout } from './runtime.js';
import { measured, serialize, type Serialized, smallerThan } from './serialize.js';
import { backoffMs } from './server.js';
import type { Segment, Spool } from './spool.js';
import type { RecordResult, SendFailure, Transport } from './transport.js';

const BATCH_LOGS = 500;
const BATCH_BYTES = 2 * 1024 * 1024;
const MAX_RETRY_MS = 30_000;
// The backoff is shorter during a flush, whose timeout could otherwise expire within a single wait.
const MAX_RETRY_DURING_FLUSH_MS = 1000;
const MAX_SERVER_ERRORS = 5;
// A file in the spool that has not changed for this long has probably lost its process.
const STALE_MS = 10_000;

interface QueuedLog extends Serialized {
  number: number;
  /** How many times the server has failed on a batch that held only this log. */
  serverErrors: number;
  /** The log to send instead if this one is rejected. */
  fallback?: LogInput;
  /** The file of the spool that holds a copy of it. */
  segment?: Segment;
}

const logOf = (entry: Serialized): LogInput => JSON.parse(entry.json) as LogInput;

interface QueueLimits {
  batchDelayMs: number;
  maxQueuedLogs: number;
  maxQueuedBytes: number;
}

/** Holds the logs that the server has not confirmed, and sends them in order, one batch at a time. */
export class Queue {
  delivered = 0;
  dropped = 0;
  /** The logs that were left in the spool when the queue was abandoned. */
  private leftInSpool = 0;
  /** The server's answer for the last log that was delivered. */
  lastResult: RecordResult | undefined;
  /** Set if nobody will wait for a wrong key or URL to be fixed. The queue is then abandoned, with this reason. */
  reasonToGiveUp: string | undefined;
  private entries: QueuedLog[] = [];
  private bytes = 0;
  private added = 0;
  private running = false;
  private batchSize = BATCH_LOGS;
  private failures = 0;
  private lastFailure = '';
  /** Ends the current batching delay or backoff. It cannot end a wait that the server requested with Retry-After. */
  private wake: (() => void) | undefined;
  private readonly waiters = new Set<{ upTo: number; done: () => void }>();

  constructor(
    private readonly transport: Transport,
    private readonly problems: Pick<ProblemReporter, 'report'>,
    private readonly limits: QueueLimits,
    private spool?: Spool,
  ) {
    this.adoptSpooled();
    if (spool) this.keepLookingForSpooled();
  }

  get pending(): number {
    return this.entries.length;
  }

  get counts(): { delivered: number; dropped: number; pending: number } {
    return { delivered: this.delivered, dropped: this.dropped, pending: this.pending + this.leftInSpool };
  }

  add(log: LogInput, fallback?: LogInput): void {
    let entry: Omit<QueuedLog, 'number' | 'serverErrors'>;
    try {
      entry = { ...serialize(log), fallback };
      // A fallback may be sent again after a restart, so its event ID must be in the spool too.
      if (this.spool && fallback) entry.fallback = logOf(serialize(fallback));
    } catch (error) {
      if (!fallback) return this.drop('INVALID', causeOf(error), log);
      this.problems.report({ code: 'CALLBACK_FAILED', message: `details: ${causeOf(error)}` });
      return this.add(fallback);
    }
    const { maxQueuedLogs, maxQueuedBytes } = this.limits;
    if (this.pending >= maxQueuedLogs || this.bytes + entry.bytes > maxQueuedBytes) {
      return this.drop('QUEUE_FULL', `${this.pending} logs of ${this.bytes} bytes are waiting`, logOf(entry));
    }
    this.enqueue({ ...entry, segment: this.spool?.append(entry) });
  }

  drop(code: RecorderProblem['code'], message: string, log: LogInput): void {
    this.dropped++;
    this.problems.report({ code, message, log });
  }

  /** Starts sending at once, and resolves when every log queued so far is delivered or dropped, or on timeout. */
  drain(timeoutMs: number): Promise<void> {
    if (this.pending === 0) return Promise.resolve();
    return new Promise((resolve) => {
      const done = (): void => {
        clearTimeout(timer);
        this.waiters.delete(waiter);
        resolve();
      };
      const waiter = { upTo: this.added, done };
      const timer = setTimeout(done, Math.min(timeoutMs, 2 ** 31 - 1));
      this.waiters.add(waiter);
      this.wake?.();
    });
  }

  /**
   * Takes over what other processes have left in the spool since the start. It does so only with an empty queue, because
   * during an outage the recorders would otherwise take each other's files again and again.
   */
  lookForSpooled(): void {
    if (this.pending > 0) return;
    this.spool?.lookAgain(STALE_MS);
    this.adoptSpooled();
  }

  /** Drops all remaining logs, except those that the spool keeps for the next recorder. */
  abandon(reason: string): void {
    const remaining = this.entries;
    [this.entries, this.bytes] = [[], 0];
    this.transport.abort();
    this.spool?.seal();
    this.spool = undefined;
    for (const entry of remaining) {
      if (entry.segment) this.leftInSpool++;
      else this.drop('CLOSED', reason + (this.lastFailure && ` (${this.lastFailure})`), logOf(entry));
    }
    this.resolveWaiters();
    this.wake?.();
  }

  private enqueue(entry: Omit<QueuedLog, 'number' | 'serverErrors'>): void {
    this.bytes += entry.bytes;
    this.entries.push({ ...entry, number: ++this.added, serverErrors: 0 });
    if (!this.running) void this.run();
    else if (this.pending >= BATCH_LOGS && this.failures === 0) this.wake?.();
  }

  private keepLookingForSpooled(): void {
    setBackgroundTimeout(() => {
      this.lookForSpooled();
      if (this.spool) this.keepLookingForSpooled();
    }, STALE_MS);
  }

  /** Queues what other processes left in the spool. Half of the queue stays free for new logs. */
  private adoptSpooled(): void {
    const { maxQueuedLogs, maxQueuedBytes } = this.limits;
    while (this.pending < maxQueuedLogs / 2 && this.bytes < maxQueuedBytes / 2) {
      const adopted = this.spool?.adoptNext();
      if (!adopted) return;
      const { segment, logs } = adopted;
      for (const { json, fallback } of logs) this.enqueue({ ...measured(json), fallback, segment });
    }
  }

  private async run(): Promise<void> {
    this.running = true;
    await this.wait(this.limits.batchDelayMs, true);
    while (this.pending > 0) {
      const batch = this.nextBatch();
      const response = await this.transport.send(batch.map((entry) => entry.json));
      // The queue was abandoned while the batch was in flight.
      if (this.entries[0] !== batch[0]) continue;
      if (Array.isArray(response)) this.applyResults(response);
      else await this.handleFailure(response, batch);
      // Under a steady trickle, logs would otherwise be sent one by one.
      const shouldBatch = this.failures === 0 && this.waiters.size === 0 && this.batchSize === BATCH_LOGS;
      if (shouldBatch && this.pending > 0 && this.pending < BATCH_LOGS && this.bytes < BATCH_BYTES) {
        await this.wait(this.limits.batchDelayMs, true);
      }
    }
    this.running = false;
  }

  private nextBatch(): QueuedLog[] {
    let bytes = 0;
    const fitsInBatch = (entry: QueuedLog, index: number): boolean =>
      (bytes += entry.bytes) <= BATCH_BYTES || index === 0;
    return this.entries.slice(0, this.batchSize).filter(fitsInBatch);
  }

  /** Removes one log from the front of the queue for each result, and queues the replacements of rejected logs. */
  private applyResults(results: readonly RecordResult[], tooLarge = false): void {
    const isRejected = ({ status }: RecordResult): boolean => status === 'REJECTED' || status === 'CONFLICT';
    const rejected: [QueuedLog, string][] = [];
    const replacements: QueuedLog[] = [];
    for (const [index, entry] of this.entries.splice(0, results.length).entries()) {
      const result = results[index] as RecordResult;
      this.bytes -= entry.bytes;
      if (!isRejected(result)) {
        this.delivered++;
        this.lastResult = result;
        entry.segment?.release();
        continue;
      }
      const message = result.message ?? result.status;
      // The fallback is for the same customer, so it would be rejected too.
      if (message.startsWith('account')) entry.fallback = undefined;
      const smaller = smallerThan(entry, message, tooLarge);
      if (!smaller) rejected.push([entry, message]);
      const replacement = smaller
        ? { ...entry, ...smaller }
        : entry.fallback && { ...entry, ...serialize(entry.fallback), fallback: undefined, serverErrors: 0 };
      this.bytes += replacement?.bytes ?? 0;
      if (replacement) replacements.push(replacement);
      else entry.segment?.release();
    }
    this.entries.unshift(...replacements);
    if (!results.every(isRejected)) this.batchSize = Math.min(BATCH_LOGS, this.batchSize * 2);
    [this.failures, this.lastFailure] = [0, ''];
    // Problems are reported after the queue is updated, because a handler may record or close.
    for (const [entry, message] of rejected) {
      if (entry.fallback) this.problems.report({ code: 'CALLBACK_FAILED', message: `details: ${message}` });
      else this.drop('REJECTED', message, logOf(entry));
    }
    this.adoptSpooled();
    this.resolveWaiters();
  }

  private async handleFailure({ kind, message, retryAfterMs }: SendFailure, batch: QueuedLog[]): Promise<void> {
    const isRefusal = kind === 'content' || kind === 'size';
    if (isRefusal || kind === 'crash') {
      // One value of the wrong type fails a whole GraphQL request. Halving the batch isolates the log that has it.
      this.batchSize = Math.ceil(batch.length / 2);
      const isCulprit =
        batch.length === 1 && (isRefusal || ++(batch[0] as QueuedLog).serverErrors >= MAX_SERVER_ERRORS);
      if (isCulprit) return this.applyResults([{ status: 'REJECTED', message }], kind === 'size');
      if (isRefusal) return;
    }
    // The daily limit rejects a call as a whole, so a batch larger than the remaining quota would never succeed.
    if (message.includes('dailyBytesLimit')) this.batchSize = Math.ceil(batch.length / 2);
    this.lastFailure = message;
    if (kind === 'setup' && this.reasonToGiveUp) return this.abandon(this.reasonToGiveUp);
    const maxBackoff = this.waiters.size > 0 ? MAX_RETRY_DURING_FLUSH_MS : MAX_RETRY_MS;
    // The wait begins first, so that a handler which flushes can end it.
    const waited = this.wait(backoffMs(this.failures++, maxBackoff), false);
    this.problems.report({ code: 'SEND_FAILED', message });
    // Even a flush does not shorten the server's Retry-After.
    await Promise.all([waited, new Promise<void>((resolve) => setBackgroundTimeout(resolve, retryAfterMs))]);
  }

  /** Only the wait before a first attempt keeps the process alive, so that an outage cannot stop it from exiting. */
  private wait(milliseconds: number, keepProcessAlive: boolean): Promise<void> {
    return new Promise((resolve) => {
      const wake = (): void => {
        clearTimeout(timer);
        this.wake = undefined;
        resolve();
      };
      const timer = (keepProcessAlive ? setTimeout : setBackgroundTimeout)(wake, milliseconds);
      this.wake = wake;
    });
  }

  private resolveWaiters(): void {
    const oldest = this.entries[0]?.number ?? Infinity;
    for (const waiter of this.waiters) if (waiter.upTo < oldest) waiter.done();
  }
}
