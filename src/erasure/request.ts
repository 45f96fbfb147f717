// Checks and stores a request for an erasure.
import { administer, changesBetween, notFound } from '../admin/change.js';
import { formatCount, LIMITS } from '../config/limits.js';
import { firstRow, onlyRow, type Sql } from '../database/database.js';
import { Actor, ACTOR_ID, actorKeyOf } from '../directory/actor.js';
import { forbidden, may } from '../directory/caller.js';
import { CHECKPOINTS } from '../evidence/open.js';
import type { Context } from '../execution/context.js';
import { badInput, limitExceeded } from '../graphql/errors.js';
import { checkedName } from '../graphql/inputs.js';
import { isActorOfKey } from '../recording/profiles.js';
import { addMilliseconds, fromMicroseconds, type Instant } from '../values/time.js';
import { Erasure, erasureIdOf, type ErasureTarget, signErasure } from './erasure.js';
import { ERASURE_SETTINGS } from './settings.js';
import { countLogs } from './survey.js';
import { isTelling, wholeWordPattern } from './traces.js';

/** Finds an actor in the caller's scope. */
export async function findProfile({ sql, caller, accounts }: Context, field: string, id: string): Promise<Actor> {
  const key = actorKeyOf(ACTOR_ID.decode(field, id));
  await accounts.within(caller, field, key.accountId);
  const actor = await firstRow(sql, sql.statements.select(Actor, 'actor').where(key));
  if (!actor) throw notFound(field, 'such actor');
  if (isActorOfKey(actor)) throw badInput(field, 'is an API key of this service, whose reads and actions always stay');
  return actor;
}

export function targetOf({ caller }: Context, { accountId, type, externalId, handle }: Actor): ErasureTarget {
  const requester = { accountId: caller.account.id, hasSubaccounts: may(caller, 'subaccounts:access') };
  return { actor: { accountId, type, externalId }, handle, requester };
}

function checkedReference(given: string, { externalId, handle, name }: Actor): string {
  const reference = checkedName('input.reference', given);
  const names = [externalId, handle ?? '', name ?? ''].filter(isTelling);
  if (names.length > 0 && new RegExp(wholeWordPattern(names), 'i').test(reference)) {
    throw badInput('input.reference', 'names the person, and is kept for ever. Give the number of the ticket instead');
  }
  return reference;
}

/** A time after the recordedAt of every log so far. It is in whole milliseconds, which is all that TypeORM stores. */
async function readRequestTime(sql: Sql): Promise<Instant> {
  const { time } = await onlyRow<{ time: number }>(sql, { text: 'SELECT (log_time() / 1000 + 1) * 1000 AS time' });
  return fromMicroseconds(BigInt(time));
}

async function demandNonePending(sql: Sql, { actor }: ErasureTarget): Promise<void> {
  const query = sql.statements
    .select(Erasure, 'erasure')
    .where({ accountId: actor.accountId, state: 'PENDING' })
    .andWhere('erasure.target @> CAST(:target AS jsonb)', { target: JSON.stringify({ actor }) });
  const pending = await firstRow(sql, query);
  if (pending) throw badInput('input.actorId', `already has the pending erasure ${erasureIdOf(pending)}`);
}

async function demandRoom(sql: Sql, accountId: number): Promise<void> {
  const text = 'SELECT count(*) FROM erasures WHERE account_id = $1 AND target IS NOT NULL';
  if ((await onlyRow<{ count: number }>(sql, { text, values: [accountId] })).count >= LIMITS.openErasures)
    throw limitExceeded(`An account can have ${formatCount(LIMITS.openErasures)} erasures that are pending or held.`);
}

export async function requestErasure(context: Context, actorId: string, givenReference: string): Promise<Erasure> {
  const { caller, settings, get } = context;
  const actor = await findProfile(context, 'input.actorId', actorId);
  const { delayHours } = settings.of(ERASURE_SETTINGS);
  if (delayHours === undefined) {
    throw forbidden('Erasure is off. The operator turns it on by setting AUDITGRAPH_ERASURE_DELAY_HOURS.');
  }
  const { accountId, type, externalId } = actor;
  // A person who signs in is the same person in every account.
  if (caller.isPerson && type === caller.actor.type && externalId === caller.actor.externalId) {
    throw forbidden('Nobody may request their own erasure. Ask another admin.');
  }
  const reference = checkedReference(givenReference, actor);
  const signer = get(CHECKPOINTS).keyring.signer();
  const target = targetOf(context, actor);
  const counts = await countLogs(context.sql, target);

  return administer(context, accountId, async (sql) => {
    await demandNonePending(sql, target);
    await demandRoom(sql, accountId);
    const requestedAt = await readRequestTime(sql);
    const dueAt = addMilliseconds(requestedAt, Math.round(delayHours * 3_600_000));
    const values = { accountId, reference, state: 'PENDING' as const, requestedAt, dueAt, counts, target };
    const stored = await onlyRow(sql, sql.statements.insert(Erasure, values));
    const signature = signErasure(signer, { ...stored, target });
    const erasure = await onlyRow(sql, sql.statements.update(Erasure, { accountId, id: stored.id }, { signature }));
    const changes = changesBetween(undefined, erasure, ['reference', 'dueAt', 'counts']);
    return { result: erasure, action: 'erasure.request', resourceId: erasureIdOf(erasure), changes };
  });
}
