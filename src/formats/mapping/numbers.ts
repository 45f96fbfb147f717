import { type Decimal, parseDecimal } from '../../values/decimal.js';
import { InvalidValue, quote } from '../../values/invalid.js';
import { ReadFailure } from '../failure.js';
import type { DecimalMark } from '../options.js';
import type { Spelling } from './spelling.js';

/** One mark with three digits after it: 1,245 is a thousand and more, or one and a bit. */
const EITHER = /^-?[1-9]\d{0,2}[.,]\d{3}$/;
const WRITTEN = {
  point: /^-?(\d*|[1-9]\d{0,2}([, '’])\d{3}(\2\d{3})*|[1-9]\d?(,\d\d)+,\d{3})(\.\d*)?(e[+-]?\d+)?$/i,
  comma: /^-?(\d*|[1-9]\d{0,2}([. '’])\d{3}(\2\d{3})*)(,\d*)?(e[+-]?\d+)?$/i,
};

const MILLISECONDS: [RegExp, number][] = [
  [/^(ns|nanos(econds?)?)$/, 1e-6],
  [/^([uμ]s|micros(econds?)?)$/, 1e-3],
  [/^(ms|msecs?|millis(econds?)?)$/, 1],
  [/^(s|secs?|seconds?)$/, 1000],
  [/^(min|mins|minutes?)$/, 60_000],
  [/^(h|hours?)$/, 3_600_000],
];

/** How many milliseconds a unit of time has. */
export function millisecondsIn(unit: string): number | undefined {
  return MILLISECONDS.find(([pattern]) => pattern.test(unit))?.[1];
}

function markOfEither(text: string, whole: boolean, spelling: Spelling): DecimalMark {
  const hasComma = text.includes(',');
  const settled = spelling.settled('decimal', hasComma ? 'point' : 'comma');
  if (settled) return settled;
  if (!spelling.commasMayBeDecimal || hasComma === whole) return 'point';
  throw new ReadFailure(
    `${quote(text)} is ambiguous, since the ${hasComma ? 'comma' : 'point'} could mark decimals or thousands: ` +
      `set ${spelling.context.nameOf('decimal')} to point or comma`,
  );
}

function readDigits(text: string, whole: boolean, spelling: Spelling): Decimal | undefined {
  const fitting = (['point', 'comma'] as const).filter((it) => WRITTEN[it].test(text));
  let [mark] = fitting;
  if (EITHER.test(text)) mark = markOfEither(text, whole, spelling);
  else if (fitting.length === 1) spelling.decimal ??= mark;
  if (!mark) return undefined;
  return parseDecimal(mark === 'point' ? text.replace(/[, '’]/g, '') : text.replace(/[. '’]/g, '').replace(',', '.'));
}

/** A number and what is written beside it, in lower case: $0.0142, 1,245 tokens, 1.5 s. */
function readAmount(given: string | number, whole: boolean, spelling: Spelling): [Decimal, string] {
  if (typeof given === 'number' || /^\d{1,15}$/.test(given)) return [parseDecimal(given), ''];
  const text = given.length > 100 ? '' : given.normalize('NFKC').replace('−', '-');
  const [, before = '', digits, after = ''] =
    /^(\p{Sc}|US\$|[A-Z]{3})? ?\+?(-?[.,]?\d(?:[\d., '’]*\d)?\.?(?:[eE][+-]?\d+)?) ?([\p{L}\p{Sc}]*)$/u.exec(text) ??
    [];
  const amount = digits === undefined ? undefined : readDigits(digits, whole, spelling);
  if (amount === undefined) throw new InvalidValue(`${quote(given)} is not a number`);
  return [amount, (before + after).toLowerCase()];
}

export function readCount(given: string | number, spelling: Spelling): number {
  const [amount, unit] = readAmount(given, true, spelling);
  if (!/^(|tokens?|b|bytes?)$/.test(unit)) throw new InvalidValue(`${quote(given)} is not a plain count`);
  if (!amount.includes('.')) return Number(amount);
  const hint = EITHER.test(String(given)) ? ` (${spelling.context.nameOf('decimal')} names the decimal mark)` : '';
  throw new InvalidValue(`${quote(given)} is not a whole number${hint}`);
}

export function readDollars(given: string | number, spelling: Spelling): Decimal {
  const [amount, unit] = readAmount(given, false, spelling);
  if (!/^(|\$|us\$|\$?usd)$/.test(unit)) throw new InvalidValue(`${quote(given)} is not an amount in US dollars`);
  return amount;
}

/** In milliseconds. `scale` is that of the column's unit, which counts where the value has none of its own. */
export function readDuration(given: string | number, scale: number | undefined, spelling: Spelling): number {
  const [clock, hours, minutes, seconds] = /^(\d+):([0-5]\d):([0-5]\d(?:\.\d+)?)$/.exec(String(given)) ?? [];
  if (clock) return Math.round(((Number(hours) * 60 + Number(minutes)) * 60 + Number(seconds)) * 1e6) / 1000;
  const [amount, unit] = readAmount(given, false, spelling);
  if (!unit && !scale) spelling.context.warn('Durations without a unit were read as milliseconds.');
  const factor = unit ? millisecondsIn(unit) : (scale ?? 1);
  if (!factor) throw new InvalidValue(`${quote(given)} is not a duration, such as 120 ms or 1.5 s`);
  return Math.round(Number(amount) * factor * 1000) / 1000;
}
