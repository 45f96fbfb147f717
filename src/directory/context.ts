import type { ObjectLiteral, SelectQueryBuilder } from 'typeorm';
import type { Sql } from '../database/database.js';
import type { Accounts } from './accounts.js';
import type { ActorKey } from './actor.js';
import type { Caller, Origin, Scope } from './caller.js';
import type { Loaders } from './loaders.js';

/** The part of a resolver's context that the lowest layers use. execution/context.ts declares the full context. */
export interface DirectoryContext {
  caller: Caller;
  origin: Origin;
  scope: Scope;
  /** Runs read queries. Statements that have the same text and start together are sent as one. */
  sql: Sql;
  loaders: Loaders;
  accounts: Accounts;
  /** The only actors that a session with a filter may see. It resolves to undefined for any other caller. */
  boundActors: () => Promise<ActorKey[] | undefined>;
}

/** Keeps the rows whose account, in `column`, is in scope. */
export function withinScope<Row extends ObjectLiteral>(
  query: SelectQueryBuilder<Row>,
  column: string,
  scope: Scope,
): SelectQueryBuilder<Row> {
  return scope === 'all' ? query : query.andWhere(`${column} = ANY(:scope)`, { scope });
}
