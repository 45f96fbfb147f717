// Reads the logs that an erasure covers, and changes nothing.
import { onlyRow, type Sql } from '../database/database.js';
import { snakeCase } from '../database/types.js';
import type { Column } from '../logs/fields.js';
import type { Instant } from '../values/time.js';
import type { ErasureCounts, ErasureTarget } from './erasure.js';
import { ADMINISTRATIVE, ERASABLE, IN_RANGE, OF_ACTOR, rangesOf, rangeValues, reachOf } from './reach.js';
import { wholeWordPattern } from './traces.js';

/** A person's own names and addresses are far fewer. This bounds the work for an actor that is not a person. */
const MAX_ALIASES = 5000;

/** The hashed columns in which a sender can write any text. */
const FREE_TEXT: Column[] = [
  ...(['eventId', 'event', 'action', 'outcomeCode', 'errorMessage', 'resourceType', 'resourceId', 'metadata'] as const),
  ...(['requestId', 'traceId', 'organizationId', 'projectId', 'gatewayId', 'tokenId', 'authorizationReason'] as const),
  ...(['httpHost', 'httpPath', 'httpRoute', 'httpReferrer', 'httpIdempotencyKey', 'aiArtifactId'] as const),
];

const HELD = `EXISTS (SELECT FROM legal_holds hold WHERE hold.account_id = $1 AND released_at IS NULL
  AND (occurred_from > occurred_at OR occurred_to < occurred_at) IS NOT TRUE)`;

const MENTIONS = `(${OF_ACTOR} AND ${ADMINISTRATIVE}) OR concat_ws(' ', ${FREE_TEXT.map(snakeCase).join(', ')}) ~* $9`;

export async function countLogs(sql: Sql, target: ErasureTarget, dueAt: Instant = 'infinity'): Promise<ErasureCounts> {
  const names = [target.actor.externalId, ...(target.handle ? [target.handle] : [])];
  // In a path or a referrer, the @ of an e-mail address is usually encoded.
  const pattern = wholeWordPattern([...names, ...names.map(encodeURIComponent)]);
  const total = { logCount: 0, heldCount: 0, mentionCount: 0 };
  for (const range of rangesOf((await reachOf(sql, target)).owners)) {
    const counts = await onlyRow<ErasureCounts>(sql, {
      text: `SELECT count(*) FILTER (WHERE ${ERASABLE}) AS "logCount",
        count(*) FILTER (WHERE ${ERASABLE} AND ${HELD}) AS "heldCount",
        count(*) FILTER (WHERE ${MENTIONS}) AS "mentionCount" FROM logs WHERE ${IN_RANGE}`,
      values: [...rangeValues(range, target, dueAt), pattern],
    });
    for (const name of Object.keys(total) as (keyof ErasureCounts)[]) total[name] += counts[name];
  }
  return total;
}

export interface Survey {
  aliases: string[];
  /** When the newest of the logs was recorded, or '' if there is none. */
  lastRecordedAt: Instant;
}

export async function surveyLogs(sql: Sql, target: ErasureTarget, dueAt: Instant): Promise<Survey> {
  const aliases = new Set<string>();
  let lastRecordedAt = '';
  for (const range of rangesOf((await reachOf(sql, target)).owners)) {
    const rows = await sql.rows<{ values: (string | null)[]; last: Instant | null }>({
      text: `SELECT ARRAY[actor_name, actor_handle, ip_address] AS values,
          max(recorded_at) FILTER (WHERE sequence >= $8) AS last
        FROM logs WHERE ${IN_RANGE} AND ${ERASABLE} GROUP BY actor_name, actor_handle, ip_address`,
      values: rangeValues(range, target, dueAt),
    });
    for (const { values, last } of rows) {
      if (last !== null && last > lastRecordedAt) lastRecordedAt = last;
      for (const value of values) if (value && aliases.size < MAX_ALIASES) aliases.add(value);
    }
  }
  return { aliases: [...aliases], lastRecordedAt };
}
