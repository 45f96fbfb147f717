import type { Sql } from '../database/database.js';
import type { ActorKey } from '../directory/actor.js';
import type { Rights, Scope } from '../directory/caller.js';
import { LogRow } from './tables.js';
import { branchesOf, fullViewOf, searchableView } from './view.js';

/** The actors of the logs that a session's filter lets it see. Returns undefined if the caller has no such filter. */
export async function findBoundActors(sql: Sql, caller: Rights, scope: Scope): Promise<ActorKey[] | undefined> {
  if (!caller.boundFilter) return undefined;
  const { statements } = sql;
  const { branches, parameters } = branchesOf(searchableView(statements, fullViewOf(caller, scope)));
  const statement = statements.cached<ActorKey>(`actors;${branches.join(';')}`, parameters, () => {
    const select = statements.select(LogRow, 'log', ['actorAccountId', 'actorType', 'actorExternalId']).distinct();
    const parts = branches.map((branch) => select.clone().where(`${branch} AND log.actorType IS NOT NULL`).getQuery());
    return `SELECT DISTINCT "actorAccountId" AS "accountId", "actorType" AS type, "actorExternalId" AS "externalId"
      FROM (${parts.join(' UNION ALL ')}) actors`;
  });
  return sql.rows(statement);
}
