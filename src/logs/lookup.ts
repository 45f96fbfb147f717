import { isIP } from 'node:net';
import { sha256 } from '../merkle/hash.js';
import { routeShape } from '../values/route.js';
import type { Column } from './fields.js';
import type { LogRow } from './tables.js';
import { foldCase, foldedWordsOf, isPrintableAscii, wordsOf } from './words.js';

export const SEARCHED = [
  'action',
  'actorExternalId',
  'actorName',
  'actorHandle',
  'resourceType',
  'resourceId',
  'requestId',
  'httpPath',
  'ipAddress',
  'outcomeCode',
  'errorMessage',
  'aiModel',
] as const satisfies Column[];

/** The punctuation that SQL replaces with spaces, to find the words of a log whose `searchText` is empty. */
export const SEPARATORS = ['.', '_', '/', '@', '-', ':'];
/** Text for which that replacement would not give the words of `wordsOf`, with one space between each two. */
const NEEDS_STORED_WORDS = /[^A-Za-z0-9._/@: -]|[._/@: -]{2}/;
const MAX_WORD_LENGTH = 128;
const MAX_METADATA_VALUE_LENGTH = 128;

/** Returns a key that is the same for /users/{id}, /users/{user_id} and /users/:id, and short enough to index. */
export function routeKeyOf(route: string): string {
  return sha256(routeShape(route)).toString('base64url', 0, 15);
}

export function handleKeyOf(handle: string): string {
  const folded = foldCase(handle);
  // Case folding can make text too long for an index entry.
  return folded.length > 256 ? sha256(folded).toString('base64url') : folded;
}

function searchedTexts(row: Partial<LogRow>): string[] {
  return SEARCHED.map((column) => row[column]).filter((text) => typeof text === 'string');
}

/** The bar keeps a term from matching across two fields. */
function joinFields(fields: string[]): string {
  return ['|', ...fields.filter(Boolean).flatMap((words) => [words, '|'])].join(' ');
}

function searchTextOf(row: Partial<LogRow>, omitsSearchText: boolean): string {
  const texts = searchedTexts(row);
  const isSimple = (text: string): boolean => text.length <= MAX_WORD_LENGTH && !NEEDS_STORED_WORDS.test(text);
  return omitsSearchText && texts.every(isSimple) ? '' : joinFields(texts.map((text) => wordsOf(text).join(' ')));
}

/** A stored row's `searchText`, with the words spelled out if they were rightly left to SQL. */
export function fullSearchTextOf(row: LogRow): string {
  return row.searchText === '' && searchTextOf(row, true) === '' ? searchTextOf(row, false) : row.searchText;
}

function shortValuesOf(value: unknown): string[] {
  if (typeof value === 'number') return [String(value)];
  if (typeof value === 'string') return value.length <= MAX_METADATA_VALUE_LENGTH ? [value] : [];
  return typeof value === 'object' && value !== null ? Object.values(value).flatMap(shortValuesOf) : [];
}

/** The words that `searchText` lacks: those of short metadata values, and the folded forms of other text. */
export function searchExtraOf(row: Partial<LogRow>): string | null {
  const fields = new Set<string>();
  for (const text of searchedTexts(row)) {
    if (isPrintableAscii(text)) continue;
    const folded = foldedWordsOf(text).join(' ');
    if (folded !== wordsOf(text).join(' ')) fields.add(folded);
  }
  // The metadata of a read repeats its filter, so a search would find the earlier searches.
  if (row.kind !== 'LOG_ACCESS') {
    for (const value of shortValuesOf(row.metadata)) fields.add(foldedWordsOf(value).join(' '));
  }
  fields.delete('');
  // PostgreSQL reorders the keys of metadata, so their order must not matter.
  return fields.size > 0 ? [...fields].sort().join(' | ') : null;
}

export type Lookups = Pick<LogRow, 'ip' | 'handleKey' | 'routeKey' | 'searchText' | 'searchExtra'>;

/**
 * Computes the columns that filters use. All of them are derived from hashed columns. With `omitsSearchText`, that
 * column is empty wherever SQL can compute the same words, which is true of most logs.
 */
export function lookupsOf(row: Partial<LogRow>, omitsSearchText = false): Lookups {
  return {
    ip: row.ipAddress && isIP(row.ipAddress) ? row.ipAddress : null,
    handleKey: row.actorHandle == null ? null : handleKeyOf(row.actorHandle),
    routeKey: row.httpRoute == null ? null : routeKeyOf(row.httpRoute),
    searchText: searchTextOf(row, omitsSearchText),
    searchExtra: searchExtraOf(row),
  };
}
