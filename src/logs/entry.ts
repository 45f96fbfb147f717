import { accountIdOf } from '../directory/account.js';
import { canonicalJson } from '../merkle/canonical.js';
import { sha256Hex } from '../merkle/hash.js';
import type { Instant } from '../values/time.js';
import { type Column, type FieldGroup, LOG_FIELDS, type LogRecord, PAYLOAD_NAMES, type Payloads } from './fields.js';
import type { LogRow } from './tables.js';

/** Stored hashes depend on every detail in this file. A change needs a new version, with this one kept. */
const ENTRY_VERSION = 1;

/** Bytes, or their hex. Recording and verification have the hex, and so spare each log two conversions. */
type Bytes = Buffer | string;

export interface HashedRow extends Omit<
  Partial<LogRow>,
  'personalSalt' | 'personalDigest' | 'payloadDigest' | 'contentHash' | 'leafHash'
> {
  accountId: number;
  actorAccountId: number;
  personalSalt: Bytes;
  personalDigest?: Bytes | null;
  payloadDigest?: Bytes | null;
  contentHash?: Bytes | null;
  leafHash?: Bytes;
}

const hexOf = (bytes: Bytes): string => (Buffer.isBuffer(bytes) ? bytes.toString('hex') : bytes);

export interface CanonicalEntry {
  /** The canonical JSON whose leaf hash is in the Merkle tree. */
  entry: string;
  /** The canonical JSON whose SHA-256 is in `entry`. An erased log has none. */
  personalFields?: string;
}

export function payloadDigestHexOf(payloads: Payloads, salt: Bytes): string {
  const salted: LogRecord = { salt: hexOf(salt) };
  for (const name of PAYLOAD_NAMES) if (payloads[name] != null) salted[name] = payloads[name];
  return sha256Hex(canonicalJson(salted));
}

export function payloadDigestOf(payloads: Payloads, salt: Buffer): Buffer {
  return Buffer.from(payloadDigestHexOf(payloads, salt), 'hex');
}

/** Returns the canonical JSON of one value of an entry, or undefined if the entry leaves that value out. */
type Writer = (row: HashedRow) => string | undefined;

function columnWriter(column: Column): Writer {
  return (row) => {
    const value = row[column];
    return value == null ? undefined : canonicalJson(value);
  };
}

/** Sorts the members once, because building and sorting an object for each log would take most of an entry's time. */
function objectWriter(members: Record<string, Writer>, presence?: Column): Writer {
  const sorted = Object.keys(members)
    .sort()
    .map((name) => ({ first: `{"${name}":`, later: `,"${name}":`, write: members[name] as Writer }));
  return (row) => {
    let text = '';
    for (const { first, later, write } of sorted) {
      const value = write(row);
      if (value !== undefined) text += (text ? later : first) + value;
    }
    // A value is included even if `presence` is false, so that no column can be changed without changing the hash.
    if (text) return `${text}}`;
    return presence && row[presence] ? '{}' : undefined;
  };
}

function membersOf({ columns, groups = {} }: FieldGroup): Record<string, Writer> {
  const members: Record<string, Writer> = {};
  for (const [name, column] of Object.entries(columns)) members[name] = columnWriter(column);
  for (const [name, group] of Object.entries(groups)) members[name] = objectWriter(membersOf(group), group.presence);
  return members;
}

const { recordedActor, ipAddress, userAgent, ...IMPERSONAL_MEMBERS } = membersOf(LOG_FIELDS) as Record<
  'recordedActor' | 'ipAddress' | 'userAgent',
  Writer
>;

const writePersonalFields = objectWriter({
  recordedActor,
  ipAddress,
  userAgent,
  salt: (row) => canonicalJson(hexOf(row.personalSalt)),
}) as (row: HashedRow) => string;

export function personalDigestHexOf(row: HashedRow): string {
  return row.personalDigest == null ? sha256Hex(writePersonalFields(row)) : hexOf(row.personalDigest);
}

/**
 * Payloads and personal fields are included as salted digests, so that the rest of the log still verifies without them.
 */
const ENTRY_MEMBERS: Record<string, Writer> = {
  ...IMPERSONAL_MEMBERS,
  version: () => `${ENTRY_VERSION}`,
  accountId: (row) => `"${accountIdOf(row.accountId)}"`,
  actorAccountId: (row) => `"${accountIdOf(row.actorAccountId)}"`,
  personalDigest: (row) => `"${personalDigestHexOf(row)}"`,
  payloadDigest: ({ payloadDigest }) => (payloadDigest == null ? undefined : canonicalJson(hexOf(payloadDigest))),
};

/** The canonical JSON whose leaf hash is in the Merkle tree. */
export const entryTextOf = objectWriter(ENTRY_MEMBERS) as (row: HashedRow) => string;

export function entryOf(row: HashedRow): CanonicalEntry {
  return { entry: entryTextOf(row), personalFields: row.personalDigest == null ? writePersonalFields(row) : undefined };
}

/** The three pieces of an entry's text: before, between and after the values of recordedAt and sequence. */
export type OpenEntry = readonly string[];

// NUL is a safe placeholder, because JSON text cannot contain it unescaped.
const PLACEHOLDER = '\0';
const writeOpenEntry = objectWriter({ ...ENTRY_MEMBERS, recordedAt: () => PLACEHOLDER, sequence: () => PLACEHOLDER });

/** Builds the entry of a log that has no sequence yet. The slow work happens here, before the head is locked. */
export function openEntryOf(row: HashedRow): OpenEntry {
  return (writeOpenEntry(row) as string).split(PLACEHOLDER);
}

export function closeEntry([before, between, after]: OpenEntry, recordedAt: Instant, sequence: number): string {
  return `${before}"${recordedAt}"${between}${sequence}${after}`;
}
