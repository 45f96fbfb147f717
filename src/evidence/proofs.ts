import DataLoader from 'dataloader';
import type { Sql } from '../database/database.js';
import { ApiError } from '../graphql/errors.js';
import { entryOf } from '../logs/entry.js';
import { RECORD_COLUMNS } from '../logs/fields.js';
import { type LogKey, LogRow } from '../logs/tables.js';
import { inclusionSpans } from '../merkle/proof.js';
import type { Checkpoints } from './checkpoints.js';
import { damagedLogError } from './refusal.js';
import { readTree } from './stored-tree.js';
import { type InclusionProof, toCheckpoint } from './types.js';

/** The columns that a log's entry is built from, and the leaf hash that was stored when the log was recorded. */
export const HASHED_COLUMNS = [
  ...RECORD_COLUMNS,
  'personalSalt',
  'personalDigest',
  'payloadDigest',
  'leafHash',
] as const;

export function findHashedRows(sql: Sql, accountId: number, sequences: readonly number[]): Promise<LogRow[]> {
  const statement = sql.statements.cached('hashed rows', { accountId, sequences }, () =>
    sql.statements
      .select(LogRow, 'log', [...HASHED_COLUMNS, 'payloadBytes'])
      .where('log.accountId = :accountId AND log.sequence = ANY(:sequences)')
      .orderBy('log.sequence'),
  );
  return sql.rows(statement);
}

type Proofs = Map<number, InclusionProof | Error>;

async function proveAll(sql: Sql, checkpoints: Checkpoints, accountId: number, sequences: number[]): Promise<Proofs> {
  const newest = sequences.reduce((first, second) => Math.max(first, second));
  const [signed, rows] = await Promise.all([
    checkpoints.covering(accountId, newest + 1, sql),
    findHashedRows(sql, accountId, sequences),
  ]);
  if (newest >= signed.size) throw damagedLogError(accountId, `sequence ${newest} lies past its end`);
  const checkpoint = toCheckpoint(signed, checkpoints.keyring);
  const paths = rows.map((row) => inclusionSpans(row.sequence, signed.size));
  const hashOf = await readTree(sql, accountId, paths.flat());
  return new Map(
    rows.map((row, index) => {
      const hashes = (paths[index] ?? []).map((span) => hashOf(span).toString('base64'));
      return [row.sequence, { ...entryOf(row), sequence: row.sequence, hashes, checkpoint }];
    }),
  );
}

async function loadProofs(
  sql: Sql,
  checkpoints: Checkpoints,
  logs: readonly LogKey[],
): Promise<(InclusionProof | Error)[]> {
  const sequences = new Map<number, Set<number>>();
  for (const log of logs)
    sequences.set(log.accountId, (sequences.get(log.accountId) ?? new Set<number>()).add(log.sequence));
  const proofs = new Map<number, Proofs | Error>();
  await Promise.all(
    Array.from(sequences, async ([accountId, wanted]) => {
      proofs.set(accountId, await proveAll(sql, checkpoints, accountId, [...wanted]).catch((error: Error) => error));
    }),
  );
  return logs.map(({ accountId, sequence }) => {
    const found = proofs.get(accountId);
    if (found instanceof Error) return found;
    return found?.get(sequence) ?? new ApiError('NOT_FOUND', 'proof: the log has just been removed');
  });
}

const loaders = new WeakMap<Sql, DataLoader<LogKey, InclusionProof>>();

/** Loads a log's inclusion proof. Proofs that are requested together through the same `sql` are batched. */
export function proofOf(sql: Sql, checkpoints: Checkpoints, log: LogKey): Promise<InclusionProof> {
  const loader = loaders.get(sql) ?? new DataLoader((logs) => loadProofs(sql, checkpoints, logs), { cache: false });
  loaders.set(sql, loader);
  return loader.load(log);
}
