import assert from 'node:assert/strict';
import { setTimeout as sleep } from 'node:timers/promises';

const PATIENCE_MS = 60_000;

/** Waits until a condition holds. Work that is lost never arrives, so after a minute the run fails instead. */
export async function until(what, holds, pauseMs = 200) {
  const deadline = performance.now() + PATIENCE_MS;
  while (!(await holds())) {
    assert.ok(performance.now() < deadline, `waited a minute for ${what}`);
    await sleep(pauseMs);
  }
}
