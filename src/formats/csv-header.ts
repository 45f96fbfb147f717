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

export function delimiterOption({ options, nameOf }: Context): string | undefined {
  const delimiter = options.delimiter?.replace(/^(tab|\\t)$/i, '\t');
  if (delimiter === undefined || /^[^"\r\n]$/.test(delimiter)) return delimiter;
  throw new BadOption(`${nameOf('delimiter')}: must be one character or the word tab, not ${quote(delimiter)}`);
}

function firstRows(head: string, delimiter: string): Header[] {
  const rows: Header[] = [];
  const row = (cells: string[], line: number): void => {
    const columns = cells.map((cell) => cell.trim());
    while (columns.at(-1) === '') columns.pop();
    if (line <= SEARCHED_LINES && columns.length > 0) rows.push({ delimiter, line, columns });
  };
  const splitter = new CsvSplitter(delimiter, { row, reject() {}, fits: () => true });
  splitter.push(head.slice(0, 65_536));
  splitter.end();
  return rows;
}

/**
 * The header is the row, split in the way, that has the most known names. So titles and export details above it are
 * passed over. A row below one that is as wide and has a known name is data, even if its values look like names.
 */
export function findHeader(head: string, { context, mapper, format }: Reading): Header | undefined {
  const declared = delimiterOption(context) ?? /^"?sep=(.)"?[\r\n]/i.exec(head)?.[1];
  const known = ({ columns }: Header): number => new Set(columns.map(plainName).filter((it) => mapper.knows(it))).size;
  let best: Header | undefined;
  let widest: Header | undefined;
  for (const delimiter of declared ? [declared] : DELIMITERS) {
    for (const row of firstRows(head, delimiter)) {
      const wider = (other: Header | undefined): boolean => row.columns.length > (other?.columns.length ?? 0);
      if (wider(widest)) widest = row;
      const [score, toBeat] = [known(row), best ? known(best) : 0];
      const hasData = row.columns.some((it) => /^[\d$+-][\d\s.,:/TZ+-]*$/.test(it));
      if (
        score > 0 &&
        !(hasData && score < 2) &&
        (score > toBeat || (score === toBeat && !hasData && wider(best) && best?.delimiter !== delimiter))
      )
        best = row;
    }
  }
  // With --set a table needs no known column, but other text is not a table just because it has commas.
  return best ?? (format === 'csv' || context.options.set?.length ? widest : undefined);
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
