import type { Sql } from '../database/database.js';
import type { Statement } from '../database/statements.js';
import type { ActorKey } from '../directory/actor.js';
import { type HeadSnapshot, snapshotHeads } from '../evidence/export-pages.js';
import { accountTerm, hashTerm, termConditions } from '../logs/filter-index.js';
import type { Instant } from '../values/time.js';

const PAGE_SIZE = 5000;

type ActorIdentity = Pick<ActorKey, 'externalId' | 'type'>;

/** Actors of one account that no log before `end` refers to, in that account or in any account it has acted in. */
export interface UnreferencedActors {
  accountId: number;
  actors: ActorIdentity[];
  end: HeadSnapshot;
}

const keyOf = ({ type, externalId }: ActorIdentity): string => `${type}:${externalId}`;
const idsOf = (actors: ActorIdentity[]): string[] => actors.map((actor) => actor.externalId);
const typesOf = (actors: ActorIdentity[]): string[] => actors.map((actor) => actor.type);

async function excludeReferenced(
  sql: Sql,
  actors: ActorIdentity[],
  referenced: Statement<ActorIdentity>,
): Promise<ActorIdentity[]> {
  if (actors.length === 0) return actors;
  const keys = new Set((await sql.rows(referenced)).map(keyOf));
  return actors.filter((actor) => !keys.has(keyOf(actor)));
}

const HAS_ACTOR_TERMS = termConditions([[hashTerm('actorExternalId', 'given.id')], [accountTerm('$1')]]).join(' AND ');

/**
 * Looks up each actor in the filter index, which excludes LOG_ACCESS logs. OFFSET keeps the planner from turning the
 * lookups into a join with all the account's logs.
 */
export function lookupStatement(owner: number, accountId: number, actors: ActorIdentity[]): Statement<ActorIdentity> {
  return {
    text: `SELECT id AS "externalId", type FROM unnest($3::text[], $4::text[]) AS given(id, type)
      WHERE EXISTS (SELECT FROM logs log WHERE account_id = $1 AND actor_account_id = $2
        AND actor_external_id = given.id AND actor_type = given.type AND kind <> 'LOG_ACCESS'
        AND ${HAS_ACTOR_TERMS} OFFSET 0)`,
    values: [owner, accountId, idsOf(actors), typesOf(actors)],
  };
}

/** Scans the logs that match `condition` once for all the actors. */
function scanStatement(
  owner: number,
  accountId: number,
  actors: ActorIdentity[],
  condition: string,
): Statement<ActorIdentity> {
  return {
    text: `SELECT DISTINCT actor_external_id AS "externalId", actor_type AS type FROM logs
      WHERE account_id = $1 AND actor_account_id = $2 AND actor_external_id = ANY($3) AND ${condition}`,
    values: [owner, accountId, idsOf(actors)],
  };
}

/** Advances `end` to the current heads, and drops the actors that the newer logs refer to. */
async function catchUp(sql: Sql, { accountId, actors, end }: UnreferencedActors): Promise<UnreferencedActors> {
  const current = await snapshotHeads(sql, [accountId]);
  for (const [owner, { size }] of current) {
    const from = end.get(owner)?.size ?? 0;
    if (from < size)
      actors = await excludeReferenced(sql, actors, scanStatement(owner, accountId, actors, `sequence >= ${from}`));
  }
  return { accountId, actors, end: current };
}

/** Yields, in batches, the actors whose profile was last updated before the cutoff and that no log refers to. */
export async function* unreferencedActors(
  sql: Sql,
  accountId: number,
  cutoff: Instant,
  signal?: AbortSignal,
): AsyncGenerator<UnreferencedActors> {
  for (let after: ActorIdentity | undefined = { externalId: '', type: 'USER' }; after;) {
    const end = await snapshotHeads(sql, [accountId]);
    let actors: ActorIdentity[] = [];
    // The later checks cost as much for one actor as for many, so a batch is filled first.
    while (after && actors.length < PAGE_SIZE) {
      signal?.throwIfAborted();
      const page: ActorIdentity[] = await sql.rows<ActorIdentity>({
        text: `SELECT external_id AS "externalId", type FROM actors
          WHERE account_id = $1 AND (external_id, type) > ($2, $3) AND (described_at >= $4) IS NOT TRUE
          ORDER BY external_id, type LIMIT ${PAGE_SIZE}`,
        values: [accountId, after.externalId, after.type, cutoff],
      });
      actors.push(...(await excludeReferenced(sql, page, lookupStatement(accountId, accountId, page))));
      after = page[PAGE_SIZE - 1];
    }
    actors = await excludeReferencedElsewhere(sql, { accountId, actors, end });
    if (actors.length > 0) yield await catchUp(sql, { accountId, actors, end });
  }
}

/** Drops the actors that a log of another account, or a LOG_ACCESS log, refers to. */
async function excludeReferencedElsewhere(
  sql: Sql,
  { accountId, actors, end }: UnreferencedActors,
): Promise<ActorIdentity[]> {
  for (const owner of end.keys()) {
    if (owner !== accountId) actors = await excludeReferenced(sql, actors, lookupStatement(owner, accountId, actors));
  }
  // A read is logged in the reader's own account.
  return excludeReferenced(sql, actors, scanStatement(accountId, accountId, actors, "kind = 'LOG_ACCESS'"));
}

/** The same as `unreferencedActors`, for one actor. The result has no actors if a log refers to that one. */
export async function ifUnreferenced(sql: Sql, actor: ActorKey): Promise<UnreferencedActors> {
  const { accountId } = actor;
  const end = await snapshotHeads(sql, [accountId]);
  const actors = await excludeReferenced(sql, [actor], lookupStatement(accountId, accountId, [actor]));
  return { accountId, end, actors: await excludeReferencedElsewhere(sql, { accountId, actors, end }) };
}

/**
 * Removes the profiles that are still unreferenced, and returns their number. An append in any account locks the actors
 * that it refers to. So once the rows are locked here, each such append has either committed and is visible, or will
 * insert its actor again.
 */
export async function removeProfiles(sql: Sql, unreferenced: UnreferencedActors): Promise<number> {
  const { accountId } = unreferenced;
  const locked = await sql.rows<ActorIdentity>({
    text: `SELECT external_id AS "externalId", type FROM actors
      WHERE account_id = $1 AND external_id = ANY($2) FOR UPDATE SKIP LOCKED`,
    values: [accountId, idsOf(unreferenced.actors)],
  });
  const lockedKeys = new Set(locked.map(keyOf));
  const { actors } = await catchUp(sql, {
    ...unreferenced,
    actors: unreferenced.actors.filter((it) => lockedKeys.has(keyOf(it))),
  });
  await sql.rows({
    text: `DELETE FROM actors WHERE account_id = $1 AND external_id = ANY($2)
      AND (external_id, type) IN (SELECT * FROM unnest($2::text[], $3::text[]))`,
    values: [accountId, idsOf(actors), typesOf(actors)],
  });
  return actors.length;
}
