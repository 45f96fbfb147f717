import type { Sql } from '../database/database.js';
import { withPayloads } from '../evidence/payload-chunks.js';
import { cutoffsOf, erasureTest, findRemovals, isSigned } from '../evidence/removals.js';
import type { ExportedLog } from '../formats/export/record.js';
import { entryOf, payloadDigestOf } from '../logs/entry.js';
import { PERSONAL_COLUMNS } from '../logs/fields.js';
import type { LogRow } from '../logs/tables.js';
import { leafHash } from '../merkle/hash.js';
import type { Verifier } from '../merkle/keys.js';

/**
 * Returns the logs that are unchanged since they were recorded, with their payloads. Without this check, anyone who can
 * edit a row could backdate it to get a signed removal record, or get an edited payload into a signed archive.
 */
export async function intactLogs(
  sql: Sql,
  keys: readonly Verifier[],
  accountId: number,
  rows: readonly LogRow[],
): Promise<ExportedLog[]> {
  const intact: ExportedLog[] = [];
  const matching = rows.filter((row) => leafHash(entryOf(row).entry).equals(row.leafHash));
  for await (const chunk of withPayloads(sql, matching, true)) {
    const lacking = chunk.flatMap(({ row, payloads }) =>
      row.personalDigest || (row.payloadDigest && !payloads) ? row.sequence : [],
    );
    const found = lacking.length > 0 ? await findRemovals(sql, accountId, lacking) : [];
    const removals = found.filter((removal) => isSigned(removal, keys));
    const cutoffs = cutoffsOf(removals);
    const [isErased, lostPayloads] = [
      erasureTest(removals, 'ERASED'),
      erasureTest(removals, 'ERASED', 'ERASED_PAYLOADS'),
    ];
    const isIntact = ({ row, payloads }: ExportedLog): boolean | undefined => {
      if (row.personalDigest)
        return isErased(row.sequence, row.leafHash) && !payloads && PERSONAL_COLUMNS.every((it) => row[it] === null);
      if (payloads?.salt) return row.payloadDigest?.equals(payloadDigestOf(payloads, payloads.salt));
      return (
        !row.payloadDigest ||
        lostPayloads(row.sequence, row.leafHash) ||
        row.recordedAt < (cutoffs.get(row.sequence) ?? '')
      );
    };
    intact.push(...chunk.filter(isIntact));
  }
  return intact;
}
