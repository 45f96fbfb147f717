/** Internal type. DO NOT USE DIRECTLY. */
type Exact<T extends { [key: string]: unknown }> = { [K in keyof T]: T[K] };
/** Internal type. DO NOT USE DIRECTLY. */
export type Incremental<T> = T | { [P in keyof T]?: P extends ' $fragmentName' | '__typename' ? T[P] : never };
/** A tenant directly below the account that the call is for. With tenants:provision, a missing one is created. */
export type AccountRef = {
  /** Your application's ID for the customer. */
  externalId: string;
  /** The name that the tenant gets if it is created. Default: the external ID. */
  name?: string | null | undefined;
};

/** Who acted. An unknown actor is added to the acting account. So is an unknown role, with no permissions. */
export type ActorInput = {
  /** The URL of its picture. */
  avatarUrl?: string | null | undefined;
  /** The actor's ID in your application. */
  externalId: string;
  /** An e-mail address or other handle. */
  handle?: string | null | undefined;
  /** Its display name. */
  name?: string | null | undefined;
  /** The name of its role. This does not grant any permission. */
  role?: string | null | undefined;
  /** What it is. The type and externalId together identify it. */
  type?: ActorType;
};

/** What an actor is. */
export type ActorType =
  /** An automated agent that acts for someone. */
  | 'AGENT'
  /** A program that holds a key. */
  | 'API_KEY'
  /** An identity that several people share. */
  | 'GROUP'
  /** A part of the system. */
  | 'SERVICE'
  /** A person. */
  | 'USER'
  /** An incoming webhook. */
  | 'WEBHOOK';

/** The AI call behind a log. */
export type AiInput = {
  /** The file or document that was worked on. */
  artifactId?: string | null | undefined;
  /** The input tokens that were written to a cache. */
  cacheWriteTokens?: number | null | undefined;
  /** The input tokens that were read from a cache. */
  cachedInputTokens?: number | null | undefined;
  /** The cost in US dollars. Default: calculated from the tokens and a rate. */
  cost?: string | number | null | undefined;
  /** Default: the result of the account's redactPatterns, if any. */
  dlp?: DlpInput | null | undefined;
  /** All input tokens, cache reads and writes included. */
  inputTokens?: number | null | undefined;
  /** The model that responded. */
  model?: string | null | undefined;
  /** Such as chat, embeddings, ingest or execute_tool. */
  operation?: string | null | undefined;
  /** The tokens that the model produced. */
  outputTokens?: number | null | undefined;
  /** Who serves the model. */
  provider?: string | null | undefined;
  /** Payload: the prompt. */
  requestMessages?: unknown;
  /** Payload: settings such as the temperature. */
  requestParameters?: unknown;
  /** Payload: the model's response. */
  response?: unknown;
  /** The time until the first token arrived. */
  timeToFirstTokenMs?: number | null | undefined;
  /** The tools that were called. */
  toolsUsed?: Array<string> | null | undefined;
  /** A breakdown of the usage. No part may exceed its total. */
  usageDetails?: AiUsageDetailsInput | null | undefined;
};

/** Parts of inputTokens, cacheWriteTokens and outputTokens that have prices of their own, and paid calls. */
export type AiUsageDetailsInput = {
  /** The part of cacheWriteTokens that is cached for one hour. */
  cacheWrite1hTokens?: number | null | undefined;
  /** The part of inputTokens that is audio. */
  inputAudioTokens?: number | null | undefined;
  /** The part of outputTokens that is audio. */
  outputAudioTokens?: number | null | undefined;
  /** The part of outputTokens that is images. */
  outputImageTokens?: number | null | undefined;
  /** The part of outputTokens that was spent on reasoning. */
  reasoningTokens?: number | null | undefined;
  /** The web searches that the provider ran for the call. */
  webSearches?: number | null | undefined;
};

/** The authorization check behind an action. */
export type AuthorizationInput = {
  /** Its result. */
  decision: Decision;
  /** How long it took. */
  durationMs?: number | null | undefined;
  /** Why, or by which policy. */
  reason?: string | null | undefined;
};

/** Where a cost came from. */
export type CostSource =
  /** A rate set with setModelRate, on the account or on one of its ancestors. */
  | 'CONFIGURED_RATE'
  /** The provider's list price, as bundled with this release. */
  | 'LIST_PRICE'
  /** The sender gave it. */
  | 'REPORTED';

/** A new session. */
export type CreateSessionInput = {
  /** The customer that it reads, instead of accountId. */
  account?: AccountRef | null | undefined;
  /** The account that it reads. Default: the caller's. */
  accountId?: string | null | undefined;
  /** Who its reads are attributed to. Default: the key. */
  actor?: ActorInput | null | undefined;
  /** Binds the session: by any route, it sees only the logs that match, and only their actors. */
  filter?: LogFilter | null | undefined;
  /** The role whose read permissions it gets. With `account`, it is a role of the caller's own account, so that one role serves every customer. Default: viewer. */
  role?: string | null | undefined;
  /** Its lifetime in seconds: 900 by default, 86,400 at most. */
  ttlSeconds?: number | null | undefined;
};

/** The result of an authorization check. */
export type Decision =
  /** Refused. */
  | 'FORBID'
  /** Allowed. */
  | 'PERMIT';

/** What data loss prevention did about a call. */
export type DlpAction =
  /** It stopped the call. */
  | 'BLOCKED'
  /** It found nothing. */
  | 'CLEAN'
  /** It removed what it found. */
  | 'REDACTED'
  /** It found something and let it pass. */
  | 'WARNED';

/** What the sender's own data loss prevention found. */
export type DlpInput = {
  /** What it did. */
  action: DlpAction;
  /** What it found, such as credit_card. */
  patterns?: Array<string> | null | undefined;
};

/** One field that an action changed. */
export type FieldChangeInput = {
  /** Its name. If it names a secret, both values are masked. */
  field: string;
  /** Its value after. */
  newValue?: unknown;
  /** Its value before. */
  oldValue?: unknown;
};

/** The HTTP request behind a log. */
export type HttpInput = {
  /** The API version that was used. */
  apiVersion?: string | null | undefined;
  /** The host that the request was sent to. */
  host?: string | null | undefined;
  /** The client's idempotency key. */
  idempotencyKey?: string | null | undefined;
  /** The method. It is stored in upper case. */
  method?: string | null | undefined;
  /** The path. If it has a query string, that is moved into queryParams. */
  path?: string | null | undefined;
  /** Payload: the query string, as an object. */
  queryParams?: unknown;
  /** The Referer header. */
  referrer?: string | null | undefined;
  /** Payload: the body of the request. */
  requestBody?: unknown;
  /** Shown to every reader. Default: the SHA-256 of the masked requestBody, shown only with payloads:read. */
  requestBodyHash?: string | null | undefined;
  /** Payload: the body of the response. */
  responseBody?: unknown;
  /** The size of the response. */
  responseBytes?: number | null | undefined;
  /** The template, such as /v1/customers/{id}. Default: the path. */
  route?: string | null | undefined;
  /** The status of the response. */
  statusCode?: number | null | undefined;
};

/** A log must match every field, and any one value of a list. An empty list is ignored. */
export type LogFilter = {
  /** The accounts acted upon. */
  accountIds?: Array<string> | null | undefined;
  /** Exact names, or prefixes that end in *, as in ws.project.* */
  actions?: Array<string> | null | undefined;
  /** The accounts that acted. */
  actorAccountIds?: Array<string> | null | undefined;
  /** Actors, by their IDs in the sending application. */
  actorExternalIds?: Array<string> | null | undefined;
  /** E-mail addresses or other handles as recorded. Case-insensitive. */
  actorHandles?: Array<string> | null | undefined;
  /** Actors, by their IDs in auditgraph. */
  actorIds?: Array<string> | null | undefined;
  /** The role that the actor had at the time. */
  actorRoles?: Array<string> | null | undefined;
  /** Types of actor. */
  actorTypes?: Array<ActorType> | null | undefined;
  /** AI operations. */
  aiOperations?: Array<string> | null | undefined;
  /** Authorization decisions. */
  decisions?: Array<Decision> | null | undefined;
  /** DLP actions. */
  dlpActions?: Array<DlpAction> | null | undefined;
  /** True matches any DLP action except CLEAN. False matches CLEAN. */
  dlpFlagged?: boolean | null | undefined;
  /** The latest endedAt. A log without one is matched by its occurredAt. */
  endedBy?: string | number | null | undefined;
  /** Senders' event IDs. */
  eventIds?: Array<string> | null | undefined;
  /** Event families. */
  events?: Array<string> | null | undefined;
  /** Actions to exclude, written as in `actions`. */
  excludeActions?: Array<string> | null | undefined;
  /** The earliest occurredAt. */
  from?: string | number | null | undefined;
  /** Gateway IDs. */
  gatewayIds?: Array<string> | null | undefined;
  /** HTTP hosts. */
  hosts?: Array<string> | null | undefined;
  /** An HTTP client's idempotency key. */
  idempotencyKey?: string | null | undefined;
  /** IP addresses, CIDR ranges or host names. */
  ipAddresses?: Array<string> | null | undefined;
  /** Default: every kind that the caller may read, except LOG_ACCESS. */
  kinds?: Array<LogKind> | null | undefined;
  /** An object that the metadata must contain. */
  metadata?: unknown;
  /** HTTP methods. Case-insensitive. */
  methods?: Array<string> | null | undefined;
  /** The minimum duration. */
  minDurationMs?: number | null | undefined;
  /** AI models. */
  models?: Array<string> | null | undefined;
  /** Organization IDs. */
  organizationIds?: Array<string> | null | undefined;
  /** Who wrote the log: this service, or a sender. */
  origins?: Array<LogOrigin> | null | undefined;
  /** Result or error codes. */
  outcomeCodes?: Array<string> | null | undefined;
  /** Outcomes. */
  outcomes?: Array<Outcome> | null | undefined;
  /** Project IDs. */
  projectIds?: Array<string> | null | undefined;
  /** AI providers. */
  providers?: Array<string> | null | undefined;
  /** Request IDs. */
  requestIds?: Array<string> | null | undefined;
  /** Resource IDs. */
  resourceIds?: Array<string> | null | undefined;
  /** Types of resource. */
  resourceTypes?: Array<string> | null | undefined;
  /** Route templates. /users/{id}, /users/{user_id} and /users/:id are equivalent. */
  routes?: Array<string> | null | undefined;
  /** Space-separated terms. Each must start a word in the action, actor, resource, request ID, path, IP address, error, model or a short metadata value, ignoring case and accents. In Chinese, Japanese, Korean and Thai text it can start anywhere. A whole ID, e-mail address or IP address works as a term. */
  search?: string | null | undefined;
  /** First digits of HTTP statuses, 1 to 5. */
  statusCodeClasses?: Array<number> | null | undefined;
  /** HTTP statuses. A log may match these or statusCodeClasses. */
  statusCodes?: Array<number> | null | undefined;
  /** Whether a system started it. */
  systemEvent?: boolean | null | undefined;
  /** The latest occurredAt. */
  to?: string | number | null | undefined;
  /** Token IDs. */
  tokenIds?: Array<string> | null | undefined;
  /** Calls that used any of these tools. */
  toolsUsed?: Array<string> | null | undefined;
  /** Trace IDs. */
  traceIds?: Array<string> | null | undefined;
};

/** One log to record. Only `action` is required. */
export type LogInput = {
  /** The customer that will own this log. Default: the account that the call is for. */
  account?: AccountRef | null | undefined;
  /** What was done, such as user.role_update. */
  action: string;
  /** Who acted. */
  actor?: ActorInput | null | undefined;
  /** The account that acted, in the sender's scope. Default: the owner. */
  actorAccountId?: string | null | undefined;
  /** The AI call. */
  ai?: AiInput | null | undefined;
  /** The authorization check. */
  authorization?: AuthorizationInput | null | undefined;
  /** Payload: values before and after. */
  changes?: Array<FieldChangeInput> | null | undefined;
  /** Payload: any other structured data. */
  data?: unknown;
  /** How long it took. Default: calculated from endedAt. */
  durationMs?: number | null | undefined;
  /** When it ended. Default: calculated from durationMs. */
  endedAt?: string | number | null | undefined;
  /** A human-readable description of what went wrong. */
  errorMessage?: string | null | undefined;
  /** The event family, such as gateway.chat or workspace. */
  event?: string | null | undefined;
  /** Makes a retry safe. Unique in the account while the log is kept. */
  eventId?: string | null | undefined;
  /** The gateway that it passed through. */
  gatewayId?: string | null | undefined;
  /** The HTTP request. */
  http?: HttpInput | null | undefined;
  /** Payload: what the action was given. */
  inputPayload?: unknown;
  /** The client's IP address, or a host name. A port is dropped, and of a list the first is kept. */
  ipAddress?: string | null | undefined;
  /** Any kind except LOG_ACCESS. */
  kind?: LogKind;
  /** Additional JSON, up to 16 KiB. Filters can match it. */
  metadata?: unknown;
  /** When it happened. Default: now. */
  occurredAt?: string | number | null | undefined;
  /** An organization in your application. */
  organizationId?: string | null | undefined;
  /** Default: DENIED for a FORBID decision, a BLOCKED DLP action, or status 401 or 403. FAILURE for any other status from 400, or an error message. Otherwise SUCCESS. */
  outcome?: Outcome | null | undefined;
  /** A machine-readable result or error code. */
  outcomeCode?: string | null | undefined;
  /** Payload: the event's body. */
  payload?: unknown;
  /** A project in your application. */
  projectId?: string | null | undefined;
  /** Logs with the same request ID are related. Default: a generated ID. */
  requestId?: string | null | undefined;
  /** The ID of what was acted upon. */
  resourceId?: string | null | undefined;
  /** The type of what was acted upon. */
  resourceType?: string | null | undefined;
  /** True when a system started it. Default: false. */
  systemEvent?: boolean | null | undefined;
  /** The ID of the token that was used, never the token itself. */
  tokenId?: string | null | undefined;
  /** Logs with the same trace ID are related. */
  traceId?: string | null | undefined;
  /** The client's User-Agent. */
  userAgent?: string | null | undefined;
};

/** What a log records. */
export type LogKind =
  /** One chat, embedding, ingestion or tool call. */
  | 'AI'
  /** Something that a user or a service did in an application. */
  | 'AUDIT'
  /** A sensitive administrative action, in an application or in this service. */
  | 'INTERNAL_AUDIT'
  /** A read of logs in this service. Listed and streamed only when `kinds` names it. */
  | 'LOG_ACCESS'
  /** One HTTP request. */
  | 'REQUEST';

/** How logs are sorted. Logs without a value come last in both directions. */
export type LogOrder = {
  /** Which end comes first. */
  direction?: SortDirection;
  /** What to sort by. */
  field?: LogOrderField;
  /** How equal values are sorted, by account and sequence. Default: as `direction`. */
  tieBreak?: SortDirection | null | undefined;
};

/** What logs can be sorted by. Text sorts by code point. */
export type LogOrderField =
  /** The action. */
  | 'ACTION'
  /** The recorded actor's name, falling back to its handle and then to its external ID. */
  | 'ACTOR'
  /** What the AI call cost. */
  | 'COST'
  /** The authorization decision's name. */
  | 'DECISION'
  /** How long it took. */
  | 'DURATION'
  /** When it happened. */
  | 'OCCURRED_AT'
  /** The outcome's name. */
  | 'OUTCOME'
  /** When it was stored. */
  | 'RECORDED_AT'
  /** The type of resource. */
  | 'RESOURCE_TYPE';

/** Who wrote a log. */
export type LogOrigin =
  /** A caller with the permission logs:write. The log says whatever that caller chose. */
  | 'SENDER'
  /** auditgraph itself. Senders cannot create logs with this origin. */
  | 'SERVICE';

/** How an action ended. */
export type Outcome =
  /** It was refused before it ran. */
  | 'DENIED'
  /** It ran and failed. */
  | 'FAILURE'
  /** It ran and succeeded. */
  | 'SUCCESS';

/** What happened to one record. */
export type RecordStatus =
  /** A log with this eventId and different content is already stored. */
  | 'CONFLICT'
  /** The account has storage switched off. */
  | 'DISCARDED'
  /** A log with this eventId and this content is already stored. */
  | 'DUPLICATE'
  /** It is not valid. The message says why. */
  | 'REJECTED'
  /** It is committed. */
  | 'STORED';

/** Which end of a list comes first. */
export type SortDirection =
  /** Lowest first. */
  | 'ASC'
  /** Highest first. */
  | 'DESC';

export type LogFieldsFragment = { id: string, kind: LogKind, origin: LogOrigin, sequence: number, eventId: string | null, occurredAt: string, endedAt: string | null, recordedAt: string, durationMs: number | null, event: string | null, action: string, outcome: Outcome, outcomeCode: string | null, errorMessage: string | null, systemEvent: boolean, recordedByKeyId: string | null, resourceType: string | null, resourceId: string | null, requestId: string | null, traceId: string | null, organizationId: string | null, projectId: string | null, gatewayId: string | null, tokenId: string | null, ipAddress: string | null, userAgent: string | null, metadata: unknown, account: { id: string, name: string }, actorAccount: { id: string, name: string }, recordedActor: { type: ActorType, externalId: string, name: string | null, handle: string | null, role: string | null } | null, authorization: { decision: Decision, reason: string | null, durationMs: number | null } | null, http: { method: string | null, host: string | null, path: string | null, route: string | null, statusCode: number | null, responseBytes: number | null, apiVersion: string | null, referrer: string | null, idempotencyKey: string | null, requestBodyHash: string | null } | null, ai: { operation: string | null, provider: string | null, model: string | null, inputTokens: number | null, cachedInputTokens: number | null, cacheWriteTokens: number | null, outputTokens: number | null, cost: string | null, costSource: CostSource | null, timeToFirstTokenMs: number | null, toolsUsed: Array<string>, artifactId: string | null, usageDetails: { cacheWrite1hTokens: number | null, reasoningTokens: number | null, inputAudioTokens: number | null, outputAudioTokens: number | null, outputImageTokens: number | null, webSearches: number | null } | null, dlp: { action: DlpAction, patterns: Array<string> } | null } | null };

export type PayloadFieldsFragment = { inputPayload: unknown, payload: unknown, data: unknown, payloadsExpired: boolean, changes: Array<{ field: string, oldValue: unknown, newValue: unknown }> | null, http: { queryParams: unknown, requestBody: unknown, responseBody: unknown } | null, ai: { requestParameters: unknown, requestMessages: unknown, response: unknown } | null };

export type RecordLogsMutationVariables = Exact<{
  logs: Array<LogInput> | LogInput;
  accountId?: string | null | undefined;
}>;


export type RecordLogsMutation = { recordLogs: { storedCount: number, duplicateCount: number, rejectedCount: number, discardedCount: number, results: Array<{ status: RecordStatus, id: string | null, message: string | null }> } };

export type LogsQueryVariables = Exact<{
  filter?: LogFilter | null | undefined;
  orderBy?: LogOrder | null | undefined;
  first?: number | null | undefined;
  after?: string | null | undefined;
  last?: number | null | undefined;
  before?: string | null | undefined;
  offset?: number | null | undefined;
  payloads?: boolean;
}>;


export type LogsQuery = { logs: { totalCount: number, nodes: Array<{ id: string, kind: LogKind, origin: LogOrigin, sequence: number, eventId: string | null, occurredAt: string, endedAt: string | null, recordedAt: string, durationMs: number | null, event: string | null, action: string, outcome: Outcome, outcomeCode: string | null, errorMessage: string | null, systemEvent: boolean, recordedByKeyId: string | null, resourceType: string | null, resourceId: string | null, requestId: string | null, traceId: string | null, organizationId: string | null, projectId: string | null, gatewayId: string | null, tokenId: string | null, ipAddress: string | null, userAgent: string | null, metadata: unknown, account: { id: string, name: string }, actorAccount: { id: string, name: string }, recordedActor: { type: ActorType, externalId: string, name: string | null, handle: string | null, role: string | null } | null, authorization: { decision: Decision, reason: string | null, durationMs: number | null } | null, http: { method: string | null, host: string | null, path: string | null, route: string | null, statusCode: number | null, responseBytes: number | null, apiVersion: string | null, referrer: string | null, idempotencyKey: string | null, requestBodyHash: string | null } | null, ai: { operation: string | null, provider: string | null, model: string | null, inputTokens: number | null, cachedInputTokens: number | null, cacheWriteTokens: number | null, outputTokens: number | null, cost: string | null, costSource: CostSource | null, timeToFirstTokenMs: number | null, toolsUsed: Array<string>, artifactId: string | null, usageDetails: { cacheWrite1hTokens: number | null, reasoningTokens: number | null, inputAudioTokens: number | null, outputAudioTokens: number | null, outputImageTokens: number | null, webSearches: number | null } | null, dlp: { action: DlpAction, patterns: Array<string> } | null } | null } & { inputPayload?: unknown, payload?: unknown, data?: unknown, payloadsExpired?: boolean, changes?: Array<{ field: string, oldValue: unknown, newValue: unknown }> | null, http?: { queryParams: unknown, requestBody: unknown, responseBody: unknown } | null, ai?: { requestParameters: unknown, requestMessages: unknown, response: unknown } | null }>, pageInfo: { hasNextPage: boolean, hasPreviousPage: boolean, startCursor: string | null, endCursor: string | null } } };

export type ListLogsQueryVariables = Exact<{
  filter?: LogFilter | null | undefined;
  orderBy?: LogOrder | null | undefined;
  first: number;
  after?: string | null | undefined;
  payloads: boolean;
}>;


export type ListLogsQuery = { logs: { nodes: Array<{ id: string, kind: LogKind, origin: LogOrigin, sequence: number, eventId: string | null, occurredAt: string, endedAt: string | null, recordedAt: string, durationMs: number | null, event: string | null, action: string, outcome: Outcome, outcomeCode: string | null, errorMessage: string | null, systemEvent: boolean, recordedByKeyId: string | null, resourceType: string | null, resourceId: string | null, requestId: string | null, traceId: string | null, organizationId: string | null, projectId: string | null, gatewayId: string | null, tokenId: string | null, ipAddress: string | null, userAgent: string | null, metadata: unknown, account: { id: string, name: string }, actorAccount: { id: string, name: string }, recordedActor: { type: ActorType, externalId: string, name: string | null, handle: string | null, role: string | null } | null, authorization: { decision: Decision, reason: string | null, durationMs: number | null } | null, http: { method: string | null, host: string | null, path: string | null, route: string | null, statusCode: number | null, responseBytes: number | null, apiVersion: string | null, referrer: string | null, idempotencyKey: string | null, requestBodyHash: string | null } | null, ai: { operation: string | null, provider: string | null, model: string | null, inputTokens: number | null, cachedInputTokens: number | null, cacheWriteTokens: number | null, outputTokens: number | null, cost: string | null, costSource: CostSource | null, timeToFirstTokenMs: number | null, toolsUsed: Array<string>, artifactId: string | null, usageDetails: { cacheWrite1hTokens: number | null, reasoningTokens: number | null, inputAudioTokens: number | null, outputAudioTokens: number | null, outputImageTokens: number | null, webSearches: number | null } | null, dlp: { action: DlpAction, patterns: Array<string> } | null } | null } & { inputPayload?: unknown, payload?: unknown, data?: unknown, payloadsExpired?: boolean, changes?: Array<{ field: string, oldValue: unknown, newValue: unknown }> | null, http?: { queryParams: unknown, requestBody: unknown, responseBody: unknown } | null, ai?: { requestParameters: unknown, requestMessages: unknown, response: unknown } | null }>, pageInfo: { hasNextPage: boolean, endCursor: string | null } } };

export type EventCursorQueryVariables = Exact<{ [key: string]: never; }>;


export type EventCursorQuery = { eventCursor: string };

export type TailSubscriptionVariables = Exact<{
  filter?: LogFilter | null | undefined;
  after?: string | null | undefined;
}>;


export type TailSubscription = { logCreated: { cursor: string, node: { id: string, kind: LogKind, origin: LogOrigin, sequence: number, eventId: string | null, occurredAt: string, endedAt: string | null, recordedAt: string, durationMs: number | null, event: string | null, action: string, outcome: Outcome, outcomeCode: string | null, errorMessage: string | null, systemEvent: boolean, recordedByKeyId: string | null, resourceType: string | null, resourceId: string | null, requestId: string | null, traceId: string | null, organizationId: string | null, projectId: string | null, gatewayId: string | null, tokenId: string | null, ipAddress: string | null, userAgent: string | null, metadata: unknown, account: { id: string, name: string }, actorAccount: { id: string, name: string }, recordedActor: { type: ActorType, externalId: string, name: string | null, handle: string | null, role: string | null } | null, authorization: { decision: Decision, reason: string | null, durationMs: number | null } | null, http: { method: string | null, host: string | null, path: string | null, route: string | null, statusCode: number | null, responseBytes: number | null, apiVersion: string | null, referrer: string | null, idempotencyKey: string | null, requestBodyHash: string | null } | null, ai: { operation: string | null, provider: string | null, model: string | null, inputTokens: number | null, cachedInputTokens: number | null, cacheWriteTokens: number | null, outputTokens: number | null, cost: string | null, costSource: CostSource | null, timeToFirstTokenMs: number | null, toolsUsed: Array<string>, artifactId: string | null, usageDetails: { cacheWrite1hTokens: number | null, reasoningTokens: number | null, inputAudioTokens: number | null, outputAudioTokens: number | null, outputImageTokens: number | null, webSearches: number | null } | null, dlp: { action: DlpAction, patterns: Array<string> } | null } | null } } };

export type CreateSessionMutationVariables = Exact<{
  input: CreateSessionInput;
}>;


export type CreateSessionMutation = { createSession: { token: string, expiresAt: string, url: string } };
