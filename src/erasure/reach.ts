// Which accounts and which logs an erasure covers.
import type { Sql } from '../database/database.js';
import type { Account } from '../directory/account.js';
import { findAccounts } from '../directory/accounts.js';
import { inScope, type Scope, scopeOf } from '../directory/caller.js';
import { snapshotHeads } from '../evidence/export-pages.js';
import type { LogHead } from '../logs/tables.js';
import type { Instant } from '../values/time.js';
import type { ErasureTarget } from './erasure.js';

/** Reads have no index by actor, so an erasure goes through a log in ranges of this size, each of which is quick. */
const RANGE_SIZE = 20_000;

export interface Reach {
  /** The requester's scope. */
  scope: Scope;
  /** The accounts in that scope that can have logs of the actor. */
  owners: LogHead[];
  /** The accounts whose readers can have seen logs of the actor, and so can have copies of who the actor is. */
  readers: number[];
}

async function withAncestors(sql: Sql, ids: number[]): Promise<number[]> {
  const all = new Set(ids);
  while (ids.length > 0) {
    ids = (await findAccounts(sql, ids)).flatMap(({ parentId }) => parentId ?? []);
    for (const id of ids) all.add(id);
  }
  return [...all];
}

export async function reachOf(sql: Sql, { actor, requester }: ErasureTarget): Promise<Reach> {
  const [account] = (await findAccounts(sql, [requester.accountId])) as [Account];
  const permissions = new Set(requester.hasSubaccounts ? ['subaccounts:access'] : []);
  const scope = await scopeOf(sql, { account, permissions });
  // A tenant must not be able to remove its people from the log of an account above it.
  const owners = [...(await snapshotHeads(sql, [actor.accountId])).values()].filter((it) =>
    inScope(scope, it.accountId),
  );
  return {
    scope,
    owners,
    readers: await withAncestors(
      sql,
      owners.map((head) => head.accountId),
    ),
  };
}

/** The sequences of one account's log from `start` up to but not including `end`. */
export interface SequenceRange {
  accountId: number;
  start: number;
  end: number;
  /** The logs before this sequence were recorded before a repair of the log clock, so their times can be in the future. */
  lastClockReset: number;
}

export function* rangesOf(heads: Iterable<LogHead>): Generator<SequenceRange> {
  for (const { accountId, size, clockResets } of heads) {
    const lastClockReset = Math.max(0, ...clockResets);
    for (let start = 0; start < size; start += RANGE_SIZE)
      yield { accountId, start, end: Math.min(start + RANGE_SIZE, size), lastClockReset };
  }
}

// These conditions on `logs` take the parameters that `rangeValues` gives.
export const IN_RANGE = 'account_id = $1 AND sequence >= $2 AND sequence < $3';
export const OF_ACTOR = 'actor_account_id = $4 AND actor_type = $5 AND actor_external_id = $6';
/** Who performed one of the service's own administrative actions is never erased. */
export const ADMINISTRATIVE = "kind = 'INTERNAL_AUDIT' AND recorded_by_key_id IS NULL";
export const ERASABLE = `${OF_ACTOR} AND NOT (${ADMINISTRATIVE}) AND (recorded_at < $7 OR sequence < $8)`;

export function rangeValues(range: SequenceRange, { actor }: ErasureTarget, dueAt: Instant): unknown[] {
  const { accountId, start, end, lastClockReset } = range;
  return [accountId, start, end, actor.accountId, actor.type, actor.externalId, dueAt, lastClockReset];
}
