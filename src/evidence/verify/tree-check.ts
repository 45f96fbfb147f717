import { hashAt } from '../../merkle/hash.js';
import type { TreeHead } from '../../merkle/proof.js';
import { TreeFrontier } from '../../merkle/tree.js';
import { MIN_STORED_LEAVES, storedHashesOf } from '../stored-tree.js';
import type { Findings } from './findings.js';

/** A checkpoint with a valid signature, and the name that findings use for it. */
export interface NamedCheckpoint extends TreeHead {
  name: string;
}

/** Rebuilds a tree leaf by leaf, and compares it with the checkpoints and the stored subtrees as it grows. */
export class TreeCheck {
  /** The tree at the last checkpoint that it matched. A later check can start from it. */
  confirmed = new TreeFrontier();
  private readonly checkpoints: NamedCheckpoint[];

  /** Subtrees are stored up to `storedSize`. `frontier` holds the leaves that need no check, and is grown in place. */
  constructor(
    private readonly findings: Findings,
    checkpoints: readonly NamedCheckpoint[],
    private readonly storedSize: number,
    private readonly frontier = new TreeFrontier(),
  ) {
    this.checkpoints = checkpoints.toSorted((first, second) => first.size - second.size);
    this.compareCheckpoints();
  }

  get size(): number {
    return this.frontier.size;
  }

  add(leaf: Buffer, subtrees: ReadonlyMap<number, Buffer>): void {
    const hashes = storedHashesOf(this.frontier.add(leaf));
    if (hashes && this.size <= this.storedSize) this.checkSubtrees(hashes, subtrees.get(this.size));
    this.compareCheckpoints();
  }

  /** Call this after the last leaf has been added. */
  finish(): void {
    for (const { name, size } of this.checkpoints)
      this.findings.add(`cut off, though ${name} covers it`, this.size, size - 1);
  }

  private checkSubtrees(hashes: Buffer, stored: Buffer | undefined): void {
    const last = this.size - 1;
    for (let level = 0, hash; (hash = hashAt(hashes, level)); level++) {
      const first = this.size - MIN_STORED_LEAVES * 2 ** level;
      if ((stored && hashAt(stored, level)?.equals(hash)) || this.findings.overlaps(first, last)) continue;
      this.findings.add(
        'a log here was rewritten along with its leaf hash, or the stored tree was changed',
        first,
        last,
      );
    }
  }

  private compareCheckpoints(): void {
    while (this.checkpoints[0]?.size === this.size) {
      const { name, size, root } = this.checkpoints.shift() as NamedCheckpoint;
      const message = `the log does not extend ${name}, of ${size} logs`;
      if (root.equals(this.frontier.root)) this.confirmed = this.frontier.copy();
      else if (this.confirmed.size === size || this.findings.overlaps(0, size - 1)) this.findings.add(message);
      else
        this.findings.add(`${message}: history was rewritten somewhere in this range`, this.confirmed.size, size - 1);
    }
  }
}
