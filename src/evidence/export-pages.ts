import { firstRow, type Sql } from '../database/database.js';
import type { Scope } from '../directory/caller.js';
import { withinScope } from '../directory/context.js';
import type { ExportedLog } from '../formats/export/record.js';
import type { Bound } from '../graphql/paging.js';
import { type LogPosition, OLDEST_FIRST } from '../logs/order.js';
import { findLogs } from '../logs/queries.js';
import { LogCount, LogHead, type LogRow } from '../logs/tables.js';
import type { LogView } from '../logs/view.js';
import { withPayloads } from './payload-chunks.js';
import { HASHED_COLUMNS } from './proofs.js';
import { readAhead } from './read-ahead.js';
import { PURGE_ACTIONS } from './removals.js';

const PAGE_SIZE = 500;
const COLUMNS = [...HASHED_COLUMNS, 'payloadBytes'] as const;

/** The heads of all accounts whose logs a scope can see, read at one moment. An export ends at these heads. */
export type HeadSnapshot = Map<number, LogHead>;

export async function snapshotHeads(sql: Sql, scope: Scope): Promise<HeadSnapshot> {
  const { statements } = sql;
  let owners = scope;
  if (scope !== 'all') {
    const foreign = statements
      .select(LogCount, 'tally', ['accountId'])
      .where('tally.accountId <> tally.actorAccountId');
    const actedIn = await sql.rows(withinScope(foreign, 'tally.actorAccountId', scope));
    owners = [...scope, ...actedIn.map((tally) => tally.accountId)];
  }
  const heads = await sql.rows(withinScope(statements.select(LogHead, 'head'), 'head.accountId', owners));
  return new Map(heads.map((head) => [head.accountId, head]));
}

/** Whether a replica has every log up to the heads in `end`. Returns false if the replica cannot be reached. */
export async function hasReached(replica: Sql, scope: Scope, end: HeadSnapshot): Promise<boolean> {
  const reached = await snapshotHeads(replica, scope).catch(() => undefined);
  return [...end.values()].every((head) => (reached?.get(head.accountId)?.size ?? -1) >= head.size);
}

/** Whether retention has removed logs since `end` was read. This is detectable because each removal appends a log. */
export async function purgedSince(sql: Sql, scope: Scope, end: HeadSnapshot): Promise<boolean> {
  const text = `SELECT sequence FROM logs WHERE account_id = $1 AND sequence >= $2
    AND kind = 'INTERNAL_AUDIT' AND action = $3 AND recorded_by_key_id IS NULL LIMIT 1`;
  const current = await snapshotHeads(sql, scope);
  for (const [accountId, { size }] of end) {
    if (current.get(accountId)?.size === size) continue;
    if (await firstRow(sql, { text, values: [accountId, size, PURGE_ACTIONS.LOGS] })) return true;
  }
  return false;
}

/**
 * Yields the logs of a view that were committed before `end`, by ascending occurredAt, because every filter can be read
 * quickly in that order. Each page is a separate statement, so a slow reader holds no resources in the database.
 */
async function* rowPagesOf(sql: Sql, view: LogView, end: HeadSnapshot): AsyncGenerator<LogRow[]> {
  // The heads' sizes decide which logs are exported. This time limit only stops paging from following new logs forever.
  const latest = [...end.values()].reduce((time, { lastRecordedAt: last }) => (last && last > time ? last : time), '');
  if (!latest) return;
  // Logs from before a repair of the log clock can be dated later than any head.
  const lastReset = [...end.values()].reduce((last, { clockResets }) => Math.max(last, ...clockResets), 0);
  const { conditions } = view;
  // IS NOT TRUE makes this an expression, so that the planner does not choose an index with a different order for it.
  conditions.add(
    `(log.recordedAt > ${conditions.bind(latest)} AND log.sequence >= ${conditions.bind(lastReset)}) IS NOT TRUE`,
  );

  for (let after: Bound<LogPosition> | undefined; ;) {
    const rows = (await findLogs(sql, view, OLDEST_FIRST, { after, limit: PAGE_SIZE }, COLUMNS)) as LogRow[];
    yield rows.filter((row) => row.sequence < (end.get(row.accountId)?.size ?? 0));
    const last = rows[PAGE_SIZE - 1];
    if (!last) return;
    after = { position: OLDEST_FIRST.positionOf(last), inclusive: false };
  }
}

/** Yields the logs of an export with their payloads. Logs and payloads are each read one step ahead of the consumer. */
export function pagesOf(sql: Sql, view: LogView, end: HeadSnapshot, payloads: boolean): AsyncGenerator<ExportedLog[]> {
  async function* chunks(): AsyncGenerator<ExportedLog[]> {
    for await (const rows of readAhead(rowPagesOf(sql, view, end))) yield* withPayloads(sql, rows, payloads);
  }
  return readAhead(chunks());
}
