import type { LogPayloads, LogRow } from './tables.js';

export type Column = keyof LogRow;
export type PayloadName = Exclude<keyof LogPayloads, 'accountId' | 'sequence' | 'salt' | 'requestBodyHash'>;
export type Payloads = Partial<Pick<LogPayloads, PayloadName>>;

/** An object of the API's `Log`. Selection, recording, hashing and export all follow this one declaration. */
export interface FieldGroup {
  /** The column that indicates whether the object is present. Without one, it is present if it has any value. */
  presence?: Column;
  columns: Record<string, Column>;
  payloads?: readonly PayloadName[];
  groups?: Record<string, FieldGroup>;
}

const same = (...names: Column[]): Record<string, Column> => Object.fromEntries(names.map((name) => [name, name]));

export const LOG_FIELDS: FieldGroup = {
  columns: same(
    'sequence',
    'kind',
    'eventId',
    'occurredAt',
    'endedAt',
    'recordedAt',
    'durationMs',
    'event',
    'action',
    'outcome',
    'outcomeCode',
    'errorMessage',
    'systemEvent',
    'recordedByKeyId',
    'resourceType',
    'resourceId',
    'requestId',
    'traceId',
    'organizationId',
    'projectId',
    'gatewayId',
    'tokenId',
    'ipAddress',
    'userAgent',
    'metadata',
  ),
  payloads: ['inputPayload', 'payload', 'data', 'changes'],
  groups: {
    recordedActor: {
      presence: 'actorType',
      columns: {
        type: 'actorType',
        externalId: 'actorExternalId',
        name: 'actorName',
        handle: 'actorHandle',
        role: 'actorRole',
      },
    },
    authorization: {
      presence: 'authorizationDecision',
      columns: {
        decision: 'authorizationDecision',
        reason: 'authorizationReason',
        durationMs: 'authorizationDurationMs',
      },
    },
    http: {
      presence: 'hasHttp',
      columns: {
        method: 'httpMethod',
        host: 'httpHost',
        path: 'httpPath',
        route: 'httpRoute',
        statusCode: 'httpStatusCode',
        responseBytes: 'httpResponseBytes',
        apiVersion: 'httpApiVersion',
        referrer: 'httpReferrer',
        idempotencyKey: 'httpIdempotencyKey',
        requestBodyHash: 'httpRequestBodyHash',
      },
      payloads: ['queryParams', 'requestBody', 'responseBody'],
    },
    ai: {
      presence: 'hasAi',
      columns: {
        operation: 'aiOperation',
        provider: 'aiProvider',
        model: 'aiModel',
        inputTokens: 'aiInputTokens',
        cachedInputTokens: 'aiCachedInputTokens',
        cacheWriteTokens: 'aiCacheWriteTokens',
        outputTokens: 'aiOutputTokens',
        cost: 'aiCost',
        costSource: 'aiCostSource',
        timeToFirstTokenMs: 'aiTimeToFirstTokenMs',
        toolsUsed: 'aiToolsUsed',
        artifactId: 'aiArtifactId',
      },
      payloads: ['requestParameters', 'requestMessages', 'response'],
      groups: {
        dlp: { presence: 'dlpAction', columns: { action: 'dlpAction', patterns: 'dlpPatterns' } },
        usageDetails: {
          columns: {
            cacheWrite1hTokens: 'aiHourCacheWriteTokens',
            reasoningTokens: 'aiReasoningTokens',
            inputAudioTokens: 'aiInputAudioTokens',
            outputAudioTokens: 'aiOutputAudioTokens',
            outputImageTokens: 'aiOutputImageTokens',
            webSearches: 'aiWebSearches',
          },
        },
      },
    },
  },
};

function everyGroup(group: FieldGroup): FieldGroup[] {
  return [group, ...Object.values(group.groups ?? {}).flatMap(everyGroup)];
}

export const PAYLOAD_NAMES: readonly PayloadName[] = everyGroup(LOG_FIELDS).flatMap((group) => group.payloads ?? []);

/** The columns of a group and of the groups inside it. */
export function columnsIn(group: FieldGroup): Column[] {
  return everyGroup(group).flatMap(({ columns }) => Object.values(columns));
}

/** The columns that an entry holds only as a digest, and that an erasure therefore can remove. */
export const PERSONAL_COLUMNS: readonly Column[] = [
  ...columnsIn(LOG_FIELDS.groups?.recordedActor as FieldGroup),
  'ipAddress',
  'userAgent',
];

/** Every column that `toRecord` reads, and the two accounts. */
export const RECORD_COLUMNS: readonly Column[] = [
  ...new Set<Column>([
    'accountId',
    'actorAccountId',
    ...everyGroup(LOG_FIELDS).flatMap((group) => [group.presence ?? 'sequence', ...Object.values(group.columns)]),
  ]),
];

/** A log in the shape of the API's `Log`, without the fields that are null. */
export type LogRecord = Record<string, unknown>;

function nest(
  group: FieldGroup,
  row: Partial<LogRow>,
  payloads: Payloads | undefined,
  into?: LogRecord,
): LogRecord | undefined {
  // A value is included even if `presence` is false, as it is in the hashed entry.
  let record = into ?? (group.presence && row[group.presence] ? {} : undefined);
  const { columns, groups } = group;
  for (const name in columns) {
    const value = row[columns[name] as Column];
    if (value != null) (record ??= {})[name] = value;
  }
  for (const name in groups) {
    const value = nest(groups[name] as FieldGroup, row, payloads);
    if (value) (record ??= {})[name] = value;
  }
  for (const name of (payloads && group.payloads) ?? []) {
    if (payloads?.[name] != null) (record ??= {})[name] = payloads[name];
  }
  return record;
}

/** Converts columns to the API's shape. `fields` can be a subset of LOG_FIELDS. They are added to `into`, if given. */
export function toRecord(
  row: Partial<LogRow>,
  payloads?: Payloads,
  fields: FieldGroup = LOG_FIELDS,
  into?: LogRecord,
): LogRecord {
  return nest(fields, row, payloads, into) ?? {};
}

const DERIVED: Column[] = ['ip', 'handleKey', 'routeKey', 'searchText', 'searchExtra', 'payloadBytes'];
const HASHES: Column[] = ['contentHash', 'personalSalt', 'payloadDigest', 'leafHash'];

/** The columns that a log's evidence rests on. All others serve only to find logs, and can be computed again. */
export const IMMUTABLE_COLUMNS: readonly Column[] = [...RECORD_COLUMNS, ...HASHES, 'payloadBytes', 'personalDigest'];

// A row that starts with every column keeps one hidden class in V8. Adding them one by one makes it a slow dictionary.
// The columns are sorted, which spares canonical JSON that work for each content hash.
const BLANK_ROW = {
  ...Object.fromEntries([...RECORD_COLUMNS, ...DERIVED, ...HASHES].sort().map((column) => [column, undefined])),
  hasHttp: false,
  hasAi: false,
};

function flatten(group: FieldGroup, values: LogRecord, row: LogRecord, payloads: LogRecord): void {
  if (group.presence) row[group.presence] = true;
  for (const name of group.payloads ?? []) if (values[name] != null) payloads[name] = values[name];
  // A record has far fewer fields than the declaration, so this goes through the record's.
  for (const name in values) {
    const value = values[name];
    if (value == null) continue;
    const column = group.columns[name];
    if (column) row[column] = value;
    else if (group.groups?.[name]) flatten(group.groups[name], value as LogRecord, row, payloads);
  }
}

/** Converts the API's shape to columns. It is the inverse of `toRecord`. */
export function toColumns(record: LogRecord): { row: Partial<LogRow>; payloads: Payloads } {
  const [row, payloads] = [{ ...BLANK_ROW }, {}];
  flatten(LOG_FIELDS, record, row, payloads);
  return { row, payloads };
}
