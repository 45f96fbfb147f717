// The table of followers. A feature calls these functions in the transaction in which it creates, changes or deletes
// its own object, such as a destination.
import { randomUUID } from 'node:crypto';
import { Entity } from 'typeorm';
import { firstRow, onlyRow, type Sql } from '../database/database.js';
import type { Values } from '../database/statements.js';
import { Key, NotNull, Nullable } from '../database/types.js';
import { scopeOf } from '../directory/caller.js';
import { type Place, positionAt } from '../live/position.js';
import { Timeline } from '../live/timeline.js';
import { type Instant, millisecondsBetween } from '../values/time.js';
import { followedView } from './followed-logs.js';
import type { FollowedLogs, FollowerId } from './follower.js';

@Entity('followers')
export class FollowerRow implements FollowerId {
  @Key('integer') accountId!: number;
  @Key('text') kind!: string;
  @Key('text') key!: string;
  /** With the three columns after it, the place up to which the follower has handled the log. */
  @NotNull('integer') generation!: number;
  @NotNull('timestamptz') positionTime!: Instant;
  @NotNull('integer') positionAccountId!: number;
  @NotNull('bigint') positionSequence!: number;
  /** The log clock's generation when the place was stored. The follower never goes back for a repair before that. */
  @NotNull('integer') seenGeneration!: number;
  /** With `repeatsBatches`, the number of logs in the batch that has been handed over but not committed. */
  @Nullable('integer') pendingLogs!: number | null;
  @NotNull('boolean') paused!: boolean;
  /**
   * Each takeover and each change sets a new one, and a worker can move the position only at the revision that it set.
   * It is random, because a counter would start again for a follower that is deleted and created anew.
   */
  @NotNull('uuid') revision!: string;
  /** The instance that last took it over. That instance runs it for as long as its lease lasts. */
  @Nullable('uuid') owner!: string | null;
}

/** Where a follower starts: with the next log, with the oldest log, or with the logs recorded since a time. */
export type Start = 'now' | 'beginning' | { since: Instant };

const BEFORE_ALL_LOGS = '1970-01-01T00:00:00.000000Z';
const AFTER_ALL_LOGS = '9999-12-31T00:00:00.000000Z';

export const idOf = ({ accountId, kind, key }: FollowerId): FollowerId => ({ accountId, kind, key });

export function placeOf(row: FollowerRow): Place {
  const position = { value: row.positionTime, accountId: row.positionAccountId, sequence: row.positionSequence };
  return { generation: row.generation, position };
}

export function columnsOf({ generation, position }: Place, seenGeneration: number): Values<FollowerRow> {
  const { value, accountId, sequence } = position;
  return { generation, seenGeneration, positionTime: value, positionAccountId: accountId, positionSequence: sequence };
}

export async function readDatabaseTime(sql: Sql): Promise<Instant> {
  return (await onlyRow<{ present: Instant }>(sql, { text: 'SELECT clock_timestamp() AS present' })).present;
}

async function startingColumns(sql: Sql, start: Start): Promise<Values<FollowerRow>> {
  // The system clock is never ahead of the log clock, so no log that is recorded from now on lies before this time.
  const present = await readDatabaseTime(sql);
  const wanted = start === 'now' ? present : start === 'beginning' ? BEFORE_ALL_LOGS : start.since;
  const time = wanted < present ? wanted : present;
  const timeline = await Timeline.load(sql);
  const place = { generation: timeline.generationAt(time), position: positionAt(time) };
  return columnsOf(place, timeline.generationAt(AFTER_ALL_LOGS));
}

/** Adds a follower. An instance starts it within a fifth of the lease. */
export async function createFollower(sql: Sql, id: FollowerId, start: Start): Promise<void> {
  await sql.rows(
    sql.statements.insert(FollowerRow, { ...idOf(id), ...(await startingColumns(sql, start)), revision: randomUUID() }),
  );
}

/**
 * Makes a follower load its description again, and optionally pauses it, resumes it or moves it. After the commit, no
 * batch that was read under the old description is applied. One that is being delivered can still arrive.
 */
export async function changeFollower(
  sql: Sql,
  id: FollowerId,
  { paused, moveTo }: { paused?: boolean; moveTo?: Start } = {},
): Promise<void> {
  const place = moveTo && (await startingColumns(sql, moveTo));
  await sql.rows(sql.statements.update(FollowerRow, idOf(id), { ...place, paused, revision: randomUUID() }));
}

export async function pauseFollowers(sql: Sql, accountId: number): Promise<void> {
  await sql.rows(sql.statements.update(FollowerRow, { accountId }, { paused: true, revision: randomUUID() }));
}

export async function deleteFollower(sql: Sql, id: FollowerId): Promise<void> {
  await sql.rows(sql.statements.delete(FollowerRow, idOf(id)));
}

export function findFollower(sql: Sql, id: FollowerId): Promise<FollowerRow | undefined> {
  return firstRow(sql, sql.statements.select(FollowerRow, 'follower').where(idOf(id)));
}

/** The age in seconds of the oldest log that a follower has yet to handle, or 0 if there is none. */
export async function lagOf(sql: Sql, row: FollowerRow, followed: FollowedLogs): Promise<number> {
  const timeline = await Timeline.load(sql);
  const view = followedView(sql, followed, await scopeOf(sql, followed.rights));
  for (let from = placeOf(row); ;) {
    const request = { view, from, to: positionAt(AFTER_ALL_LOGS), columns: [], limit: 1 };
    const { rows, next, isComplete } = await timeline.read(sql, request);
    const oldest = rows[0]?.recordedAt;
    if (oldest) return Math.max(0, millisecondsBetween(oldest, await readDatabaseTime(sql)) / 1000);
    if (isComplete) return 0;
    from = next;
  }
}
