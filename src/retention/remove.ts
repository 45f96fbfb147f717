import { LessThan } from 'typeorm';
import { Session } from '../access/session.js';
import { firstRow, type Sql } from '../database/database.js';
import { storeRemovals } from '../evidence/removals.js';
import type { Removal, RemovedPart } from '../evidence/tables.js';
import type { ExportedLog } from '../formats/export/record.js';
import type { LogRow } from '../logs/tables.js';
import { subtractFromRollups } from '../rollups/store.js';
import type { Instant } from '../values/time.js';

export async function deleteRows(sql: Sql, table: string, accountId: number, sequences: number[]): Promise<number> {
  const text = `DELETE FROM ${table} WHERE account_id = $1 AND sequence = ANY($2) RETURNING sequence`;
  return (await sql.rows({ text, values: [accountId, sequences] })).length;
}

async function lowerCounts(sql: Sql, accountId: number, logs: readonly LogRow[]): Promise<void> {
  // A row whose count reaches zero is kept, because subscriptions use it to find the accounts a caller has acted in.
  await sql.rows({
    text: `UPDATE log_counts SET count = log_counts.count - gone.count
      FROM (SELECT acting, kind, count(*) FROM unnest($2::int[], $3::text[]) AS log(acting, kind) GROUP BY 1, 2) gone
      WHERE account_id = $1 AND actor_account_id = gone.acting AND log_counts.kind = gone.kind`,
    values: [accountId, logs.map((log) => log.actorAccountId), logs.map((log) => log.kind)],
  });
}

export interface RemovalBatch {
  accountId: number;
  part: RemovedPart;
  /** The logs, in sequence order. */
  logs: readonly ExportedLog[];
  removals: readonly Removal[];
}

/** Thrown when a batch is out of date and must be selected again. */
export class StaleBatch extends Error {
  override message = 'The settings, the holds or the logs changed during the purge';
}

/** Lets this transaction past the triggers that keep logs and payloads from being deleted. */
export async function allowDeletion(sql: Sql): Promise<void> {
  // On Citus the trigger runs on a worker.
  if (sql.statements.distributed) await sql.rows({ text: "SET LOCAL citus.propagate_set_commands = 'local'" });
  await sql.rows({ text: "SET LOCAL auditgraph.retention = 'on'" });
}

/** This is the only function that deletes logs. The transaction must have locked the account's head. */
export async function removeBatch(sql: Sql, batch: RemovalBatch): Promise<void> {
  const { accountId, part, removals } = batch;
  const logs = batch.logs.map((log) => log.row);
  const sequences = logs.map((log) => log.sequence);
  await allowDeletion(sql);
  if (part === 'LOGS') await subtractFromRollups(sql, accountId, sequences);
  const payloads = await deleteRows(sql, 'log_payloads', accountId, sequences);
  const removed = part === 'LOGS' ? await deleteRows(sql, 'logs', accountId, sequences) : payloads;
  if (removed !== logs.length) throw new StaleBatch();

  await storeRemovals(sql, removals);
  if (part === 'PAYLOADS') return;
  await lowerCounts(sql, accountId, logs);
  // Logs under a legal hold are removed later than newer logs, and must not move the purged position backwards.
  await sql.rows({
    text: `UPDATE log_heads SET purged_sequence = greatest(purged_sequence, $2),
      purged_recorded_at = greatest(purged_recorded_at, $3) WHERE account_id = $1`,
    values: [accountId, logs.at(-1)?.sequence, logs.at(-1)?.recordedAt],
  });
}

const EXPIRED_MANIFESTS = 'FROM export_manifests WHERE account_id = $1 AND created_at < $2';

export async function hasExpiredManifests(sql: Sql, accountId: number, cutoff: Instant): Promise<boolean> {
  return Boolean(await firstRow(sql, { text: `SELECT id ${EXPIRED_MANIFESTS} LIMIT 1`, values: [accountId, cutoff] }));
}

export async function removeManifests(sql: Sql, accountId: number, cutoff: Instant): Promise<void> {
  await sql.rows({ text: `DELETE ${EXPIRED_MANIFESTS}`, values: [accountId, cutoff] });
}

/**
 * Removes expired sessions, because a session identifies its reader. They are otherwise removed only when their account
 * creates another session.
 */
export async function removeSessions(sql: Sql, accountId: number, cutoff: Instant): Promise<void> {
  await sql.rows(sql.statements.delete(Session, { accountId, expiresAt: LessThan(cutoff) }));
}
