import { onlyRow, type Sql } from '../database/database.js';
import { sqlState, STATEMENT_TIMEOUT } from '../database/failure.js';
import { scopeOf } from '../directory/caller.js';
import { later, type Place, type Position, positionAt, STREAM_ORDER, wasPurged } from '../live/position.js';
import { addMilliseconds, millisecondsBetween } from '../values/time.js';
import { followedView } from './followed-logs.js';
import type { Follower, FollowerBatch } from './follower.js';
import type { Poll } from './poller.js';

export interface Reading {
  batch: FollowerBatch;
  /** The follower's place once it has handled the batch. */
  next: Place;
  /** Whether the batch reaches the settled time of the poll. */
  isCaughtUp: boolean;
}

const DEFAULT_BATCH_SIZE = 500;
const MIN_SPAN_MS = 1000;

/** Reads one follower's batches from the log. */
export class BatchReader {
  /** The longest stretch of time to search in one statement. It is limited only after a statement has timed out. */
  private spanMs = Infinity;

  constructor(private readonly sql: Sql) {}

  /** The batch that follows a place, of at most `size` logs. Gives undefined if the log clock was repaired since the poll. */
  async read(follower: Follower, from: Place, poll: Poll, size?: number): Promise<Reading | undefined> {
    const limit = size ?? follower.batchSize ?? DEFAULT_BATCH_SIZE;
    const scope = await scopeOf(this.sql, follower.rights);
    const backlogMs = millisecondsBetween(from.position.value, poll.settled);
    const end = backlogMs > this.spanMs ? addMilliseconds(from.position.value, this.spanMs) : poll.settled;
    // With payloadBytes, the limit on a batch's size counts the payloads that a handler may go on to fetch.
    const columns = [...follower.columns, 'payloadBytes' as const];
    const request = { view: followedView(this.sql, follower, scope), from, to: positionAt(end), columns, limit };

    const { rows, next, isComplete } = await poll.timeline.read(this.sql, request).catch((error: unknown) => {
      // A filter that matches little can take too long over a long backlog, and would then never get any further.
      if (sqlState(error) === STATEMENT_TIMEOUT)
        this.spanMs = Math.max(MIN_SPAN_MS, Math.min(backlogMs, this.spanMs) / 8);
      throw error;
    });
    this.spanMs *= 2;

    // Both checks come after the read, so that they also notice a repair or a purge that happened during it.
    const clock = { text: 'SELECT last_value AS generation FROM log_clock_generation' };
    if ((await onlyRow<{ generation: number }>(this.sql, clock)).generation !== poll.generation) return undefined;
    const gap = (await wasPurged(this.sql, scope, from.position)) ? 'purged' : undefined;

    const last = rows.at(-1);
    const handled = last ? { ...from, position: STREAM_ORDER.positionOf(last) as Position } : from;
    const searched = { ...from, position: positionAt(end < poll.idleUntil ? end : poll.idleUntil) };
    const place = isComplete ? later(handled, searched) : next;
    const gapGoesOn = gap && (await wasPurged(this.sql, scope, place.position));
    const batch = { logs: rows, until: place.position.value, gap, gapGoesOn } as const;
    return { batch, next: place, isCaughtUp: isComplete && end === poll.settled };
  }
}
