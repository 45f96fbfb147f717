import { isObject } from '../../values/json.js';
import { RFC_3339 } from './times.js';

/** The space-separated synonyms of each enum value. */
export const ENUM_SYNONYMS = {
  kind: { AUDIT: '', INTERNAL_AUDIT: '', REQUEST: 'http', AI: 'llm', LOG_ACCESS: '' },
  outcome: {
    SUCCESS: 'succeeded successful ok true yes 1 passed complete completed done allow allowed permit permitted',
    FAILURE: 'failed fail error errored false no 0 timeout timedout aborted cancelled canceled unsuccessful',
    DENIED: 'deny deniedbeforeaction accessdenied forbid forbidden blocked refused rejected unauthorized',
  },
  actorType: {
    USER: 'human person admin member',
    API_KEY: 'key token apitoken',
    AGENT: 'bot',
    GROUP: 'team',
    SERVICE: 'system serviceaccount app application',
    WEBHOOK: '',
  },
  decision: { PERMIT: 'permitted allow allowed granted', FORBID: 'forbidden deny denied' },
  dlpAction: { CLEAN: 'pass passed', WARNED: 'warn warning flagged', REDACTED: 'redact masked', BLOCKED: 'block' },
} as const;

export type FieldType =
  keyof typeof ENUM_SYNONYMS | 'text' | 'time' | 'count' | 'duration' | 'dollars' | 'flag' | 'list' | 'json';

interface FieldTypes {
  [name: string]: FieldType | FieldTypes;
}

const fieldsOfType = (type: FieldType, names: string): FieldTypes =>
  Object.fromEntries(names.split(' ').map((it) => [it, type]));

/**
 * The shape of `LogInput`. It is repeated here so that the import command need not load the GraphQL schema. A test
 * checks that the two match.
 */
const LOG_INPUT: FieldTypes = {
  kind: 'kind',
  outcome: 'outcome',
  durationMs: 'duration',
  systemEvent: 'flag',
  ...fieldsOfType('time', 'occurredAt endedAt'),
  ...fieldsOfType(
    'text',
    'eventId event action outcomeCode errorMessage actorAccountId resourceType resourceId requestId',
  ),
  ...fieldsOfType('text', 'traceId organizationId projectId gatewayId tokenId ipAddress userAgent'),
  ...fieldsOfType('json', 'metadata inputPayload payload data changes'),
  account: fieldsOfType('text', 'externalId name'),
  actor: { type: 'actorType', ...fieldsOfType('text', 'externalId name handle avatarUrl role') },
  authorization: { decision: 'decision', reason: 'text', durationMs: 'duration' },
  http: {
    ...fieldsOfType('text', 'method host path route apiVersion referrer idempotencyKey requestBodyHash'),
    ...fieldsOfType('count', 'statusCode responseBytes'),
    ...fieldsOfType('json', 'queryParams requestBody responseBody'),
  },
  ai: {
    cost: 'dollars',
    timeToFirstTokenMs: 'duration',
    toolsUsed: 'list',
    dlp: { action: 'dlpAction', patterns: 'list' },
    usageDetails: {
      ...fieldsOfType('count', 'cacheWrite1hTokens reasoningTokens webSearches'),
      ...fieldsOfType('count', 'inputAudioTokens outputAudioTokens outputImageTokens'),
    },
    ...fieldsOfType('text', 'operation provider model artifactId'),
    ...fieldsOfType('count', 'inputTokens cachedInputTokens cacheWriteTokens outputTokens'),
    ...fieldsOfType('json', 'requestParameters requestMessages response'),
  },
};

function flatten(fields: FieldTypes, prefix = ''): [string, FieldType][] {
  return Object.entries(fields).flatMap(([name, type]): [string, FieldType][] =>
    typeof type === 'string' ? [[prefix + name, type]] : flatten(type, `${prefix}${name}.`),
  );
}

/** The type of every field, keyed by its path, such as ai.inputTokens. */
export const FIELDS: ReadonlyMap<string, FieldType> = new Map(flatten(LOG_INPUT));

function hasType(value: unknown, type: FieldType): boolean {
  switch (type) {
    case 'text':
      return typeof value === 'string';
    case 'json':
      return true;
    case 'count':
    case 'duration':
      return typeof value === 'number';
    case 'time':
      return typeof value === 'number' || (typeof value === 'string' && RFC_3339.test(value));
    case 'dollars':
      return typeof value === 'number' || (typeof value === 'string' && /^\d+(\.\d+)?$/.test(value));
    case 'flag':
      return typeof value === 'boolean';
    case 'list':
      return Array.isArray(value);
    default:
      return typeof value === 'string' && Object.hasOwn(ENUM_SYNONYMS[type], value);
  }
}

/** Reports whether a record needs no conversion, because it has only `LogInput` fields with the right types. */
export function isLogInput(record: Record<string, unknown>, fields = LOG_INPUT): boolean {
  for (const name in record) {
    const type = Object.hasOwn(fields, name) ? fields[name] : undefined;
    const value = record[name];
    if (type === undefined) return false;
    // Many products have an `account` with a name. Only one with an external ID names a customer.
    if (name === 'account' && !(isObject(value) && 'externalId' in value)) return false;
    if (value === null) continue;
    if (typeof type === 'string' ? !hasType(value, type) : !isObject(value) || !isLogInput(value, type)) return false;
  }
  return true;
}
