import { onlyRow, type Sql } from '../database/database.js';
import type { Statements } from '../database/statements.js';
import { type LogCount, LogRow } from '../logs/tables.js';
import { ACROSS_ACCOUNTS } from '../logs/view.js';
import { fromMicroseconds, type Instant } from '../values/time.js';

/** One reading of the log clock. docs/architecture.md, "The log clock", explains the protocol. */
export interface SettledTime {
  /** No log can be added before this time any more. */
  settled: Instant;
  /** Whether an append in progress keeps `settled` behind the current time. */
  heldBack: boolean;
  /** The current time according to the log clock, and according to the database's system clock. */
  logTime: Instant;
  systemTime: Instant;
  /** How many times the log clock has been repaired. */
  generation: number;
}

/** The owning account, the acting account and the kind of at least one new log. */
export type Touched = Omit<LogCount, 'count'>;

// settled_time() takes a lock that a repair also takes, so all the columns after it belong to one generation.
const READ_CLOCK = `SELECT settled, held_back AS "heldBack", log_time() AS "logTime", clock_timestamp() AS "systemTime",
  (SELECT last_value FROM log_clock_generation) AS generation FROM settled_time()`;

export async function readSettledTime(sql: Sql): Promise<SettledTime> {
  type Row = Omit<SettledTime, 'settled' | 'logTime'> & Record<'settled' | 'logTime', number>;
  const row = await onlyRow<Row>(sql, { text: READ_CLOCK, prepare: true });
  return { ...row, settled: fromMicroseconds(BigInt(row.settled)), logTime: fromMicroseconds(BigInt(row.logTime)) };
}

/**
 * Finds where logs were added between two settled times. From this one statement, every idle reader can decide whether
 * it needs to query.
 */
export function touchedBetween(sql: Sql, from: Instant, to: Instant): Promise<Touched[]> {
  const { statements } = sql;
  const build = (): string => newLogsSql(statements, ['accountId', 'actorAccountId', 'kind']);
  return sql.rows({ ...statements.cached<Touched>('touched', { from, to }, build), prepare: true });
}

/** SQL for the different values that some columns have in the logs from `:from` up to `:to`. */
export function newLogsSql(statements: Statements, columns: readonly (keyof LogRow)[]): string {
  const recorded = 'log.recordedAt >= :from AND log.recordedAt < :to';
  return ['=', '<>']
    .map((is) =>
      statements
        .select(LogRow, 'log', columns)
        .where(`${ACROSS_ACCOUNTS} AND log.kind ${is} 'LOG_ACCESS' AND ${recorded}`),
    )
    .map((branch) => branch.getQuery())
    .join(' UNION ');
}
