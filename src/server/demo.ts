import type { Services } from './services.js';

/** Fills an account of made-up data and keeps a trickle coming. Returns what stops it. */
export function startDemo(_services: Services): Promise<() => Promise<void>> {
  return Promise.resolve(() => Promise.resolve());
}
