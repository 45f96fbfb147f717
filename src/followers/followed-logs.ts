// Which logs a follower gets: those that the person who last set it up could read, and that match its filters.
import type { Sql } from '../database/database.js';
import type { Account } from '../directory/account.js';
import { findAccounts } from '../directory/accounts.js';
import { LOG_READ_PERMISSIONS, may, type Rights, type Scope } from '../directory/caller.js';
import type { Permission } from '../directory/role.js';
import { inField } from '../graphql/errors.js';
import type { Maybe } from '../graphql/fields.js';
import { Conditions } from '../logs/conditions.js';
import type { LogFilter } from '../logs/filter-input.js';
import { conditionsOf } from '../logs/filter.js';
import { kindsFor, type LogView, searchableView, viewOf } from '../logs/view.js';
import { cleanJson } from '../values/clean.js';
import type { FollowedLogs } from './follower.js';

const READING: readonly Permission[] = [...LOG_READ_PERMISSIONS, 'payloads:read', 'subaccounts:access'];

/** The permissions that decide what a caller reads. They are stored, so that a follower outlives the key that made it. */
export const readPermissionsOf = (caller: Rights): Permission[] => READING.filter((it) => may(caller, it));

export async function rightsOf(sql: Sql, owner: { accountId: number; permissions: string[] }): Promise<Rights> {
  const [account] = (await findAccounts(sql, [owner.accountId])) as [Account];
  return { account, permissions: new Set(owner.permissions) };
}

/** Checks that a filter is valid and names only what the caller may read, and returns it as it is stored. */
export function checkedFilter(caller: Rights, field: string, filter: Maybe<LogFilter>): LogFilter | null {
  viewOf(caller, [], filter);
  // Fields that select nothing are dropped, so that equal filters are stored alike.
  const fields = Object.entries(filter ?? {}).filter(([, it]) => it != null && !(Array.isArray(it) && it.length === 0));
  return fields.length > 0 ? (inField(field, () => cleanJson(Object.fromEntries(fields))) as LogFilter) : null;
}

export function followedView(sql: Sql, { rights, filter, orFilter }: FollowedLogs, scope: Scope): LogView {
  const view = viewOf(rights, scope, filter);
  if (!orFilter) return view;
  const other = {
    scope,
    kinds: kindsFor(rights, orFilter.kinds),
    conditions: conditionsOf(orFilter, new Conditions('other')),
  };
  const either = new Conditions('either');
  const alternatives = [view, other].map((it) => {
    const { kinds, conditions } = searchableView(sql.statements, it);
    Object.assign(either.parameters, conditions.parameters);
    return `(${[either.oneOf('kind', kinds), ...conditions.sql].join(' AND ')})`;
  });
  either.addAny(alternatives);
  return { scope, kinds: [...new Set([...view.kinds, ...other.kinds])], conditions: either };
}
