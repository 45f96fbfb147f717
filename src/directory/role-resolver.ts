import type { GraphQLResolveInfo } from 'graphql';
import { Args, Ctx, FieldResolver, ID, Info, Query, Resolver, Root } from 'type-graphql';
import { type Connection, PageArgs } from '../graphql/connection.js';
import { type EntityList, pageOfEntities } from '../graphql/entity-pages.js';
import { Account } from './account.js';
import { actorList } from './actor-resolver.js';
import { type Actor, ActorConnection } from './actor.js';
import { inScope, READ_PERMISSIONS, type Scope } from './caller.js';
import { type DirectoryContext, withinScope } from './context.js';
import { Needs } from './permissions.js';
import { Role, RoleConnection, roleIdOf, SYSTEM } from './role.js';
import { selectRoles } from './roles.js';

function roleList({ sql }: DirectoryContext, scope: Scope): EntityList<Role> {
  const query = withinScope(selectRoles(sql), 'role.accountId', scope === 'all' ? scope : [SYSTEM, ...scope]);
  return { name: 'roles', query, key: { accountId: 'number', id: 'number' } };
}

@Resolver(() => Role)
export class RoleResolver {
  @Query(() => RoleConnection, { description: "The system roles, then those of the accounts in the caller's scope." })
  @Needs(READ_PERMISSIONS)
  roles(
    @Args(() => PageArgs) args: PageArgs,
    @Ctx() context: DirectoryContext,
    @Info() info: GraphQLResolveInfo,
  ): Promise<Connection<Role>> {
    return pageOfEntities(context.sql, roleList(context, context.scope), args, info);
  }

  @FieldResolver(() => ID, { description: 'Opaque, and unique across types and accounts.' })
  id(@Root() role: Role): string {
    return roleIdOf(role);
  }

  @FieldResolver(() => Account, {
    nullable: true,
    description: 'The account that owns it. Null for a system role, which is shared and cannot be changed.',
  })
  owner(@Root() role: Role, @Ctx() { loaders }: DirectoryContext): Account | null | Promise<Account | null> {
    return role.accountId === SYSTEM ? null : loaders.accounts.get(role.accountId);
  }

  @FieldResolver(() => ActorConnection, { description: "The actors in the caller's scope that have it." })
  @Needs(READ_PERMISSIONS)
  async actors(
    @Root() role: Role,
    @Args(() => PageArgs) args: PageArgs,
    @Ctx() context: DirectoryContext,
    @Info() info: GraphQLResolveInfo,
  ): Promise<Connection<Actor>> {
    // A customer's session can have a role of the account above, whose actors it must not see.
    const owner = [role.accountId].filter((id) => inScope(context.scope, id));
    const list = await actorList(context, role.accountId === SYSTEM ? context.scope : owner);
    list.query.andWhere('actor.roleName = :name', { name: role.deletedAt === null ? role.name : null });
    return pageOfEntities(context.sql, list, args, info);
  }
}

@Resolver(() => Account)
export class AccountRolesResolver {
  @FieldResolver(() => RoleConnection, { description: 'The roles that it can assign: the system roles, then its own.' })
  @Needs(READ_PERMISSIONS)
  roles(
    @Root() account: Account,
    @Args(() => PageArgs) args: PageArgs,
    @Ctx() context: DirectoryContext,
    @Info() info: GraphQLResolveInfo,
  ): Promise<Connection<Role>> {
    return pageOfEntities(context.sql, roleList(context, [account.id]), args, info);
  }
}
