import { InvalidValue, quote } from '../../values/invalid.js';
import { addMilliseconds, fromMicroseconds, type Instant, parseInstant } from '../../values/time.js';
import { ReadFailure } from '../failure.js';
import type { Spelling } from './spelling.js';

type Day = [year: number, month: number, day: number];

const MONTHS = 'january february march april may june july august september october november december'.split(' ');
/** Only abbreviations with one meaning. CST, IST and BST each have several. */
const ZONE_HOURS = new Map(
  Object.entries({ Z: 0, UT: 0, UTC: 0, GMT: 0, CET: 1, CEST: 2, EET: 2, EEST: 3, JST: 9 }).concat(
    Object.entries({ EST: -5, EDT: -4, MST: -7, MDT: -6, PST: -8, PDT: -7 }),
  ),
);

export const RFC_3339 = /^\d{4}-\d\d-\d\d[Tt ]\d\d:\d\d:\d\d(?:\.\d+)?(?:[Zz]|[+-]\d\d:\d\d)$/;
const COMPACT = /^((?:19|20)\d\d)(\d\d)(\d\d)(?:T?(\d\d)(\d\d)(\d\d)([.,]\d+)?(Z|[+-]\d{4})?)?$/;
const WEEKDAY = /^(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*\.?,? /i;
const YEAR_LAST = /^([a-z]{3} \d\d?) (\d\d:\d\d:\d\d(?: \S+)?) (\d{4})$/i;
const DATE =
  /^(\d{1,4}|[a-z]{3,9})(?:st|nd|rd|th)?([-/. ]) ?(\d\d?|[a-z]{3,9})(?:st|nd|rd|th)?[-/.,]? ?(\d{1,4})(?!\d)/i;
const CLOCK = /^(?:T|:|_|,? (?:at )?)(\d\d?)[:.](\d\d)(?:[:.](\d\d)(?:[.,](\d+))?)?(?: ?([ap])\.?m\b\.?)?/i;
const ZONE = /^ ?(?:(?:UTC|GMT)?([+-])(\d\d?):?(\d\d)?(?: [A-Z]{3,4}| \(.*\)|\[.*\])?|([A-Z]{1,4}))$/i;

const pad = (value: number | string, length = 2): string => String(value).padStart(length, '0');

/** From 1 for January, or 0. Three letters are enough. */
export function monthOf(name: string): number {
  const start = name.toLowerCase();
  return start.length < 3 ? 0 : MONTHS.findIndex((month) => month.startsWith(start)) + 1;
}

function yearOf(digits: string): number {
  return digits.length === 2 ? Number(digits) + (Number(digits) < 69 ? 2000 : 1900) : digits.length === 4 ? +digits : 0;
}

/** Unix time. Its size tells the unit, for any date from 1973 to 5138. */
function fromEpoch(whole: string, fraction: string): Instant {
  if (whole.length < 9) {
    throw new InvalidValue('is too small for Unix time. If it is from a spreadsheet, format the column as a date');
  }
  const toMicroseconds = whole.length <= 11 ? 6 : whole.length <= 14 ? 3 : whole.length <= 17 ? 0 : -3;
  return fromMicroseconds(BigInt((whole + fraction.padEnd(6, '0')).slice(0, whole.length + toMicroseconds)));
}

function numericDay(text: string, [a, mark, b, c]: [string, string, string, string], spelling: Spelling): Day {
  const [first, second] = [Number(a), Number(b)];
  const { nameOf } = spelling.context;
  // With a short year, 26-04-14 could also start with the year, so it shows nothing.
  const mayStartWithYear = c.length === 2 && mark === '-';
  const shown = mayStartWithYear || first > 12 === second > 12 ? undefined : first > 12 ? 'dmy' : 'mdy';
  spelling.dateOrder ??= shown;
  const alike = first === second && !mayStartWithYear;
  const order = spelling.dateOrder ?? (alike || mark === '.' ? 'dmy' : spelling.settled('dateOrder', 'dmy'));
  if (!order) {
    const remedy = `set ${nameOf('dateOrder')} to ${c.length === 2 ? 'dmy, mdy or ymd' : 'dmy or mdy'}`;
    throw new ReadFailure(`${quote(text)} is ambiguous, since the day or the month could come first: ${remedy}`);
  }
  if (order === 'ymd') return [yearOf(a), second, Number(c)];
  if (shown && shown !== order) throw new InvalidValue(`does not fit the date order ${order} (${nameOf('dateOrder')})`);
  return order === 'dmy' ? [yearOf(c), second, first] : [yearOf(c), first, second];
}

function dayOf([text, a = '', mark = '', b = '', c = '']: RegExpExecArray, spelling: Spelling): Day {
  if (/^\d{4}$/.test(a)) return [Number(a), Number(b) || monthOf(b), Number(c)];
  if (/^\D/.test(a)) return [yearOf(c), monthOf(a), Number(b)];
  if (/^\D/.test(b)) return [yearOf(c), monthOf(b), Number(a)];
  return numericDay(text, [a, mark, b, c], spelling);
}

function offsetOf(zone: string): string {
  const [, sign, hours = '', minutes = '00', name = ''] = ZONE.exec(zone) ?? [];
  if (sign) return `${sign}${pad(hours)}:${minutes}`;
  const known = ZONE_HOURS.get(name.toUpperCase());
  if (known === undefined) throw new InvalidValue(`ends in ${quote(zone.trim())}, which is not an offset like +02:00`);
  return `${known < 0 ? '-' : '+'}${pad(Math.abs(known))}:00`;
}

function fromWords(text: string, spelling: Spelling): Instant {
  const date = DATE.exec(text);
  if (!date) throw new InvalidValue('is not a time, such as 2026-04-30T12:00:00Z');
  const rest = text.slice(date[0].length);
  const [clock = '', hours = '0', minutes = '00', seconds = '00', fraction = '0', half] = CLOCK.exec(rest) ?? [];
  const hour = half && +hours <= 12 ? (+hours % 12) + (half.toLowerCase() === 'p' ? 12 : 0) : hours;
  const zone = rest.slice(clock.length);
  const offset = zone ? offsetOf(zone) : 'Z';
  const [year, month, day] = dayOf(date, spelling);
  let instant: Instant;
  try {
    instant = parseInstant(
      `${pad(year, 4)}-${pad(month)}-${pad(day)}T${pad(hour)}:${minutes}:${seconds}.${fraction}${offset}`,
    );
  } catch {
    throw new InvalidValue('is not a time on the calendar');
  }
  if (zone) return instant;
  if (spelling.zone) return addMilliseconds(instant, -spelling.zone.offsetOf(Date.parse(`${instant.slice(0, 19)}Z`)));
  const { context } = spelling;
  context.warn(`Times without a zone were read as UTC. If they are local, use ${context.nameOf('timeZone')}.`);
  return instant;
}

/** Reads a time as people and programs write it. */
export function readTime(given: string, spelling: Spelling): Instant {
  if (RFC_3339.test(given)) return parseInstant(given);
  try {
    if (given.length > 100) throw new InvalidValue('is not a time');
    const text = given.normalize('NFKC').replace(/\s+/g, ' ');
    const [compact, year, month, day, hour, minute, second, fraction = '', zone = ''] = COMPACT.exec(text) ?? [];
    const clock = hour ? `T${hour}:${minute}:${second}${fraction}${zone}` : '';
    if (compact) return fromWords(`${year}-${month}-${day}${clock}`, spelling);
    const [, whole, part = ''] = /^(\d{1,19})(?:[.,](\d+))?$/.exec(text) ?? [];
    if (whole) return fromEpoch(whole, part);
    return fromWords(text.replace(WEEKDAY, '').replace(YEAR_LAST, '$1 $3 $2'), spelling);
  } catch (error) {
    throw error instanceof InvalidValue ? new InvalidValue(`${quote(given)} ${error.message}`) : error;
  }
}
