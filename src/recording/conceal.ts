import type { Masking } from '../directory/account.js';
import { type Column, PAYLOAD_NAMES, type Payloads, toColumns } from '../logs/fields.js';
import type { LogRow } from '../logs/tables.js';
import { setProperty } from '../values/clean.js';
import { isObject, type Json, type JsonObject, storableText } from '../values/json.js';
import type { CheckedLog } from './check.js';
import { MASK, Masker } from './mask.js';
import { Redactor } from './redact.js';

/** What a sender sent, as columns and payloads, with secrets gone and no default filled in. */
export interface Content {
  row: Partial<LogRow>;
  payloads: Payloads;
  avatarUrl: string | undefined;
  /** The DLP patterns that were redacted. Undefined where the account has set none. */
  redacted: string[] | undefined;
}

/** The text columns in which URLs turn up. */
const MAY_HOLD_URLS = [
  'action',
  'resourceId',
  'errorMessage',
  'authorizationReason',
  'httpHost',
  'httpPath',
  'httpRoute',
  'httpReferrer',
  'aiArtifactId',
] as const satisfies Column[];

function parseQuery(query: string): JsonObject {
  const parameters: JsonObject = {};
  for (const [key, text] of new URLSearchParams(query)) {
    const [name, value] = [storableText(key), storableText(text)];
    const earlier = Object.hasOwn(parameters, name) ? parameters[name] : undefined;
    if (Array.isArray(earlier)) earlier.push(value);
    else setProperty(parameters, name, earlier === undefined ? value : [earlier, value]);
  }
  return parameters;
}

/** An application may have parsed "1" into 1. */
const same = (given: unknown, found: unknown): boolean =>
  JSON.stringify(given).replaceAll('"', '') === JSON.stringify(found).replaceAll('"', '');

function moveQuery(row: Partial<LogRow>, payloads: Payloads): void {
  const [, path, query] = /^([^?]*)\?(.*)$/s.exec(row.httpPath ?? '') ?? [];
  if (query === undefined) return;
  row.httpPath = path;
  if (query === '') return;
  const [found, given] = [parseQuery(query), payloads.queryParams ?? {}];
  // Where the two disagree, both are kept.
  const agree =
    isObject(given) && Object.keys(found).every((key) => !Object.hasOwn(given, key) || same(given[key], found[key]));
  payloads.queryParams = agree ? { ...found, ...given } : [found, given];
}

function concealChanges(
  changes: NonNullable<CheckedLog['changes']>,
  masker: Masker,
  conceal: (it: Json) => Json,
): Json {
  return changes.map(({ field, oldValue = null, newValue = null }) =>
    masker.isSecret(field)
      ? { field, oldValue: MASK, newValue: MASK }
      : { field, oldValue: conceal(oldValue), newValue: conceal(newValue) },
  );
}

export function conceal(log: CheckedLog, { maskedKeys, redactPatterns }: Masking): Content {
  const { actor, changes } = log;
  const { row, payloads } = toColumns({
    ...log,
    kind: log.kind ?? 'AUDIT',
    recordedActor: actor && { ...actor, type: actor.type ?? 'USER' },
    changes: undefined,
  });
  moveQuery(row, payloads);

  const masker = new Masker(maskedKeys);
  const redactor = redactPatterns.length > 0 ? new Redactor(redactPatterns) : undefined;
  const concealed = (value: Json): Json => (redactor ? redactor.json(masker.json(value)) : masker.json(value));
  for (const name of PAYLOAD_NAMES) if (payloads[name] !== undefined) payloads[name] = concealed(payloads[name]);
  if (changes) payloads.changes = concealChanges(changes, masker, concealed);
  if (row.metadata !== undefined) row.metadata = masker.json(row.metadata);
  for (const column of MAY_HOLD_URLS) if (row[column]) row[column] = masker.text(row[column]);

  return {
    row,
    payloads,
    avatarUrl: actor?.avatarUrl == null ? undefined : masker.text(actor.avatarUrl),
    redacted: redactor && [...redactor.found].sort(),
  };
}
