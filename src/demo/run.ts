import { setTimeout as sleep } from 'node:timers/promises';
import { AuthenticationFailure } from '../access/authenticator.js';
import type { Services } from '../execution/services.js';
import type { LogInput } from '../recording/input.js';
import { newRequestId } from '../recording/random.js';
import { createSenderKey, demoAccount, findLatestRequestTime, revokeSenderKey, setRates } from './account.js';
import { addRules } from './rules.js';
import { DAY, history, liveLogs } from './traffic.js';

/** Lively for a first look, and then slower, so that the present does not dwarf the month in the charts. */
const pauseAfter = (scenes: number): number => Math.min(2000 + scenes * 200, 30_000);

interface DemoOptions {
  days?: number;
  /** Called before the first day of history is recorded, and after each. */
  onProgress?: (done: number, days: number) => void;
}

/** Fills an account of made-up data and keeps a trickle coming. Returns what stops it. */
export async function startDemo(
  services: Services,
  { days = 30, onProgress }: DemoOptions = {},
): Promise<() => Promise<void>> {
  const { writes, recorder, authenticator, logger } = services;
  const account = await demoAccount(writes, recorder);
  await setRates(recorder, account.id);
  const { apiKey, secret } = await createSenderKey(recorder, account.id);

  async function send(logs: LogInput[]): Promise<void> {
    const caller = await authenticator.authenticate(secret);
    const target = await recorder.target(caller, { requestId: newRequestId() }, 'accountId', null);
    const rejected = (await recorder.record(target, logs)).find((it) => it.status === 'REJECTED');
    if (rejected) throw new Error(`A demo log was rejected: ${rejected.message}`);
  }

  // A later start fills only the time since the last one stopped.
  const from = Math.max(Date.now() - days * DAY, await findLatestRequestTime(writes, account.id));
  const to = Date.now();
  const total = Math.max(1, Math.round((to - from) / DAY));
  let done = 0;
  onProgress?.(done, total);
  for (const logs of history(from, to)) {
    await send(logs);
    // The first and the last day are only parts of one, so there can be more batches than days.
    if (++done < total) onProgress?.(done, total);
  }
  onProgress?.(total, total);
  await addRules(recorder, account.id);

  const stopping = new AbortController();
  const { signal } = stopping;
  async function trickle(): Promise<void> {
    for (let scenes = 0; !signal.aborted; scenes++) {
      try {
        await sleep(pauseAfter(scenes), undefined, { signal });
        await send(liveLogs(Date.now()));
      } catch (err) {
        // Revoking the key is a way to end the trickle.
        if (signal.aborted || err instanceof AuthenticationFailure) return;
        logger.warn({ err }, 'A demo log was not stored');
      }
    }
  }
  const trickling = trickle();

  return async () => {
    stopping.abort();
    await trickling;
    await revokeSenderKey(recorder, apiKey).catch((err: unknown) =>
      logger.warn({ err }, "The demo's key was not revoked"),
    );
  };
}
