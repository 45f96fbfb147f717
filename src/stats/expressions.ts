// The SQL of each dimension and measure. A name in double quotes is a property of a log, or a total of the rollups. A
// query reads only those that it names.
import type { Total } from '../rollups/totals.js';
import type { LogDimension, LogMeasure, LogStats } from './types.js';

export type Measure = Exclude<keyof LogStats, 'bucket' | 'keys' | 'labels'>;

/** Null for a log without an actor. */
export const ACTOR_KEY = `CAST("actorAccountId" AS text) || ':' || "actorType" || ':' || "actorExternalId"`;

export const DIMENSIONS: Record<LogDimension, string> = {
  KIND: '"kind"',
  EVENT: '"event"',
  ACTION: '"action"',
  OUTCOME: '"outcome"',
  OUTCOME_CODE: '"outcomeCode"',
  ACCOUNT: '"accountId"',
  ACTOR: '"actorExternalId"',
  RESOURCE_TYPE: '"resourceType"',
  IP_ADDRESS: '"ipAddress"',
  METHOD: '"httpMethod"',
  ROUTE: '"routeKey"',
  STATUS_CODE: '"httpStatusCode"',
  STATUS_CLASS: '"httpStatusCode" / 100',
  PROJECT: '"projectId"',
  GATEWAY: '"gatewayId"',
  TOKEN: '"tokenId"',
  PROVIDER: '"aiProvider"',
  MODEL: '"aiModel"',
  TOOL: '"tool"',
  DLP_ACTION: '"dlpAction"',
  ACTOR_ID: ACTOR_KEY,
  ACTOR_ROLE: '"actorRole"',
  AI_OPERATION: '"aiOperation"',
  DECISION: '"authorizationDecision"',
  HOST: '"httpHost"',
  ORGANIZATION: '"organizationId"',
  RESOURCE_ID: '"resourceId"',
  USER_AGENT: '"userAgent"',
};

export interface MeasureSql {
  onLogs: string;
  /** If this is left out, the rollups cannot give the measure exactly. */
  onRollups?: string;
  /** The total of the rollups that `onRollups` reads. */
  total?: Total;
  /** Set for a percentile, which the rollups can give approximately. */
  fraction?: number;
  /** Whether the measure of a whole range is the sum of its buckets' measures. */
  isAdditive?: boolean;
}

function added(total: Total, onLogs = `coalesce(sum("${total}"), 0)`): MeasureSql {
  return { onLogs, onRollups: `coalesce(sum("${total}"), 0)`, total, isAdditive: true };
}

function percentile(fraction: number): MeasureSql {
  return { onLogs: `percentile_cont(${fraction}) WITHIN GROUP (ORDER BY "durationMs")`, fraction };
}

const DISTINCT_ACTORS = `count(DISTINCT ${ACTOR_KEY})`;

export const MEASURES: Record<Measure, MeasureSql> = {
  count: { onLogs: 'count(*)', onRollups: 'coalesce(sum(count), 0)', isAdditive: true },
  failureCount: added('failures', `count(*) FILTER (WHERE "outcome" = 'FAILURE')`),
  deniedCount: added('denials', `count(*) FILTER (WHERE "outcome" = 'DENIED')`),
  actorCount: { onLogs: DISTINCT_ACTORS, onRollups: DISTINCT_ACTORS },
  // Rollups hold only what a purge can subtract, and a minimum or a maximum is not such a value.
  firstOccurredAt: { onLogs: 'min("occurredAt")' },
  lastOccurredAt: { onLogs: 'max("occurredAt")' },
  responseBytes: added('httpResponseBytes'),
  inputTokens: added('aiInputTokens'),
  cachedInputTokens: added('aiCachedInputTokens'),
  outputTokens: added('aiOutputTokens'),
  cost: added('aiCost'),
  unpricedCount: added('unpriced', `count(*) FILTER (WHERE "kind" = 'AI' AND "aiCost" IS NULL)`),
  durationP50Ms: percentile(0.5),
  durationP95Ms: percentile(0.95),
  durationP99Ms: percentile(0.99),
};

export const RANKED_BY: Record<LogMeasure, Measure> = {
  COUNT: 'count',
  FAILURE_COUNT: 'failureCount',
  DENIED_COUNT: 'deniedCount',
  ACTOR_COUNT: 'actorCount',
  COST: 'cost',
  INPUT_TOKENS: 'inputTokens',
  OUTPUT_TOKENS: 'outputTokens',
  RESPONSE_BYTES: 'responseBytes',
  DURATION_P95: 'durationP95Ms',
};

/** The distinct names in double quotes. */
export function namesIn(sql: string): string[] {
  return [...new Set(Array.from(sql.matchAll(/"(\w+)"/g), ([, name = '']) => name))];
}
