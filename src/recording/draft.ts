import type { Account, Masking } from '../directory/account.js';
import { type HashedRow, payloadDigestOf } from '../logs/entry.js';
import type { Outcome } from '../logs/enums.js';
import type { Payloads } from '../logs/fields.js';
import { lookupsOf } from '../logs/lookup.js';
import type { LogRow } from '../logs/tables.js';
import { canonicalJson } from '../merkle/canonical.js';
import { sha256, sha256Hex } from '../merkle/hash.js';
import { InvalidValue } from '../values/invalid.js';
import { addMilliseconds, type Instant, millisecondsBetween, now } from '../values/time.js';
import type { CheckedLog } from './check.js';
import { conceal, type Content } from './conceal.js';
import { newRequestId, newSalt } from './random.js';

/** A log that lacks only its sequence, its recordedAt and its leaf hash. All else is done before the head is locked. */
export interface Draft {
  row: HashedRow & Pick<LogRow, 'kind' | 'occurredAt'>;
  payloads: (Payloads & { salt: Buffer }) | undefined;
  avatarUrl: string | undefined;
  /** About what it weighs in memory. */
  bytes: number;
  /** Whether a stored log with this content hash is the same record. */
  repeats(contentHash: Buffer | null): boolean;
}

export interface Sender {
  accountId: number;
  actorAccountId: number;
  /** Null for the service's own logs. */
  keyId: string | null;
  masking: Masking & Pick<Account, 'formerMasking'>;
}

/** Taken after masking, so that the database holds nothing to test guesses of a secret against. */
function contentHashOf({ row, payloads, avatarUrl }: Content, actorAccountId: number): Buffer {
  return sha256(canonicalJson({ row, payloads, avatarUrl, actorAccountId }));
}

function fillTimes(row: Partial<LogRow>): Instant {
  const { occurredAt, endedAt, durationMs } = row;
  if (endedAt == null) {
    const start = occurredAt ?? now();
    if (durationMs != null) row.endedAt = addMilliseconds(start, durationMs);
    return start;
  }
  if (occurredAt == null) return addMilliseconds(endedAt, -(durationMs ?? 0));
  if (endedAt < occurredAt) throw new InvalidValue('endedAt: is before occurredAt');
  row.durationMs ??= millisecondsBetween(occurredAt, endedAt);
  return occurredAt;
}

function defaultOutcome(row: Partial<LogRow>): Outcome {
  const status = row.httpStatusCode ?? 0;
  const refused = row.authorizationDecision === 'FORBID' || row.dlpAction === 'BLOCKED';
  if (refused || status === 401 || status === 403) return 'DENIED';
  return status >= 400 || row.errorMessage ? 'FAILURE' : 'SUCCESS';
}

function fillDefaults({ row, payloads, redacted }: Content): void {
  row.occurredAt = fillTimes(row);
  row.outcome ??= defaultOutcome(row);
  row.systemEvent ??= false;
  // An empty ID would relate all the logs that have it.
  row.requestId ||= newRequestId();
  row.traceId ||= undefined;
  row.httpRoute ??= row.httpPath;
  if (payloads.requestBody != null) row.httpRequestBodyHash ??= sha256Hex(canonicalJson(payloads.requestBody));
  if (redacted && row.kind === 'AI' && !row.dlpAction) {
    Object.assign(row, { hasAi: true, dlpAction: redacted.length > 0 ? 'REDACTED' : 'CLEAN', dlpPatterns: redacted });
  }
  if (row.hasAi) row.aiToolsUsed ??= [];
  if (row.dlpAction) row.dlpPatterns ??= [];
  if (row.aiCost != null) row.aiCostSource = 'REPORTED';
}

export function draftOf(log: CheckedLog, bytes: number, sender: Sender): Draft {
  const { accountId, actorAccountId, masking } = sender;
  const content = conceal(log, masking);
  const { row, payloads, avatarUrl } = content;
  const contentHash = row.eventId ? contentHashOf(content, actorAccountId) : undefined;
  fillDefaults(content);

  const salt = Object.keys(payloads).length > 0 ? newSalt() : undefined;
  Object.assign(row, lookupsOf(row), {
    accountId,
    actorAccountId,
    recordedByKeyId: sender.keyId,
    contentHash,
    personalSalt: newSalt(),
    payloadDigest: salt && payloadDigestOf(payloads, salt),
    payloadBytes: salt ? Buffer.byteLength(JSON.stringify(payloads)) : 0,
  });
  return {
    row: row as Draft['row'],
    payloads: salt && { ...payloads, salt },
    avatarUrl,
    bytes,
    repeats: (stored) =>
      stored !== null &&
      (contentHash?.equals(stored) === true ||
        masking.formerMasking.some((former) => contentHashOf(conceal(log, former), actorAccountId).equals(stored))),
  };
}
