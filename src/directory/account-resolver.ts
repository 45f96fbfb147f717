import type { GraphQLResolveInfo } from 'graphql';
import { Args, ArgsType, Ctx, FieldResolver, ID, Info, Query, Resolver, Root } from 'type-graphql';
import { type Connection, PageArgs } from '../graphql/connection.js';
import { type EntityList, pageOfEntities } from '../graphql/entity-pages.js';
import { type Maybe, Optional } from '../graphql/fields.js';
import { likeText } from '../graphql/inputs.js';
import { DateTimeScalar } from '../graphql/scalars.js';
import type { Instant } from '../values/time.js';
import { Account, AccountConnection, accountIdOf, AccountSettings } from './account.js';
import { inScope, READ_PERMISSIONS } from './caller.js';
import { demandAccount, demandDirectory, type DirectoryContext, withinScope } from './context.js';

@ArgsType()
class AccountsArgs extends PageArgs {
  @Optional(() => String, 'A part of the name, in any letter case.') search?: Maybe<string>;
}

function accountList({ sql, scope }: DirectoryContext): EntityList<Account> {
  const query = withinScope(sql.statements.select(Account, 'account'), 'account.id', scope);
  return { name: 'accounts', query, key: { id: 'number' } };
}

@Resolver(() => Account)
export class AccountResolver {
  @Query(() => AccountConnection, { description: "The caller's account and those below it, oldest first." })
  accounts(
    @Args(() => AccountsArgs) args: AccountsArgs,
    @Ctx() context: DirectoryContext,
    @Info() info: GraphQLResolveInfo,
  ): Promise<Connection<Account>> {
    demandDirectory(context.caller, 'Query.accounts');
    const list = accountList(context);
    if (args.search) list.query.andWhere('account.name ILIKE :search', { search: `%${likeText(args.search)}%` });
    return pageOfEntities(context.sql, list, args, info);
  }

  @FieldResolver(() => ID, { description: 'Opaque, and unique across types.' })
  id(@Root() account: Account): string {
    return accountIdOf(account.id);
  }

  @FieldResolver(() => Account, {
    nullable: true,
    description: "Null for the platform, and outside the caller's scope.",
  })
  async parent(@Root() account: Account, @Ctx() { scope, loaders }: DirectoryContext): Promise<Account | null> {
    const { id, parentId } = account;
    return parentId !== null && inScope(scope, id) && inScope(scope, parentId) ? loaders.accounts.get(parentId) : null;
  }

  @FieldResolver(() => AccountConnection, { description: 'The accounts directly below it.' })
  children(
    @Root() account: Account,
    @Args(() => PageArgs) args: PageArgs,
    @Ctx() context: DirectoryContext,
    @Info() info: GraphQLResolveInfo,
  ): Promise<Connection<Account>> {
    demandAccount(context.caller, account, 'children', ...READ_PERMISSIONS);
    const list = accountList(context);
    list.query.andWhere('account.parentId = :id', { id: account.id });
    return pageOfEntities(context.sql, list, args, info);
  }

  @FieldResolver(() => AccountSettings, { description: 'How it records and keeps its logs.' })
  settings(@Root() account: Account, @Ctx() { caller }: DirectoryContext): Account {
    demandAccount(caller, account, 'settings', ...READ_PERMISSIONS, 'settings:manage');
    return account;
  }

  @FieldResolver(() => DateTimeScalar, { description: 'When it was made.' })
  createdAt(@Root() account: Account, @Ctx() { caller }: DirectoryContext): Instant {
    demandAccount(caller, account, 'createdAt');
    return account.createdAt;
  }

  @FieldResolver(() => DateTimeScalar, { description: 'When its name or settings last changed.' })
  updatedAt(@Root() account: Account, @Ctx() { caller }: DirectoryContext): Instant {
    demandAccount(caller, account, 'updatedAt');
    return account.updatedAt;
  }
}
