import { onlyRow, type Sql } from '../database/database.js';
import { ApiError, badInput } from '../graphql/errors.js';
import type { Maybe } from '../graphql/fields.js';
import { Account, ACCOUNT_ID, accountIdOf } from './account.js';
import { BriefCache } from './brief-cache.js';
import { type Caller, forbidden, canAccess, canAccessAllAccounts } from './caller.js';

export function findAccounts(sql: Sql, ids: readonly number[]): Promise<Account[]> {
  const query = sql.statements.cached('accounts', { ids }, () =>
    sql.statements.select(Account, 'account').where('account.id = ANY(:ids)'),
  );
  return sql.rows({ ...query, prepare: true });
}

/** The direct sub-accounts that have these external IDs, including closed ones. */
export function findByExternalIds(sql: Sql, parentId: number, externalIds: readonly string[]): Promise<Account[]> {
  const query = sql.statements.cached('accounts by external ID', { parentId, externalIds }, () =>
    sql.statements
      .select(Account, 'account')
      .where('account.parentId = :parentId AND account.externalId = ANY(:externalIds)'),
  );
  return sql.rows(query);
}

/** Returns the account, or throws if it is closed. */
export function demandOpen(field: string, account: Account): Account {
  if (account.closedAt !== null) throw badInput(field, `the account ${accountIdOf(account.id)} is closed`);
  return account;
}

/** Like `demandOpen`, for a transaction that holds the account's head and so cannot race with its closing. */
export async function demandStillOpen(sql: Sql, field: string, id: number): Promise<void> {
  for (const account of await findAccounts(sql, [id])) demandOpen(field, account);
}

export function findPlatform(sql: Sql): Promise<Account> {
  return onlyRow(sql, sql.statements.select(Account, 'account').where("account.kind = 'PLATFORM'"));
}

export class Accounts extends BriefCache<number, Account> {
  constructor(sql: Sql) {
    super(async (id) => (await findAccounts(sql, [id]))[0]);
  }

  /** The account that an argument names, by default the caller's own. It must be in the caller's scope. */
  async target(caller: Caller, field: string, id: Maybe<string>): Promise<Account> {
    return id == null ? caller.account : this.within(caller, field, ACCOUNT_ID.decode(field, id).accountId);
  }

  /**
   * Returns an account in the caller's scope, or throws. Only the platform can distinguish an account that does not
   * exist from one that is out of scope.
   */
  async within(caller: Caller, field: string, id: number): Promise<Account> {
    const account = await this.get(id);
    if (account && canAccess(caller, account)) return account;
    if (canAccessAllAccounts(caller))
      throw new ApiError('NOT_FOUND', `${field}: there is no account ${accountIdOf(id)}`);
    throw forbidden(`${field}: the account ${accountIdOf(id)} is outside the caller's scope`);
  }
}
