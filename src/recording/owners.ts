// One call can hold the records of many customers. This file finds each record's account, and stores each account's part.
import type { Account, AccountRef } from '../directory/account.js';
import { InvalidValue } from '../values/invalid.js';
import { isObject } from '../values/json.js';
import { checkAccountRef } from './check.js';
import { DailyLimitReached } from './daily-limit.js';
import type { Draft } from './draft.js';
import type { RecordResult } from './results.js';

type Store = () => Promise<RecordResult[]>;

export const namesAccount = (input: unknown): input is { account: unknown } => isObject(input) && input.account != null;

/** Whether a check passes. A record that fails it gets its message later, when it is checked as a whole. */
export function passes(check: () => unknown): boolean {
  try {
    check();
    return true;
  } catch (error) {
    if (error instanceof InvalidValue) return false;
    throw error;
  }
}

/** The valid account references of unchecked records, each with its record. */
export function accountRefsIn(inputs: readonly unknown[]): (AccountRef & { input: unknown })[] {
  const refs: (AccountRef & { input: unknown })[] = [];
  for (const input of inputs) {
    if (namesAccount(input)) passes(() => refs.push({ ...checkAccountRef(input.account, 'account'), input }));
  }
  return refs;
}

/**
 * Returns a function that stores each account's drafts, and gives the results in the order of `drafts`. An account that
 * has reached its daily limit has its records rejected, because failing the call would hold up all other customers.
 */
export function storeByOwner(
  drafts: readonly Draft[],
  owners: ReadonlyMap<number, Account>,
  storeFor: (owner: Account, drafts: Draft[]) => Store,
): Store {
  const groups = new Map<number, Draft[]>();
  for (const draft of drafts) {
    const group = groups.get(draft.accountId) ?? [];
    group.push(draft);
    groups.set(draft.accountId, group);
  }
  const stores = Array.from(groups, ([id, own]) => ({ own, store: storeFor(owners.get(id) as Account, own) }));

  return async () => {
    const results = new Map<Draft, RecordResult>();
    // Every commit must have ended before a failure is reported, because the caller may then try again.
    const settled = await Promise.allSettled(stores.map(({ store }) => store()));
    for (const [index, outcome] of settled.entries()) {
      if (outcome.status === 'rejected' && !(outcome.reason instanceof DailyLimitReached)) throw outcome.reason;
      const resultAt = (at: number): RecordResult =>
        outcome.status === 'fulfilled'
          ? (outcome.value[at] as RecordResult)
          : { status: 'REJECTED', message: `account: ${(outcome.reason as Error).message}` };
      stores[index]?.own.forEach((draft, at) => results.set(draft, resultAt(at)));
    }
    return drafts.map((draft) => results.get(draft) as RecordResult);
  };
}
