import type { GraphQLResolveInfo } from 'graphql';
import { Args, ArgsType, Ctx, FieldResolver, ID, Info, Query, Resolver, Root } from 'type-graphql';
import { type Connection, PageArgs } from '../graphql/connection.js';
import { type EntityList, pageOfEntities } from '../graphql/entity-pages.js';
import { type Maybe, Optional } from '../graphql/fields.js';
import { likeText } from '../graphql/inputs.js';
import { Unwrapped } from '../graphql/unwrapped.js';
import { Account } from './account.js';
import { Actor, ActorConnection, actorIdOf, ActorType } from './actor.js';
import { inScope, READ_PERMISSIONS, type Scope } from './caller.js';
import { type DirectoryContext, withinScope } from './context.js';
import { Needs } from './permissions.js';
import { Role } from './role.js';

@ArgsType()
class ActorsArgs extends PageArgs {
  @Optional(() => String, 'A substring of the name, handle or external ID. Case-insensitive.') search?: Maybe<string>;
  @Optional(() => [ActorType], 'Only actors of these types.') types?: Maybe<ActorType[]>;
}

export async function actorList({ sql, boundActors }: DirectoryContext, scope: Scope): Promise<EntityList<Actor>> {
  const query = withinScope(sql.statements.select(Actor, 'actor'), 'actor.accountId', scope);
  const bound = await boundActors();
  if (bound) {
    const keys = 'unnest(CAST(:boundAccounts AS integer[]), CAST(:boundIds AS text[]), CAST(:boundTypes AS text[]))';
    query.andWhere(`( actor.accountId, actor.externalId, actor.type ) IN (SELECT * FROM ${keys})`, {
      boundAccounts: bound.map((actor) => actor.accountId),
      boundIds: bound.map((actor) => actor.externalId),
      boundTypes: bound.map((actor) => actor.type),
    });
  }
  return { name: 'actors', query, key: { accountId: 'number', externalId: 'string', type: 'string' } };
}

@Resolver(() => Actor)
export class ActorResolver {
  @Query(() => ActorConnection, { description: "The actors of the accounts in the caller's scope." })
  @Needs(READ_PERMISSIONS)
  async actors(
    @Args(() => ActorsArgs) args: ActorsArgs,
    @Ctx() context: DirectoryContext,
    @Info() info: GraphQLResolveInfo,
  ): Promise<Connection<Actor>> {
    const list = await actorList(context, context.scope);
    if (args.types?.length) list.query.andWhere('actor.type = ANY(:types)', { types: args.types });
    if (args.search) {
      const matches = ['name', 'handle', 'externalId'].map((property) => `actor.${property} ILIKE :search`);
      list.query.andWhere(`(${matches.join(' OR ')})`, { search: `%${likeText(args.search)}%` });
    }
    return pageOfEntities(context.sql, list, args, info);
  }

  @FieldResolver(() => ID, { description: 'Opaque, and unique across types and accounts.' })
  id(@Root() actor: Actor): string {
    return actorIdOf(actor);
  }

  @FieldResolver(() => Role, {
    nullable: true,
    description: "Its role. Null if it has none, or if it is outside the caller's scope.",
  })
  @Unwrapped()
  role(@Root() actor: Actor, @Ctx() { scope, loaders }: DirectoryContext): Role | null | Promise<Role | null> {
    const { accountId, roleName } = actor;
    return roleName !== null && inScope(scope, accountId) ? loaders.roles.get({ accountId, roleName }) : null;
  }

  @FieldResolver(() => Account, { description: 'The account that it belongs to.' })
  account(@Root() actor: Actor, @Ctx() { loaders }: DirectoryContext): Account | null | Promise<Account | null> {
    return loaders.accounts.get(actor.accountId);
  }
}

@Resolver(() => Account)
export class AccountActorsResolver {
  @FieldResolver(() => ActorConnection, { description: 'Its actors.' })
  @Needs(READ_PERMISSIONS)
  async actors(
    @Root() account: Account,
    @Args(() => PageArgs) args: PageArgs,
    @Ctx() context: DirectoryContext,
    @Info() info: GraphQLResolveInfo,
  ): Promise<Connection<Actor>> {
    return pageOfEntities(context.sql, await actorList(context, [account.id]), args, info);
  }
}
