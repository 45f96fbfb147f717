// Gets one batch to a receiver that may refuse parts of it.
import { DeliveryFailure } from './failure.js';
import type { Limits, LogEvent } from './receivers/receiver.js';
import type { Item, Sender } from './sender.js';

/** Events that the receiver has refused for good. If it did not say which, `events` has all that it may mean. */
export interface Refusal {
  events: LogEvent[];
  count: number;
  cause: string;
}

/**
 * What the receiver has answered so far to the requests of a batch, by their IDs and sizes: the number of events that it
 * dropped, or its objection. A retry goes on from there, so a receiver that takes few requests at a time still gets all.
 */
export type Answers = Map<string, number | DeliveryFailure>;

/** After this many refusals in a row, the receiver must show that it accepts anything at all. */
const MAX_UNCONFIRMED = 3;

function* requestsOf(items: readonly Item[], { eventsPerRequest, bytesPerRequest }: Limits): Generator<Item[]> {
  let [request, bytes] = [[] as Item[], 0];
  for (const item of items) {
    if (request.length > 0 && (request.length === eventsPerRequest || bytes + item.bytes > bytesPerRequest)) {
      yield request;
      [request, bytes] = [[], 0];
    }
    request.push(item);
    // One more byte separates it from the next.
    bytes += item.bytes + 1;
  }
  if (request.length > 0) yield request;
}

export class Delivery {
  deliveredCount = 0;
  readonly refusals: Refusal[] = [];
  /** The refusals since the receiver last accepted something. */
  private unconfirmed = 0;
  /** The objections since then. A retry does not rely on them, because the receiver may have been mended meanwhile. */
  private readonly doubtful: Answers = new Map();

  constructor(
    private readonly sender: Sender,
    private readonly answers: Answers,
    private readonly signal: AbortSignal,
  ) {}

  /** Resolves once each event is accepted or refused for good. It throws if the batch must be tried again. */
  async run(events: readonly LogEvent[]): Promise<this> {
    const items = events.flatMap((event) => this.sender.itemOf(event) ?? []);
    for (const request of requestsOf(items, this.sender.limits)) await this.deliver(request);
    if (this.unconfirmed > 0) await this.confirmRefusals();
    return this;
  }

  /** Halves a refused request until the events at fault are found. One that is too large is halved in size instead. */
  private async deliver(items: readonly Item[]): Promise<void> {
    const answer = await this.answerTo(items);
    if (typeof answer === 'number') return this.noteAccepted(items, answer);
    if (items.length > 1) {
      const half = Math.ceil(items.length / 2);
      await this.deliver(items.slice(0, half));
      return this.deliver(items.slice(half));
    }
    const [{ event, bytes }] = items as [Item];
    const smaller = answer.kind === 'size' ? this.sender.itemOf(event, bytes / 2) : undefined;
    if (smaller && smaller.bytes < bytes) return this.deliver([smaller]);
    this.refusals.push({ events: [event], count: 1, cause: answer.message });
    if (this.doubtful.size > 0 && ++this.unconfirmed >= MAX_UNCONFIRMED) await this.confirmRefusals();
  }

  private async noteAccepted(items: readonly Item[], dropped: number): Promise<void> {
    this.deliveredCount += items.length - dropped;
    const cause = 'The receiver rejected a part of a request.';
    if (dropped > 0) this.refusals.push({ events: items.map(({ event }) => event), count: dropped, cause });
    if (dropped === items.length && this.doubtful.size > 0) await this.confirmRefusals();
  }

  /**
   * A receiver that is set up wrongly may refuse everything, and every log would then be set aside. So a refusal stands
   * only if the receiver accepts something after it, if need be a test event.
   */
  private async confirmRefusals(): Promise<void> {
    await this.sender.sendTest(this.signal);
    this.confirm();
  }

  private confirm(): void {
    for (const [key, answer] of this.doubtful) this.answers.set(key, answer);
    this.doubtful.clear();
    this.unconfirmed = 0;
  }

  private async answerTo(items: readonly Item[]): Promise<number | DeliveryFailure> {
    const key = `${this.sender.idOf(items)} ${items.length === 1 ? items[0]?.bytes : ''}`;
    const known = this.answers.get(key);
    if (known !== undefined) return known;
    const answer = await this.sender.send(items, this.signal).catch((error: unknown) => {
      if (error instanceof DeliveryFailure && (error.kind === 'content' || error.kind === 'size')) return error;
      throw error;
    });
    // An objection to several events only leads to smaller requests, so it is safe to rely on.
    (typeof answer !== 'number' && items.length > 1 ? this.answers : this.doubtful).set(key, answer);
    if (typeof answer === 'number' && answer < items.length) this.confirm();
    return answer;
  }
}
