// Reading and writing the rollups of an account. Each function that writes needs a transaction.
import { randomUUID } from 'node:crypto';
import { onlyRow, type Sql } from '../database/database.js';
import { snakeCase } from '../database/types.js';
import { LogRow } from '../logs/tables.js';
import {
  type Arrays,
  type DatedLog,
  dayIdOf,
  groupOfLog,
  groupsOfTools,
  periodIdOf,
  periodsOfDay,
  ROLLED_UP_COLUMNS,
  type RolledUpLog,
} from './group.js';
import { GROUPINGS, GROUPINGS_OF, KEYS, SUMS, TOOL } from './groupings.js';
import { applyChange, type Change, type Rollups } from './merge.js';
import { type PeriodKey, RollupPosition, RollupRow } from './tables.js';

export type StoredRollup = Arrays & Pick<RollupRow, 'grouping' | 'nextSequence'>;

const MAX_DAYS = 100;
const GROUPING_NAMES = [...GROUPINGS, TOOL, GROUPINGS_OF.day.combined].map(({ name }) => name);
const OF_PERIOD = `account_id = $1 AND grouping = ANY($2) AND period = $3 AND start = $4
  AND actor_account_id = $5 AND kind = $6`;

// The arrays travel as JSON, which is parsed much faster than PostgreSQL's own notation. Sums are text, to keep all digits.
const STORED_COLUMNS = [
  'grouping, next_sequence AS "nextSequence"',
  ...[...KEYS, 'count', 'sketch'].map((name) => `to_json(${snakeCase(name)}) AS "${name}"`),
  ...SUMS.map((name) => `to_json(CAST(${snakeCase(name)} AS text[])) AS "${name}"`),
].join(', ');

function onPeriod(sql: Sql, text: string, key: PeriodKey): Promise<StoredRollup[]> {
  const values = [key.accountId, GROUPING_NAMES, key.period, key.start, key.actorAccountId, key.kind];
  return sql.rows<StoredRollup>({ text, values });
}

export function findRollups(sql: Sql, key: PeriodKey): Promise<StoredRollup[]> {
  return onPeriod(sql, `SELECT ${STORED_COLUMNS} FROM rollups WHERE ${OF_PERIOD}`, key);
}

function changesOf(logs: readonly RolledUpLog[], sign: 1 | -1): (Change & { key: PeriodKey })[] {
  const byPeriod = new Map<string, Change & { key: PeriodKey }>();
  const byDay = new Map<string, Change[]>();
  function changeOf(key: PeriodKey): Change {
    const change = byPeriod.get(periodIdOf(key)) ?? { key, logs: [], tools: [], sign };
    byPeriod.set(periodIdOf(key), change);
    return change;
  }
  for (const log of logs) {
    const [id, group] = [dayIdOf(log), groupOfLog(log)];
    let changes = byDay.get(id);
    if (!changes) byDay.set(id, (changes = periodsOfDay(log).map(changeOf)));
    const tools = groupsOfTools(log, group);
    for (const change of changes) {
      change.logs.push(group);
      if (tools) change.tools?.push(...tools);
      else change.tools = undefined;
    }
  }
  return [...byPeriod.values()];
}

/** Adds logs to their account's rollups, or subtracts them. `nextSequence` is the position afterwards. */
export async function applyLogs(
  sql: Sql,
  logs: readonly RolledUpLog[],
  sign: 1 | -1,
  nextSequence: number,
): Promise<void> {
  for (const { key, ...change } of changesOf(logs, sign)) {
    const [stored] = await Promise.all([
      findRollups(sql, key),
      onPeriod(sql, `DELETE FROM rollups WHERE ${OF_PERIOD}`, key),
    ]);
    const rollups: Rollups = new Map(stored.map((row) => [row.grouping, row]));
    await applyChange(rollups, key.period, change);
    const rows = Array.from(rollups, ([grouping, arrays]) => ({ ...arrays, ...key, grouping, nextSequence }));
    const { text } = sql.statements.cached('rollups', {}, () => sql.statements.insertFromJson(RollupRow, '$1'));
    await sql.rows({ text, values: [JSON.stringify(rows)], prepare: true });
  }
}

/** Locks an account's position, and returns its next sequence. */
export async function lockPosition(sql: Sql, accountId: number): Promise<number> {
  const { next } = await onlyRow<{ next: number }>(sql, {
    text: `INSERT INTO rollup_positions (account_id, revision) VALUES ($1, $2)
      ON CONFLICT (account_id) DO UPDATE SET next_sequence = rollup_positions.next_sequence RETURNING next_sequence AS next`,
    values: [accountId, randomUUID()],
  });
  return next;
}

/** Makes queries ignore an account's rollups at once. The follower then deletes them and starts over. */
export async function discardRollups(sql: Sql, accountId: number): Promise<void> {
  await sql.rows(sql.statements.update(RollupPosition, { accountId }, { nextSequence: 0, revision: randomUUID() }));
}

/** Adds those of the logs that are rolled up, as they are stored at this moment, or subtracts them. */
async function applyStored(sql: Sql, accountId: number, sequences: readonly number[], sign: 1 | -1): Promise<void> {
  const nextSequence = await lockPosition(sql, accountId);
  const rolledUp = sequences.filter((sequence) => sequence < nextSequence);
  const logs = sql.statements
    .select(LogRow, 'log', ROLLED_UP_COLUMNS)
    .where('log.accountId = :accountId AND log.sequence = ANY(:rolledUp)', { accountId, rolledUp });
  await applyLogs(sql, await sql.rows(logs), sign, nextSequence);
}

/** Takes logs out of the rollups, which allows this transaction to delete them. See also `splitByDays`. */
export async function subtractFromRollups(sql: Sql, accountId: number, sequences: readonly number[]): Promise<void> {
  await applyStored(sql, accountId, sequences, -1);
  await sql.rows(sql.statements.update(RollupPosition, { accountId }, { revision: randomUUID() }));
  await sql.rows({ text: "SET LOCAL auditgraph.subtracted_from_rollups = 'on'" });
}

/** Puts back the logs that this transaction has subtracted and then changed. */
export function restoreToRollups(sql: Sql, accountId: number, sequences: readonly number[]): Promise<void> {
  return applyStored(sql, accountId, sequences, 1);
}

/** Splits logs into runs that each touch few rollups. Logs that are scattered over many days would make a long transaction. */
export function splitByDays<Log extends DatedLog>(logs: readonly Log[]): Log[][] {
  const runs: Log[][] = [];
  let days = new Set<string>();
  for (const log of logs) {
    if (runs.length === 0 || days.add(dayIdOf(log)).size > MAX_DAYS) {
      runs.push([]);
      days = new Set([dayIdOf(log)]);
    }
    runs.at(-1)?.push(log);
  }
  return runs;
}
