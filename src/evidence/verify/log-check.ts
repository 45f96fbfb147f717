import Big from 'big.js';
import { defaultBodyHashOf } from '../../logs/body-hash.js';
import { entryTextOf, payloadDigestHexOf } from '../../logs/entry.js';
import {
  columnsIn,
  type FieldGroup,
  LOG_FIELDS,
  PAYLOAD_NAMES,
  type Payloads,
  PERSONAL_COLUMNS,
} from '../../logs/fields.js';
import { lookupsOf, searchExtraOf } from '../../logs/lookup.js';
import type { LogRow } from '../../logs/tables.js';
import { leafHashHex } from '../../merkle/hash.js';
import { canonicalIp } from '../../values/address.js';
import { numbersIn } from '../../values/json.js';
import type { LogLine, StartLine } from './lines.js';

/** A flag that is cleared while its object has values leaves the hash as it is. */
const FLAGS = [
  { flag: 'hasHttp', columns: columnsIn(LOG_FIELDS.groups?.http as FieldGroup) },
  { flag: 'hasAi', columns: columnsIn(LOG_FIELDS.groups?.ai as FieldGroup) },
] as const;

/** Whether a log may lack its `searchExtra`, because an earlier release wrote it and the backfill has yet to reach it. */
function mayLackSearchExtra(row: LogRow, { searchExtraBelow = 0 }: StartLine): boolean {
  return row.searchExtra == null && row.searchText !== '' && row.sequence >= searchExtraBelow;
}

/** Whether search misses some of a log's words for that reason. A server of an earlier release has no such words. */
export function awaitsBackfill(line: LogLine, start: StartLine): boolean {
  const row = line.row as unknown as LogRow;
  return start.searchExtraBelow !== undefined && mayLackSearchExtra(row, start) && searchExtraOf(row) !== null;
}

function findLookupProblem(row: LogRow, start: StartLine): string | undefined {
  const { ip, ...lookups } = lookupsOf(row, row.searchText === '');
  if (mayLackSearchExtra(row, start)) lookups.searchExtra = null;
  const edited = (Object.keys(lookups) as (keyof typeof lookups)[]).find((it) => (row[it] ?? null) !== lookups[it]);
  const cleared = FLAGS.find(({ flag, columns }) => !row[flag] && columns.some((column) => row[column] != null));
  // PostgreSQL formats some IPv6 addresses differently, so compare the canonical forms.
  const ipMatches = ip ? row.ip === ip || canonicalIp(row.ip ?? '') === canonicalIp(ip) : row.ip == null;
  const column = edited ?? cleared?.flag ?? (ipMatches ? undefined : 'ip');
  return column && `its lookup column ${column} was changed, which hides it from filters`;
}

function findPayloadProblem(row: LogRow, line: LogLine, withContent: boolean): string | undefined {
  const [{ payloadDigest }, payloads] = [line.row, line.payloads];
  if (payloadDigest == null) return payloads || row.payloadBytes !== 0 ? 'it was recorded without payloads' : undefined;
  const resized = 'its payloadBytes was changed, which can hide its payloads';
  if (row.payloadBytes <= 0) return resized;
  if (!payloads || !withContent) return undefined;
  if (payloadDigestHexOf(payloads, payloads.salt ?? '') !== payloadDigest) {
    return 'its payloads do not match their digest';
  }
  if ((payloads.requestBodyHash ?? undefined) !== defaultBodyHashOf(row, payloads)) {
    return 'its requestBodyHash is not that of its request body';
  }
  const content: Payloads = {};
  for (const name of PAYLOAD_NAMES) if (payloads[name] !== undefined) content[name] = payloads[name];
  return Buffer.byteLength(JSON.stringify(content)) === row.payloadBytes ? undefined : resized;
}

/**
 * Every stored number came from a double. A number with added digits parses to the same double, but filters miss it.
 */
function hasInexactNumber(json: string): boolean {
  return numbersIn(json).some((digits) => !Number.isFinite(Number(digits)) || !new Big(digits).eq(Number(digits)));
}

/** Returns the first problem of one log that can be detected without the Merkle tree. */
export function findLogProblem(line: LogLine, start: StartLine): string | undefined {
  const { accountId, payloads: withContent } = start;
  // The row differs from a LogRow in its salt and hashes, which are in hex. The checks below read those from the line.
  const row = line.row as unknown as LogRow;
  const isErased = row.personalDigest != null;
  if (
    row.accountId !== accountId ||
    !(row.personalSalt || isErased) ||
    leafHashHex(entryTextOf(line.row)) !== line.row.leafHash
  ) {
    return 'it does not match its leaf hash, so it was edited, moved or inserted';
  }
  // The hash of an erased log does not cover these columns, so anything in them could be made up.
  if (isErased && PERSONAL_COLUMNS.some((column) => row[column] != null)) {
    return 'it is marked as erased, but has an actor, an address or a user agent';
  }
  if (line.row.metadataText && hasInexactNumber(line.row.metadataText)) {
    return 'a number in its metadata was given more digits, which hides it from filters';
  }
  return findPayloadProblem(row, line, withContent) ?? findLookupProblem(row, start);
}
