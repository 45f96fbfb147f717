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
 * What the receiver has answered so far to the requests of a batch: the number of events that it dropped, or its objection.
 * A retry goes on from there, so a receiver that takes few requests at a time still gets all.
 */
export type Answers = Map<string, Answer>;
type Answer = number | DeliveryFailure;

/** A refusal can be one node's passing fault. So an event is sent twice before the test event, and twice after it. */
const FURTHER_TRIES = ['again', 'after the test', 'last'];

const isObjection = (error: unknown): error is DeliveryFailure =>
  error instanceof DeliveryFailure && (error.kind === 'content' || error.kind === 'size');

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

  constructor(
    private readonly sender: Sender,
    private readonly answers: Answers,
    private readonly signal: AbortSignal,
  ) {}

  /** Resolves once each event is accepted or refused for good. It throws if the batch must be tried again. */
  async run(events: readonly LogEvent[]): Promise<this> {
    const items = events.flatMap((event) => this.sender.itemOf(event) ?? []);
    for (const request of requestsOf(items, this.sender.limits)) await this.deliver(request);
    return this;
  }

  /** Halves a refused request until the events at fault are found. One that is too large is halved in size instead. */
  private async deliver(items: readonly Item[]): Promise<void> {
    let answer = await this.answerTo(items, 'first');
    if (typeof answer === 'number') return this.noteAccepted(items, answer);
    if (items.length > 1) {
      const half = Math.ceil(items.length / 2);
      await this.deliver(items.slice(0, half));
      return this.deliver(items.slice(half));
    }
    const [{ event, bytes }] = items as [Item];
    const smaller = answer.kind === 'size' ? this.sender.itemOf(event, bytes / 2) : undefined;
    if (smaller && smaller.bytes < bytes) return this.deliver([smaller]);
    for (const attempt of FURTHER_TRIES) {
      if (attempt === 'after the test') await this.demandWorkingReceiver(items);
      answer = await this.answerTo(items, attempt);
      if (typeof answer === 'number') return this.noteAccepted(items, answer);
    }
    this.refusals.push({ events: [event], count: 1, cause: answer.message });
  }

  private async noteAccepted(items: readonly Item[], dropped: number): Promise<void> {
    if (dropped === items.length) await this.demandWorkingReceiver(items);
    this.deliveredCount += items.length - dropped;
    const cause = 'The receiver rejected a part of a request.';
    if (dropped > 0) this.refusals.push({ events: items.map(({ event }) => event), count: dropped, cause });
  }

  /**
   * A receiver that is set up wrongly may refuse everything, and every log would then be set aside. So it must accept a
   * test event. If it does not, what it has said about these items is forgotten, and the batch is tried again.
   */
  private async demandWorkingReceiver(items: readonly Item[]): Promise<void> {
    const id = this.sender.idOf(items);
    if (this.answers.has(`${id} test`)) return;
    try {
      await this.sender.sendTest(this.signal);
      this.answers.set(`${id} test`, 0);
    } catch (error) {
      if (isObjection(error)) for (const key of this.answers.keys()) if (key.startsWith(id)) this.answers.delete(key);
      throw error;
    }
  }

  private async answerTo(items: readonly Item[], attempt: string): Promise<Answer> {
    const key = `${this.sender.idOf(items)} ${items.length === 1 ? items[0]?.bytes : ''} ${attempt}`;
    const answer =
      this.answers.get(key) ??
      (await this.sender.send(items, this.signal).catch((error: unknown) => {
        if (isObjection(error)) return error;
        throw error;
      }));
    this.answers.set(key, answer);
    return answer;
  }
}
