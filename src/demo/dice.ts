import { sha256 } from '../merkle/hash.js';

/** Random choices that depend on the seed alone, so that a stretch of time always gets the same logs. */
export class Dice {
  private bytes: Buffer;
  private used = 0;

  constructor(seed: string) {
    this.bytes = sha256(seed);
  }

  /** From 0 up to 1. */
  next(): number {
    if (this.used === this.bytes.length) [this.bytes, this.used] = [sha256(this.bytes), 0];
    this.used += 4;
    return this.bytes.readUInt32BE(this.used - 4) / 2 ** 32;
  }

  chance(probability: number): boolean {
    return this.next() < probability;
  }

  /** Earlier items come up more often, as a few users and routes do in real traffic. */
  pick<Item>(items: readonly Item[]): Item {
    return items[Math.floor(this.next() ** 1.8 * items.length)] as Item;
  }

  /** A whole number near `median`, with the long tail of latencies and sizes. */
  around(median: number): number {
    const odds = (this.next() + 0.002) / (this.next() + 0.002);
    return Math.ceil(median * odds ** 0.35);
  }

  id(prefix: string): string {
    return `${prefix}_${Math.floor(this.next() * 2 ** 32)
      .toString(16)
      .padStart(8, '0')}`;
  }
}
