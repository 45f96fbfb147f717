import { Arg, Ctx, ID, InputType, Mutation, Resolver } from 'type-graphql';
import { ApiKey, KEY_IS_LIVE } from '../access/api-key.js';
import { Session } from '../access/session.js';
import { SignInRule } from '../access/sign-in-rule.js';
import { firstRow, onlyRow, type Sql } from '../database/database.js';
import { Actor } from '../directory/actor.js';
import { type Caller, forbidden } from '../directory/caller.js';
import { Needs } from '../directory/permissions.js';
import { PERMISSIONS, Role, ROLE_ID, roleIdOf, SYSTEM } from '../directory/role.js';
import { findRole, findRolesByName } from '../directory/roles.js';
import { badInput } from '../graphql/errors.js';
import { type Maybe, Optional, PlainType, Required } from '../graphql/fields.js';
import { checkedName, checkedNames } from '../graphql/inputs.js';
import { hashTerm, termConditions } from '../logs/filter-index.js';
import { LogRow } from '../logs/tables.js';
import { quote } from '../values/invalid.js';
import { storableText } from '../values/json.js';
import { type AdminContext, administer, type Change, changesBetween, demandGrantable, notFound } from './change.js';

@InputType({ description: 'A new role.' })
class CreateRoleInput {
  @Optional(() => ID, "The account that will own it. Default: the caller's.") accountId?: Maybe<string>;
  @Required(() => String, 'Must be unique in the account, and differ from the names of the system roles.')
  name!: string;
  @Required(() => String, 'Any word except admin.', 'user') type!: string;
  @Required(() => [String], 'Each has the form domain:action. access:manage is not allowed.') permissions!: string[];
}

@InputType({ description: 'Changes to a role. Omitted fields are left unchanged.' })
class UpdateRoleInput {
  @Required(() => ID, 'The role.') id!: string;
  @Optional(() => String, 'Its new name.') name?: Maybe<string>;
  @Optional(() => [String], 'The permissions that replace its current ones.') permissions?: Maybe<string[]>;
}

@PlainType('The result of a change to a role.')
class RolePayload {
  @Required(() => Role, 'The role after the change.') role!: Role;
}

@PlainType('The result of a deletion.')
export class DeletedPayload {
  @Required(() => ID, 'The ID of what was deleted.') deletedId!: string;
}

/** Finds the system role, or the account's own role, that has this name. */
export async function roleNamed(sql: Sql, accountId: number, name: string): Promise<Role> {
  const [role] = await findRolesByName(sql, [accountId], [storableText(name)]);
  if (!role) throw notFound('input.role', `role named ${quote(name)} in this account`);
  return role;
}

function checkedPermissions(caller: Caller, given: string[]): Pick<Role, 'permissions' | 'grantedPermissions'> {
  const permissions = checkedNames('input.permissions', given);
  const malformed = permissions.find((permission) => !/^[^\s:]+:\S+$/.test(permission));
  if (malformed) throw badInput('input.permissions', `${quote(malformed)} does not have the form domain:action`);
  if (permissions.includes('access:manage')) {
    throw badInput('input.permissions', 'access:manage belongs to the system role admin alone');
  }
  demandGrantable(caller, permissions);
  return { permissions, grantedPermissions: PERMISSIONS.filter((it) => permissions.includes(it)) };
}

/** Whether a role exists only because a log named it, and no credential would gain anything from a change to it. */
async function isUnusedImplicitRole(sql: Sql, role: Role): Promise<boolean> {
  const { accountId, id, permissions, createdAt, updatedAt } = role;
  if (accountId === SYSTEM || permissions.length > 0 || updatedAt !== createdAt) return false;
  const { statements } = sql;
  const uses = [
    statements
      .select(ApiKey, 'key', ['id'])
      .where(`key.accountId = :accountId AND key.roleId = :id AND ${KEY_IS_LIVE}`),
    statements
      .select(Session, 'session', ['id'])
      .where('session.accountId = :accountId AND session.roleId = :id AND session.expiresAt > now()'),
    statements.select(SignInRule, 'rule', ['id']).where('rule.accountId = :accountId AND rule.roleId = :id'),
    statements
      .select(LogRow, 'log', ['sequence'])
      .where("log.accountId = :accountId AND log.resourceId = :resourceId AND log.action = 'role.create'")
      .andWhere("log.kind = 'INTERNAL_AUDIT' AND log.recordedByKeyId IS NULL")
      .andWhere(termConditions([[hashTerm('resourceId', ':resourceId')]]).join(' AND ')),
  ];
  for (const use of uses) {
    if (await firstRow<object>(sql, use.setParameters({ accountId, id, resourceId: roleIdOf(role) }).limit(1)))
      return false;
  }
  return true;
}

/**
 * Checks that an administrator may use a role name. Returns the role that a log implicitly created with that name, if
 * there is one.
 */
async function claimName(sql: Sql, accountId: number, name: string): Promise<Role | undefined> {
  const [role] = await findRolesByName(sql, [accountId], [name]);
  if (!role || (await isUnusedImplicitRole(sql, role))) return role;
  throw badInput('input.name', `there is already a role named ${quote(name)}`);
}

async function changeRole<Result>(
  context: AdminContext,
  field: string,
  id: string,
  work: (sql: Sql, role: Role) => Promise<Omit<Change<Result>, 'resourceId'>>,
): Promise<Result> {
  const { accountId, key } = ROLE_ID.decode(field, id);
  if (accountId === SYSTEM) throw forbidden(`${field}: a system role cannot be changed`);
  await context.accounts.within(context.caller, field, accountId);
  return administer(context, accountId, async (sql) => {
    const role = await findRole(sql, accountId, Number(key));
    if (!role) throw notFound(field, `role ${id}`);
    return { ...(await work(sql, role)), resourceId: id };
  });
}

/** Updates a role's row. Actors refer to their role by name, so a rename or a deletion updates them too. */
async function updateRoleRow(sql: Sql, before: Role, values: object): Promise<Role> {
  const { accountId, id } = before;
  const update = sql.statements.update(Role, { accountId, id }, { ...values, updatedAt: () => 'now()' });
  const role = await onlyRow(sql, update);
  const roleName = role.deletedAt === null ? role.name : null;
  if (roleName !== before.name)
    await sql.rows(sql.statements.update(Actor, { accountId, roleName: before.name }, { roleName }));
  return role;
}

const AUDITED = ['name', 'type', 'permissions'] as const;

@Resolver()
export class RoleMutations {
  @Mutation(() => RolePayload, {
    description: 'Creates a role in an account, or takes over one that a log created implicitly. Needs access:manage.',
  })
  @Needs('access:manage')
  async createRole(
    @Arg('input', () => CreateRoleInput, { description: 'The role.' }) input: CreateRoleInput,
    @Ctx() context: AdminContext,
  ): Promise<RolePayload> {
    const { id: accountId } = await context.accounts.target(context.caller, 'input.accountId', input.accountId);
    const type = checkedName('input.type', input.type);
    if (type.trim().toLowerCase() === 'admin')
      throw badInput('input.type', 'only the system role can be of type admin');
    const permissions = checkedPermissions(context.caller, input.permissions);
    return administer(context, accountId, async (sql) => {
      const name = checkedName('input.name', input.name);
      const named = await claimName(sql, accountId, name);
      const role = await (named
        ? updateRoleRow(sql, named, { type, ...permissions })
        : onlyRow(sql, sql.statements.insert(Role, { accountId, name, type, ...permissions })));
      const changes = changesBetween(undefined, role, AUDITED);
      return { result: { role }, action: 'role.create', resourceId: roleIdOf(role), changes };
    });
  }

  @Mutation(() => RolePayload, {
    description: 'Changes a role, which affects every key that has it. Needs access:manage.',
  })
  @Needs('access:manage', 'Changing a role')
  updateRole(
    @Arg('input', () => UpdateRoleInput, { description: 'The changes.' }) input: UpdateRoleInput,
    @Ctx() context: AdminContext,
  ): Promise<RolePayload> {
    return changeRole(context, 'input.id', input.id, async (sql, before) => {
      const { accountId } = before;
      const name = input.name == null || input.name === before.name ? undefined : checkedName('input.name', input.name);
      const named = name === undefined ? undefined : await claimName(sql, accountId, name);
      // The deleted role's actors keep their role name, so they now have the renamed role.
      if (named) await sql.rows(sql.statements.update(Role, { accountId, id: named.id }, { deletedAt: () => 'now()' }));
      const role = await updateRoleRow(sql, before, {
        name,
        ...(input.permissions && checkedPermissions(context.caller, input.permissions)),
      });
      return { result: { role }, action: 'role.update', changes: changesBetween(before, role, AUDITED) };
    });
  }

  @Mutation(() => DeletedPayload, {
    description: 'Deletes a role that no active key or sign-in rule has. Needs access:manage.',
  })
  @Needs('access:manage', 'Changing a role')
  deleteRole(
    @Arg('id', () => ID, { description: 'The role.' }) id: string,
    @Ctx() context: AdminContext,
  ): Promise<DeletedPayload> {
    return changeRole(context, 'id', id, async (sql, role) => {
      const keys = sql.statements.select(ApiKey, 'key', ['name']).where(KEY_IS_LIVE).limit(1);
      keys.andWhere('key.accountId = :accountId AND key.roleId = :id', { accountId: role.accountId, id: role.id });
      const key = await firstRow(sql, keys);
      if (key) throw badInput('id', `the key ${quote(key.name)} still has this role; revoke it first`);
      const rules = sql.statements.select(SignInRule, 'rule').where({ accountId: role.accountId, roleId: role.id });
      const rule = await firstRow(sql, rules.limit(1));
      if (rule) throw badInput('id', `a sign-in rule for ${quote(rule.claim)} still has this role; delete it first`);
      await updateRoleRow(sql, role, { deletedAt: () => 'now()' });
      return { result: { deletedId: id }, action: 'role.delete', changes: changesBetween(role, undefined, AUDITED) };
    });
  }
}
