import assert from 'node:assert/strict';
import { setTimeout as sleep } from 'node:timers/promises';

const PATIENCE_MINUTES = 2;

/** Waits until a condition holds. Work that is lost never arrives, so the run fails at a deadline instead. */
export async function until(what, holds, pauseMs = 200) {
  const deadline = performance.now() + PATIENCE_MINUTES * 60_000;
  while (!(await holds())) {
    assert.ok(performance.now() < deadline, `waited ${PATIENCE_MINUTES} minutes for ${what}`);
    await sleep(pauseMs);
  }
}
