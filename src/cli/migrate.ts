import { setTimeout as sleep } from 'node:timers/promises';
import type { Storage } from '../execution/services.js';
import { describeStep } from '../migrator/background-steps.js';
import { messageOf } from '../values/invalid.js';
import { CommandFailure } from './failure.js';

export interface MigrateFlags {
  citus?: boolean;
  wait: boolean;
  backfillAgain?: boolean;
}

const CHECK_EVERY_MS = 1000;

/** Opening the storage has run the migrations. This reports on them, and sees their background steps through. */
export async function finishMigrations({ migrated, steps }: Storage, flags: MigrateFlags): Promise<void> {
  const { citus, wait, backfillAgain } = flags;
  if (migrated.length > 0) console.log(`Ran ${migrated.join(', ')}.`);
  if (citus) console.log('The tables are distributed by account. Restart any instance that is running.');
  for (const status of steps.unfinished) console.log(describeStep(status));

  steps.on('progress', (status) => console.log(describeStep(status)));
  // Ctrl-C simply ends the process, since a step can be interrupted at any point.
  const { signal } = new AbortController();
  while (wait && steps.unfinished.length > 0) {
    await steps
      .run(signal)
      .then(() => steps.catchUp(signal))
      .catch((error: unknown) => {
        const cause = messageOf((error as Error).cause ?? error);
        throw new CommandFailure(`A background step failed: ${cause}. Run the command again to resume it.`);
      });
    // Another process holds the lock, and its progress is shown.
    if (steps.unfinished.length > 0) await sleep(CHECK_EVERY_MS);
  }
  if (backfillAgain) await steps.repeatBackfills(signal, (status) => console.log(describeStep(status)));
  if (migrated.length === 0 && steps.unfinished.length === 0) console.log('The database is up to date.');
}
