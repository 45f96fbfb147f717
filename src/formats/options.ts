import { InvalidValue, quote } from '../values/invalid.js';

export const FORMATS = ['ndjson', 'json', 'csv', 'combined', 'common', 'cloudtrail', 'kubernetes', 'otlp'] as const;
export type Format = (typeof FORMATS)[number];

export const DATE_ORDERS = ['dmy', 'mdy', 'ymd'] as const;
export type DateOrder = (typeof DATE_ORDERS)[number];

export const DECIMAL_MARKS = ['point', 'comma'] as const;
export type DecimalMark = (typeof DECIMAL_MARKS)[number];

/** How to read one input, as the command line or the query string gives it. */
export interface ReadOptions {
  format?: string;
  /** Each is FIELD=COLUMN. */
  map?: readonly string[];
  /** Each is FIELD=VALUE. */
  set?: readonly string[];
  timeZone?: string;
  dateOrder?: string;
  decimal?: string;
  delimiter?: string;
  encoding?: string;
  /** Takes JSON records as `LogInput` and nothing else. */
  strict?: boolean;
  /** Whether records without an eventId are given one. Default: those that are converted and have a time. */
  deduplicate?: boolean;
  /** What tells this input from others in those IDs. Default: a hash of its first record. */
  source?: string;
}

/** Spells an option for a message: --time-zone on the command line, timeZone in a URL. */
export type OptionName = (option: keyof ReadOptions) => string;

/** What every part of a reader is given. */
export interface Context {
  options: ReadOptions;
  nameOf: OptionName;
  /** Each distinct warning is passed on once. */
  warn(message: string): void;
}

/** An option is wrong. This is found before anything is stored. */
export class BadOption extends InvalidValue {}

export function choice<Value extends string>(
  { options, nameOf }: Context,
  option: 'format' | 'dateOrder' | 'decimal',
  values: readonly Value[],
): Value | undefined {
  const given = options[option];
  const value = values.find((it) => it === given?.toLowerCase());
  if (given === undefined || value) return value;
  throw new BadOption(`${nameOf(option)}: must be one of ${values.join(', ')}, not ${quote(given)}`);
}
