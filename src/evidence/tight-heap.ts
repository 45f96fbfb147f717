import { setFlagsFromString } from 'node:v8';

let users = 0;

/**
 * Runs work that streams many rows. Left to itself, V8 lets the rows that are done with pile up to several times the
 * live heap before it collects them, so that a long stream would take far more memory than a short one.
 */
export async function withTightHeap<Result>(work: () => Promise<Result>): Promise<Result> {
  if (users++ === 0) setFlagsFromString('--heap-growing-percent=50');
  try {
    return await work();
  } finally {
    if (--users === 0) setFlagsFromString('--heap-growing-percent=0');
  }
}
