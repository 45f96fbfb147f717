import { counted, formatCount } from '../config/limits.js';
import { accountIdOf } from '../directory/account.js';
import { openCheckpoints } from '../evidence/open.js';
import { confirmPause, PurgeRefused, trustedTime } from '../retention/clock-guard.js';
import { type PurgeResult, type RemovedRange, Retention } from '../retention/retention.js';
import { RETENTION_SETTINGS } from '../retention/settings.js';
import { messageOf } from '../values/invalid.js';
import { printable } from '../values/terminal.js';
import { parseTimeBound, startOf } from '../values/time.js';
import { existingAccount } from './stored-account.js';
import { CommandFailure } from './failure.js';
import { failIfInvalid } from './files.js';
import { operatorName } from './operator.js';
import { withStorage } from './serve.js';

export interface PurgeOptions {
  dryRun?: boolean;
  at?: string;
  account?: string;
  confirmPause?: boolean;
}

function describe({ accountId, LOGS, PAYLOADS, profiles, held, damaged, error }: PurgeResult, verb: string): string {
  const logs = ({ count, firstSequence, lastSequence }: RemovedRange): string =>
    `${counted(count)}, within sequences ${firstSequence} to ${lastSequence}`;
  const parts = [
    LOGS.count > 0 && `${verb} ${logs(LOGS)}`,
    PAYLOADS.count > 0 && `${verb} the payloads of ${logs(PAYLOADS)}`,
    profiles > 0 && `${verb} the profiles of ${counted(profiles, 'actor')}`,
    held > 0 && `legal holds keep ${formatCount(held)}`,
    damaged > 0 && `${formatCount(damaged)} do not match their hashes, and stay`,
    error !== undefined && messageOf(error),
  ];
  return `${accountIdOf(accountId)}: ${parts.filter(Boolean).join('; ')}`;
}

function throwAsCommandFailure(error: unknown): never {
  throw error instanceof PurgeRefused ? new CommandFailure(error.message) : error;
}

/** A dry run goes ahead whatever the clocks say, since it shows what a confirmation would lead to. */
function warnOfRefusal(error: unknown): void {
  if (!(error instanceof PurgeRefused)) throw error;
  console.error(error.message);
}

export function purge({ dryRun, at, account, confirmPause: confirmed }: PurgeOptions): Promise<void> {
  if (confirmed && dryRun) throw new CommandFailure('--confirm-pause does not go with --dry-run.', 2);
  if (at !== undefined && !dryRun) throw new CommandFailure('--at goes with --dry-run only.', 2);
  const now = at === undefined ? undefined : failIfInvalid('--at', 2, () => startOf(parseTimeBound(at)));
  return withStorage(async (storage, settings) => {
    const accountId = await existingAccount(storage, account);
    const checkpoints = await openCheckpoints(storage.reads, settings);
    const { refusal } = checkpoints.keyring;
    if (refusal && !dryRun) throw new CommandFailure(refusal.message);
    const retention = new Retention(storage, checkpoints, settings.of(RETENTION_SETTINGS));
    if (dryRun) await trustedTime(storage.reads, { dryRun }).catch(warnOfRefusal);
    if (confirmed) {
      const wasPaused = await confirmPause(storage.reads, storage.recorder, operatorName()).catch(
        throwAsCommandFailure,
      );
      console.log(wasPaused ? 'The pause is confirmed.' : 'There was no long pause to confirm.');
    }
    const outcomes = await retention.purge({ now, dryRun, accountId }).catch(throwAsCommandFailure);
    if (!outcomes) throw new CommandFailure('Another purge is under way.');
    for (const outcome of outcomes) console.log(printable(describe(outcome, dryRun ? 'would remove' : 'removed')));
    if (outcomes.length === 0) console.log('Nothing is due.');
    if (outcomes.some((it) => it.error || it.damaged > 0))
      throw new CommandFailure('Not all that is due can be removed.');
  });
}
