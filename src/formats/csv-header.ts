import { quote } from '../values/invalid.js';
import type { Reading } from './entry.js';
import { ReadFailure } from './failure.js';
import { plainName } from './mapping/names.js';
import { BadOption, type Context } from './options.js';
import { CsvSplitter } from './text/csv-rows.js';

export interface Header {
  delimiter: string;
  line: number;
  /** Trimmed, and without the empty ones at the end. */
  columns: string[];
}

const DELIMITERS = [',', ';', '\t', '|'];
const SEARCHED_LINES = 50;
const SEARCHED_CHARACTERS = 65_536;

export function delimiterOption({ options, nameOf }: Context): string | undefined {
  const delimiter = options.delimiter?.replace(/^(tab|\\t)$/i, '\t');
  if (delimiter === undefined || /^[^"\r\n]$/.test(delimiter)) return delimiter;
  throw new BadOption(`${nameOf('delimiter')}: must be one character or the word tab, not ${quote(delimiter)}`);
}

interface Row extends Header {
  /** How many cells it has, the empty ones at the end included. */
  width: number;
}

function firstRows(head: string, delimiter: string): Row[] {
  const rows: Row[] = [];
  const row = (cells: string[], line: number): void => {
    const columns = cells.map((cell) => cell.trim());
    while (columns.at(-1) === '') columns.pop();
    if (line <= SEARCHED_LINES && columns.length > 0) rows.push({ delimiter, line, columns, width: cells.length });
  };
  const splitter = new CsvSplitter(delimiter, { row, reject() {}, fits: () => true });
  splitter.push(head.slice(0, SEARCHED_CHARACTERS));
  splitter.end();
  return rows;
}

const hasFigures = ({ columns }: Row): boolean => columns.some((cell) => /^[\d$+-][\d\s.,:/TZ+-]*$/.test(cell));

const isAllNames = (row: Row): boolean =>
  !hasFigures(row) && new Set(row.columns.filter(Boolean)).size === row.columns.length;

/** The best header under one delimiter, and how good it is. */
function bestHeader(rows: Row[], knows: (name: string) => boolean): { row: Row; score: number } | undefined {
  const known = ({ columns }: Row): number => new Set(columns.map(plainName).filter(knows)).size;
  const scored = rows.map((row, index) => {
    const names = known(row) < 2 && hasFigures(row) ? 0 : known(row);
    const headsNext = (rows[index + 1]?.width ?? Infinity) >= row.columns.length;
    // Among rows with as many known names, the one that fits the row below it wins, then the wider, then the first.
    return { row, score: names + (headsNext ? 0.5 : 0) + row.columns.length / SEARCHED_CHARACTERS };
  });
  const best = scored.toSorted((a, b) => b.score - a.score)[0];
  const [first] = rows;
  if (!best || !first) return undefined;
  // Values such as "user" can make a row of data outscore a header of unknown names.
  const { columns, width } = best.row;
  const fitsFirst = first.width === width && first.columns.length >= columns.length && isAllNames(first);
  return fitsFirst && (known(best.row) < width || known(first) === width) ? { ...best, row: first } : best;
}

/** The header is the row with the most known names. So a title and export details above it are passed over. */
export function findHeader(head: string, { context, mapper, format }: Reading): Header | undefined {
  const declared = delimiterOption(context) ?? /^"?sep=(.)"?[\r\n]/i.exec(head)?.[1];
  const found = (declared ? [declared] : DELIMITERS).flatMap(
    (delimiter) => bestHeader(firstRows(head, delimiter), (name) => mapper.knows(name)) ?? [],
  );
  const [best] = found.sort((a, b) => b.score - a.score);
  // With --set a table needs no known column, but other text is not a table just because it has commas.
  return best && (best.score >= 1 || format === 'csv' || context.options.set?.length) ? best.row : undefined;
}

export function checkMappedColumns({ columns, line }: Header, { mapper, context }: Reading): void {
  const names = columns.map(plainName);
  const missing = mapper.rules.find(
    (rule) =>
      !names.some((name) => name && rule.name.startsWith(name) && (name === rule.name || rule.column.includes('.'))),
  );
  if (!missing) return;
  const listed = columns.slice(0, 30).map(quote).join(', ');
  const message = `${context.nameOf('map')}: there is no column ${quote(missing.column)}. The columns are ${listed}`;
  throw new ReadFailure(message, 'BAD_USER_INPUT', line);
}
