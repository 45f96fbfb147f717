import type { GraphQLResolveInfo } from 'graphql';
import { Args, Ctx, FieldResolver, Float, ID, Info, Resolver, Root } from 'type-graphql';
import { Account } from '../directory/account.js';
import { Needs } from '../directory/permissions.js';
import type { Context } from '../execution/context.js';
import { findFollower, lagOf } from '../followers/store.js';
import { type Connection, PageArgs } from '../graphql/connection.js';
import { pageOfEntities } from '../graphql/entity-pages.js';
import {
  Destination,
  DestinationConnection,
  destinationIdOf,
  DestinationState,
  followedBy,
  followerIdOf,
} from './destination.js';

@Resolver(() => Destination)
export class DestinationResolver {
  @FieldResolver(() => ID, { description: 'Opaque, and unique across types and accounts.' })
  id(@Root() destination: Destination): string {
    return destinationIdOf(destination);
  }

  @FieldResolver(() => Account, { description: 'The account whose scope it receives.' })
  account(@Root() { accountId }: Destination, @Ctx() { loaders }: Context): Account | null | Promise<Account | null> {
    return loaders.accounts.get(accountId);
  }

  @FieldResolver(() => DestinationState, { description: 'Whether it is receiving its logs.' })
  async state(@Root() destination: Destination, @Ctx() { sql }: Context): Promise<DestinationState> {
    if ((await findFollower(sql, followerIdOf(destination)))?.paused) return 'PAUSED';
    return destination.nextAttemptAt === null ? 'ACTIVE' : 'FAILING';
  }

  @FieldResolver(() => Float, { description: 'The age of the oldest log that waits for it, or 0.' })
  async lagSeconds(@Root() destination: Destination, @Ctx() { sql }: Context): Promise<number> {
    const follower = await findFollower(sql, followerIdOf(destination));
    return follower ? lagOf(sql, follower, await followedBy(sql, destination)) : 0;
  }
}

@Resolver(() => Account)
export class AccountDestinationsResolver {
  @FieldResolver(() => DestinationConnection, {
    description: 'Its destinations, oldest first. Needs log_streams:manage.',
  })
  @Needs('log_streams:manage')
  destinations(
    @Root() account: Account,
    @Args(() => PageArgs) args: PageArgs,
    @Ctx() { sql }: Context,
    @Info() info: GraphQLResolveInfo,
  ): Promise<Connection<Destination>> {
    const query = sql.statements
      .select(Destination, 'destination')
      .where('destination.accountId = :id', { id: account.id });
    return pageOfEntities(sql, { name: 'destinations', query, key: { id: 'number' } }, args, info);
  }
}
