import { Entity } from 'typeorm';
import { Key, NotNull, Nullable } from '../database/types.js';
import type { ActorInput } from '../directory/actor.js';
import { effectivePermissions, type Permission, type Role } from '../directory/role.js';
import type { Instant } from '../values/time.js';
import { hashSecret } from './secrets.js';

/** The only permissions that a session can have. */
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

/** A short-lived, read-only credential. It never has a permission that its key currently lacks. */
@Entity('sessions')
export class Session {
  @Key('integer') accountId!: number;
  @Key('bigint') id!: number;
  @NotNull('bytea') secretHash!: Buffer;
  @NotNull('integer') keyAccountId!: number;
  @NotNull('integer') keyId!: number;
  @NotNull('integer') roleAccountId!: number;
  @NotNull('bigint') roleId!: number;
  @Nullable('jsonb') actor!: ActorInput | null;
  /** A LogFilter. The session sees only the logs that match it. */
  @Nullable('jsonb') filter!: object | null;
  @NotNull('timestamptz') expiresAt!: Instant;
}

/**
 * A session is restricted if it has a filter, or a role of the account above. An instance of an earlier release would
 * ignore the filter, and show that account's actors. So such a session is stored under another hash, which it cannot find.
 */
export function sessionHashOf(token: string, isRestricted: boolean): Buffer {
  return hashSecret(isRestricted ? `filtered ${token}` : token);
}
