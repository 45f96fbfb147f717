import type { ActorKey } from '../directory/actor.js';
import { inScope } from '../directory/caller.js';
import type { LogsContext } from './context.js';
import { type Payloads, toRecord } from './fields.js';
import { type Log, logIdOf } from './log.js';
import { findPayloads, keyText, weighPayloads } from './payloads.js';
import type { LogPlan } from './plan.js';
import type { PartialRow } from './queries.js';

type Context = Pick<LogsContext, 'sql' | 'scope' | 'loaders' | 'trail'>;

function actorOf({ actorAccountId, actorType, actorExternalId }: PartialRow): ActorKey | undefined {
  if (actorAccountId === undefined || !actorType || actorExternalId == null) return undefined;
  return { accountId: actorAccountId, type: actorType, externalId: actorExternalId };
}

async function loadActors({ loaders, scope }: Context, rows: PartialRow[], { selection }: LogPlan): Promise<void> {
  const selected = selection.get('actor');
  if (!selected) return;
  const keys = rows.map(actorOf).filter((key) => key !== undefined);
  await loaders.actors.loadAll(keys);
  if (!selected.has('role')) return;
  const roles = keys.flatMap((key) => {
    const { accountId } = key;
    const roleName = loaders.actors.peek(key)?.roleName;
    return roleName && inScope(scope, accountId) ? [{ accountId, roleName }] : [];
  });
  await loaders.roles.loadAll(roles);
}

function loadAccounts({ loaders }: Context, rows: PartialRow[], { selection }: LogPlan): Promise<void> {
  const ids = new Set<number>();
  const wantsActing = selection.has('actorAccount') || selection.get('actor')?.has('account');
  for (const { accountId, actorAccountId = accountId } of rows) {
    if (selection.has('account')) ids.add(accountId);
    if (wantsActing) ids.add(actorAccountId);
  }
  return loaders.accounts.loadAll([...ids]);
}

async function loadPayloads(
  { sql, trail }: Context,
  rows: PartialRow[],
  plan: LogPlan,
): Promise<Map<string, Payloads>> {
  const holders = rows.filter((row) => row.payloadBytes);
  if (plan.payloads.length > 0) {
    // payloadBytes counts the unselected payloads too, so the exact size is asked for before refusing.
    const atMost = holders.reduce((sum, row) => sum + (row.payloadBytes ?? 0), 0);
    trail.reserve(trail.hasRoomFor(atMost) ? atMost : await weighPayloads(sql, holders, plan.payloads));
  }
  return findPayloads(sql, holders, plan.payloads);
}

/** Turns rows into `Log` objects, fetching the payloads and relations that the plan asks for and no others. */
export async function toNodes(context: Context, rows: PartialRow[], plan: LogPlan): Promise<Log[]> {
  const { selection, fields } = plan;
  const { accounts, actors } = context.loaders;
  const [payloads] = await Promise.all([
    plan.payloads.length > 0 || selection.has('payloadsExpired') ? loadPayloads(context, rows, plan) : undefined,
    loadActors(context, rows, plan),
    loadAccounts(context, rows, plan),
  ]);
  const [id, account, actorAccount, actor] = ['id', 'account', 'actorAccount', 'actor'].map((it) => selection.has(it));
  return rows.map((row) => {
    const stored = payloads?.get(keyText(row));
    const node = toRecord(row, stored, fields);
    node.row = row;
    if (id) node.id = logIdOf(row);
    if (account) node.account = accounts.peek(row.accountId);
    if (actorAccount) node.actorAccount = accounts.peek(row.actorAccountId ?? row.accountId);
    if (actor) {
      const key = actorOf(row);
      node.actor = key && actors.peek(key);
    }
    if (payloads) node.payloadsExpired = Boolean(row.payloadBytes) && !stored;
    return node as unknown as Log;
  });
}
