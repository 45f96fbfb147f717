// Joins the groups of a period with those of the period before.
import type { BreakdownQuery, FiguresFragment } from '../generated/operations.js';
import { type Group, type Grouping, identityOf } from './grouping.js';

/** The most rows that `logStats` returns. */
export const MAX_GROUPS = 10_000;

/** The earlier period has only the figures that are compared, and the count of actors arrives after the others. */
export type Figures = Pick<FiguresFragment, 'count' | 'failureCount' | 'durationP95Ms'> &
  Partial<FiguresFragment> & { actorCount?: number };

export interface Comparison {
  /** Undefined if the figures are unknown, because the period has more groups than were loaded. */
  current: Figures | undefined;
  /** Also undefined if there is no period to compare with. */
  earlier: Figures | undefined;
}

export interface Row extends Comparison, Group {
  identity: string;
}

export interface Table {
  total: Comparison;
  rows: Row[];
  /** Whether either period has more groups than were loaded. */
  isCut: boolean;
}

const NO_LOGS: Figures = {
  ...{ count: 0, failureCount: 0, deniedCount: 0, durationP95Ms: null, actorCount: 0 },
  ...{ cost: '0', unpricedCount: 0, inputTokens: 0, outputTokens: 0, responseBytes: 0 },
};

function isCut(by: Grouping['by'], groups: Figures[] = [], total: Figures[] = []): boolean {
  if (groups.length < MAX_GROUPS) return false;
  // A log can have several tools or none, so their counts do not add up to the total.
  return by === 'TOOL' || groups.reduce((sum, { count }) => sum + count, 0) < (total[0]?.count ?? 0);
}

export function tableOf(by: Grouping['by'], { total, groups, earlierTotal, earlierGroups }: BreakdownQuery): Table {
  const [currentIsCut, earlierIsCut] = [isCut(by, groups, total), isCut(by, earlierGroups, earlierTotal)];
  const absent: Comparison = {
    current: currentIsCut ? undefined : NO_LOGS,
    earlier: earlierIsCut || !earlierGroups ? undefined : NO_LOGS,
  };
  const rows = new Map<string, Row>();
  function rowOf({ keys, labels }: Group): Row {
    const identity = identityOf(by, keys);
    const row = rows.get(identity) ?? { identity, keys, labels, ...absent };
    rows.set(identity, row);
    return row;
  }
  for (const group of groups) rowOf(group).current = group;
  for (const group of earlierGroups ?? []) rowOf(group).earlier = group;
  return {
    total: { current: total[0], earlier: earlierTotal?.[0] },
    rows: [...rows.values()],
    isCut: currentIsCut || earlierIsCut,
  };
}

/** Adds the counts of distinct actors. */
export function withActors(table: Table, total: number, countOf: (row: Row) => number | undefined): Table {
  const counted = <Item extends Comparison>(item: Item, actorCount: number | undefined): Item =>
    item.current?.count ? { ...item, current: { ...item.current, actorCount } } : item;
  return { ...table, total: counted(table.total, total), rows: table.rows.map((row) => counted(row, countOf(row))) };
}
