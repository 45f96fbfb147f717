import type { LogFilter, Outcome } from '../client/generated/types.js';

/** The lengths of the ranges that end now, in days. */
export const RANGES = { lastDay: 1, lastWeek: 7, lastMonth: 30, lastQuarter: 90 };

export interface Choice {
  id: string;
  name: string;
  hint?: string;
}

/** What the reader has chosen in the filters. */
export interface Selection {
  search?: string;
  range?: keyof typeof RANGES | 'customRange';
  /** The first and last day of a custom range, as date inputs give them. */
  from?: string;
  to?: string;
  actor?: Choice;
  action?: Choice;
  outcome?: Outcome;
}

/** Returns a time of that day in the browser's zone, or undefined if the day is incomplete. */
function instantOf(day: string | undefined, time: string): string | undefined {
  return day && /^\d{4}-/.test(day) ? new Date(`${day}T${time}`).toISOString() : undefined;
}

function timesOf({ range, from, to }: Selection): Pick<LogFilter, 'from' | 'to'> {
  if (range === undefined) return {};
  if (range !== 'customRange') return { from: new Date(Date.now() - RANGES[range] * 86_400_000).toISOString() };
  // The API's times have microseconds, and its ranges include their end.
  return { from: instantOf(from, '00:00'), to: instantOf(to, '23:59:59.999')?.replace('Z', '999Z') };
}

export function filterOf(selection: Selection): LogFilter {
  const { search, actor, action, outcome } = selection;
  return {
    ...timesOf(selection),
    search: search?.trim() || undefined,
    actorIds: actor && [actor.id],
    actions: action && [action.id],
    outcomes: outcome && [outcome],
  };
}

export const isFiltered = (selection: Selection): boolean => Object.values(selection).some(Boolean);
