import { InvalidValue, quote } from '../../values/invalid.js';
import { parseJson } from '../../values/json.js';
import { type FieldType, WORDS } from './fields.js';
import { plainName } from './names.js';
import { readCount, readDollars, readDuration } from './numbers.js';
import type { Spelling } from './spelling.js';
import { readTime } from './times.js';

/** How tables say that a number, a time or a keyword is missing. */
export const NO_VALUE = /^(|-+|–|—|n\/?a|null|nil|none|\\N)$/i;

const MEANINGS = new Map(
  Object.entries(WORDS).flatMap(([type, values]) =>
    Object.entries<string>(values).flatMap(([value, words]) =>
      [value, ...words.split(' ').filter(Boolean)].map((word) => [`${type} ${plainName(word)}`, value] as const),
    ),
  ),
);

function readWord(text: string, type: keyof typeof WORDS): string {
  const value = MEANINGS.get(`${type} ${plainName(text)}`);
  if (value) return value;
  throw new InvalidValue(`must be one of ${Object.keys(WORDS[type]).join(', ')}, not ${quote(text)}`);
}

function readFlag(text: string): boolean {
  if (/^(true|t|yes|y|1)$/i.test(text)) return true;
  if (/^(false|f|no|n|0)$/i.test(text)) return false;
  throw new InvalidValue(`${quote(text)} is neither true nor false`);
}

/** The object or list that a cell holds as JSON. Anything else is left as it is. */
export function openJson(value: unknown): unknown {
  try {
    return typeof value === 'string' && /^[[{]/.test(value) ? parseJson(value) : value;
  } catch {
    return value;
  }
}

function readList(text: string): unknown {
  const list = openJson(text);
  return Array.isArray(list) ? list : text.split(/[,;|]/).flatMap((item) => item.trim() || []);
}

/** A value in the form that a field of this type takes, or undefined if it says that there is none. */
export function readValue(value: unknown, type: FieldType, spelling: Spelling, scale?: number): unknown {
  if (value == null) return undefined;
  if (type === 'json' || (type === 'list' && Array.isArray(value))) return value;
  if (typeof value !== 'string' && typeof value !== 'number' && typeof value !== 'boolean') {
    throw new InvalidValue(`must be a single value, not ${quote(value)}`);
  }
  if (type === 'text') return String(value);
  const text = String(value).trim();
  if (NO_VALUE.test(text)) return undefined;
  const amount = typeof value === 'number' ? value : text;
  switch (type) {
    case 'time':
      return readTime(text, spelling);
    case 'count':
      return readCount(amount, spelling);
    case 'dollars':
      return readDollars(amount, spelling);
    case 'duration':
      return readDuration(amount, scale, spelling);
    case 'flag':
      return readFlag(text);
    case 'list':
      return readList(text);
    default:
      return readWord(text, type);
  }
}
