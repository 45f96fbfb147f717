import { hash } from 'node:crypto';

const SLOTS = 2 ** 21;
const SHARED_SLOTS = 2 ** 22;
const PROBES = 16;

const digest = (text: string): string => hash('sha256', text, 'hex');

/** 120 bits of the hash. */
export const derivedId = (text: string): string => `import:${hash('sha256', text, 'base64url').slice(0, 20)}`;

/**
 * Gives records the same IDs each time that their file is read, also after it has grown or a line of it was mended.
 * An ID is the hash of the file's source, the record's content, and how often that content has come before.
 *
 * The memory is fixed. Counts are exact for about 1.5 million distinct records, and after that some records share a
 * counter. A counter only rises, so no two records of a file ever get one ID.
 */
export class Identities {
  /** Pairs of a fingerprint and a count. */
  private table: Uint32Array | undefined;
  private shared: Uint32Array | undefined;

  constructor(
    /** By default the first record's hash, which keeps two files from sharing their identical lines. */
    public source: string | undefined,
    private readonly slots = SLOTS,
  ) {}

  /** Takes the source from the first record, even if that is rejected later: an option may yet make it readable. */
  start(content: string): void {
    this.source = digest(content).slice(0, 16);
  }

  get used(): boolean {
    return this.table !== undefined;
  }

  next(content: string): string {
    const hashed = digest(content);
    return derivedId(`${this.count(hashed)} ${hashed} ${this.source}`);
  }

  private count(hashed: string): number {
    const table = (this.table ??= new Uint32Array(this.slots * 2));
    const home = parseInt(hashed.slice(0, 8), 16);
    const fingerprint = parseInt(hashed.slice(8, 16), 16);
    for (let probe = 0; probe < PROBES; probe++) {
      const at = ((home + probe) % this.slots) * 2;
      const count = table[at + 1] ?? 0;
      if (count > 0 && table[at] !== fingerprint) continue;
      table[at] = fingerprint;
      return (table[at + 1] = count + 1);
    }
    const shared = (this.shared ??= new Uint32Array(SHARED_SLOTS));
    const at = fingerprint % SHARED_SLOTS;
    return (shared[at] = (shared[at] ?? 0) + 1);
  }
}
