import { FairShare, type Requester } from '../database/fair-share.js';
import type { FollowerBatch } from './follower.js';

const MAX_WAIT_MS = 3_600_000;
const SMALL_BATCH_BYTES = 64 * 1024;

/** The memory of such a batch is about that of a connection, so each follower may have one without a slot. */
export function isSmall({ logs }: FollowerBatch): boolean {
  let bytes = 0;
  return logs.every((log) => (bytes += JSON.stringify(log).length + (log.payloadBytes ?? 0)) <= SMALL_BATCH_BYTES);
}

/**
 * Limits how many large batches are in memory at once, and shares that number among the accounts. Followers that are slow
 * or failing have slots of their own, so that they cannot keep the others waiting.
 */
export class BatchSlots {
  private readonly healthy = new FairShare(100, MAX_WAIT_MS);
  private readonly slow = new FairShare(25, MAX_WAIT_MS);

  run<Result>(requester: Requester, isSlow: boolean, work: () => Promise<Result>): Promise<Result> {
    return (isSlow ? this.slow : this.healthy).run(requester, work);
  }
}
