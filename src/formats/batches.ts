import type { Entry } from './entry.js';

export interface BatchSize {
  records: number;
  bytes: number;
  /** Nothing is stored while the first batch is prepared, so that one has only this many records. Each next has twice as many. */
  firstRecords: number;
}

/** How long a batch waits for more, so that a slow source such as `tail -f` is stored as it comes. */
const PATIENCE_MS = 250;
/** Past that, a source that keeps coming without a pause, such as a file, may still fill it. */
const GRACE = { pauseMs: 20, ms: 750 };

async function unlessLate<Value>(promise: Promise<Value>, deadline: number): Promise<Value | undefined> {
  let timer: NodeJS.Timeout | undefined;
  const left = deadline - performance.now();
  const late = new Promise<undefined>((resolve) => {
    timer = setTimeout(() => resolve(undefined), Math.max(left, left > -GRACE.ms ? GRACE.pauseMs : 1));
  });
  try {
    return await Promise.race([promise, late]);
  } finally {
    clearTimeout(timer);
  }
}

/** Regroups entries into batches of at most this size. If the source fails, what it gave is yielded first. */
export async function* batches(source: AsyncGenerator<Entry[]>, most: BatchSize): AsyncGenerator<Entry[]> {
  const batch: Entry[] = [];
  let bytes = 0;
  let deadline = 0;
  let records = most.firstRecords;
  const take = (): Entry[] => {
    bytes = 0;
    records = Math.min(records * 2, most.records);
    return batch.splice(0);
  };
  try {
    for (;;) {
      const coming = source.next().catch((error: unknown) => ({ error }));
      let next = batch.length > 0 ? await unlessLate(coming, deadline) : await coming;
      if (!next) yield take();
      next ??= await coming;
      if ('error' in next || next.done) {
        if (batch.length > 0) yield take();
        if ('error' in next) throw next.error;
        return;
      }
      for (const entry of next.value) {
        const size = entry.error === undefined ? entry.size : 0;
        if (batch.length > 0 && bytes + size > most.bytes) yield take();
        if (batch.push(entry) === 1) deadline = performance.now() + PATIENCE_MS;
        bytes += size;
        if (batch.length === records) yield take();
      }
    }
  } finally {
    // The source may be waiting for input that never comes, so its end is not awaited.
    source.return(undefined).catch(() => {});
  }
}

/**
 * Prepares each batch while the one before is being stored, and stores them one at a time, in order. After a failure
 * nothing more is stored, so what is stored is always the start of the input.
 */
export async function storeInOrder(
  source: AsyncIterable<Entry[]>,
  prepare: (batch: Entry[]) => Promise<() => Promise<void>> | (() => Promise<void>),
): Promise<void> {
  const iterator = source[Symbol.asyncIterator]();
  let storing = Promise.resolve();
  try {
    for (;;) {
      const coming = iterator.next();
      // A failure to store ends the wait for more input.
      const next = await Promise.race([coming, storing.then(() => coming)]);
      if (next.done) return;
      const store = await prepare(next.value);
      await storing;
      storing = store();
    }
  } finally {
    iterator.return?.().catch(() => {});
    await storing;
  }
}
