import { exclusively, lockNamed } from '../database/locks.js';
import { CHECKPOINTS } from '../evidence/open.js';
import type { Services } from '../execution/services.js';
import type { Job, JobRun } from '../jobs/job.js';
import { agreedTime, demandNoJumpSince } from '../retention/clock-guard.js';
import { StaleBatch } from '../retention/remove.js';
import { addMilliseconds, type Instant, now } from '../values/time.js';
import { ErasureEnded, erasureIdOf, type ErasureKey, findErasure } from './erasure.js';
import { findDueErasures, runErasure } from './schedule.js';
import { ERASURE_SETTINGS } from './settings.js';

const INTERVAL_MS = 1000;
/** An attempt can read whole logs, so the pause after each failure doubles up to this. */
const MAX_PAUSE_MS = 3_600_000;

export function erasureJobs(services: Services): Job[] {
  const { reads, recorder, logger, directUrl, settings } = services;
  if (settings.of(ERASURE_SETTINGS).delayHours === undefined) return [];
  const erasureServices = { reads, recorder, checkpoints: services.get(CHECKPOINTS) };
  const waiting = new Map<string, { until: Instant; pauseMs: number }>();

  /** The oldest erasure of each account that need not wait, so that one account's many requests hold up no other's. */
  async function findReady(time: Instant): Promise<ErasureKey[]> {
    const due = await findDueErasures(reads, time);
    const ids = new Set(due.map(erasureIdOf));
    for (const id of waiting.keys()) if (!ids.has(id)) waiting.delete(id);
    const ready = due.filter((erasure) => (waiting.get(erasureIdOf(erasure))?.until ?? '') <= time);
    return [...new Map(ready.reverse().map((erasure) => [erasure.accountId, erasure])).values()];
  }

  async function attempt(key: ErasureKey, time: Instant, { signal, countFailure }: JobRun): Promise<void> {
    const id = erasureIdOf(key);
    try {
      const erasure = await findErasure(reads, key.accountId, key.id);
      if (!erasure?.target) return;
      await demandNoJumpSince(reads, erasure.requestedAt, time);
      const until = await runErasure(erasureServices, { ...erasure, target: erasure.target }, time, signal);
      if (until) waiting.set(id, { until, pauseMs: INTERVAL_MS });
    } catch (error) {
      if (signal.aborted || error instanceof ErasureEnded || error instanceof StaleBatch) return;
      const pauseMs = Math.min(2 * (waiting.get(id)?.pauseMs ?? INTERVAL_MS), MAX_PAUSE_MS);
      waiting.set(id, { until: addMilliseconds(now(), pauseMs), pauseMs });
      countFailure();
      logger.error({ err: error, erasure: id }, 'An erasure failed, and will be tried again');
    }
  }

  async function run(jobRun: JobRun): Promise<void> {
    // The lock needs a connection of its own, so it is taken only when there is work.
    if ((await findReady(now())).length === 0) return;
    await exclusively(directUrl, lockNamed('erasure'), async () => {
      const time = await agreedTime(reads);
      for (const erasure of await findReady(time)) if (!jobRun.signal.aborted) await attempt(erasure, time, jobRun);
    });
  }

  return [{ name: 'erasure', intervalMs: INTERVAL_MS, maxBackoffMs: 60_000, onEveryInstance: true, run }];
}
