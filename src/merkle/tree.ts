import { EMPTY_ROOT, nodeHash } from './hash.js';

// Sizes can pass 2^32, so there are no bit operators here.

/** The leaves from `start` up to, and without, `end`: D[start:end] in RFC 6962. */
export interface Span {
  start: number;
  end: number;
}

/** Where a span of two or more leaves divides: after the largest power of two below its length. */
export function splitOf({ start, end }: Span): number {
  let width = 1;
  while (width * 2 < end - start) width *= 2;
  return start + width;
}

/** The complete subtrees that make up a span, widest first. Their hashes never change as the tree grows. */
export function subtreesOf({ start, end }: Span): Span[] {
  const subtrees: Span[] = [];
  for (let at = start; at < end;) {
    const next = splitOf({ start: at, end: end + 1 });
    subtrees.push({ start: at, end: next });
    at = next;
  }
  return subtrees;
}

/** The hash of a span, from those of its `subtreesOf`. */
export function joinSubtrees(hashes: readonly Buffer[]): Buffer {
  return hashes.length === 0 ? EMPTY_ROOT : hashes.reduceRight((right, left) => nodeHash(left, right));
}

/** The right edge of a growing tree: all that is needed to add a leaf and to know the root. */
export class TreeEdge {
  /** `hashes` are those of the subtrees of the first `size` leaves. */
  constructor(
    public size = 0,
    private readonly hashes: Buffer[] = [],
  ) {}

  get root(): Buffer {
    return joinSubtrees(this.hashes);
  }

  /** Returns the hashes of the subtrees that end with this leaf, by level. The first is the leaf's own. */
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
