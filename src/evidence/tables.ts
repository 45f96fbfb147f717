import { Entity } from 'typeorm';
import { Key, NotNull, Nullable } from '../database/types.js';
import type { Instant } from '../values/time.js';

/**
 * The public half of the installation's signing key. The rows belong to the platform, and the last generation is the
 * current one.
 */
@Entity('verifier_keys')
export class VerifierKeyRow {
  @Key('integer') accountId!: number;
  @Key('integer') generation!: number;
  @NotNull('text') verifierKey!: string;
  @NotNull('text[]') formerKeys!: string[];
  /** This key's signature over `formerKeys`, so that nobody can add a former key and sign forgeries with it. */
  @NotNull('bytea') signature!: Buffer;
}

/** The last checkpoint of an account. A transaction that extends the tree locks this row, and never the head. */
@Entity('log_checkpoints')
export class CheckpointRow {
  @Key('integer') accountId!: number;
  /** A copy of the size in the note. It is only used to find the accounts that need a new checkpoint. */
  @NotNull('bigint') size!: number;
  @Nullable('text') note!: string | null;
}

/** The hashes of the subtrees of 16, 32, 64… leaves that were completed when the tree reached `size`. */
@Entity('log_subtrees')
export class SubtreeRow {
  @Key('integer') accountId!: number;
  @Key('bigint') size!: number;
  @NotNull('bytea') hashes!: Buffer;
}

/** What retention removes. */
export type RemovedPart = 'LOGS' | 'PAYLOADS';
/** What an erasure removes: a log's personal fields together with its payloads, or the payloads alone. */
export type ErasedPart = 'ERASED' | 'ERASED_PAYLOADS';

/**
 * A removal record: the signed statement that retention or an erasure removed some logs of one block, or parts of
 * them. It is kept forever.
 */
@Entity('log_removals')
export class Removal {
  @Key('integer') accountId!: number;
  @Key('bigint') firstSequence!: number;
  @Key('text') part!: RemovedPart | ErasedPart;
  /** All of the logs were recorded before this time. */
  @NotNull('timestamptz') cutoff!: Instant;
  @NotNull('timestamptz') removedAt!: Instant;
  /** One byte for each log, which is its distance from `firstSequence`. */
  @NotNull('bytea') offsets!: Buffer;
  /** Each log's leaf hash, unless the part is PAYLOADS. Once a log is gone, the proofs of others still need its hash. */
  @NotNull('bytea') leafHashes!: Buffer;
  @NotNull('bytea') signature!: Buffer;
}

@Entity('export_manifests')
export class ManifestRow {
  @Key('integer') accountId!: number;
  @Key('text') id!: string;
  @NotNull('timestamptz') createdAt!: Instant;
  @NotNull('text') manifest!: string;
}
