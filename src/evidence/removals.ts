import type { Sql } from '../database/database.js';
import { accountIdOf } from '../directory/account.js';
import type { LogRow } from '../logs/tables.js';
import { hashAt, sha256Hex } from '../merkle/hash.js';
import type { Signer, Verifier } from '../merkle/keys.js';
import type { Instant } from '../values/time.js';
import { type ErasedPart, Removal, type RemovedPart } from './tables.js';

/** The action of the service log that is committed with each batch of a purge. */
export const PURGE_ACTIONS: Record<RemovedPart, string> = {
  LOGS: 'retention.purge',
  PAYLOADS: 'retention.purge_payloads',
};

/**
 * A removal record never crosses a multiple of this size, so the records that can contain a given sequence are within a
 * short range of the primary key.
 */
export const BLOCK_SIZE = 256;

const blockOf = (sequence: number): number => sequence - (sequence % BLOCK_SIZE);

function sequencesOf({ firstSequence, offsets }: Pick<Removal, 'firstSequence' | 'offsets'>): number[] {
  return Array.from(offsets, (offset) => firstSequence + offset);
}

/** The signed statement of a removal record. */
function statementOf(removal: Omit<Removal, 'signature'>): object {
  const { accountId, part, cutoff, removedAt, leafHashes } = removal;
  const sequences = sequencesOf(removal);
  return { accountId: accountIdOf(accountId), part, cutoff, removedAt, sequences, leafDigest: sha256Hex(leafHashes) };
}

export function isSigned(removal: Removal, keys: readonly Verifier[]): boolean {
  return keys.some((key) => key.verifyStatement('removal', statementOf(removal), removal.signature));
}

/** Maps each sequence that retention has removed a part of to the cutoff of its removal record. */
export function cutoffsOf(removals: readonly Removal[]): Map<number, Instant> {
  const ofRetention = removals.filter(({ part }) => Object.hasOwn(PURGE_ACTIONS, part));
  return new Map(ofRetention.flatMap((it) => sequencesOf(it).map((sequence) => [sequence, it.cutoff] as const)));
}

/**
 * Returns a test of whether an erasure has removed one of these parts from a log. It compares leaf hashes, because a row
 * could have been given the erased person's name and a matching hash just long enough for the erasure to take it.
 */
export function erasureTest(
  removals: readonly Removal[],
  ...parts: ErasedPart[]
): (sequence: number, leaf: Buffer) => boolean {
  const leaves = removals.filter(({ part }) => parts.some((it) => it === part)).flatMap(signedLeavesOf);
  const erased = new Set(leaves.map(([sequence, leaf]) => `${sequence} ${leaf.toString('hex')}`));
  return (sequence, leaf) => erased.has(`${sequence} ${leaf.toString('hex')}`);
}

/** Creates the signed removal records for logs of one account. `logs` must be in sequence order. */
export function signRemovals(
  signer: Signer,
  facts: Pick<Removal, 'accountId' | 'part' | 'cutoff' | 'removedAt'>,
  logs: readonly Pick<LogRow, 'sequence' | 'leafHash'>[],
): Removal[] {
  return [...new Set(logs.map((log) => blockOf(log.sequence)))].map((block) => {
    const inBlock = logs.filter((log) => blockOf(log.sequence) === block);
    const firstSequence = inBlock[0]?.sequence ?? block;
    const removal = {
      ...facts,
      firstSequence,
      offsets: Buffer.from(inBlock.map((log) => log.sequence - firstSequence)),
      leafHashes: Buffer.concat(facts.part === 'PAYLOADS' ? [] : inBlock.map((log) => log.leafHash)),
    };
    return { ...removal, signature: signer.signStatement('removal', statementOf(removal)) };
  });
}

export async function storeRemovals(sql: Sql, removals: readonly Removal[]): Promise<void> {
  for (const { accountId, firstSequence, part, cutoff, removedAt, offsets, leafHashes, signature } of removals) {
    await sql.rows({
      text: `INSERT INTO log_removals (account_id, first_sequence, part, cutoff, removed_at, offsets, leaf_hashes, signature)
        VALUES ($1, $2, $3, $4, $5, $6, $7, $8)`,
      values: [accountId, firstSequence, part, cutoff, removedAt, offsets, leafHashes, signature],
    });
  }
}

/** Finds the removal records of the blocks that contain these sequences. */
export function findRemovals(sql: Sql, accountId: number, sequences: readonly number[]): Promise<Removal[]> {
  const blocks = [...new Set(sequences.map(blockOf))];
  const starts = blocks.flatMap((block) => Array.from({ length: BLOCK_SIZE }, (_, offset) => block + offset));
  const statement = sql.statements.cached('removals', { accountId, starts }, () =>
    sql.statements
      .select(Removal, 'removal')
      .where('removal.accountId = :accountId AND removal.firstSequence = ANY(:starts)'),
  );
  return sql.rows(statement);
}

/** Returns the leaf hashes of the logs that a removal record says are gone, each with its sequence. */
export function leavesOf(removal: Removal): [number, Buffer][] {
  return removal.part === 'LOGS' ? signedLeavesOf(removal) : [];
}

function signedLeavesOf(removal: Removal): [number, Buffer][] {
  return sequencesOf(removal).flatMap((sequence, index): [number, Buffer][] => {
    const hash = hashAt(removal.leafHashes, index);
    return hash ? [[sequence, hash]] : [];
  });
}
