// Reads the time range of a URL, and finds the period before it.
import { Temporal } from '@js-temporal/polyfill';
import { parseInstant } from '../../values/time.js';
import { formatCount } from '../display/format.js';
import { formatDay, formatTime, inZone, justBefore } from '../display/time.js';

/** Both ends are inclusive, as in the API. An end that is undefined is open. */
export interface Period {
  from: string | undefined;
  to: string | undefined;
}

export interface TimeRange extends Period {
  /** A name such as `90d` or `this-month`, or undefined if the URL gives explicit times. */
  range: string | undefined;
  /** Set if the URL's range cannot be read, in which case the other fields describe the page's default range. */
  rangeProblem?: string;
}

const UNITS = new Map([
  ['s', { noun: 'second', ms: 1000 }],
  ['m', { noun: 'minute', ms: 60_000 }],
  ['h', { noun: 'hour', ms: 3_600_000 }],
  ['d', { noun: 'day', ms: 86_400_000 }],
  ['w', { noun: 'week', ms: 604_800_000 }],
]);

const CALENDAR_RANGES = new Map<string, { label: string; unit: 'days' | 'months'; back: number }>([
  ['today', { label: 'Today', unit: 'days', back: 0 }],
  ['yesterday', { label: 'Yesterday', unit: 'days', back: 1 }],
  ['this-month', { label: 'This month', unit: 'months', back: 0 }],
  ['last-month', { label: 'Last month', unit: 'months', back: 1 }],
]);

export const OFFERED_RANGES = ['15m', '1h', '24h', '7d', '30d', ...CALENDAR_RANGES.keys(), 'all'];

/** The API accepts no earlier time. */
const EARLIEST = Date.parse('0001-01-01T00:00:00Z');
const DATE = /^\d{4}-\d\d-\d\d$/;
const LOCAL_TIME = /^\d{4}-\d\d-\d\d[T ]\d\d:\d\d(:\d\d)?$/;

/** Reads a range that ends now, such as `90d`. */
export function rollingRange(name: string): { label: string; ms: number } | undefined {
  const [, digits, letter = ''] = /^([1-9]\d*)([a-z])$/.exec(name) ?? [];
  const [count, unit] = [Number(digits), UNITS.get(letter)];
  if (!unit) return undefined;
  return { label: count === 1 ? `Last ${unit.noun}` : `Last ${formatCount(count)} ${unit.noun}s`, ms: count * unit.ms };
}

export function rangeLabel(name: string): string {
  return CALENDAR_RANGES.get(name)?.label ?? rollingRange(name)?.label ?? 'All time';
}

function periodBetween(start: number, end: number): Period {
  return { from: new Date(start).toISOString(), to: justBefore(end) };
}

/** In some zones a day does not start at midnight when the clocks change, so days are counted on the calendar. */
const startOf = (date: Temporal.PlainDate, zone: string): number => date.toZonedDateTime(zone).epochMilliseconds;

function namedPeriod(name: string, now: number, zone: string): Period {
  if (name === 'all') return { from: undefined, to: undefined };
  const calendar = CALENDAR_RANGES.get(name);
  if (calendar) {
    const { unit, back } = calendar;
    const today = inZone(now, zone).toPlainDate();
    const first = (unit === 'months' ? today.with({ day: 1 }) : today).subtract({ [unit]: back });
    return periodBetween(startOf(first, zone), startOf(first.add({ [unit]: 1 }), zone));
  }
  const rolling = rollingRange(name);
  if (!rolling) throw new Error(`The range “${name}” cannot be read. Write it like 90d, 12h, today or last-month.`);
  return { from: new Date(Math.max(now - rolling.ms, EARLIEST)).toISOString(), to: undefined };
}

/** A date, or a time without an offset, is in `zone`. As the end of a range, a date includes its whole day. */
function readBound(name: 'from' | 'to', text: string | null, zone: string): string | undefined {
  if (!text) return undefined;
  try {
    if (LOCAL_TIME.test(text))
      return parseInstant(Temporal.PlainDateTime.from(text).toZonedDateTime(zone).toInstant().toString());
    if (!DATE.test(text)) return parseInstant(text);
    const date = Temporal.PlainDate.from(text);
    const { from, to } = periodBetween(startOf(date, zone), startOf(date.add({ days: 1 }), zone));
    return parseInstant(name === 'from' ? from : to);
  } catch {
    throw new Error(`The “${name}” date “${text}” cannot be read. Write it like 2026-04-30 or 2026-04-30T08:00:00Z.`);
  }
}

export function readRange(parameters: URLSearchParams, defaultRange: string, now: number, zone: string): TimeRange {
  try {
    const from = readBound('from', parameters.get('from'), zone);
    const to = readBound('to', parameters.get('to'), zone);
    if (from && to && from > to) throw new Error('The range ends before it starts.');
    if (from || to) return { range: undefined, from, to };
    const range = parameters.get('range') || defaultRange;
    return { range, ...namedPeriod(range, now, zone) };
  } catch (error) {
    return { range: defaultRange, ...namedPeriod(defaultRange, now, zone), rangeProblem: (error as Error).message };
  }
}

/** Returns the first day of a period and the day after it, if it consists of whole days. */
function wholeDays({ from, to }: Period, zone: string): [Temporal.PlainDate, Temporal.PlainDate] | undefined {
  if (!from || !to) return undefined;
  const [start, end] = [Date.parse(from), Date.parse(to) + 1];
  const [first, next] = [inZone(start, zone).toPlainDate(), inZone(end, zone).toPlainDate()];
  return startOf(first, zone) === start && startOf(next, zone) === end ? [first, next] : undefined;
}

/**
 * Returns the period that ends where this one starts. It has as many calendar months or days if this one consists of
 * whole ones, and otherwise the same length. A period without a start has none.
 */
export function periodBefore(period: Period, now: number, zone: string): Period | undefined {
  if (!period.from) return undefined;
  const start = Date.parse(period.from);
  // Rounding gives a range that ends at 08:00:00 the same length as one that ends at 07:59:59.999999.
  const end = period.to ? Math.round(Date.parse(period.to) / 1000) * 1000 : now;
  let earlier = start - (end - start);
  const days = wholeDays(period, zone);
  if (days) {
    const [first, next] = days;
    const largestUnit = first.day === 1 && next.day === 1 ? 'months' : 'days';
    earlier = startOf(first.subtract(first.until(next, { largestUnit })), zone);
  }
  return earlier >= EARLIEST && earlier < start ? periodBetween(earlier, start) : undefined;
}

/** Puts a period into words. Whole days are named without their times. */
export function periodLabel(period: Period, zone: string): string {
  const { from, to } = period;
  const at = (time: string): string => `${formatDay(time, zone)} ${formatTime(time, zone, 'clock')}`;
  if (!from) return to ? `Until ${at(to)}` : 'All time';
  if (!to) return `Since ${at(from)}`;
  if (!wholeDays(period, zone)) return `${at(from)} – ${at(to)}`;
  return [...new Set([formatDay(from, zone), formatDay(to, zone)])].join(' – ');
}
