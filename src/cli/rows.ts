// Prints rows as a table, as NDJSON or as CSV.
import { once } from 'node:events';
import stringWidth from 'string-width';
import { textCell } from '../values/csv.js';
import { printable } from '../values/terminal.js';

export type RowFormat = 'table' | 'ndjson' | 'csv';

export interface Column<Row> {
  name: string;
  of(row: Row): unknown;
  /** Numbers are aligned to the right, and are not quoted in CSV. */
  isNumber?: boolean;
}

/** A table is for reading, so it cuts longer text. The other formats keep it whole. */
const MAX_CELL_LENGTH = 80;

function textOf(value: unknown): string {
  return typeof value === 'string' ? value : JSON.stringify(value);
}

function tableCell(value: unknown): string {
  const characters = [...printable(textOf(value ?? '-'))];
  return characters.length > MAX_CELL_LENGTH
    ? `${characters.slice(0, MAX_CELL_LENGTH - 1).join('')}…`
    : characters.join('');
}

/** Writes lines for a stream of rows. A table's columns only ever widen, so it never needs more than a page in memory. */
export class RowPrinter<Row> {
  private widths: number[] = [];
  private hasHeader = false;

  constructor(
    private readonly format: RowFormat,
    private readonly columns: readonly Column<Row>[],
  ) {}

  async print(rows: readonly Row[]): Promise<void> {
    const lines =
      this.format === 'ndjson' ? rows.map((row) => `${printable(JSON.stringify(row))}\n`) : this[this.format](rows);
    this.hasHeader = true;
    if (!process.stdout.write(lines.join(''))) await once(process.stdout, 'drain');
  }

  private table(rows: readonly Row[]): string[] {
    const { columns } = this;
    const lines = rows.map((row) => columns.map((column) => tableCell(column.of(row))));
    if (!this.hasHeader) lines.unshift(columns.map(({ name }) => tableCell(name)));
    this.widths = columns.map((_, at) =>
      Math.max(this.widths[at] ?? 0, ...lines.map((it) => stringWidth(it[at] ?? ''))),
    );
    const padded = (cell: string, at: number): string => {
      const padding = ' '.repeat((this.widths[at] ?? 0) - stringWidth(cell));
      return columns[at]?.isNumber ? padding + cell : cell + padding;
    };
    return lines.map((cells) => `${cells.map(padded).join('  ').trimEnd()}\n`);
  }

  private csv(rows: readonly Row[]): string[] {
    const { columns } = this;
    // A file gets the text as it is, but a terminal must not get its control characters.
    const quoted = (text: string): string => textCell(process.stdout.isTTY ? printable(text) : text);
    const cell = (value: unknown, { isNumber }: Column<Row>): string =>
      value == null ? '' : isNumber ? textOf(value) : quoted(textOf(value));
    const lines = rows.map((row) => columns.map((column) => cell(column.of(row), column)));
    if (!this.hasHeader) lines.unshift(columns.map(({ name }) => quoted(name)));
    return lines.map((cells) => `${cells.join()}\r\n`);
  }
}

/** Columns for the fields at these paths, such as `http.statusCode`. A path that ends in # is a number. */
export function columnsAt<Row>(paths: readonly string[]): Column<Row>[] {
  return paths.map((path) => {
    const name = path.replace(/#$/, '');
    const step = (value: unknown, key: string): unknown => (value as Record<string, unknown> | null | undefined)?.[key];
    return { name, isNumber: name !== path, of: (row) => name.split('.').reduce(step, row) };
  });
}
