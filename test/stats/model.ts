// A plain in-memory model of logStats, written from the API's descriptions.
import { expect } from '@jest/globals';
import Big from 'big.js';

export const MEASURES =
  `count failureCount deniedCount actorCount firstOccurredAt lastOccurredAt responseBytes inputTokens
  cachedInputTokens outputTokens cost unpricedCount durationP50Ms durationP95Ms durationP99Ms`.split(/\s+/);

export const RANKED_BY = {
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

export const statsQuery = (fields) => `query (
  $filter: LogFilter, $groupBy: [LogDimension!], $groupByMetadata: [String!], $interval: Interval, $timeZone: String,
  $top: Int, $topBy: LogMeasure, $approximate: Boolean
) {
  logStats(
    filter: $filter, groupBy: $groupBy, groupByMetadata: $groupByMetadata, interval: $interval, timeZone: $timeZone,
    top: $top, topBy: $topBy, approximate: $approximate
  ) { bucket keys ${fields.join(' ')} }
}`;

const shape = (route) => route?.replace(/\{\w+\}|:\w+/g, '*');
export const KEYS = {
  KIND: (log) => log.kind,
  EVENT: (log) => log.event,
  ACTION: (log) => log.action,
  OUTCOME: (log) => log.outcome,
  OUTCOME_CODE: (log) => log.outcomeCode,
  ACCOUNT: (log) => log.account.id,
  ACTOR: (log) => log.recordedActor?.externalId,
  RESOURCE_TYPE: (log) => log.resourceType,
  IP_ADDRESS: (log) => log.ipAddress,
  METHOD: (log) => log.http?.method,
  ROUTE: (log) => shape(log.http?.route),
  STATUS_CODE: (log) => log.http?.statusCode?.toString(),
  STATUS_CLASS: (log) => log.http?.statusCode?.toString()[0],
  PROJECT: (log) => log.projectId,
  GATEWAY: (log) => log.gatewayId,
  TOKEN: (log) => log.tokenId,
  PROVIDER: (log) => log.ai?.provider,
  MODEL: (log) => log.ai?.model,
  TOOL: (log) => [...new Set(log.ai?.toolsUsed)],
  DLP_ACTION: (log) => log.ai?.dlp?.action,
  ACTOR_ID: (log) => log.actor?.id,
  ACTOR_ROLE: (log) => log.recordedActor?.role,
  AI_OPERATION: (log) => log.ai?.operation,
  DECISION: (log) => log.authorization?.decision,
  HOST: (log) => log.http?.host,
  ORGANIZATION: (log) => log.organizationId,
  RESOURCE_ID: (log) => log.resourceId,
  USER_AGENT: (log) => log.userAgent,
};

const clocks = new Map();
/** Returns the wall-clock time in a zone, expressed as if it were UTC. */
function wallClock(time, timeZone) {
  if (!clocks.has(timeZone))
    clocks.set(timeZone, new Intl.DateTimeFormat('sv', { timeZone, dateStyle: 'short', timeStyle: 'medium' }));
  return new Date(`${clocks.get(timeZone).format(time).replace(' ', 'T')}Z`);
}

const instantOf = (time) => new Date(time).toISOString().replace('Z', '000Z');

function bucketOf(occurredAt, interval, timeZone) {
  const time = Math.floor(Date.parse(occurredAt) / 1000) * 1000;
  const local = wallClock(time, timeZone);
  const start = new Date(local);
  start.setUTCSeconds(0);
  if (interval !== 'MINUTE') start.setUTCMinutes(0);
  if (interval !== 'MINUTE' && interval !== 'HOUR') start.setUTCHours(0);
  if (interval === 'WEEK') start.setUTCDate(start.getUTCDate() - ((start.getUTCDay() + 6) % 7));
  if (interval === 'MONTH') start.setUTCDate(1);
  const guess = time - (local - start);
  if (interval === 'MINUTE' || interval === 'HOUR') return instantOf(guess);
  // The UTC offset may have been different at midnight. If midnight came twice, the second one counts.
  const candidates = [guess + 3_600_000, guess + 1_800_000, guess, guess - 1_800_000, guess - 3_600_000];
  return instantOf(candidates.find((it) => +wallClock(it, timeZone) === +start));
}

function percentile(sorted, fraction) {
  if (sorted.length === 0) return null;
  const rank = (sorted.length - 1) * fraction;
  const [low, high] = [sorted[Math.floor(rank)], sorted[Math.ceil(rank)]];
  return low + (high - low) * (rank % 1);
}

function totals(logs) {
  const sum = (value) => logs.reduce((total, log) => total + Number(value(log) ?? 0), 0);
  const durations = logs.flatMap((log) => log.durationMs ?? []).sort((a, b) => a - b);
  const times = logs.map((log) => log.occurredAt).sort();
  return {
    count: logs.length,
    failureCount: sum((log) => log.outcome === 'FAILURE'),
    deniedCount: sum((log) => log.outcome === 'DENIED'),
    actorCount: new Set(logs.flatMap((log) => log.actor?.id ?? [])).size,
    firstOccurredAt: times[0] ?? null,
    lastOccurredAt: times.at(-1) ?? null,
    responseBytes: sum((log) => log.http?.responseBytes),
    inputTokens: sum((log) => log.ai?.inputTokens),
    cachedInputTokens: sum((log) => log.ai?.cachedInputTokens),
    outputTokens: sum((log) => log.ai?.outputTokens),
    cost: logs.reduce((total, log) => total.plus(log.ai?.cost ?? 0), new Big(0)).toFixed(),
    unpricedCount: sum((log) => log.kind === 'AI' && log.ai?.cost == null),
    durationP50Ms: percentile(durations, 0.5),
    durationP95Ms: percentile(durations, 0.95),
    durationP99Ms: percentile(durations, 0.99),
  };
}

/** The totals of each bucket and group, by the text that `keyOf` gives for its row. */
export function modelRows(logs, { groupBy = [], groupByMetadata = [], interval, timeZone }) {
  const keys = [
    ...groupBy.map((it) => KEYS[it]),
    ...groupByMetadata.map((it) => (log) => log.metadata?.[it]?.toString()),
  ];
  const groups = new Map(keys.length === 0 && !interval ? [['[null]', []]] : []);
  for (const log of logs) {
    let rows = [[interval ? bucketOf(log.occurredAt, interval, timeZone) : null]];
    for (const valueOf of keys) rows = rows.flatMap((row) => [valueOf(log) ?? null].flat().map((key) => [...row, key]));
    for (const key of rows.map((row) => JSON.stringify(row)))
      (groups.get(key) ?? groups.set(key, []).get(key)).push(log);
  }
  return Object.fromEntries([...groups].map(([key, members]) => [key, totals(members)]));
}

const withinOnePercent = (wanted) => ({
  $$typeof: Symbol.for('jest.asymmetricMatcher'),
  asymmetricMatch: (value) => typeof value === 'number' && Math.abs(value - wanted) <= wanted / 100,
  toAsymmetricMatcher: () => `${wanted} ± 1%`,
});

/** The model's rows as matchers for these measures. */
export function expectedRows(logs, request, measures = MEASURES) {
  const near = (value) => (request.approximate ? withinOnePercent(value) : expect.closeTo(value, 4));
  const matcherOf = (name, value) => (name.startsWith('duration') && value !== null ? near(value) : value);
  return Object.fromEntries(
    Object.entries(modelRows(logs, request)).map(([key, row]) => [
      key,
      Object.fromEntries(measures.map((name) => [name, matcherOf(name, row[name])])),
    ]),
  );
}

export const keyOf = ({ bucket, keys }, groupBy) =>
  JSON.stringify([bucket, ...keys.map((key, at) => (groupBy[at] === 'ROUTE' ? (shape(key) ?? null) : key))]);
