import { Entity } from 'typeorm';
import { counted, formatCount } from '../config/limits.js';
import { firstRow, type Sql } from '../database/database.js';
import { DatabaseUnavailable, LOCK_TIMEOUT, sqlState } from '../database/failure.js';
import { Key, NotNull, snakeCase } from '../database/types.js';
import { type Column, IMMUTABLE_COLUMNS } from '../logs/fields.js';
import { LogHead, LogRow } from '../logs/tables.js';
import { type Step, type StepContext, StepRow } from './step.js';

/** How far a backfill has come in one account's log. */
@Entity('backfill_positions')
export class BackfillPosition {
  @Key('integer') accountId!: number;
  @Key('text') step!: string;
  @NotNull('bigint') nextSequence!: number;
}

export interface Backfill<Source extends Column, Target extends string> {
  /** The properties of a log that `compute` reads. */
  from: readonly Source[];
  /** The properties to fill, each with its SQL type. */
  into: Record<Target, string>;
  /** The values for one log. They travel as JSON. */
  compute: (log: Pick<LogRow, Source>) => Record<NoInfer<Target>, unknown>;
}

/** The sequences of one account that are left to do, from `start` up to but not including `end`. */
interface Range {
  accountId: number;
  start: number;
  end: number;
}

interface Pass {
  count: number;
  hasChanged: boolean;
}

const BATCH_ROWS = 1000;

/** A batch that timed out waiting for a row is simply tried again. */
function giveWayToLock(error: unknown): undefined {
  if (error instanceof DatabaseUnavailable && sqlState(error.cause) === LOCK_TIMEOUT) return undefined;
  throw error;
}

function updateOf(into: Record<string, string>): string {
  const targets = Object.keys(into);
  const shape = targets.map((name) => `"${name}" ${into[name]}`).join(', ');
  const stored = targets.map((name) => `logs.${snakeCase(name)}`).join(', ');
  const given = targets.map((name) => `given."${name}"`).join(', ');
  // The range keeps the planner on the primary key. Rows that are already right are not written again.
  return `UPDATE logs SET ${targets.map((name) => `${snakeCase(name)} = given."${name}"`).join(', ')}
    FROM json_to_recordset($4::json) AS given(sequence bigint, ${shape})
    WHERE logs.account_id = $1 AND logs.sequence >= $2 AND logs.sequence < $3 AND logs.sequence = given.sequence
    AND (${stored}) IS DISTINCT FROM (${given}) RETURNING logs.sequence`;
}

async function findRanges(sql: Sql, step: string): Promise<Range[]> {
  const { statements } = sql;
  const heads = await sql.rows(statements.select(LogHead, 'head', ['accountId', 'size']).orderBy('head.accountId'));
  const positions = await sql.rows(statements.select(BackfillPosition, 'at').where('at.step = :step', { step }));
  const next = new Map(positions.map((position) => [position.accountId, position.nextSequence]));
  return heads.map(({ accountId, size }) => ({ accountId, start: next.get(accountId) ?? 0, end: size }));
}

/** The sequence below which an account's logs have the columns of a backfill. It is Infinity once the step is final. */
export async function filledBelow(sql: Sql, { name }: Step, accountId: number): Promise<number> {
  const { statements } = sql;
  if ((await firstRow(sql, statements.select(StepRow, 'step', ['isFinal']).where({ name })))?.isFinal) return Infinity;
  const position = await firstRow(sql, statements.select(BackfillPosition, 'at').where({ accountId, step: name }));
  return position?.nextSequence ?? 0;
}

/**
 * Fills columns of `logs` that are derived from other columns, in batches that each commit with their position.
 * The code that records logs must fill the same columns for new logs. Throws if a target is part of a log's evidence.
 */
export function backfillLogs<Source extends Column, Target extends string>(
  name: string,
  { from, into, compute }: Backfill<Source, Target>,
): Step {
  const immutable = Object.keys(into).find((it) => IMMUTABLE_COLUMNS.map(snakeCase).includes(snakeCase(it)));
  if (immutable) throw new Error(`The backfill "${name}" cannot write ${immutable}, which would alter stored logs.`);
  const step = `backfill ${name}`;
  const update = updateOf(into);

  /** Fills the first batch of a range, and returns the sequence at which the rest starts and whether a row changed. */
  async function fillBatch(sql: Sql, range: Range): Promise<{ next: number; hasChanged: boolean }> {
    const { accountId, start, end } = range;
    // On Citus the trigger runs on a worker.
    if (sql.statements.distributed) await sql.rows({ text: "SET LOCAL citus.propagate_set_commands = 'local'" });
    await sql.rows({ text: "SET LOCAL auditgraph.backfill = 'on'" });
    // This is less than PostgreSQL's wait before it looks for a deadlock, so the backfill gives way to retention.
    await sql.rows({ text: "SET LOCAL lock_timeout = '500ms'" });
    const select = sql.statements.cached<Pick<LogRow, Source | 'sequence'>>(step, { ...range }, () => {
      const query = sql.statements
        .select(LogRow, 'log', [...new Set(['sequence' as const, ...from])])
        .where('log.accountId = :accountId AND log.sequence >= :start AND log.sequence < :end');
      return `${query.orderBy('log.sequence').limit(BATCH_ROWS).getQuery()} FOR UPDATE`;
    });
    const logs = await sql.rows(select);
    const last = logs[BATCH_ROWS - 1];
    const next = last ? last.sequence + 1 : end;
    const values = JSON.stringify(logs.map((log) => ({ ...compute(log), sequence: log.sequence })));
    const changed = await sql.rows({ text: update, values: [accountId, start, next, values] });
    await sql.rows({
      text: `INSERT INTO backfill_positions (account_id, step, next_sequence) VALUES ($1, $2, $3)
        ON CONFLICT (account_id, step) DO UPDATE SET next_sequence = excluded.next_sequence`,
      values: [accountId, step, next],
    });
    return { next, hasChanged: changed.length > 0 };
  }

  /** Fills the logs that exist when it starts. Returns how many that were, and whether any row changed. */
  async function pass({ database, signal, report }: Omit<StepContext, 'session'>): Promise<Pass> {
    const ranges = await findRanges(database, step);
    const total = ranges.reduce((sum, range) => sum + range.end, 0);
    const before = ranges.reduce((sum, range) => sum + range.start, 0);
    const result = { count: 0, hasChanged: false };
    for (const range of ranges) {
      while (range.start < range.end) {
        signal.throwIfAborted();
        const batch = await database.transaction((sql) => fillBatch(sql, range)).catch(giveWayToLock);
        if (!batch) continue;
        result.count += batch.next - range.start;
        result.hasChanged ||= batch.hasChanged;
        range.start = batch.next;
        const done = before + result.count;
        await report(done / total, `${formatCount(done)} of ${counted(total)}`);
      }
    }
    return result;
  }

  /** Repeats the pass for the logs that were recorded during it, until those are few. */
  async function fill(context: Omit<StepContext, 'session'>): Promise<boolean> {
    let hasChanged = false;
    for (let before = Infinity; ;) {
      const { count, hasChanged: changedNow } = await pass(context);
      hasChanged ||= changedNow;
      // If the passes stop getting shorter, logs arrive as fast as they are filled, and catching up must do the rest.
      if (count <= BATCH_ROWS || count >= before) return hasChanged;
      before = count;
    }
  }

  return {
    name: step,
    run: async (context) => void (await fill(context)),
    async repeat(context) {
      await context.database.rows(context.database.statements.delete(BackfillPosition, { step }));
      await fill(context);
    },
    catchUp: (database, signal) => fill({ database, signal, report: () => Promise.resolve() }),
  };
}
