import { setMaxListeners } from 'node:events';
import { Cancelled, DatabaseBusy } from './failure.js';

/** The request that a statement is run for. All statements of one request share one of these objects. */
export interface Requester {
  accountId: number;
  /** Aborted when the caller disconnects, which cancels the request's queries. */
  signal?: AbortSignal;
}

/**
 * Creates the controller of a requester's signal. Each statement adds a listener, so Node's warning about more than ten
 * listeners is turned off.
 */
export function newRequestController(): AbortController {
  const controller = new AbortController();
  setMaxListeners(0, controller.signal);
  return controller;
}

interface Waiter {
  since: number;
  /** Lets the statement start, or rejects it if an error is given. */
  settle(error?: Error): void;
}

interface AccountShare {
  accountId: number;
  running: number;
  /** When one of its statements last ended after running for long. */
  slowAt: number;
  /** The waiting statements, by request. The request whose turn is next comes first. */
  queues: Map<Requester, Set<Waiter>>;
}

const MAX_WAIT_MS = 60_000;
const SLOW_MS = 100;
/** How long an account counts as slow after a slow statement, and as active after any statement. */
const REMEMBERED_MS = 5000;

/** The collection must not be empty. */
const firstOf = <Item>(items: Iterable<Item>): Item => items[Symbol.iterator]().next().value as Item;

/**
 * Shares a pool's connections among accounts. An account may take a connection only while more are free than it already
 * holds. So one account gets at most half of them, each further busy account about half of what is left, and a quiet
 * account nearly always finds one free. Statements beyond an account's share wait, and its requests are served in
 * round-robin order.
 *
 * A free connection does not help a quiet account if slow queries take up all of the database's processors. So while
 * other accounts are active, one whose statements are slow gets only a fifth of the connections, but at least two.
 */
export class FairShare {
  /** The statements that are waiting for their turn. */
  waitingCount = 0;
  private readonly shares = new Map<number, AccountShare>();
  /** The shares that have waiters, in the order in which they were last served. */
  private readonly waiting = new Set<AccountShare>();
  private readonly slowLimit: number;
  /** The latest statement, and the latest of any other account. */
  private recent = [0, 0].map((accountId) => ({ accountId, at: -Infinity }));

  constructor(
    private free: number,
    private readonly maxWaitMs = MAX_WAIT_MS,
  ) {
    this.slowLimit = Math.max(2, Math.floor(free / 5));
  }

  /** Runs `work`, which uses one connection, when it is this requester's turn. */
  async run<Result>(requester: Requester, work: () => Promise<Result>): Promise<Result> {
    const { accountId, signal } = requester;
    if (signal?.aborted) throw new Cancelled();
    const share = this.shares.get(accountId) ?? { accountId, running: 0, slowAt: -Infinity, queues: new Map() };
    this.shares.set(accountId, share);
    const other = this.recent.filter((it) => it.accountId !== accountId).slice(0, 1);
    this.recent = [{ accountId, at: performance.now() }, ...other];
    try {
      if (share.queues.size === 0 && this.mayAcquire(share)) this.acquire(share);
      else await this.waitForTurn(requester, share);
      const startedAt = performance.now();
      return await work().finally(() => {
        if (performance.now() - startedAt > SLOW_MS) share.slowAt = performance.now();
        this.release(share);
      });
    } finally {
      const isIdle = share.running === 0 && share.queues.size === 0;
      if (isIdle && this.shares.get(accountId) === share) this.shares.delete(accountId);
    }
  }

  /** Whether work for this requester would start at once. */
  hasRoomFor({ accountId }: Requester): boolean {
    const share = this.shares.get(accountId);
    return share ? share.queues.size === 0 && this.mayAcquire(share) : this.free > 0;
  }

  /** Rejects every statement that has waited this long, so that they do not time out one by one in the same outage. */
  refuseWaiting(error: Error, waitedMs: number): void {
    const before = performance.now() - waitedMs;
    for (const { queues } of this.waiting) {
      for (const queue of queues.values()) for (const waiter of queue) if (waiter.since < before) waiter.settle(error);
    }
  }

  private waitForTurn(requester: Requester, share: AccountShare): Promise<void> {
    const queue = share.queues.get(requester) ?? new Set();
    return new Promise((resolve, reject) => {
      const settle = (error?: Error): void => {
        clearTimeout(timer);
        requester.signal?.removeEventListener('abort', cancel);
        this.waitingCount--;
        queue.delete(waiter);
        if (queue.size === 0) share.queues.delete(requester);
        if (share.queues.size === 0) this.waiting.delete(share);
        if (error) reject(error);
        else resolve();
      };
      const waiter = { since: performance.now(), settle };
      const cancel = (): void => settle(new Cancelled());
      const timer = setTimeout(
        () => settle(new DatabaseBusy("The account's share of the connection pool is in use")),
        this.maxWaitMs,
      );
      requester.signal?.addEventListener('abort', cancel);
      this.waitingCount++;
      share.queues.set(requester, queue.add(waiter));
      this.waiting.add(share);
    });
  }

  private mayAcquire({ accountId, running, slowAt }: AccountShare): boolean {
    if (running >= this.free) return false;
    const since = performance.now() - REMEMBERED_MS;
    const mustYield = slowAt > since && this.recent.some((it) => it.accountId !== accountId && it.at > since);
    return running < this.slowLimit || !mustYield;
  }

  private acquire(share: AccountShare): void {
    this.free--;
    share.running++;
  }

  private release(share: AccountShare): void {
    this.free++;
    share.running--;
    for (let next; (next = this.nextToServe());) {
      const [requester, queue] = firstOf(next.queues);
      // Both the account and the request move to the back of their queues.
      this.waiting.delete(next);
      this.waiting.add(next);
      next.queues.delete(requester);
      next.queues.set(requester, queue);
      this.acquire(next);
      firstOf(queue).settle();
    }
  }

  /** The waiting account that holds the fewest connections, if it may take another. */
  private nextToServe(): AccountShare | undefined {
    let best: AccountShare | undefined;
    for (const share of this.waiting) {
      if (share.running < (best?.running ?? Infinity) && this.mayAcquire(share)) best = share;
      if (best?.running === 0) break;
    }
    return best;
  }
}
