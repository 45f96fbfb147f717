import type { ActorColumns } from '../directory/actor-join.js';
import type { Actor, ActorKey } from '../directory/actor.js';
import { inScope, may } from '../directory/caller.js';
import type { Maybe } from '../graphql/fields.js';
import { withDefaultBodyHashes } from './body-hash.js';
import type { LogsContext } from './context.js';
import { type Payloads, toRecord } from './fields.js';
import { type Log, logIdOf, logOriginOf } from './log.js';
import { findPayloads, keyText, measurePayloads } from './payloads.js';
import type { LogPlan } from './plan.js';
import type { PartialRow } from './queries.js';

type LoadContext = Pick<LogsContext, 'caller' | 'sql' | 'scope' | 'loaders' | 'trail'>;

function actorOf({ actorAccountId, actorType, actorExternalId }: PartialRow): ActorKey | undefined {
  if (actorAccountId === undefined || !actorType || actorExternalId == null) return undefined;
  return { accountId: actorAccountId, type: actorType, externalId: actorExternalId };
}

const hasActorColumns = (row: PartialRow): row is PartialRow & ActorColumns => 'profileOf' in row;

/** The actor of each row. */
async function loadActors(
  { loaders, scope }: LoadContext,
  rows: PartialRow[],
  { selection }: LogPlan,
): Promise<Maybe<Actor>[]> {
  const selected = selection.get('actor');
  if (!selected) return [];
  await loaders.actors.loadAll(rows.flatMap((row) => (hasActorColumns(row) ? [] : (actorOf(row) ?? []))));
  const actors = rows.map((row) => {
    const key = actorOf(row);
    return key && (hasActorColumns(row) ? loaders.primeActor(key, row) : loaders.actors.peek(key));
  });
  if (!selected.has('role')) return actors;
  const roles = actors.flatMap((actor) => {
    if (!actor?.roleName || !inScope(scope, actor.accountId)) return [];
    return { accountId: actor.accountId, roleName: actor.roleName };
  });
  await loaders.roles.loadAll(roles);
  return actors;
}

function loadAccounts({ loaders }: LoadContext, rows: PartialRow[], { selection }: LogPlan): Promise<void> {
  const ids = new Set<number>();
  const wantsActing = selection.has('actorAccount') || selection.get('actor')?.has('account');
  for (const { accountId, actorAccountId = accountId } of rows) {
    if (selection.has('account')) ids.add(accountId);
    if (wantsActing) ids.add(actorAccountId);
  }
  return loaders.accounts.loadAll([...ids]);
}

async function loadPayloads(
  { sql, trail }: LoadContext,
  rows: PartialRow[],
  plan: LogPlan,
): Promise<Map<string, Payloads>> {
  const withPayloads = rows.filter((row) => row.payloadBytes);
  if (plan.payloads.length > 0) {
    // payloadBytes includes the unselected payloads, so the exact size is queried before the request is refused.
    const atMost = withPayloads.reduce((sum, row) => sum + (row.payloadBytes ?? 0), 0);
    trail.reserve(trail.hasRoomFor(atMost) ? atMost : await measurePayloads(sql, withPayloads, plan.payloads));
  }
  return findPayloads(sql, withPayloads, plan.payloads);
}

/** Turns rows into `Log` objects, fetching the payloads and relations that the plan asks for and no others. */
export async function toNodes(context: LoadContext, rows: PartialRow[], plan: LogPlan): Promise<Log[]> {
  const { selection, fields } = plan;
  const { accounts } = context.loaders;
  const [shown, payloads, actors] = await Promise.all([
    plan.bodyHash && may(context.caller, 'payloads:read') ? withDefaultBodyHashes(context.sql, rows) : rows,
    plan.payloads.length > 0 || selection.has('payloadsExpired') ? loadPayloads(context, rows, plan) : undefined,
    loadActors(context, rows, plan),
    loadAccounts(context, rows, plan),
  ]);
  const [id, origin, erased, account, actorAccount, actor] = [
    'id',
    'origin',
    'erased',
    'account',
    'actorAccount',
    'actor',
  ].map((it) => selection.has(it));
  return shown.map((row, at) => {
    const stored = payloads?.get(keyText(row));
    const node = toRecord(row, stored, fields);
    node.row = row;
    if (id) node.id = logIdOf(row);
    if (origin) node.origin = logOriginOf(row);
    if (erased) node.erased = row.personalDigest != null;
    if (account) node.account = accounts.peek(row.accountId);
    if (actorAccount) node.actorAccount = accounts.peek(row.actorAccountId ?? row.accountId);
    if (actor) node.actor = actors[at];
    if (payloads) node.payloadsExpired = Boolean(row.payloadBytes) && !stored;
    return node as unknown as Log;
  });
}
