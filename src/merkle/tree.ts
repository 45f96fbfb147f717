import { EMPTY_ROOT, nodeHash } from './hash.js';

// Tree sizes can exceed 2^32, so this file avoids bitwise operators.

/** The leaves from `start` (inclusive) to `end` (exclusive), written D[start:end] in RFC 6962. */
export interface Span {
  start: number;
  end: number;
}

/** Returns where a span of two or more leaves splits, which is after the largest power of two below its length. */
export function splitPoint({ start, end }: Span): number {
  let width = 1;
  while (width * 2 < end - start) width *= 2;
  return start + width;
}

/** The complete subtrees that make up a span, widest first. Their hashes never change as the tree grows. */
export function subtreesOf({ start, end }: Span): Span[] {
  const subtrees: Span[] = [];
  for (let at = start; at < end;) {
    const next = splitPoint({ start: at, end: end + 1 });
    subtrees.push({ start: at, end: next });
    at = next;
  }
  return subtrees;
}

/** Computes a span's hash from the hashes of its complete subtrees, in the order of `subtreesOf`. */
export function joinSubtrees(hashes: readonly Buffer[]): Buffer {
  return hashes.length === 0 ? EMPTY_ROOT : hashes.reduceRight((right, left) => nodeHash(left, right));
}

/** The frontier (right edge) of a growing tree, which is all that is needed to add a leaf and compute the root. */
export class TreeFrontier {
  /** `hashes` are the hashes of the complete subtrees that cover the first `size` leaves. */
  constructor(
    public size = 0,
    readonly hashes: Buffer[] = [],
  ) {}

  get root(): Buffer {
    return joinSubtrees(this.hashes);
  }

  copy(): TreeFrontier {
    return new TreeFrontier(this.size, [...this.hashes]);
  }

  /** Adds a leaf, and returns the hashes of the subtrees that it completes, by level. The first is the leaf's own. */
  add(leaf: Buffer): Buffer[] {
    const completed = [leaf];
    let hash = leaf;
    for (let rest = this.size++; rest % 2 === 1; rest = (rest - 1) / 2) {
      hash = nodeHash(this.hashes.pop() as Buffer, hash);
      completed.push(hash);
    }
    this.hashes.push(hash);
    return completed;
  }
}
