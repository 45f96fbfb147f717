// Decides whether an erasure may run, and when.
import { firstRow, onlyRow, type Sql } from '../database/database.js';
import { findHold, LEGAL_HOLD_ID } from '../retention/legal-hold.js';
import { addMilliseconds, type Instant } from '../values/time.js';
import {
  Erasure,
  erasureIdOf,
  type ErasureKey,
  isAuthentic,
  lockOpenErasure,
  type OpenErasure,
  signErasure,
} from './erasure.js';
import { ADMINISTRATIVE } from './reach.js';
import { ErasureRun, type ErasureServices } from './run.js';
import { countLogs, findAliases } from './survey.js';

async function isReleased(sql: Sql, holdId: string): Promise<boolean> {
  const { accountId, key } = LEGAL_HOLD_ID.decode('hold', holdId);
  return (await findHold(sql, accountId, Number(key)))?.releasedAt !== null;
}

/** The erasures whose time has come, and those that a legal hold no longer stops. They come without their targets. */
export async function findDueErasures(sql: Sql, time: Instant): Promise<ErasureKey[]> {
  const query = sql.statements
    .select(Erasure, 'erasure', ['accountId', 'id', 'state', 'heldBy'])
    .where('erasure.target IS NOT NULL AND erasure.dueAt <= :time', { time });
  const open = await sql.rows(query.orderBy('erasure.dueAt'));
  const released = new Set<string>();
  for (const id of new Set(open.flatMap((it) => it.heldBy))) if (await isReleased(sql, id)) released.add(id);
  return open.filter(({ state, heldBy }) => state !== 'HELD' || heldBy.some((id) => released.has(id)));
}

/** The row of a request that has ended could be put back with its signature, but the log of its end would remain. */
async function hasEnded(sql: Sql, erasure: OpenErasure): Promise<boolean> {
  const text = `SELECT sequence FROM logs WHERE account_id = $1 AND ${ADMINISTRATIVE}
    AND recorded_at >= $2 AND action IN ('erasure.cancel', 'erasure.complete') AND resource_id = $3 LIMIT 1`;
  const values = [erasure.accountId, addMilliseconds(erasure.requestedAt, -1), erasureIdOf(erasure)];
  return Boolean(await firstRow(sql, { text, values }));
}

/** Stores the aliases and the counts, neither of which can be found again once the logs are erased. */
async function start(services: ErasureServices, erasure: OpenErasure): Promise<OpenErasure> {
  const { accountId, id, dueAt } = erasure;
  const target = { ...erasure.target, aliases: await findAliases(services.reads, erasure.target, dueAt) };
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
  if (!isAuthentic(erasure, checkpoints.keyring.keys) || (await hasEnded(reads, erasure))) {
    throw new Error('Its request was inserted or changed with SQL, so it is not carried out. Cancel it.');
  }
  const started = erasure.target.aliases ? erasure : await start(services, erasure);
  return new ErasureRun(services, started, time, signal).run();
}
