import { z } from 'zod';
import { LIMITS } from '../config/limits.js';
import { ActorType } from '../directory/actor.js';
import { Decision, DlpAction, LogKind, Outcome } from '../logs/enums.js';
import { addressIn } from '../values/address.js';
import { cleanJson } from '../values/clean.js';
import { parseDecimal } from '../values/decimal.js';
import { InvalidValue, quote } from '../values/invalid.js';
import { storableText } from '../values/json.js';
import { parseInstant } from '../values/time.js';
import { overLimit, sizeFaultsOf, withoutDeepJson } from './field-limits.js';
import type { Shortened } from './marks.js';
import { omitFieldsWithTooManyNames } from './name-limit.js';
import { excessiveParts } from './usage-details.js';

/** A field that one of this program's own parsers reads. */
function parsed<Value>(parse: (value: unknown) => Value): z.ZodType<Value> {
  return z.transform((input, context) => {
    try {
      return parse(input);
    } catch (error) {
      if (!(error instanceof InvalidValue)) throw error;
      context.issues.push({ code: 'custom', message: error.message, input });
      return z.NEVER;
    }
  });
}

const NEGATIVE = 'must not be negative';
// The sizes of texts and lists are checked afterwards, by sizeFaultsOf.
const name = z.string().overwrite(storableText);
const required = name.regex(/\S/, 'must not be blank');
const text = name.nullish();
const names = z.array(name).nullish();
const json = parsed(cleanJson).nullish();
const instant = parsed(parseInstant).nullish();
const count = z.int('must be a whole number up to 2^53 - 1').min(0, NEGATIVE).nullish();
const duration = z
  .number()
  .min(0, NEGATIVE)
  .max(9e12, 'is too long for a duration')
  .overwrite((value) => Math.round(value * 1000) / 1000 + 0)
  .nullish();

const ACTOR = z.strictObject({
  externalId: required,
  type: z.enum(ActorType).nullish(),
  name: text,
  handle: text,
  avatarUrl: text,
  role: text,
});

// Two customers could share the start of an ID, so a long one is never shortened.
const EXTERNAL_ID = required.max(LIMITS.externalIdLength, `must have at most ${LIMITS.externalIdLength} characters`);
const ACCOUNT_REF = z.strictObject({ externalId: EXTERNAL_ID, name: text });

const HTTP = z.strictObject({
  method: name.toUpperCase().nullish(),
  host: text,
  path: text,
  route: text,
  statusCode: z.int().min(0, NEGATIVE).max(999, 'must have at most three digits').nullish(),
  responseBytes: count,
  apiVersion: text,
  referrer: text,
  idempotencyKey: text,
  requestBodyHash: text,
  queryParams: json,
  requestBody: json,
  responseBody: json,
});

const USAGE_DETAILS = z.strictObject({
  cacheWrite1hTokens: count,
  reasoningTokens: count,
  inputAudioTokens: count,
  outputAudioTokens: count,
  outputImageTokens: count,
  webSearches: count,
});

const AI = z
  .strictObject({
    operation: text,
    provider: text,
    model: text,
    inputTokens: count,
    cachedInputTokens: count,
    cacheWriteTokens: count,
    outputTokens: count,
    usageDetails: USAGE_DETAILS.nullish(),
    cost: parsed(parseDecimal)
      .refine((cost) => !cost.startsWith('-'), NEGATIVE)
      .nullish(),
    timeToFirstTokenMs: duration,
    toolsUsed: names,
    artifactId: text,
    dlp: z.strictObject({ action: z.enum(DlpAction), patterns: names }).nullish(),
    requestParameters: json,
    requestMessages: json,
    response: json,
  })
  .refine((ai) => (ai.cachedInputTokens ?? 0) <= (ai.inputTokens ?? Infinity), {
    path: ['cachedInputTokens'],
    error: 'is more than inputTokens, which must include the cached tokens',
  })
  .check(({ value, issues }) => {
    for (const { part, message } of excessiveParts(value)) {
      issues.push({ code: 'custom', path: ['usageDetails', part], message, input: value });
    }
  });

const LOG = z.strictObject({
  kind: z.enum(LogKind).nullish(),
  eventId: required.nullish(),
  occurredAt: instant,
  endedAt: instant,
  durationMs: duration,
  event: text,
  action: required,
  outcome: z.enum(Outcome).nullish(),
  outcomeCode: text,
  errorMessage: text,
  systemEvent: z.boolean().nullish(),
  account: ACCOUNT_REF.nullish(),
  actor: ACTOR.nullish(),
  actorAccountId: text,
  resourceType: text,
  resourceId: text,
  requestId: text,
  traceId: text,
  organizationId: text,
  projectId: text,
  gatewayId: text,
  tokenId: text,
  ipAddress: name.overwrite((address) => addressIn(address) ?? address).nullish(),
  userAgent: text,
  metadata: json,
  authorization: z.strictObject({ decision: z.enum(Decision), reason: text, durationMs: duration }).nullish(),
  http: HTTP.nullish(),
  ai: AI.nullish(),
  inputPayload: json,
  payload: json,
  data: json,
  changes: z.array(z.strictObject({ field: name, oldValue: json, newValue: json })).nullish(),
});

// The compiled schema is several times faster for a valid record. It hands an invalid one to LOG for the messages.
const COMPILED_LOG = z.compile(LOG, { strict: true });

/** A `LogInput` whose every value is valid and in its stored form. */
export type CheckedLog = z.output<typeof LOG>;

function describe(issue: z.core.$ZodRawIssue): string | undefined {
  if (issue.code === 'unrecognized_keys') return `has no field ${issue.keys.slice(0, 5).map(quote).join(', ')}`;
  if (issue.input == null) return 'is required';
  if (issue.code === 'invalid_value') return `must be one of ${issue.values.join(', ')}, not ${quote(issue.input)}`;
  if (issue.code === 'invalid_type') return `must be of type ${issue.expected}, not ${quote(issue.input)}`;
  return undefined;
}

function check<Output>(schema: z.ZodType<Output>, input: unknown, within: string[]): Output {
  const result = schema.safeParse(input, { error: describe });
  if (result.success) return result.data;
  const faults = result.error.issues.slice(0, 3);
  throw new InvalidValue(
    faults.map((it) => `${[...within, ...it.path].join('.') || 'record'}: ${it.message}`).join('; '),
  );
}

function rejectFor(faults: string[]): void {
  if (faults.length > 0) throw new InvalidValue(faults.slice(0, 3).join('; '));
}

/** A valid record, with its JSON text and the size of that text. */
export interface Checked {
  log: CheckedLog;
  json: string;
  bytes: number;
  /** Set if the record is past a limit, and must be shortened after masking. It lists the fields that are already cut. */
  oversized?: Shortened;
}

function checkCuttingDepth(input: unknown, tooDeep: Shortened): CheckedLog {
  try {
    return check(COMPILED_LOG, input, []);
  } catch (error) {
    const shallow = withoutDeepJson(input, tooDeep);
    if (Object.keys(tooDeep).length === 0) throw error;
    return check(LOG, shallow, []);
  }
}

/** Throws an InvalidValue that names the field and the cause. With `shorten`, a record may be past the size limits. */
export function checkLog(input: unknown, { shorten = false } = {}): Checked {
  const tooDeep: Shortened = {};
  const log = shorten ? checkCuttingDepth(input, tooDeep) : check(COMPILED_LOG, input, []);
  const faults = sizeFaultsOf(log);
  const json = JSON.stringify(log);
  const bytes = Buffer.byteLength(json);
  if (faults.length === 0 && bytes > LIMITS.recordBytes) faults.push(overLimit('record', LIMITS.recordBytes));
  if (!shorten) rejectFor(faults);
  if (faults.length + Object.keys(tooDeep).length === 0) return { log, json, bytes, oversized: undefined };
  const omitted: Shortened = {};
  omitFieldsWithTooManyNames(log, omitted);
  if (Object.keys(omitted).length === 0) return { log, json, bytes, oversized: tooDeep };
  return { log, json: JSON.stringify(log), bytes, oversized: { ...tooDeep, ...omitted } };
}

export function checkExternalId(input: unknown, field: string): string {
  return check(EXTERNAL_ID, input, [field]);
}

export function checkAccountRef(input: unknown, field: string): z.output<typeof ACCOUNT_REF> {
  return check(ACCOUNT_REF, input, [field]);
}

export function checkActor(input: unknown, field: string): z.output<typeof ACTOR> {
  const actor = check(ACTOR, input, [field]);
  rejectFor(sizeFaultsOf(actor, 'actor.').map((fault) => field + fault.slice('actor'.length)));
  return actor;
}
