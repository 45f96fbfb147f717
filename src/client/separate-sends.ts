import type { LogInput } from './generated/types.js';
import type { ProblemReporter } from './problems.js';
import { Queue } from './queue.js';
import type { Transport } from './transport.js';

const LIMITS = { batchDelayMs: 0, maxQueuedLogs: 1, maxQueuedBytes: Infinity };
const UNCONFIRMED = 'the server did not confirm the log';
// A worker may run this long after its response.
const BACKGROUND_MS = 30_000;
const CHECK_MS = 10;

type Reporter = Pick<ProblemReporter, 'report'>;

/** Sends logs through a queue each, so that none waits for another log, or depends on another request's timers. */
export class SeparateSends {
  private delivered = 0;
  private dropped = 0;
  /** The sends that nobody awaits, each with the time by which it must have ended. */
  private readonly running = new Map<Queue, number>();

  constructor(private readonly newTransport: () => Transport) {}

  get counts(): { delivered: number; dropped: number; pending: number } {
    return { delivered: this.delivered, dropped: this.dropped, pending: this.running.size };
  }

  /** Returns the log's ID if it was stored. Afterwards no further attempt is made. */
  async send(log: LogInput, problems: Reporter, timeoutMs: number): Promise<string | undefined> {
    const queue = this.start(log, undefined, problems);
    await queue.drain(timeoutMs);
    queue.abandon(UNCONFIRMED);
    return queue.lastResult?.id ?? undefined;
  }

  sendInBackground(log: LogInput, fallback: LogInput | undefined, problems: Reporter): void {
    // A send that the runtime has cut off never ends by itself, and must still be reported.
    for (const [queue, deadline] of this.running) if (deadline < Date.now()) this.end(queue, UNCONFIRMED);
    const queue = this.start(log, fallback, problems);
    this.running.set(queue, Date.now() + BACKGROUND_MS);
    void queue.drain(BACKGROUND_MS).then(() => this.end(queue, UNCONFIRMED));
  }

  /** Waits for the sends that are running now. It polls, because in a worker a request must not await another's promise. */
  async drain(timeoutMs: number): Promise<void> {
    const [awaited, deadline] = [[...this.running.keys()], Date.now() + timeoutMs];
    while (awaited.some((queue) => this.running.has(queue)) && Date.now() < deadline) {
      await new Promise((resolve) => setTimeout(resolve, CHECK_MS));
    }
  }

  abandon(reason: string): void {
    for (const queue of this.running.keys()) this.end(queue, reason);
  }

  private start(log: LogInput, fallback: LogInput | undefined, problems: Reporter): Queue {
    const queue = new Queue(this.newTransport(), problems, LIMITS);
    queue.reasonToGiveUp = UNCONFIRMED;
    queue.add(log, fallback);
    return queue;
  }

  private end(queue: Queue, reason: string): void {
    if (!this.running.delete(queue)) return;
    queue.abandon(reason);
    this.delivered += queue.delivered;
    this.dropped += queue.dropped;
  }
}
