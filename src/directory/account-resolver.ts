import type { GraphQLResolveInfo } from 'graphql';
import { Arg, Args, ArgsType, Ctx, FieldResolver, ID, Info, Query, Resolver, Root } from 'type-graphql';
import { type Connection, PageArgs } from '../graphql/connection.js';
import { type EntityList, pageOfEntities } from '../graphql/entity-pages.js';
import { type Maybe, Optional } from '../graphql/fields.js';
import { likeText } from '../graphql/inputs.js';
import { storableText } from '../values/json.js';
import { Account, AccountConnection, accountIdOf, AccountSettings } from './account.js';
import { findByExternalIds } from './accounts.js';
import { canAccess, inScope, READ_PERMISSIONS } from './caller.js';
import { type DirectoryContext, withinScope } from './context.js';
import { Needs } from './permissions.js';

@ArgsType()
class AccountsArgs extends PageArgs {
  @Optional(() => String, 'A substring of the name. Case-insensitive.') search?: Maybe<string>;
  @Optional(() => String, 'An external ID. Sub-accounts of different partners can have the same one.')
  externalId?: Maybe<string>;
}

function accountList({ sql, scope }: DirectoryContext): EntityList<Account> {
  const query = withinScope(sql.statements.select(Account, 'account'), 'account.id', scope);
  return { name: 'accounts', query, key: { id: 'number' } };
}

@Resolver(() => Account)
export class AccountResolver {
  @Query(() => AccountConnection, { description: "The caller's account and its sub-accounts, oldest first." })
  @Needs(READ_PERMISSIONS)
  accounts(
    @Args(() => AccountsArgs) args: AccountsArgs,
    @Ctx() context: DirectoryContext,
    @Info() info: GraphQLResolveInfo,
  ): Promise<Connection<Account>> {
    const list = accountList(context);
    if (args.search) list.query.andWhere('account.name ILIKE :search', { search: `%${likeText(args.search)}%` });
    if (args.externalId != null) list.query.andWhere({ externalId: storableText(args.externalId) });
    return pageOfEntities(context.sql, list, args, info);
  }

  @Query(() => Account, {
    nullable: true,
    description: "The direct sub-account of the caller's account that has this external ID. Null if none is in scope.",
  })
  @Needs(READ_PERMISSIONS)
  async account(
    @Arg('externalId', () => String, { description: "Your application's ID for the customer." }) externalId: string,
    @Ctx() { sql, caller }: DirectoryContext,
  ): Promise<Account | null> {
    const [account] = await findByExternalIds(sql, caller.account.id, [storableText(externalId)]);
    return account && canAccess(caller, account) ? account : null;
  }

  @FieldResolver(() => ID, { description: 'Opaque, and unique across types.' })
  id(@Root() account: Account): string {
    return accountIdOf(account.id);
  }

  @FieldResolver(() => Account, {
    nullable: true,
    description: "The parent account. Null for the platform, and if either account is outside the caller's scope.",
  })
  async parent(@Root() account: Account, @Ctx() { scope, loaders }: DirectoryContext): Promise<Account | null> {
    const { id, parentId } = account;
    return parentId !== null && inScope(scope, id) && inScope(scope, parentId) ? loaders.accounts.get(parentId) : null;
  }

  @FieldResolver(() => AccountConnection, { description: 'Its direct sub-accounts.' })
  @Needs(READ_PERMISSIONS)
  children(
    @Root() account: Account,
    @Args(() => PageArgs) args: PageArgs,
    @Ctx() context: DirectoryContext,
    @Info() info: GraphQLResolveInfo,
  ): Promise<Connection<Account>> {
    const list = accountList(context);
    list.query.andWhere('account.parentId = :id', { id: account.id });
    return pageOfEntities(context.sql, list, args, info);
  }

  @FieldResolver(() => AccountSettings, { description: 'How it records and keeps its logs.' })
  @Needs([...READ_PERMISSIONS, 'settings:manage'])
  settings(@Root() account: Account): Account {
    return account;
  }
}
