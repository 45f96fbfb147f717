import { accountIdOf } from '../directory/account.js';
import { canonicalJson } from '../merkle/canonical.js';
import { sha256, sha256Hex } from '../merkle/hash.js';
import { type LogRecord, PAYLOAD_NAMES, type Payloads, toRecord } from './fields.js';
import type { LogRow } from './tables.js';

/** Stored hashes depend on every detail in this file. A change needs a new version, with this one kept. */
const ENTRY_VERSION = 1;

export type HashedRow = Partial<LogRow> & Pick<LogRow, 'accountId' | 'actorAccountId' | 'personalSalt'>;

export interface Entry {
  /** The canonical JSON whose leaf hash stands in the tree. */
  entry: string;
  /** The canonical JSON whose SHA-256 stands in `entry`. */
  personalFields: string;
}

export function payloadDigestOf(payloads: Payloads, salt: Buffer): Buffer {
  const salted: LogRecord = { salt: salt.toString('hex') };
  for (const name of PAYLOAD_NAMES) if (payloads[name] != null) salted[name] = payloads[name];
  return sha256(canonicalJson(salted));
}

/** Payloads and personal fields enter as salted digests, so that either can go while the rest still verifies. */
export function entryOf(row: HashedRow): Entry {
  const { recordedActor, ipAddress, userAgent, ...entry } = toRecord(row);
  const personalFields = canonicalJson({ recordedActor, ipAddress, userAgent, salt: row.personalSalt.toString('hex') });
  entry.version = ENTRY_VERSION;
  entry.accountId = accountIdOf(row.accountId);
  entry.actorAccountId = accountIdOf(row.actorAccountId);
  entry.personalDigest = sha256Hex(personalFields);
  entry.payloadDigest = row.payloadDigest?.toString('hex');
  return { entry: canonicalJson(entry), personalFields };
}
