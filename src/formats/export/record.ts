import { accountIdOf } from '../../directory/account.js';
import { LOG_FIELDS, type LogRecord, toRecord } from '../../logs/fields.js';
import { logIdOf } from '../../logs/log.js';
import type { StoredPayloads } from '../../logs/payloads.js';
import type { LogRow } from '../../logs/tables.js';
import { isObject } from '../../values/json.js';

export interface ExportedLog {
  row: LogRow;
  /** Undefined if the log has no stored payloads. An empty object if it has some that were not loaded. */
  payloads: StoredPayloads | undefined;
}

/** The fields that distinguish an exported log from a `LogInput`. */
export const EXPORT_ONLY_FIELDS = ['id', 'accountId', 'sequence', 'recordedAt'];

const { columns, groups = {}, payloads: payloadNames = [] } = LOG_FIELDS;

// A record that starts with every field keeps one hidden class in V8, which makes it faster to fill and to serialize.
const BLANK_RECORD: LogRecord = {
  ...Object.fromEntries(
    [
      ...['id', 'accountId', 'actorAccountId'],
      ...[...Object.keys(columns), ...Object.keys(groups), ...payloadNames],
      ...['payloadsExpired', 'personalSalt', 'payloadSalt', 'payloadDigest', 'leafHash', 'erased', 'personalDigest'],
    ].map((name) => [name, undefined]),
  ),
};

/** Converts a log to its export form: the API's `Log`, plus everything needed to recompute its leaf hash. */
export function toExportedRecord({ row, payloads }: ExportedLog): LogRecord {
  const record = toRecord(row, payloads, LOG_FIELDS, { ...BLANK_RECORD });
  record.id = logIdOf(row);
  record.accountId = accountIdOf(row.accountId);
  record.actorAccountId = accountIdOf(row.actorAccountId);
  record.payloadsExpired = row.payloadBytes > 0 && !payloads;
  if (row.personalDigest == null) record.personalSalt = row.personalSalt.toString('hex');
  else Object.assign(record, { erased: true, personalDigest: row.personalDigest.toString('hex') });
  record.payloadSalt = payloads?.salt?.toString('hex');
  record.payloadDigest = row.payloadDigest?.toString('hex');
  record.leafHash = row.leafHash.toString('hex');
  return record;
}

export function isExportedRecord(record: unknown): record is LogRecord {
  return isObject(record) && EXPORT_ONLY_FIELDS.every((name) => record[name] != null);
}

/** Converts an exported log back to a `LogInput`, dropping the fields that the server assigned when it was stored. */
export function toLogInput(record: LogRecord): LogRecord {
  const {
    id,
    accountId,
    actorAccountId,
    sequence,
    recordedAt,
    recordedByKeyId,
    origin,
    erased,
    personalDigest,
    ...rest
  } = record;
  const { payloadsExpired, personalSalt, payloadSalt, payloadDigest, leafHash, recordedActor, ...input } = rest;
  if (recordedActor != null) input.actor = recordedActor;
  if (isObject(input.ai)) {
    const { costSource, ...ai } = input.ai;
    input.ai = ai;
  }
  return input;
}
