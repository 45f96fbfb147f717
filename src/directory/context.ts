import type { ObjectLiteral, SelectQueryBuilder } from 'typeorm';
import type { Sql } from '../database/database.js';
import type { Account } from './account.js';
import type { Accounts } from './accounts.js';
import { type Caller, demand, forbidden, type Origin, reaches, READ_PERMISSIONS, type Scope } from './caller.js';
import type { Loaders } from './loaders.js';
import type { Permission } from './role.js';

/** What every resolver can count on. Later features extend it with what they need. */
export interface DirectoryContext {
  caller: Caller;
  origin: Origin;
  scope: Scope;
  /** For reading. Like statements that start together are sent as one. */
  sql: Sql;
  loaders: Loaders;
  accounts: Accounts;
}

/** Guards a field of an account, which may have been reached as the other party of a log. */
export function demandAccount(caller: Caller, account: Account, field: string, ...anyOf: Permission[]): void {
  if (!reaches(caller, account)) throw forbidden(`Account.${field} is not shown outside the caller's scope.`);
  if (anyOf.length > 0) demand(caller, `Account.${field}`, ...anyOf);
}

export function demandDirectory(caller: Caller, what: string): void {
  demand(caller, what, ...READ_PERMISSIONS);
}

/** Keeps the rows whose account, in `column`, is in scope. */
export function withinScope<Row extends ObjectLiteral>(
  query: SelectQueryBuilder<Row>,
  column: string,
  scope: Scope,
): SelectQueryBuilder<Row> {
  return scope === 'all' ? query : query.andWhere(`${column} = ANY(:scope)`, { scope });
}
