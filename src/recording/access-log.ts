// Metadata is hashed as it is, so it can never be removed from a log. Arguments that may name a person therefore go
// into a payload, which retention or an erasure can remove.
import { LIMITS } from '../config/limits.js';
import type { Caller, Origin } from '../directory/caller.js';
import type { Read } from '../logs/context.js';
import type { LogFilter } from '../logs/filter-input.js';
import { sha256Hex } from '../merkle/hash.js';
import { cleanJson } from '../values/clean.js';
import { isObject, type JsonObject } from '../values/json.js';
import { shortenJson } from '../values/shorten.js';
import type { ServiceLog } from './service-log.js';

/**
 * The text fields of a filter that hold enums, times, account IDs or program-defined names. Any field that is not
 * listed counts as personal.
 */
export const IMPERSONAL_FIELDS: ReadonlySet<string> = new Set<keyof LogFilter>([
  ...(['kinds', 'origins', 'outcomes', 'decisions', 'actorTypes', 'dlpActions', 'from', 'to', 'endedBy'] as const),
  ...([
    'accountIds',
    'actorAccountIds',
    'events',
    'actions',
    'excludeActions',
    'outcomeCodes',
    'resourceTypes',
  ] as const),
  ...(['methods', 'aiOperations', 'providers', 'models', 'toolsUsed'] as const),
]);
/** What those fields normally hold. Anything else, such as an e-mail address, was typed into the wrong field. */
const IDENTIFIER = /^[\w.:*/+=-]*$/;

const holdsNoText = (value: unknown): boolean =>
  [value].flat().every((item) => item == null || item === '' || typeof item === 'number' || typeof item === 'boolean');

export function mayBePersonal(filter: unknown): boolean {
  if (!isObject(filter)) return false;
  return Object.entries(filter).some(([name, value]) =>
    IMPERSONAL_FIELDS.has(name) ? ![value].flat().every((item) => IDENTIFIER.test(String(item))) : !holdsNoText(value),
  );
}

function readMayBePersonal({ field, arguments: given }: Read): boolean {
  const { filter, orderBy, after, before, query, variables } = given as Record<string, unknown>;
  // An actor's ID contains its external ID, and a cursor contains the value that the page is sorted by.
  if (field.startsWith('Actor.') || (isObject(orderBy) && orderBy.field === 'ACTOR' && (after ?? before))) return true;
  // A subscription that reads lists under its events is logged with its whole text and its variables.
  if (typeof query === 'string' && /["#]/.test(query)) return true;
  const isPersonal = (value: unknown): boolean =>
    isObject(value) ? mayBePersonal(value) : value !== after && !holdsNoText(value);
  return mayBePersonal(filter) || (isObject(variables) && Object.values(variables).some(isPersonal));
}

/**
 * Puts a caller's arguments in a log's metadata or payload, along with a summary. Arguments are never rejected for
 * their size. Above a limit they are shortened, and the log keeps the size and the hash of the original.
 */
export function placeArguments(
  summary: object,
  given: object,
  personal: boolean,
): Pick<ServiceLog, 'metadata' | 'inputPayload'> {
  const whole = cleanJson(given) as JsonObject;
  const text = JSON.stringify(whole);
  const bytes = Buffer.byteLength(text);
  const fits = bytes + Buffer.byteLength(JSON.stringify(summary)) <= LIMITS.metadataBytes;
  if (fits && !personal) return { metadata: { ...summary, ...whole } };
  if (bytes <= LIMITS.loggedArgumentBytes) return { metadata: summary, inputPayload: whole };
  const shortened = shortenJson(whole, LIMITS.loggedArgumentBytes) as JsonObject;
  return {
    metadata: { ...summary, shortened: true },
    inputPayload: { ...shortened, original: { bytes, sha256: sha256Hex(text) } },
  };
}

/** The LOG_ACCESS log of one operation. */
export function accessLog(caller: Caller, origin: Origin, action: string, reads: readonly Read[]): ServiceLog {
  const summary = {
    payloadsSelected: reads.some((read) => read.payloadsSelected),
    rowCount: reads.reduce((sum, read) => sum + read.rowCount, 0),
  };
  const details = placeArguments(summary, { reads }, reads.some(readMayBePersonal));
  return { caller, origin, kind: 'LOG_ACCESS', event: 'log_access', action, resourceType: 'log', ...details };
}
