// Reads the logs that an erasure covers, and changes nothing.
import { firstRow, onlyRow, type Sql } from '../database/database.js';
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

/** The names, handles and addresses in the logs that an erasure covers. */
export async function findAliases(sql: Sql, target: ErasureTarget, dueAt: Instant): Promise<string[]> {
  const aliases = new Set<string>();
  for (const range of rangesOf((await reachOf(sql, target)).owners)) {
    const rows = await sql.rows<{ alias: string | null }>({
      text: `SELECT DISTINCT unnest(ARRAY[actor_name, actor_handle, ip_address]) AS alias
        FROM logs WHERE ${IN_RANGE} AND ${ERASABLE}`,
      values: rangeValues(range, target, dueAt),
    });
    for (const { alias } of rows) if (alias && aliases.size < MAX_ALIASES) aliases.add(alias);
  }
  return [...aliases];
}

/** Whether another actor, in any account, has the same external ID or handle. */
export async function hasNamesake(sql: Sql, { actor, handle }: ErasureTarget): Promise<boolean> {
  const text = `SELECT account_id FROM actors WHERE (external_id = $2 OR lower(handle) = lower($4))
    AND NOT (account_id = $1 AND external_id = $2 AND type = $3) LIMIT 1`;
  return Boolean(await firstRow(sql, { text, values: [actor.accountId, actor.externalId, actor.type, handle] }));
}
