import { FairShare, type Requester } from '../database/fair-share.js';
import type { Reading } from './reader.js';

const MAX_WAIT_MS = 3_600_000;
/** The memory of such a batch is about that of a connection, so each follower may have one without a slot. */
const SMALL_BATCH_BYTES = 64 * 1024;

export interface BatchWork {
  requester: Requester;
  isSlow: boolean;
  /** Whether the handler goes on to fetch the logs' payloads. */
  readsPayloads: boolean;
  /** Set if the batch must have exactly this many logs. */
  size: number | undefined;
  read: (size: number | undefined) => Promise<Reading | undefined>;
  handle: (reading: Reading) => Promise<void>;
}

/** How many of the first logs make a small batch. It is undefined if all do. */
function smallPartOf(reading: Reading | undefined, readsPayloads: boolean): number | undefined {
  let bytes = 0;
  const over = reading?.batch.logs.findIndex(
    (log) => (bytes += JSON.stringify(log).length + ((readsPayloads && log.payloadBytes) || 0)) > SMALL_BATCH_BYTES,
  );
  return over === -1 ? undefined : over;
}

/**
 * Limits how many large batches are in memory at once, and shares that number among the accounts. Receivers that hang can
 * take all the slots, so a follower that finds none free goes on with small batches.
 */
export class BatchSlots {
  private readonly reading = new FairShare(20, MAX_WAIT_MS);
  private readonly healthy = new FairShare(100, MAX_WAIT_MS);
  /** For followers that are slow or failing. */
  private readonly slow = new FairShare(25, MAX_WAIT_MS);

  /** Reads one batch, handles it, and returns it. */
  async run(work: BatchWork): Promise<Reading | undefined> {
    const { requester, readsPayloads, size, handle } = work;
    const slots = work.isSlow ? this.slow : this.healthy;
    const read = (most: number | undefined): Promise<Reading | undefined> =>
      this.reading.run(requester, () => work.read(most));
    const handled = async (it: Reading | undefined): Promise<Reading | undefined> => it && handle(it).then(() => it);

    let reading = await read(size);
    const smallPart = smallPartOf(reading, readsPayloads);
    if (smallPart === undefined) return handled(reading);
    if (slots.hasRoomFor(requester)) return slots.run(requester, () => handled(reading));
    // The large batch must not stay in memory meanwhile.
    reading = undefined;
    if (smallPart > 0 && size === undefined) return handled(await read(smallPart));
    return slots.run(requester, async () => handled(await read(size)));
  }
}
