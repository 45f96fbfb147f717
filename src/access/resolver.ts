import type { GraphQLResolveInfo } from 'graphql';
import { Args, Ctx, FieldResolver, ID, Info, Query, Resolver, Root } from 'type-graphql';
import { onlyRow } from '../database/database.js';
import { Account } from '../directory/account.js';
import type { DirectoryContext } from '../directory/context.js';
import { AnyCaller, Needs } from '../directory/permissions.js';
import { Role } from '../directory/role.js';
import { type Connection, PageArgs } from '../graphql/connection.js';
import { pageOfEntities } from '../graphql/entity-pages.js';
import { Optional, PlainType, Required } from '../graphql/fields.js';
import { JsonScalar } from '../graphql/scalars.js';
import { ApiKey, ApiKeyConnection, keyIdOf } from './api-key.js';

@PlainType('The holder of the credential that was sent.')
export class Viewer {
  @Required(() => Account, 'The account that the credential belongs to.') account!: Account;
  @Required(() => Role, "The credential's role.") role!: Role;
  @Required(
    () => [String],
    'What the caller may do. A session from createSession has only the read permissions of its role.',
  )
  permissions!: string[];
  @Optional(() => JsonScalar, 'The LogFilter that binds a session, if it has one.') filter?: object;
}

@Resolver(() => ApiKey)
export class ApiKeyResolver {
  @Query(() => Viewer, { description: 'Who is calling, and with which permissions.' })
  @AnyCaller()
  viewer(@Ctx() { caller }: DirectoryContext): Viewer {
    return {
      account: caller.account,
      role: caller.role,
      permissions: [...caller.permissions],
      filter: caller.boundFilter,
    };
  }

  @FieldResolver(() => ID, { description: 'Opaque, and unique across types and accounts.' })
  id(@Root() key: ApiKey): string {
    return keyIdOf(key);
  }

  @FieldResolver(() => Role, { description: 'What the key may do.' })
  role(@Root() key: ApiKey, @Ctx() { sql }: DirectoryContext): Promise<Role> {
    const query = sql.statements.select(Role, 'role').where('role.accountId = :accountId AND role.id = :id');
    return onlyRow(sql, query.setParameters({ accountId: key.roleAccountId, id: key.roleId }));
  }

  @FieldResolver(() => Account, { description: 'The account that the key belongs to.' })
  account(@Root() key: ApiKey, @Ctx() { loaders }: DirectoryContext): Account | null | Promise<Account | null> {
    return loaders.accounts.get(key.accountId);
  }
}

@Resolver(() => Account)
export class AccountKeysResolver {
  @FieldResolver(() => ApiKeyConnection, { description: 'Its keys, revoked ones included. Needs access:manage.' })
  @Needs('access:manage')
  apiKeys(
    @Root() account: Account,
    @Args(() => PageArgs) args: PageArgs,
    @Ctx() { sql }: DirectoryContext,
    @Info() info: GraphQLResolveInfo,
  ): Promise<Connection<ApiKey>> {
    const query = sql.statements.select(ApiKey, 'key').where('key.accountId = :id', { id: account.id });
    return pageOfEntities(sql, { name: 'keys', query, key: { id: 'number' } }, args, info);
  }
}
