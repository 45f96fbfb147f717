import { Entity } from 'typeorm';
import { Key, NotNull, Nullable } from '../database/types.js';
import type { Instant } from '../values/time.js';

/** The public half of the installation's key. The rows are the platform's, and the last generation is in use. */
@Entity('verifier_keys')
export class VerifierKeyRow {
  @Key('integer') accountId!: number;
  @Key('integer') generation!: number;
  @NotNull('text') verifierKey!: string;
  @NotNull('text[]') formerKeys!: string[];
  /** Its own, over `formerKeys`, so that nobody can slip in a former key to sign forgeries with. */
  @NotNull('bytea') signature!: Buffer;
}

/** The last checkpoint of an account. Whoever extends the tree holds this row's lock, and never the head's. */
@Entity('log_checkpoints')
export class CheckpointRow {
  @Key('integer') accountId!: number;
  /** As in the note. It only serves to find the accounts that are behind. */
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

export type RemovedPart = 'LOGS' | 'PAYLOADS';

/** Retention's signed word that it removed some logs of one block, or their payloads. It is kept for ever. */
@Entity('log_removals')
export class Removal {
  @Key('integer') accountId!: number;
  @Key('bigint') firstSequence!: number;
  @Key('text') part!: RemovedPart;
  /** All were recorded before this. */
  @NotNull('timestamptz') cutoff!: Instant;
  @NotNull('timestamptz') removedAt!: Instant;
  /** A byte for each log: its distance from `firstSequence`. */
  @NotNull('bytea') offsets!: Buffer;
  /** For LOGS, the leaf hash of each. Proofs go on needing them. */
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
