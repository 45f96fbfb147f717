// Which logs count towards a rule.
import { onlyRow, type Sql } from '../database/database.js';
import { SET_ASIDE_ACTION } from '../destinations/health.js';
import type { Rights, Scope } from '../directory/caller.js';
import { type LogView, searchableView, viewOf } from '../logs/view.js';
import { DIMENSIONS } from '../stats/expressions.js';
import type { Interval } from '../stats/types.js';
import { addMilliseconds, type Instant } from '../values/time.js';
import type { Cause, Span } from './alert.js';
import type { Condition } from './rule.js';

const DAY_MS = 86_400_000;
// The index on recordedAt finds the logs of a window up to this long faster than the filter index does.
const SHORT_WINDOW_SECONDS = 3600;

/** These follow from alerts, so a rule that counted them could keep itself or another rule firing for ever. */
const CAUSED_BY_ALERTS = ['alert.fire', 'alert.resolve', 'alert.cap', SET_ASIDE_ACTION];

/** All the logs that a rule counts, at any time. */
export function countedView(sql: Sql, rights: Rights, scope: Scope, condition: Condition): LogView {
  const view = searchableView(sql.statements, viewOf(rights, scope, condition.filter));
  const { conditions } = view;
  const { measure, comparison } = condition;
  // They add nothing to the other measures, and without this condition a budget can be read from the rollups.
  const couldCount = measure === 'COUNT' || measure === 'FAILURE_COUNT' || comparison === 'BELOW';
  if (couldCount && view.kinds.includes('INTERNAL_AUDIT')) {
    conditions.add(`NOT (log.recordedByKeyId IS NULL AND ${conditions.oneOf('action', CAUSED_BY_ALERTS)})`);
  }
  return view;
}

export function addOccurredBound({ conditions }: LogView, side: 'from' | 'to', time: Instant): void {
  const condition = `log.occurredAt ${side === 'from' ? '>=' : '<='} ${conditions.bind(time)}`;
  conditions.add(condition);
  conditions.times.sql.push(condition);
  conditions.times[side] = time;
}

/** Narrows a view to the logs that were recorded since a time, which is recent, so the index on recordedAt is the fastest. */
export function recordedSince(view: LogView, from: Instant): LogView {
  const conditions = view.conditions.copy('since');
  conditions.add(`log.recordedAt >= ${conditions.bind(from)}`);
  conditions.lookup = { terms: [], conditions: [], hasPrefix: false };
  return { ...view, conditions };
}

/** Narrows a view to the logs of one window, by recordedAt, or of one period, by occurredAt. */
export function within(view: LogView, { windowSeconds }: Condition, { from, to }: Span): LogView {
  const narrowed = { ...view, conditions: view.conditions.copy('span') };
  const { conditions } = narrowed;
  if (windowSeconds === null) {
    addOccurredBound(narrowed, 'from', from);
    addOccurredBound(narrowed, 'to', addMilliseconds(to, -0.001));
    return narrowed;
  }
  conditions.add(`log.recordedAt >= ${conditions.bind(from)} AND log.recordedAt < ${conditions.bind(to)}`);
  conditions.add("log.occurredAt >= log.recordedAt - interval '24 hours'");
  if (windowSeconds <= SHORT_WINDOW_SECONDS) conditions.lookup = { terms: [], conditions: [], hasPrefix: false };
  else addOccurredBound(narrowed, 'from', addMilliseconds(from, -DAY_MS));
  return narrowed;
}

/** SQL for the start and the end of the calendar period around a time, as logStats has it. */
export function periodSql(period: Interval, time: string, zone: string): Record<keyof Span, string> {
  const unit = period.toLowerCase();
  const from = `date_trunc('${unit}', ${time}, ${zone})`;
  // Days and longer periods differ in length where the clocks change.
  const byCalendar = `((date_trunc('${unit}', ${time} AT TIME ZONE ${zone}) + interval '1 ${unit}') AT TIME ZONE ${zone})`;
  return { from, to: period === 'MINUTE' || period === 'HOUR' ? `(${from} + interval '1 ${unit}')` : byCalendar };
}

/** The window that ends at a time, or the period around it. */
export async function spanAt(sql: Sql, { windowSeconds, period, timeZone }: Condition, time: Instant): Promise<Span> {
  if (period === null) return { from: addMilliseconds(time, -1000 * (windowSeconds ?? 0)), to: time };
  const { from, to } = periodSql(period, 'CAST($1 AS timestamptz)', 'CAST($2 AS text)');
  return onlyRow<Span>(sql, { text: `SELECT ${from} AS "from", ${to} AS "to"`, values: [time, timeZone] });
}

/** Narrows a rule's view to the logs that made one alert fire. */
export function behindAlert(view: LogView, cause: Cause, firedAt: Instant): LogView {
  const narrowed = within(view, cause.condition, cause);
  const { conditions } = narrowed;
  conditions.add(`log.recordedAt < ${conditions.bind(cause.countedAt ?? firedAt)}`);
  for (const [index, dimension] of cause.condition.groupBy.entries()) {
    const value = cause.group[index] ?? null;
    const expression = `( ${DIMENSIONS[dimension].replace(/"(\w+)"/g, ' log.$1 ')} )`;
    if (dimension === 'TOOL') conditions.add(`${conditions.bind(value)} = ANY( log.aiToolsUsed )`);
    else conditions.add(value === null ? `${expression} IS NULL` : `${expression} = ${conditions.bind(value)}`);
  }
  return narrowed;
}
