import { LessThan } from 'typeorm';
import type { Sql } from '../database/database.js';
import type { Services } from '../execution/services.js';
import type { Job } from '../jobs/job.js';
import { findRules } from '../retention/rules.js';
import { RETENTION_SETTINGS } from '../retention/settings.js';
import { type Instant, now } from '../values/time.js';
import { Alert } from './alert.js';

/** An alert's keys are a copy of its log's payload, so a resolved alert is kept only as long as payloads are. */
export async function removeExpiredAlerts(sql: Sql, time: Instant): Promise<void> {
  const owners = await sql.rows<{ id: number }>({ text: 'SELECT DISTINCT account_id AS id FROM alerts' });
  for (const { id: accountId } of owners) {
    const { LOGS, PAYLOADS, holds } = await findRules(sql, accountId, time);
    const cutoff = [LOGS?.cutoff, PAYLOADS?.cutoff]
      .filter((it) => it !== undefined)
      .sort()
      .at(-1);
    if (cutoff && holds.length === 0)
      await sql.rows(sql.statements.delete(Alert, { accountId, resolvedAt: LessThan(cutoff) }));
  }
}

export function alertExpiryJob({ reads, settings }: Services): Job {
  const { intervalMs } = settings.of(RETENTION_SETTINGS);
  return { name: 'alert_expiry', intervalMs, run: () => removeExpiredAlerts(reads, now()) };
}
