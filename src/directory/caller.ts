import type { Sql } from '../database/database.js';
import { ApiError } from '../graphql/errors.js';
import { Account } from './account.js';
import type { ActorInput } from './actor.js';
import type { Permission, Role } from './role.js';

/** Whoever holds the credential of a request. */
export interface Caller {
  account: Account;
  role: Role;
  permissions: ReadonlySet<string>;
  /**
   * The global ID of the API key, or of the key that created the session. A person who has signed in has no key, so the
   * ID of that person's session takes its place.
   */
  keyId: string;
  /** Uniquely identifies this key or session. */
  credentialId: string;
  isSession: boolean;
  /** The session's number in its account. */
  sessionId?: number;
  /** Set for the session of a person who has signed in. Unlike other sessions, it is not limited to reading. */
  isPerson?: boolean;
  /** Who the caller's actions are attributed to. */
  actor: ActorInput;
  /** The LogFilter of a session that has one. The caller then sees only the logs that match it. */
  boundFilter?: object;
}

/** Where a request came from. */
export interface Origin {
  requestId: string;
  ipAddress?: string;
  userAgent?: string;
  method?: string;
  /** The path without the query string, which can contain a token. */
  path?: string;
  /** The scheme and host that the caller used to reach this server. */
  serverUrl?: string;
}

/** The accounts that a caller may see: all, or those with these IDs. */
export type Scope = 'all' | readonly number[];

/** The part of a caller that decides what it may see. A follower has this without having a credential. */
export type Rights = Pick<Caller, 'account' | 'permissions' | 'boundFilter'>;

/** Any one of these lets a caller read accounts, actors and roles. */
export const READ_PERMISSIONS = ['logs:read', 'request_logs:read', 'usage:read'] as const;
/** Any one of these lets a caller read at least one kind of log. */
export const LOG_READ_PERMISSIONS = [...READ_PERMISSIONS, 'internal_audit:read'] as const;

export function may(caller: Rights, permission: Permission): boolean {
  return caller.permissions.has(permission) || (permission === 'log_changes:read' && may(caller, 'payloads:read'));
}

export function forbidden(message: string): ApiError {
  return new ApiError('FORBIDDEN', message);
}

/** Throws FORBIDDEN unless the caller has one of the permissions. `what` is the subject of the error message. */
export function demand(caller: Rights, what: string, ...anyOf: readonly Permission[]): void {
  if (anyOf.some((permission) => may(caller, permission))) return;
  throw forbidden(`${what} needs the permission ${anyOf.join(' or ')}.`);
}

export function canAccessAllAccounts(caller: Rights): boolean {
  return caller.account.kind === 'PLATFORM' && caller.permissions.has('subaccounts:access');
}

/**
 * Whether an account is in the caller's scope. The tree has only three levels, so checking the parent and the root is
 * enough.
 */
export function canAccess(caller: Rights, account: Account): boolean {
  if (account.id === caller.account.id || canAccessAllAccounts(caller)) return true;
  return account.parentId === caller.account.id && caller.permissions.has('subaccounts:access');
}

/** A partner's scope is read from the database each time, so that it includes a tenant that was just created. */
export async function scopeOf(sql: Sql, caller: Rights): Promise<Scope> {
  const { id, kind } = caller.account;
  if (canAccessAllAccounts(caller)) return 'all';
  if (kind !== 'PARTNER' || !may(caller, 'subaccounts:access')) return [id];
  const query = sql.statements.cached('tenants', { id }, () =>
    sql.statements.select(Account, 'account', ['id']).where('account.parentId = :id'),
  );
  return [id, ...(await sql.rows({ ...query, prepare: true })).map((tenant) => tenant.id)];
}

export function inScope(scope: Scope, accountId: number): boolean {
  return scope === 'all' || scope.includes(accountId);
}
