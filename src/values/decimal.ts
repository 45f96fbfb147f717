import Big from 'big.js';
import { InvalidValue, quote } from './invalid.js';

/** A decimal number in plain notation, without trailing zeros. */
export type Decimal = string;

const MAX_DIGITS = 100;
const NUMBER = /^-?(\d+(\.\d*)?|\.\d+)(e[+-]?\d{1,3})?$/i;

export function parseDecimal(value: unknown): Decimal {
  const text = typeof value === 'number' ? String(value) : value;
  if (typeof text !== 'string' || !NUMBER.test(text.slice(0, 1000))) {
    throw new InvalidValue(`${quote(value)} is not a decimal number`);
  }
  const plain = text.length < 1000 ? new Big(text).toFixed() : text;
  if (plain.length > MAX_DIGITS) throw new InvalidValue(`${quote(value)} has more than ${MAX_DIGITS} digits`);
  return plain;
}
