// Decides whether an erasure may run, and when.
import { firstRow, onlyRow, type Sql } from '../database/database.js';
import { findHold, LEGAL_HOLD_ID } from '../retention/legal-hold.js';
import { addMilliseconds, type Instant, millisecondsBetween } from '../values/time.js';
import { Erasure, erasureIdOf, isAuthentic, lockOpenErasure, type OpenErasure, signErasure } from './erasure.js';
import { ADMINISTRATIVE } from './reach.js';
import { ErasureRun, type ErasureServices } from './run.js';
import { countLogs, surveyLogs } from './survey.js';

async function isAnyReleased(sql: Sql, holdIds: readonly string[]): Promise<boolean> {
  for (const id of holdIds) {
    const { accountId, key } = LEGAL_HOLD_ID.decode('hold', id);
    if ((await findHold(sql, accountId, Number(key)))?.releasedAt !== null) return true;
  }
  return false;
}

/** The erasures whose time has come, and those that a legal hold no longer stops. */
export async function findDueErasures(sql: Sql, time: Instant): Promise<OpenErasure[]> {
  const query = sql.statements
    .select(Erasure, 'erasure')
    .where('erasure.target IS NOT NULL AND erasure.dueAt <= :time', { time });
  const due: OpenErasure[] = [];
  for (const erasure of (await sql.rows(query.orderBy('erasure.dueAt'))) as OpenErasure[]) {
    if (erasure.state !== 'HELD' || (await isAnyReleased(sql, erasure.heldBy))) due.push(erasure);
  }
  return due;
}

/** A cancelled request's row could be put back with its signature, but the log of the cancellation would remain. */
async function wasCancelled(sql: Sql, erasure: OpenErasure): Promise<boolean> {
  const text = `SELECT sequence FROM logs WHERE account_id = $1 AND ${ADMINISTRATIVE}
    AND recorded_at >= $2 AND action = 'erasure.cancel' AND resource_id = $3 LIMIT 1`;
  const values = [erasure.accountId, addMilliseconds(erasure.requestedAt, -1), erasureIdOf(erasure)];
  return Boolean(await firstRow(sql, { text, values }));
}

/** Stores the aliases and the counts, neither of which can be found again once the logs are erased. */
async function start(services: ErasureServices, erasure: OpenErasure, aliases: string[]): Promise<OpenErasure> {
  const { accountId, id, dueAt } = erasure;
  const target = { ...erasure.target, aliases };
  const counts = await countLogs(services.reads, target, dueAt);
  const signature = signErasure(services.checkpoints.keyring.signer(), { ...erasure, target });
  return services.recorder.change(accountId, async (sql) => {
    await lockOpenErasure(sql, erasure);
    const started = await onlyRow(
      sql,
      sql.statements.update(Erasure, { accountId, id }, { target, counts, signature }),
    );
    return { result: { ...started, target } };
  });
}

/** Runs an erasure that is due at `time`. If it has to wait longer, this returns until when. */
export async function runErasure(
  services: ErasureServices,
  erasure: OpenErasure,
  time: Instant,
  signal?: AbortSignal,
): Promise<Instant | undefined> {
  const { reads, checkpoints } = services;
  const { target, requestedAt, dueAt } = erasure;
  if (!isAuthentic(erasure, checkpoints.keyring.keys) || (await wasCancelled(reads, erasure))) {
    throw new Error('Its request was inserted or changed with SQL, so it is not carried out. Cancel it.');
  }
  if (!target.aliases) {
    const { aliases, lastRecordedAt } = await surveyLogs(reads, target, dueAt);
    // Every log is kept for the whole delay. Otherwise someone could act just before the erasure, and vanish at once.
    const startAt = addMilliseconds(lastRecordedAt || requestedAt, millisecondsBetween(requestedAt, dueAt));
    if (time < startAt) return startAt;
    erasure = await start(services, erasure, aliases);
  }
  await new ErasureRun(services, erasure, signal).run();
  return undefined;
}
