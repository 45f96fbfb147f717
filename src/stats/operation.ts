// The logStats query as the command and the MCP tool send it. It has only the measures that were asked for, because each
// one costs time.
import type { LogMeasure, LogStats } from './types.js';

export type MeasureField = Exclude<keyof LogStats, 'bucket' | 'keys' | 'labels'>;

export const MEASURE_FIELDS = [
  ...['count', 'failureCount', 'deniedCount', 'actorCount', 'cost', 'unpricedCount', 'inputTokens'],
  ...['cachedInputTokens', 'outputTokens', 'responseBytes', 'durationP50Ms', 'durationP95Ms', 'durationP99Ms'],
  ...['firstOccurredAt', 'lastOccurredAt'],
] as [MeasureField, ...MeasureField[]];

/** The measures that rows can be sorted by. */
export const SORTABLE = {
  count: 'COUNT',
  failureCount: 'FAILURE_COUNT',
  deniedCount: 'DENIED_COUNT',
  actorCount: 'ACTOR_COUNT',
  cost: 'COST',
  inputTokens: 'INPUT_TOKENS',
  outputTokens: 'OUTPUT_TOKENS',
  responseBytes: 'RESPONSE_BYTES',
  durationP95Ms: 'DURATION_P95',
} as const satisfies Partial<Record<MeasureField, LogMeasure>>;
export type SortField = keyof typeof SORTABLE;

/** The measures to show. A cost never comes without the number of calls that it leaves out. */
export function measuresFor(
  sort: SortField,
  chosen: readonly MeasureField[] = ['count', 'failureCount'],
): MeasureField[] {
  return [
    ...new Set([...chosen, sort].flatMap((it): MeasureField[] => (it === 'cost' ? [it, 'unpricedCount'] : [it]))),
  ];
}

export function statsOperation(measures: readonly MeasureField[]): string {
  return `query Stats($filter: LogFilter, $groupBy: [LogDimension!], $groupByMetadata: [String!], $interval: Interval,
    $timeZone: String, $top: Int, $topBy: LogMeasure, $approximate: Boolean) {
    logStats(filter: $filter, groupBy: $groupBy, groupByMetadata: $groupByMetadata, interval: $interval,
      timeZone: $timeZone, top: $top, topBy: $topBy, approximate: $approximate) { bucket keys labels ${measures.join(' ')} }
  }`;
}
