// The columns of a breakdown, and the order of its rows.
import {
  formatBytes,
  formatCompact,
  formatCost,
  formatCount,
  formatEstimatedDuration,
  formatPercent,
} from '../display/format.js';
import type { BreakdownKind } from './grouping.js';
import type { Comparison, Figures, Row } from './rows.js';

export interface Measure {
  /** Its value in the URL's `sort`, and its heading in a CSV file. */
  name: string;
  label: string;
  /** Returns undefined if the value is unknown, or if the group has none. */
  of: (figures: Figures) => number | undefined;
  format: (value: number) => string;
  /** Formats the size of a change. If it is left out, the measure is not compared with the period before. */
  formatChange?: (size: number) => string;
  /** Whether a rise is bad news, and a fall good news. By default neither is. */
  isLowerBetter?: boolean;
}

export const COST: Measure = {
  name: 'cost',
  label: 'Cost',
  // Unpriced calls are not free, so they never count as $0.00.
  of: ({ cost, count, unpricedCount }) => (count > 0 && unpricedCount === count ? undefined : Number(cost)),
  format: formatCost,
  formatChange: formatCost,
};

const counted = (label: string): Measure => ({
  name: 'count',
  label,
  of: ({ count }) => count,
  format: formatCount,
  formatChange: formatCount,
});

const P95: Measure = {
  name: 'durationP95Ms',
  label: 'p95',
  of: ({ durationP95Ms }) => durationP95Ms ?? undefined,
  format: formatEstimatedDuration,
  formatChange: formatEstimatedDuration,
  isLowerBetter: true,
};

const FAILURE_RATE: Measure = {
  name: 'failureRate',
  label: 'Failure rate',
  of: ({ failureCount, count }) => (count > 0 ? failureCount / count : undefined),
  format: formatPercent,
  formatChange: (size) => formatPercent(size).replace('%', ' pts'),
  isLowerBetter: true,
};

type Sum = 'failureCount' | 'deniedCount' | 'actorCount' | 'inputTokens' | 'outputTokens' | 'responseBytes';

function uncompared(name: Sum, label: string, format = formatCount): Measure {
  return { name, label, of: (figures) => figures[name], format };
}

export const ACTORS = uncompared('actorCount', 'Actors');
const OUTCOMES = [uncompared('failureCount', 'Failed'), uncompared('deniedCount', 'Denied')];
const TOKENS = [
  uncompared('inputTokens', 'Tokens in', formatCompact),
  uncompared('outputTokens', 'Tokens out', formatCompact),
];

/** The first measure of each kind is its default order. */
export const MEASURES: Record<BreakdownKind, Measure[]> = {
  AI: [COST, counted('Calls'), ACTORS, ...TOKENS, P95, FAILURE_RATE, ...OUTCOMES],
  REQUEST: [
    ...[counted('Requests'), ACTORS, P95, FAILURE_RATE, ...OUTCOMES],
    uncompared('responseBytes', 'Served', formatBytes),
  ],
};

/** A measure in the chosen period, or its change against the period before. */
export interface Column {
  name: string;
  measure: Measure;
  isChange: boolean;
}

export function columnsOf(kind: BreakdownKind, isCompared: boolean): Column[] {
  return MEASURES[kind].flatMap((measure) => [
    { name: measure.name, measure, isChange: false },
    ...(isCompared && measure.formatChange ? [{ name: `${measure.name}Change`, measure, isChange: true }] : []),
  ]);
}

export function valueOf({ measure, isChange }: Column, { current, earlier }: Comparison): number | undefined {
  const value = current && measure.of(current);
  if (!isChange || value === undefined) return value;
  const before = earlier && measure.of(earlier);
  return before === undefined ? undefined : value - before;
}

/** Rows without a value come last in either direction, and of two that tie, the one with more logs comes first. */
export function sortRows(rows: Row[], column: Column, isAscending: boolean): Row[] {
  const countOf = ({ current }: Row): number => current?.count ?? 0;
  // The second sort is stable, so it keeps the order of the first among ties.
  return rows
    .toSorted((a, b) => countOf(b) - countOf(a))
    .map((row) => ({ row, value: valueOf(column, row) }))
    .sort(({ value: a }, { value: b }) => {
      if (a === undefined || b === undefined) return Number(a === undefined) - Number(b === undefined);
      return isAscending ? a - b : b - a;
    })
    .map(({ row }) => row);
}
