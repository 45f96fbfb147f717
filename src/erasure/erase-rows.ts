import type { Sql } from '../database/database.js';
import { snakeCase } from '../database/types.js';
import { storeRemovals } from '../evidence/removals.js';
import type { ErasedPart, Removal } from '../evidence/tables.js';
import { personalDigestHexOf } from '../logs/entry.js';
import { PERSONAL_COLUMNS } from '../logs/fields.js';
import { lookupsOf } from '../logs/lookup.js';
import type { LogRow } from '../logs/tables.js';
import { allowDeletion, deleteRows, StaleBatch } from '../retention/remove.js';
import { restoreToRollups, subtractFromRollups } from '../rollups/store.js';

export interface ErasureBatch {
  accountId: number;
  part: ErasedPart;
  rows: readonly LogRow[];
  removals: readonly Removal[];
  /** See `lookupsOf`. */
  omitsSearchText: boolean;
}

/** The content hash has no salt, so guesses of the person could be tested against it. */
const CLEARED = [...PERSONAL_COLUMNS, 'ip', 'handleKey', 'contentHash'];
const NOTHING_PERSONAL = Object.fromEntries(CLEARED.map((column) => [column, null]));

const ERASE = `UPDATE logs SET ${CLEARED.map((column) => `${snakeCase(column)} = NULL`).join(', ')}, personal_salt = '',
    personal_digest = decode(given.digest, 'hex'), search_text = given."searchText", search_extra = given."searchExtra"
  FROM json_to_recordset($3::json) AS given(sequence bigint, digest text, "searchText" text, "searchExtra" text)
  WHERE account_id = $1 AND logs.sequence = ANY($2) AND logs.sequence = given.sequence AND personal_digest IS NULL
  RETURNING logs.sequence`;

async function erasePersonalFields(sql: Sql, batch: ErasureBatch, sequences: number[]): Promise<number> {
  const { accountId, rows, omitsSearchText } = batch;
  const values = rows.map((row) => {
    const { searchText, searchExtra } = lookupsOf({ ...row, ...NOTHING_PERSONAL }, omitsSearchText);
    return { sequence: row.sequence, digest: personalDigestHexOf(row), searchText, searchExtra };
  });
  await sql.rows({ text: "SET LOCAL auditgraph.erasure = 'on'" });
  await subtractFromRollups(sql, accountId, sequences);
  const erased = await sql.rows({ text: ERASE, values: [accountId, sequences, JSON.stringify(values)] });
  await restoreToRollups(sql, accountId, sequences);
  return erased.length;
}

/** This is the only function that changes a log's fields. The transaction must have locked the account's head. */
export async function eraseRows(sql: Sql, batch: ErasureBatch): Promise<void> {
  const sequences = batch.rows.map((row) => row.sequence);
  await allowDeletion(sql);
  const payloads = await deleteRows(sql, 'log_payloads', batch.accountId, sequences);
  const erased = batch.part === 'ERASED' ? await erasePersonalFields(sql, batch, sequences) : payloads;
  if (erased !== sequences.length) throw new StaleBatch();
  await storeRemovals(sql, batch.removals);
}
