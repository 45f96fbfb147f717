import { AuditgraphError } from './errors.js';
import type { LogInput } from './generated/types.js';
import { ProblemReporter, type RecorderProblem } from './problems.js';
import { Queue } from './queue.js';
import { isWorker, nodeProcess } from './runtime.js';
import { SeparateSends } from './separate-sends.js';
import { baseUrlOf, checkedKey, serverOf, type ServerOptions } from './server.js';
import { Spool } from './spool.js';
import { type Recipient, Transport } from './transport.js';

/** The key needs logs:write. */
export interface RecorderOptions extends ServerOptions {
  /** The account that will own the logs. Default: the key's. */
  accountId?: string | undefined;
  /** Called for each dropped log and each failed delivery. Default: a warning on standard error. */
  onProblem?: ((problem: RecorderProblem) => unknown) | undefined;
  /** How long a log waits for others to share its batch. Default: 200. */
  batchDelayMs?: number | undefined;
  /** How long one call to the server may take, for each 4 MiB that it sends. Default: 15,000. */
  requestTimeoutMs?: number | undefined;
  /** How many logs may be queued. Further logs are dropped. Default: 100,000. */
  maxQueuedLogs?: number | undefined;
  /** How many bytes of JSON may be queued. Further logs are dropped. Default: 64 MiB. */
  maxQueuedBytes?: number | undefined;
  /** On Node, a directory that keeps the queued logs, so that they survive the process. By default there is none. */
  spoolDirectory?: string | undefined;
  /** How many bytes the spool may hold. Further logs are queued in memory only. Default: 256 MiB. */
  maxSpoolBytes?: number | undefined;
}

/** The totals, by outcome, of all logs that a recorder has been given. */
interface Counts {
  delivered: number;
  dropped: number;
  pending: number;
}

/** Sends logs in the background. No method throws or rejects. */
export interface Recorder {
  /** Queues a log and returns at once. A missing `eventId` or `occurredAt` is filled in now, not at delivery. */
  record(log: LogInput): void;
  /** Waits until the logs recorded so far are delivered or dropped, for at most `timeoutMs` (default: 10,000). */
  flush(options?: { timeoutMs?: number }): Promise<Counts>;
  /** Flushes, then drops and reports any logs that remain. Logs recorded afterwards are dropped and reported too. */
  close(options?: { timeoutMs?: number }): Promise<Counts>;
}

export interface CommittingRecorder extends Recorder {
  /**
   * Sends a log at once, ahead of the queue, and resolves to its ID when the server has committed it. It retries for at
   * most `timeoutMs` (default: 10,000). It rejects with an AuditgraphError, and then makes no further attempt:
   * - `INVALID`, `REJECTED` or `CLOSED`, as for a RecorderProblem.
   * - `DISCARDED`: the account has storage switched off.
   * - `UNCONFIRMED`: no answer came in time, or the key or URL is wrong. The log may have been stored.
   */
  commit(log: LogInput, options?: { timeoutMs?: number }): Promise<{ id: string }>;
}

const DEFAULTS = {
  batchDelayMs: 200,
  requestTimeoutMs: 15_000,
  maxQueuedLogs: 100_000,
  maxQueuedBytes: 64 * 2 ** 20,
  maxSpoolBytes: 256 * 2 ** 20,
};
const FLUSH_MS = 10_000;

function settingsOf(options: RecorderOptions): typeof DEFAULTS {
  const settings = { ...DEFAULTS };
  for (const name of Object.keys(DEFAULTS) as (keyof typeof DEFAULTS)[]) {
    const value = options[name] ?? DEFAULTS[name];
    const minimum = name === 'batchDelayMs' ? 0 : 1;
    if (typeof value !== 'number' || !(value >= minimum && value < 2 ** 31)) {
      throw new TypeError(`auditgraph: ${name} must be a number from ${minimum} to ${2 ** 31 - 1}`);
    }
    settings[name] = value;
  }
  return settings;
}

/** On Node, the recorders that must report their logs if the process ends. */
const openRecorders = new Set<BatchingRecorder>();

function reportAtExit(): void {
  for (const recorder of openRecorders) recorder.end('the process ended without close()');
}

/** The Recorder implementation, with extra members that this package's middleware uses. */
export class BatchingRecorder implements CommittingRecorder {
  readonly problems: ProblemReporter;
  /** One callback for each log that middleware is still waiting to complete. Calling it records the log as it is. */
  readonly unfinished = new Set<() => void>();
  private readonly queue: Queue;
  private readonly separate: SeparateSends;
  private isOpen = true;

  constructor(options: RecorderOptions) {
    const settings = settingsOf(options);
    const { url, key } = serverOf(options);
    const recipient: Recipient = { url: baseUrlOf(url), key: checkedKey(key), accountId: options.accountId };
    const { spoolDirectory, onProblem } = options;
    this.problems = new ProblemReporter(onProblem);
    const newTransport = (): Transport => new Transport(recipient, settings.requestTimeoutMs);
    this.separate = new SeparateSends(newTransport);
    const spool = spoolDirectory
      ? new Spool(spoolDirectory, settings.maxSpoolBytes, recipient, this.problems)
      : undefined;
    this.queue = new Queue(newTransport(), this.problems, settings, spool);
    if (!nodeProcess.on) return;
    if (openRecorders.size === 0) nodeProcess.on('exit', reportAtExit);
    openRecorders.add(this);
  }

  // These are arrow functions, so that each can be passed as a callback.
  readonly record = (log: LogInput): void => this.add(log);

  readonly commit = async (log: LogInput, options?: { timeoutMs?: number }): Promise<{ id: string }> => {
    if (!this.isOpen) throw new AuditgraphError('CLOSED', 'the recorder is closed');
    let failure: AuditgraphError | undefined;
    const report = ({ code, message }: RecorderProblem): void => {
      if (code !== 'SEND_FAILED') failure = new AuditgraphError(code === 'CLOSED' ? 'UNCONFIRMED' : code, message);
    };
    const id = await this.separate.send(log, { report }, options?.timeoutMs ?? FLUSH_MS);
    if (id) return { id };
    throw failure ?? new AuditgraphError('DISCARDED', 'the account has storage switched off');
  };

  readonly flush = async (options?: { timeoutMs?: number }): Promise<Counts> => {
    for (const finish of this.unfinished) finish();
    this.queue.lookForSpooled();
    await Promise.all([this.queue, this.separate].map((it) => it.drain(options?.timeoutMs ?? FLUSH_MS)));
    return this.counts();
  };

  readonly close = async (options?: { timeoutMs?: number }): Promise<Counts> => {
    const deadline = performance.now() + (options?.timeoutMs ?? FLUSH_MS);
    this.queue.reasonToGiveUp = 'the recorder closed';
    // Requests that end during the flush still add their logs.
    do await this.flush({ timeoutMs: Math.max(0, deadline - performance.now()) });
    while (this.queue.pending > 0 && performance.now() < deadline);
    this.end('the recorder closed');
    return this.counts();
  };

  /** Queues `log`. If it is rejected, `fallback` is recorded instead. */
  add(log: LogInput, fallback?: LogInput): void {
    if (!this.isOpen) this.queue.drop('CLOSED', 'the recorder is closed', log);
    else if (isWorker()) this.separate.sendInBackground(log, fallback, this.problems);
    else this.queue.add(log, fallback);
  }

  end(reason: string): void {
    this.isOpen = false;
    if (openRecorders.delete(this) && openRecorders.size === 0) nodeProcess.off?.('exit', reportAtExit);
    for (const finish of this.unfinished) finish();
    this.queue.abandon(reason);
    this.separate.abandon(reason);
    this.problems.summarize();
  }

  private counts(): Counts {
    const sum = (name: keyof Counts): number => this.queue.counts[name] + this.separate.counts[name];
    return { delivered: sum('delivered'), dropped: sum('dropped'), pending: sum('pending') };
  }
}

/** Creates a recorder. Keep one for the life of the process. Throws a TypeError for an invalid option. */
export function createRecorder(options: RecorderOptions = {}): CommittingRecorder {
  return new BatchingRecorder(options);
}
