import { isObject } from '../../values/json.js';
import { RFC_3339 } from './times.js';

/** For each value of an enum, the other words that mean it. */
export const WORDS = {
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
  keyof typeof WORDS | 'text' | 'time' | 'count' | 'duration' | 'dollars' | 'flag' | 'list' | 'json';

interface Fields {
  [name: string]: FieldType | Fields;
}

const all = (type: FieldType, names: string): Fields => Object.fromEntries(names.split(' ').map((it) => [it, type]));

/**
 * The shape of `LogInput`. It is spelled out so that the command need not load the GraphQL schema to read a file,
 * and a test holds the two together.
 */
const LOG_INPUT: Fields = {
  kind: 'kind',
  outcome: 'outcome',
  durationMs: 'duration',
  systemEvent: 'flag',
  ...all('time', 'occurredAt endedAt'),
  ...all('text', 'eventId event action outcomeCode errorMessage actorAccountId resourceType resourceId requestId'),
  ...all('text', 'traceId organizationId projectId gatewayId tokenId ipAddress userAgent'),
  ...all('json', 'metadata inputPayload payload data changes'),
  actor: { type: 'actorType', ...all('text', 'externalId name handle avatarUrl role') },
  authorization: { decision: 'decision', reason: 'text', durationMs: 'duration' },
  http: {
    ...all('text', 'method host path route apiVersion referrer idempotencyKey requestBodyHash'),
    ...all('count', 'statusCode responseBytes'),
    ...all('json', 'queryParams requestBody responseBody'),
  },
  ai: {
    cost: 'dollars',
    timeToFirstTokenMs: 'duration',
    toolsUsed: 'list',
    dlp: { action: 'dlpAction', patterns: 'list' },
    ...all('text', 'operation provider model artifactId'),
    ...all('count', 'inputTokens cachedInputTokens cacheWriteTokens outputTokens'),
    ...all('json', 'requestParameters requestMessages response'),
  },
};

function flatten(fields: Fields, prefix = ''): [string, FieldType][] {
  return Object.entries(fields).flatMap(([name, type]): [string, FieldType][] =>
    typeof type === 'string' ? [[prefix + name, type]] : flatten(type, `${prefix}${name}.`),
  );
}

/** Every field by its path, such as ai.inputTokens. */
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
      return typeof value === 'string' && Object.hasOwn(WORDS[type], value);
  }
}

/** Whether a record has only the fields of `LogInput`, each in its own form, and so needs no converting. */
export function isLogInput(record: Record<string, unknown>, fields = LOG_INPUT): boolean {
  for (const name in record) {
    const type = Object.hasOwn(fields, name) ? fields[name] : undefined;
    const value = record[name];
    if (type === undefined) return false;
    if (value === null) continue;
    if (typeof type === 'string' ? !hasType(value, type) : !isObject(value) || !isLogInput(value, type)) return false;
  }
  return true;
}
