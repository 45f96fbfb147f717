import { LRUCache } from 'lru-cache';
import type { Sql } from '../database/database.js';
import { findAccounts } from '../directory/accounts.js';
import { readSettledTime } from '../live/settled.js';
import { Timeline } from '../live/timeline.js';
import type { Instant } from '../values/time.js';
import { type Interest, newsOf, type OwnedSummary, summariesBetween } from './news.js';

/** What one poll has found out for all the followers of this instance. */
export interface Poll {
  /** No log can be added before this time any more. */
  settled: Instant;
  /**
   * How far a position may move when there is no log to move it to. A log clock that is ahead could be set back by
   * hand, and a position in the future would then skip logs. So this never passes the database's system clock.
   */
  idleUntil: Instant;
  generation: number;
  timeline: Timeline;
  /** Whether a log that a follower gets may have been recorded since the poll before. */
  hasNews(interest: Interest): boolean;
}

/** Finds out with two statements which followers have something to read, however many followers there are. */
export class Poller {
  private last: Poll | undefined;
  /** An account's parent never changes. The platform, which has none, maps to 0. */
  private readonly parents = new LRUCache<number, number>({ max: 100_000 });

  constructor(private readonly sql: Sql) {}

  /** Makes the next poll send every follower to the log, which is cheaper than searching a long stretch for news. */
  reset(): void {
    this.last = undefined;
  }

  async poll(): Promise<Poll> {
    const { last } = this;
    // If this poll fails, the next one starts afresh.
    this.reset();
    const { settled, systemTime, logTime, generation } = await readSettledTime(this.sql);
    const isContinuous = last?.generation === generation && last.settled <= logTime;
    const timeline = isContinuous ? last.timeline : await Timeline.load(this.sql);
    // An append that announced its time late can make one reading earlier than the last, which still holds.
    const end = isContinuous && last.settled > settled ? last.settled : settled;
    const hasNews = isContinuous ? await this.newsIn(await summariesBetween(this.sql, last.settled, end)) : () => true;
    this.last = { settled: end, idleUntil: end < systemTime ? end : systemTime, generation, timeline, hasNews };
    return this.last;
  }

  private async newsIn(touched: readonly OwnedSummary[]): Promise<Poll['hasNews']> {
    const ids = new Set(touched.flatMap((logs) => [logs.accountId, logs.actorAccountId]));
    const unknown = [...ids].filter((id) => !this.parents.has(id));
    const accounts = unknown.length > 0 ? await findAccounts(this.sql, unknown) : [];
    for (const { id, parentId } of accounts) this.parents.set(id, parentId ?? 0);
    return newsOf(touched, (id) => this.parents.get(id));
  }
}
