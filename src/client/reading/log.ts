import type { LogFieldsFragment, LogFilter, LogOrder, PayloadFieldsFragment } from '../generated/types.js';
import type { Connection } from './connection.js';

/** Makes each field that can be null optional instead. */
type Sparse<Fields> = Fields extends readonly unknown[]
  ? Fields
  : Fields extends object
    ? { [Name in keyof Fields as null extends Fields[Name] ? never : Name]: Sparse<Fields[Name]> } & {
        [Name in keyof Fields as null extends Fields[Name] ? Name : never]?: Sparse<Exclude<Fields[Name], null>>;
      }
    : Fields;

type Payloads = Sparse<PayloadFieldsFragment>;
type Fields = Sparse<Omit<LogFieldsFragment, 'account' | 'actorAccount'>>;

/** A stored log. A field without a value is left out, and payloads are there only if they were asked for. */
export interface Log extends Omit<Fields, 'http' | 'ai'>, Partial<Omit<Payloads, 'http' | 'ai'>> {
  http?: Fields['http'] & Payloads['http'];
  ai?: Fields['ai'] & Payloads['ai'];
  accountId: string;
  actorAccountId: string;
  /** The application's own ID for the customer that owns the log. */
  accountExternalId?: string;
}

// A test checks that these are the fields that a subscription delivers.
const FIELDS = `id kind origin sequence eventId occurredAt endedAt recordedAt durationMs event action outcome outcomeCode
  errorMessage systemEvent recordedByKeyId resourceType resourceId requestId traceId organizationId projectId gatewayId
  tokenId ipAddress userAgent metadata account { id } actorAccount { id }
  recordedActor { type externalId name handle role } authorization { decision reason durationMs }
  http { method host path route statusCode responseBytes apiVersion referrer idempotencyKey requestBodyHash }
  ai {
    operation provider model inputTokens cachedInputTokens cacheWriteTokens outputTokens cost costSource
    timeToFirstTokenMs toolsUsed artifactId dlp { action patterns }
    usageDetails { cacheWrite1hTokens reasoningTokens inputAudioTokens outputAudioTokens outputImageTokens webSearches }
  }`;
const PAYLOADS = `inputPayload payload data payloadsExpired changes { field oldValue newValue }
  http { queryParams requestBody responseBody } ai { requestParameters requestMessages response }`;
const GROUPS = ['recordedActor', 'authorization', 'http', 'ai', 'dlp', 'usageDetails'];

/** Drops a log's null fields. The sender's own JSON, such as the metadata, keeps its nulls. */
function withoutNulls(fields: object): Record<string, unknown> {
  const present = Object.entries(fields as Record<string, unknown>).filter(([, value]) => value != null);
  return Object.fromEntries(
    present.map(([name, value]) => [name, GROUPS.includes(name) ? withoutNulls(value as object) : value]),
  );
}

type LogNode = Record<'account' | 'actorAccount', { id: string }>;

/** Converts a log as GraphQL returns it. */
export function toLog({ account, actorAccount, ...fields }: LogNode): Log {
  return { ...withoutNulls(fields), accountId: account.id, actorAccountId: actorAccount.id } as Log;
}

export interface PageRequest {
  filter?: LogFilter | undefined;
  orderBy?: LogOrder | undefined;
  payloads?: boolean | undefined;
  first: number;
  after?: string | undefined;
}

export interface Page {
  logs: Log[];
  /** The cursor for the next page, if there is one. */
  next: string | undefined;
}

interface PageData {
  logs: { nodes: LogNode[]; pageInfo: { hasNextPage: boolean; endCursor: string } };
}

export async function readPage(connection: Connection, request: PageRequest, signal?: AbortSignal): Promise<Page> {
  const { payloads, ...variables } = request;
  const query = `query Logs($filter: LogFilter, $orderBy: LogOrder, $first: Int, $after: String) {
    logs(filter: $filter, orderBy: $orderBy, first: $first, after: $after) {
      nodes { ${FIELDS} ${payloads ? PAYLOADS : ''} }
      pageInfo { hasNextPage endCursor }
    }
  }`;
  const { nodes, pageInfo } = (await connection.query<PageData>(query, variables, signal)).logs;
  return { logs: nodes.map(toLog), next: pageInfo.hasNextPage ? pageInfo.endCursor : undefined };
}
