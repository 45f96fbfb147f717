import { sha256 } from '../merkle/hash.js';

/** A seeded random number generator, so that a given period always gets the same logs. */
export class SeededRandom {
  private bytes: Buffer;
  private used = 0;

  constructor(seed: string) {
    this.bytes = sha256(seed);
  }

  /** Returns a number from 0 (inclusive) to 1 (exclusive). */
  next(): number {
    if (this.used === this.bytes.length) [this.bytes, this.used] = [sha256(this.bytes), 0];
    this.used += 4;
    return this.bytes.readUInt32BE(this.used - 4) / 2 ** 32;
  }

  chance(probability: number): boolean {
    return this.next() < probability;
  }

  /** Picks an item, favouring earlier ones, because a few users and routes dominate real traffic. */
  pick<Item>(items: readonly Item[]): Item {
    return items[Math.floor(this.next() ** 1.8 * items.length)] as Item;
  }

  /** Returns an integer near `median`, with the long tail that latencies and sizes have. */
  around(median: number): number {
    const odds = (this.next() + 0.002) / (this.next() + 0.002);
    return Math.ceil(median * odds ** 0.35);
  }

  /** Returns one of a hundred IDs, so that a resource has a history. */
  recurringId(prefix: string): string {
    return `${prefix}_${1001 + Math.floor(this.next() * 100)}`;
  }

  id(prefix: string): string {
    return `${prefix}_${Math.floor(this.next() * 2 ** 32)
      .toString(16)
      .padStart(8, '0')}`;
  }
}
