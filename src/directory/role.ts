import { Entity } from 'typeorm';
import { Key, NotNull, Nullable } from '../database/types.js';
import { connectionType } from '../graphql/connection.js';
import { PlainType, Required } from '../graphql/fields.js';
import { BIGINT_KEY, IdFormat, Node } from '../graphql/node.js';
import { DateTimeScalar } from '../graphql/scalars.js';
import type { Instant } from '../values/time.js';

/** The account ID under which the system roles are stored. No account has this ID. */
export const SYSTEM = 0;

const FIRST_PERMISSIONS = [
  'logs:write',
  'logs:read',
  'request_logs:read',
  'usage:read',
  'payloads:read',
  'logs:export',
  'sessions:create',
  'internal_audit:read',
  'settings:manage',
  'access:manage',
  'subaccounts:access',
] as const;
/** A role may have listed one of these as an application's own permission before auditgraph gave it a meaning. */
const LATER_PERMISSIONS = [
  'log_changes:read',
  'tenants:provision',
  'log_streams:manage',
  'log_alerts:manage',
  'actors:erase',
] as const;

/** The permissions that auditgraph itself checks. Migrations grant them to the system roles. */
export const PERMISSIONS = [...FIRST_PERMISSIONS, ...LATER_PERMISSIONS] as const;
export type Permission = (typeof PERMISSIONS)[number];

export const SYSTEM_ROLE_NAMES: readonly string[] = ['admin', 'operator', 'viewer', 'writer'];

@Entity('roles')
@PlainType('A named set of permissions.', { implements: Node })
export class Role {
  @Key('integer') accountId!: number;
  @Key('bigint') id!: number;
  @NotNull('text') @Required(() => String, 'Unique within its account.') name!: string;

  @NotNull('text')
  @Required(() => String, "admin, user, agent, or an application's own word, such as scanner.")
  type!: string;

  @NotNull('text[]')
  @Required(
    () => [String],
    "Each has the form domain:action. An application's own permissions have no effect in auditgraph.",
  )
  permissions!: string[];

  /** Those of its permissions that were built in when an admin last set them. */
  @NotNull('text[]') grantedPermissions!: string[];

  @NotNull('timestamptz') @Required(() => DateTimeScalar, 'When it was created.') createdAt!: Instant;
  @NotNull('timestamptz') @Required(() => DateTimeScalar, 'When it last changed.') updatedAt!: Instant;
  /** A deleted role stays in the table for the revoked keys that had it. */
  @Nullable('timestamptz') deletedAt!: Instant | null;
}

/** A role's permissions, without any that an upgrade would otherwise have turned into a right. */
export function effectivePermissions({ accountId, permissions, grantedPermissions }: Role): string[] {
  const isLater = (name: string): boolean => LATER_PERMISSIONS.some((it) => it === name);
  return permissions.filter((name) => accountId === SYSTEM || !isLater(name) || grantedPermissions.includes(name));
}

export const RoleConnection = connectionType('Role', () => Role);

export const ROLE_ID = new IdFormat('Role', BIGINT_KEY);

export function roleIdOf(role: Pick<Role, 'accountId' | 'id'>): string {
  return ROLE_ID.encode(role.accountId, role.id);
}
