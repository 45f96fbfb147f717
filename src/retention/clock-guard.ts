// A purge depends on the current time and cannot be undone. It therefore runs only if the server's clock and the
// database's clock agree, and the time has not jumped since the last run.
import { Entity } from 'typeorm';
import { firstRow, type Sql } from '../database/database.js';
import { Key, NotNull } from '../database/types.js';
import { findPlatform } from '../directory/accounts.js';
import { formatSpan, readClocks, skewProblemOf } from '../logs/clock.js';
import type { Recorder } from '../recording/recorder.js';
import { type Instant, millisecondsBetween, now } from '../values/time.js';
import { DAY_MS } from './rules.js';

/** The last time at which a purge trusted the clocks. The table has one row, which belongs to the platform. */
@Entity('retention_runs')
export class RetentionRun {
  @Key('integer') accountId!: number;
  @NotNull('timestamptz') lastRunAt!: Instant;
}

// Well above the longest interval between runs, which is a day, and above a long weekend.
const MAX_PAUSE_MS = 7 * DAY_MS;

export const REFUSAL_CODES = ['CLOCKS_DISAGREE', 'TIME_JUMPED'] as const;

/** A purge did not start, because the time may be wrong. */
export class PurgeRefused extends Error {
  constructor(
    readonly code: (typeof REFUSAL_CODES)[number],
    cause: string,
  ) {
    super(`Retention refuses to purge. ${cause}`);
  }
}

/** Returns the earlier of the two clocks' times. Throws if they disagree, which an operator cannot override. */
export async function agreedTime(sql: Sql): Promise<Instant> {
  const reading = await readClocks(sql);
  const problem = skewProblemOf(reading);
  if (problem) throw new PurgeRefused('CLOCKS_DISAGREE', problem);
  const own = now();
  return own < reading.systemTime ? own : reading.systemTime;
}

async function findLastRun(sql: Sql): Promise<RetentionRun> {
  const run = await firstRow(sql, sql.statements.select(RetentionRun, 'run'));
  if (run) return run;
  const { id, createdAt } = await findPlatform(sql);
  return { accountId: id, lastRunAt: createdAt };
}

async function saveRun(sql: Sql, accountId: number, time: Instant): Promise<void> {
  await sql.rows({
    text: `INSERT INTO retention_runs (account_id, last_run_at) VALUES ($1, $2)
      ON CONFLICT (account_id) DO UPDATE SET last_run_at = excluded.last_run_at`,
    values: [accountId, time],
  });
}

/**
 * Returns the current time for a purge, and saves it as the last run unless `dryRun` is set. Throws PurgeRefused if the
 * time cannot be trusted.
 */
export async function trustedTime(sql: Sql, { dryRun = false } = {}): Promise<Instant> {
  const time = await agreedTime(sql);
  const { accountId, lastRunAt } = await findLastRun(sql);
  const pause = millisecondsBetween(lastRunAt, time);
  if (pause > MAX_PAUSE_MS) {
    throw new PurgeRefused(
      'TIME_JUMPED',
      `The clocks say ${time}, which is ${formatSpan(pause)} after its last run at ${lastRunAt}. ` +
        'If that much time has really passed, run: auditgraph purge --confirm-pause',
    );
  }
  if (!dryRun) await saveRun(sql, accountId, time);
  return time;
}

/** Throws PurgeRefused if the time may have jumped since `start`. A jump before that shortens no wait that began then. */
export async function demandNoJumpSince(sql: Sql, start: Instant, time: Instant): Promise<void> {
  if (millisecondsBetween(start, time) > MAX_PAUSE_MS) await trustedTime(sql, { dryRun: true });
}

/** Accepts and logs an operator's confirmation that a long pause was real. Returns false if there was no such pause. */
export async function confirmPause(database: Sql, recorder: Recorder, by: string): Promise<boolean> {
  const time = await agreedTime(database);
  const { accountId, lastRunAt } = await findLastRun(database);
  if (millisecondsBetween(lastRunAt, time) <= MAX_PAUSE_MS) return false;
  return recorder.change(accountId, async (sql) => {
    await saveRun(sql, accountId, time);
    const metadata = { by, lastRunAt, confirmedAt: time };
    return { result: true, log: { event: 'retention', action: 'retention.confirm_pause', metadata } };
  });
}
