import { counted, formatCount } from '../config/limits.js';
import { accountIdOf } from '../directory/account.js';
import type { Storage } from '../execution/services.js';
import { findBacklogs, rollUpBatch } from '../rollups/follower.js';
import { discardRollups } from '../rollups/store.js';
import { RollupPosition } from '../rollups/tables.js';
import { existingAccount } from './stored-account.js';
import { operatorName } from './operator.js';

export interface RollupOptions {
  /** Whether to discard the rollups first. By default they are only brought up to date. */
  rebuild?: boolean;
  /** The only account to work on. Default: all accounts. */
  account?: string;
}

const REPORT_EVERY_MS = 5000;

async function discard({ reads, recorder }: Storage, only: number | undefined): Promise<void> {
  const positions = await reads.rows(reads.statements.select(RollupPosition, 'position', ['accountId']));
  for (const accountId of only === undefined ? positions.map((it) => it.accountId) : [only]) {
    await recorder.change(accountId, async (sql) => {
      await discardRollups(sql, accountId);
      const about = { resourceType: 'account', resourceId: accountIdOf(accountId), metadata: { by: operatorName() } };
      return { result: undefined, log: { event: 'rollups', action: 'rollups.rebuild', ...about } };
    });
  }
}

/** Rolls up at least the logs that exist when it starts. Running servers share the work. */
export async function rollUp(storage: Storage, { rebuild, account }: RollupOptions): Promise<void> {
  const only = await existingAccount(storage, account);
  if (rebuild) await discard(storage, only);
  const backlogs = (await findBacklogs(storage.reads)).filter((it) => only === undefined || it.accountId === only);
  let reportAt = performance.now() + REPORT_EVERY_MS;
  for (const { accountId, size } of backlogs) {
    for (let next = 0; next < size;) {
      ({ next } = await rollUpBatch(storage.reads, accountId));
      if (performance.now() < reportAt) continue;
      reportAt = performance.now() + REPORT_EVERY_MS;
      console.error(`${accountIdOf(accountId)}: ${formatCount(next)} of ${counted(size)}`);
    }
  }
  console.log(`The rollups are ${rebuild ? 'rebuilt' : 'up to date'}.`);
}
