import type { SelectQueryBuilder } from 'typeorm';
import type { Statements } from '../database/statements.js';
import { Actor, type ActorKey } from './actor.js';
import { Role } from './role.js';

/** The columns of an actor and of its role, aliased so that they do not clash with the columns of a log. */
export interface ActorColumns {
  /** Null if there is no such actor. */
  profileOf: number | null;
  profileName: string | null;
  profileHandle: string | null;
  profileAvatarUrl: string | null;
  roleName: string | null;
  /** Null if the account has no such role, or if the role is too large to join. */
  roleId: number | null;
  roleType: string;
  rolePermissions: string[];
  roleCreatedAt: Role['createdAt'];
  roleUpdatedAt: Role['updatedAt'];
}

const COLUMNS: Record<keyof ActorColumns, string> = {
  profileOf: 'actor.accountId',
  profileName: 'actor.name',
  profileHandle: 'actor.handle',
  profileAvatarUrl: 'actor.avatarUrl',
  roleName: 'actor.roleName',
  roleId: 'role.id',
  roleType: 'role.type',
  rolePermissions: 'role.permissions',
  roleCreatedAt: 'role.createdAt',
  roleUpdatedAt: 'role.updatedAt',
};

// A role is repeated in the row of each of its actors, so a large role is excluded here and loaded once, separately.
const OWN_ROLE = `role.accountId = actor.accountId AND role.name = actor.roleName AND role.deletedAt IS NULL
  AND octet_length(CAST(role.permissions AS text)) <= 1024`;

/** Selects actors together with their roles, because the join costs less than another round trip. */
export function selectActors<Property extends keyof Actor = never>(
  statements: Statements,
  more: readonly Property[] = [],
): SelectQueryBuilder<Pick<Actor, Property> & ActorColumns> {
  const select = statements.select(Actor, 'actor', more).leftJoin(Role, 'role', OWN_ROLE);
  for (const [alias, column] of Object.entries(COLUMNS)) select.addSelect(column, alias);
  return select as SelectQueryBuilder<Pick<Actor, Property> & ActorColumns>;
}

/**
 * Joins each log of `logs` to its actor. The LIMIT forces one index lookup for each log, whatever the planner's
 * statistics say.
 */
export function joinActors(statements: Statements, logs: string): string {
  const actor = selectActors(statements)
    .where(`actor.accountId = ${logs}."actorAccountId" AND actor.externalId = ${logs}."actorExternalId"`)
    .andWhere(`actor.type = ${logs}."actorType"`)
    .limit(1);
  return `LEFT JOIN LATERAL (${actor.getQuery()}) profile ON TRUE`;
}

export function actorFrom({ accountId, externalId, type }: ActorKey, row: ActorColumns): Actor | null {
  if (row.profileOf === null) return null;
  const { profileName: name, profileHandle: handle, profileAvatarUrl: avatarUrl, roleName } = row;
  return {
    accountId,
    externalId,
    type,
    name,
    handle,
    avatarUrl,
    roleName,
    describedAt: null,
    describedByService: false,
  };
}

export function roleFrom(accountId: number, row: ActorColumns): Role | null {
  const { roleId: id, roleName: name, roleType: type, rolePermissions: permissions } = row;
  if (id === null || name === null) return null;
  const { roleCreatedAt: createdAt, roleUpdatedAt: updatedAt } = row;
  // An actor's role is only shown. It grants nothing.
  return { accountId, id, name, type, permissions, grantedPermissions: [], createdAt, updatedAt, deletedAt: null };
}
