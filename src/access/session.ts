import { Entity, LessThan } from 'typeorm';
import type { Sql } from '../database/database.js';
import { Key, NotNull, Nullable } from '../database/types.js';
import type { ActorInput } from '../directory/actor.js';
import { effectivePermissions, type Permission, type Role } from '../directory/role.js';
import { BIGINT_KEY, IdFormat } from '../graphql/node.js';
import { addMilliseconds, type Instant, now } from '../values/time.js';
import { hashSecret } from './secrets.js';

/** The only permissions that a session from `createSession` can have. */
const SESSION_PERMISSIONS: readonly Permission[] = [
  'logs:read',
  'request_logs:read',
  'usage:read',
  'payloads:read',
  'log_changes:read',
  'logs:export',
  'internal_audit:read',
  'subaccounts:access',
];

/** Those of a role's permissions that a session can have. */
export function sessionPermissionsOf(role: Role): Permission[] {
  const permissions = effectivePermissions(role);
  return SESSION_PERMISSIONS.filter((permission) => permissions.includes(permission));
}

/**
 * A short-lived credential. A person who signs in gets one that has a rule. Any other is read-only, was created by a key
 * or by a person's session, and never has a permission that its creator currently lacks.
 */
@Entity('sessions')
export class Session {
  @Key('integer') accountId!: number;
  @Key('bigint') id!: number;
  @NotNull('bytea') secretHash!: Buffer;
  @Nullable('integer') keyAccountId!: number | null;
  @Nullable('integer') keyId!: number | null;
  /** The sign-in rule, of the same account, that admitted the person. */
  @Nullable('integer') ruleId!: number | null;
  /** The person's session that created this one. */
  @Nullable('integer') parentAccountId!: number | null;
  @Nullable('bigint') parentId!: number | null;
  @NotNull('integer') roleAccountId!: number;
  @NotNull('bigint') roleId!: number;
  @Nullable('jsonb') actor!: ActorInput | null;
  /** A LogFilter. The session sees only the logs that match it. */
  @Nullable('jsonb') filter!: object | null;
  @NotNull('timestamptz') expiresAt!: Instant;
  @Nullable('timestamptz') signedOutAt!: Instant | null;
}

const SESSION_ID = new IdFormat('Session', BIGINT_KEY);

export function sessionIdOf(session: Pick<Session, 'accountId' | 'id'>): string {
  return SESSION_ID.encode(session.accountId, session.id);
}

/** Expired sessions are kept for a day, so that using one is logged as an expired token instead of an unknown one. */
export async function deleteOldSessions(sql: Sql, accountId: number): Promise<void> {
  const dayAgo = addMilliseconds(now(), -86_400_000);
  await sql.rows(sql.statements.delete(Session, { accountId, expiresAt: LessThan(dayAgo) }));
}

/**
 * A session is restricted if it has a filter, or a role of the account above. An instance of an earlier release would
 * ignore the filter, and show that account's actors. So such a session is stored under another hash, which it cannot find.
 */
export function sessionHashOf(token: string, isRestricted: boolean): Buffer {
  return hashSecret(isRestricted ? `filtered ${token}` : token);
}
