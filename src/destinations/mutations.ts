import { randomUUID } from 'node:crypto';
import { Arg, Ctx, Float, ID, Mutation, Resolver } from 'type-graphql';
import { administer, changeLog, changesBetween, notFound } from '../admin/change.js';
import { DeletedPayload } from '../admin/roles.js';
import { LIMITS } from '../config/limits.js';
import { onlyRow, type Sql } from '../database/database.js';
import { totalOf } from '../database/statements.js';
import { demandOpen, demandStillOpen } from '../directory/accounts.js';
import { Needs } from '../directory/permissions.js';
import type { Context } from '../execution/context.js';
import { checkedFilter, readPermissionsOf } from '../followers/followed-logs.js';
import {
  changeFollower,
  createFollower,
  deleteFollower,
  findFollower,
  type FollowerRow,
  placeOf,
} from '../followers/store.js';
import { ApiError, badInput, limitExceeded } from '../graphql/errors.js';
import { Optional, PlainType, Required } from '../graphql/fields.js';
import { checkedName } from '../graphql/inputs.js';
import { startOf } from '../values/time.js';
import { forgetSentCheckpoints } from './checkpoints.js';
import { checkContent, checkedConnection, permissionsAfter, rotated } from './checks.js';
import { Destination, DESTINATION_ID, destinationIdOf, findDestination, followerIdOf } from './destination.js';
import { DeliveryFailure } from './failure.js';
import { isExpectedGap } from './health.js';
import { CreateDestinationInput, UpdateDestinationInput } from './inputs.js';
import { RECEIVERS, shownUrlOf } from './receivers/index.js';
import { Sender } from './sender.js';
import { DELIVERIES } from './service.js';
import type { Secrets, Vault } from './vault.js';

const AUDITED = [
  'name',
  'type',
  'url',
  'format',
  'filter',
  'includePayloads',
  'includeCheckpoints',
  'permissions',
] as const;

@PlainType('The result of a change to a destination.')
class DestinationPayload {
  @Required(() => Destination, 'The destination after the change.') destination!: Destination;
  @Optional(() => String, "A webhook's `whsec_` secret. It is shown only when it is made.") signingSecret?: string;
}

@PlainType('What happened to a test event.')
class DeliveryTest {
  @Required(() => Boolean, 'Whether the receiver accepted it.') ok!: boolean;
  @Optional(() => String, "The status or the kind of the failure. Never the receiver's body.") error?: string;
  @Required(() => Float, 'How long the attempt took.') durationMs!: number;
}

async function demandDestination(sql: Sql, field: string, text: string): Promise<Destination> {
  const { accountId, key } = DESTINATION_ID.decode(field, text);
  const destination = await findDestination(sql, accountId, Number(key));
  if (!destination) throw notFound(field, `destination ${text}`);
  return destination;
}

/** Checks that the ID is in the caller's scope, and returns its destination. */
async function inScope({ accounts, caller, sql }: Context, field: string, text: string): Promise<Destination> {
  await accounts.within(caller, field, DESTINATION_ID.decode(field, text).accountId);
  return demandDestination(sql, field, text);
}

function secretColumns(vault: Vault, destination: Destination, secrets: Secrets): Pick<Destination, 'url' | 'secrets'> {
  return {
    url: shownUrlOf(RECEIVERS[destination.type], new URL(secrets.url)),
    secrets: vault.seal(destination, secrets),
  };
}

/** Like a subscription, a destination leaves its LOG_ACCESS log when it starts to read, and not for each batch. */
function noteRead({ trail }: Context, destination: Destination, from: string | null | undefined): void {
  const { filter, includePayloads } = destination;
  trail.note('Destination', { id: destinationIdOf(destination), filter, from }, includePayloads);
}

@Resolver()
export class DestinationMutations {
  @Mutation(() => DestinationPayload, {
    description: 'Starts sending logs to a receiver. It gets only what the caller may read. Needs log_streams:manage.',
  })
  @Needs('log_streams:manage')
  async createDestination(
    @Arg('input', () => CreateDestinationInput, { description: 'The destination.' }) input: CreateDestinationInput,
    @Ctx() context: Context,
  ): Promise<DestinationPayload> {
    const { caller } = context;
    const deliveries = context.get(DELIVERIES);
    const { id: accountId } = await context.accounts.target(caller, 'input.accountId', input.accountId);
    const values = {
      ...{ accountId, name: checkedName('input.name', input.name), type: input.type, format: input.format ?? 'NATIVE' },
      ...{ filter: checkedFilter(caller, 'input.filter', input.filter), permissions: readPermissionsOf(caller) },
      ...{ includePayloads: input.includePayloads ?? false, includeCheckpoints: input.includeCheckpoints ?? false },
    };
    checkContent(caller, values);
    const connection = await checkedConnection({ caller, deliveries }, input.type, input);
    const signing = input.type === 'WEBHOOK' ? rotated([]) : [];

    const destination = await administer(context, accountId, async (sql) => {
      const { statements } = sql;
      await demandStillOpen(sql, 'input.accountId', accountId);
      const { total } = await onlyRow(
        sql,
        totalOf(statements.select(Destination, 'it').where({ accountId }), 'count(*)'),
      );
      if (total >= LIMITS.destinations)
        throw limitExceeded(`An account can have at most ${LIMITS.destinations} destinations.`);
      // The secrets are bound to the row's ID, so they can be encrypted only once it has one.
      const blank = { url: '', secrets: Buffer.alloc(0) };
      const row = await onlyRow(sql, statements.insert(Destination, { ...values, ...blank }));
      const sealed = secretColumns(deliveries.vault, row, { ...connection, signing });
      const isInGap = input.from != null && (await isExpectedGap(sql, row, startOf(input.from)));
      const result = await onlyRow(
        sql,
        statements.update(Destination, { accountId, id: row.id }, { ...sealed, isInGap }),
      );
      await createFollower(sql, followerIdOf(result), input.from ? { since: startOf(input.from) } : 'now');
      const changes = changesBetween(undefined, { ...result, from: input.from }, [...AUDITED, 'from']);
      return { result, action: 'destination.create', resourceId: destinationIdOf(result), changes };
    });
    noteRead(context, destination, input.from);
    return { destination, signingSecret: signing[0]?.secret };
  }

  @Mutation(() => DestinationPayload, {
    description:
      'Changes a destination. Unless it is only paused or resumed, the caller must be able to read all that it sends. Needs log_streams:manage.',
  })
  @Needs('log_streams:manage')
  async updateDestination(
    @Arg('input', () => UpdateDestinationInput, { description: 'The change.' }) input: UpdateDestinationInput,
    @Ctx() context: Context,
  ): Promise<DestinationPayload> {
    const { caller } = context;
    const deliveries = context.get(DELIVERIES);
    const { vault } = deliveries;
    const seen = await inScope(context, 'input.id', input.id);
    const { accountId, id, type } = seen;
    if (input.rotateSecret && type !== 'WEBHOOK')
      throw badInput('input.rotateSecret', 'only a webhook has a signing secret');
    // This can wait for a name server, so it comes before the transaction.
    const former = vault.tryOpen(seen);
    const isNewConnection = input.url != null || input.credentials != null || (input.rotateSecret && !former);
    const connection = isNewConnection ? await checkedConnection({ caller, deliveries }, type, input, former) : former;
    const isRotated = Boolean(connection) && type === 'WEBHOOK' && Boolean(input.rotateSecret || !former);
    const signing = isRotated ? rotated(former?.signing ?? []) : (former?.signing ?? []);

    const destination = await administer(context, accountId, async (sql) => {
      await demandStillOpen(sql, 'input.id', accountId);
      const before = await demandDestination(sql, 'input.id', input.id);
      if (!before.secrets.equals(seen.secrets)) {
        throw new ApiError('UNAVAILABLE', 'Someone else has just changed this destination. Try again.');
      }
      const isOnlyPause = Object.entries(input).every(
        ([name, it]) => name === 'id' || name === 'paused' || it === undefined,
      );
      const values = {
        name: input.name == null ? before.name : checkedName('input.name', input.name),
        filter: input.filter === undefined ? before.filter : checkedFilter(caller, 'input.filter', input.filter),
        permissions: isOnlyPause ? before.permissions : permissionsAfter(caller, before, input),
        includePayloads: input.includePayloads ?? before.includePayloads,
        includeCheckpoints: input.includeCheckpoints ?? before.includeCheckpoints,
      };
      if (!isOnlyPause) checkContent(caller, { ...before, ...values });

      const follower = (await findFollower(sql, followerIdOf(before))) as FollowerRow;
      const since = input.replayFrom ? startOf(input.replayFrom) : undefined;
      const moveTo = since !== undefined && since <= follower.positionTime ? { since } : undefined;
      const paused = input.paused ?? follower.paused;
      await changeFollower(sql, followerIdOf(before), { paused, moveTo });
      if (since) await forgetSentCheckpoints(sql, before);
      const more = {
        ...(connection && secretColumns(vault, before, { ...connection, signing })),
        ...(since && { series: randomUUID() }),
        ...(moveTo && { isInGap: await isExpectedGap(sql, before, moveTo.since, placeOf(follower).position) }),
        nextAttemptAt: null,
      };
      const result = await onlyRow(sql, sql.statements.update(Destination, { accountId, id }, { ...values, ...more }));

      const replaced = [input.url != null && 'url', input.credentials != null && 'credentials', isRotated && 'signing'];
      const after = {
        ...result,
        paused,
        replayFrom: since,
        replaced: replaced.filter(Boolean).join(', ') || undefined,
      };
      const changes = changesBetween<Partial<typeof after>>({ ...before, paused: follower.paused }, after, [
        ...AUDITED,
        'paused',
        'replayFrom',
        'replaced',
      ]);
      return { result, action: 'destination.update', resourceId: input.id, changes };
    });
    if (input.paused !== true) noteRead(context, destination, input.replayFrom);
    return { destination, signingSecret: isRotated ? signing[0]?.secret : undefined };
  }

  @Mutation(() => DeletedPayload, {
    description: 'Deletes a destination and its credentials. Needs log_streams:manage.',
  })
  @Needs('log_streams:manage')
  async deleteDestination(
    @Arg('id', () => ID, { description: 'The destination.' }) text: string,
    @Ctx() context: Context,
  ): Promise<DeletedPayload> {
    const { accountId, id } = await inScope(context, 'id', text);
    return administer(context, accountId, async (sql) => {
      const before = await demandDestination(sql, 'id', text);
      await deleteFollower(sql, followerIdOf(before));
      await forgetSentCheckpoints(sql, before);
      await sql.rows(sql.statements.delete(Destination, { accountId, id }));
      const changes = changesBetween(before, undefined, AUDITED);
      return { result: { deletedId: text }, action: 'destination.delete', resourceId: text, changes };
    });
  }

  @Mutation(() => DeliveryTest, {
    description:
      'Sends one made-up event, which has the action destination.test and metadata.test. Needs log_streams:manage.',
  })
  @Needs('log_streams:manage')
  async testDestination(
    @Arg('id', () => ID, { description: 'The destination.' }) text: string,
    @Ctx() context: Context,
  ): Promise<DeliveryTest> {
    const { caller, origin, recorder, accounts } = context;
    const destination = await inScope(context, 'id', text);
    const { id: accountId } = demandOpen('id', await accounts.within(caller, 'id', destination.accountId));
    const startedAt = performance.now();
    let error: string | undefined;
    try {
      await new Sender(destination, context.get(DELIVERIES)).sendTest();
    } catch (failure) {
      if (!(failure instanceof DeliveryFailure)) throw failure;
      error = failure.message;
    }
    const durationMs = performance.now() - startedAt;
    const log = changeLog({ action: 'destination.send_test', resourceId: text, changes: [], accountId });
    await recorder.audit({ ...log, caller, origin, outcome: error ? 'FAILURE' : 'SUCCESS', errorMessage: error });
    return { ok: error === undefined, error, durationMs };
  }
}
