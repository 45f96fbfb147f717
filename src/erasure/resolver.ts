import type { GraphQLResolveInfo } from 'graphql';
import {
  Arg,
  Args,
  Ctx,
  FieldResolver,
  Float,
  ID,
  Info,
  InputType,
  Mutation,
  Query,
  Resolver,
  Root,
} from 'type-graphql';
import { administer, changesBetween, notFound } from '../admin/change.js';
import { onlyRow } from '../database/database.js';
import { Account, accountIdOf } from '../directory/account.js';
import { Actor } from '../directory/actor.js';
import { Needs } from '../directory/permissions.js';
import type { Context } from '../execution/context.js';
import { type Connection, PageArgs } from '../graphql/connection.js';
import { pageOfEntities } from '../graphql/entity-pages.js';
import { badInput } from '../graphql/errors.js';
import { PlainType, Required } from '../graphql/fields.js';
import { Erasure, ERASURE_ID, ErasureConnection, ErasureCounts, erasureIdOf, findErasure } from './erasure.js';
import { findProfile, requestErasure, targetOf } from './request.js';
import { ERASURE_SETTINGS } from './settings.js';
import { countLogs } from './survey.js';

@InputType({ description: 'A request to remove one person from the logs.' })
class RequestErasureInput {
  @Required(() => ID, 'The actor to erase.') actorId!: string;
  @Required(() => String, 'The ticket or case. It is kept, so it must not name the person.') reference!: string;
}

@PlainType('The result of a change to an erasure.')
class ErasurePayload {
  @Required(() => Erasure, 'The erasure after the change.') erasure!: Erasure;
}

@Resolver(() => Erasure)
export class ErasureResolver {
  @FieldResolver(() => ID, { description: 'Opaque, and unique across types and accounts.' })
  id(@Root() erasure: Erasure): string {
    return erasureIdOf(erasure);
  }

  @FieldResolver(() => Actor, { nullable: true, description: 'Whom it is about. Null once it is DONE or CANCELLED.' })
  actor(@Root() { target }: Erasure, @Ctx() { loaders }: Context): Actor | null | Promise<Actor | null> {
    return target && loaders.actors.get(target.actor);
  }

  @Query(() => Float, {
    nullable: true,
    description: 'How many hours an erasure waits after its request. Null if erasure is off. Needs actors:erase.',
  })
  @Needs('actors:erase')
  erasureDelayHours(@Ctx() { settings }: Context): number | undefined {
    return settings.of(ERASURE_SETTINGS).delayHours;
  }

  @Query(() => ErasureCounts, {
    description:
      "Counts what erasing an actor would reach in the caller's scope, and changes nothing. Needs actors:erase.",
  })
  @Needs('actors:erase')
  async previewErasure(
    @Arg('actorId', () => ID, { description: 'The actor.' }) actorId: string,
    @Ctx() context: Context,
  ): Promise<ErasureCounts> {
    const actor = await findProfile(context, 'actorId', actorId);
    const counts = await countLogs(context.sql, targetOf(context, actor));
    // The log of this read names only the account, so that it is not one more copy to erase.
    context.trail.note('Query.previewErasure', { account: accountIdOf(actor.accountId) }).rowCount += counts.logCount;
    return counts;
  }

  @Mutation(() => ErasurePayload, {
    description:
      "Logs a request to erase an actor, which is carried out after the operator's delay. Needs actors:erase.",
  })
  @Needs('actors:erase')
  async requestErasure(
    @Arg('input', () => RequestErasureInput, { description: 'The request.' }) input: RequestErasureInput,
    @Ctx() context: Context,
  ): Promise<ErasurePayload> {
    return { erasure: await requestErasure(context, input.actorId, input.reference) };
  }

  @Mutation(() => ErasurePayload, {
    description:
      'Stops an erasure as soon as this mutation returns. What it has erased stays erased. Needs actors:erase.',
  })
  @Needs('actors:erase')
  async cancelErasure(
    @Arg('id', () => ID, { description: 'The ID of the erasure.' }) text: string,
    @Ctx() context: Context,
  ): Promise<ErasurePayload> {
    const { accountId, key } = ERASURE_ID.decode('id', text);
    await context.accounts.within(context.caller, 'id', accountId);
    return administer(context, accountId, async (sql) => {
      const before = await findErasure(sql, accountId, Number(key));
      if (!before) throw notFound('id', `erasure ${text}`);
      if (before.state === 'DONE') throw badInput('id', 'the erasure is done, and cannot be undone');
      const values = { state: 'CANCELLED' as const, target: null, signature: null, heldBy: [] };
      const erasure = await onlyRow(sql, sql.statements.update(Erasure, { accountId, id: before.id }, values));
      const changes = changesBetween(before, erasure, ['state']);
      return { result: { erasure }, action: 'erasure.cancel', resourceId: erasureIdOf(erasure), changes };
    });
  }
}

@Resolver(() => Account)
export class AccountErasuresResolver {
  @FieldResolver(() => ErasureConnection, {
    description: "The erasures of this account's actors, oldest first. Needs actors:erase.",
  })
  @Needs('actors:erase')
  erasures(
    @Root() account: Account,
    @Args(() => PageArgs) args: PageArgs,
    @Ctx() { sql }: Context,
    @Info() info: GraphQLResolveInfo,
  ): Promise<Connection<Erasure>> {
    const query = sql.statements.select(Erasure, 'erasure').where('erasure.accountId = :id', { id: account.id });
    return pageOfEntities(sql, { name: 'erasures', query, key: { id: 'number' } }, args, info);
  }
}
