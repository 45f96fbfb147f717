import { InvalidValue, quote } from '../../values/invalid.js';
import { isObject } from '../../values/json.js';
import type { UntypedObject } from '../untyped.js';
import { type Alias, aliasesOf } from './aliases.js';
import { type Cell, cellsOf } from './cells.js';
import type { FieldReader } from './field-reader.js';
import { type FieldValues, looksLike } from './infer.js';
import { typeOf } from './rules.js';

export type AliasMatch = [cell: Cell, alias: Alias];

/** What matching one record's columns by name has led to. */
export interface Matching {
  applied: AliasMatch[];
  /** The columns whose values could not be read as the field that their names suggest. */
  odd: { field: string; cell: Cell; error: InvalidValue }[];
  /** The fields that have a column, which is empty in this record. */
  empty: string[];
}

/** Case is ignored, because the names of CSV columns are read in lower case. */
const hasExactName = ({ path }: Cell, field: string): boolean => path.join('.').toLowerCase() === field.toLowerCase();

function warnOfLookalike({ conventions: { context } }: FieldReader, { path }: Cell): void {
  const column = path.join('.');
  const option = context.optionName('map', `account.externalId=${column.slice(0, 80)}`);
  context.warn(`${quote(column)} was not read as a customer's ID. If it is one, use ${option}`);
}

/** Assigns each cell to the field that its name is an alias of, unless that field already has a value. */
export function matchByName(
  reader: FieldReader,
  values: FieldValues,
  cells: readonly Cell[],
  record: UntypedObject,
): Matching {
  const isMapped = (field: string, value: unknown): boolean =>
    typeof value === 'string' && reader.mappedValue(field, value) !== undefined;
  // The details of an AI call or HTTP request are often under `data`. They are copied out, and `data` is kept intact.
  const inData = isObject(record.data) && !('action' in record && !('event' in record)) ? record.data : {};
  const matchesOf = (cell: Cell): AliasMatch[] => aliasesOf(cell.name).map((alias) => [cell, alias]);
  const byRank = (matches: AliasMatch[]): AliasMatch[] => matches.sort((a, b) => a[1].rank - b[1].rank);
  const matches = [
    ...byRank(cells.flatMap(matchesOf)),
    ...byRank(
      cellsOf(inData, [])
        .flatMap(matchesOf)
        .filter(([, { field }]) => /^(ai|http)\./.test(field)),
    ),
  ];
  // These fields decide who may read a log, so they are never guessed from a similar name.
  const namesCustomer =
    reader.isGiven('account.externalId') || cells.some((cell) => hasExactName(cell, 'account.externalId'));
  const matching: Matching = { applied: [], odd: [], empty: [] };
  for (const category of [undefined, 'ai', 'http'] as const) {
    if (category && !looksLike(category, values, cells)) continue;
    for (const match of matches) {
      const [cell, { field, onlyFor, accepts, unitMs }] = match;
      if (onlyFor !== category || cell.used || values.has(field) || reader.isGiven(field)) continue;
      if (field.startsWith('account.') && !(namesCustomer && hasExactName(cell, field))) {
        if (!namesCustomer && field === 'account.externalId') warnOfLookalike(reader, cell);
        continue;
      }
      if (cell.value == null) matching.empty.push(field);
      if (cell.value == null || (accepts?.(cell.value) === false && !isMapped(field, cell.value))) continue;
      // An object under a name such as `error` is not a value for a text field, so it stays unmapped.
      if (typeof cell.value === 'object' && typeOf(field) === 'text' && cell.path.join('.') !== field) continue;
      try {
        reader.assign(values, cell, field, unitMs);
        matching.applied.push(match);
      } catch (error) {
        if (!(error instanceof InvalidValue) || field === 'account.externalId') throw error;
        matching.odd.push({ field, cell, error });
      }
    }
  }
  return matching;
}
