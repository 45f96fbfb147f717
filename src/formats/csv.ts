import { checkMappedColumns, type Header } from './csv-header.js';
import type { Log, Parser, Place, Reading } from './entry.js';
import { readable } from './line-parser.js';
import { aliasesOf } from './mapping/aliases.js';
import { put } from './mapping/cells.js';
import { FIELDS } from './mapping/fields.js';
import { plainName } from './mapping/names.js';
import { openJson } from './mapping/values.js';
import { CsvSplitter, type RowHandler } from './text/csv-rows.js';

const INSIDE_JSON = /^(metadata|data|payload|inputPayload)\.(.+)$/;

/** Names as keys: distinct, and the same whatever their case and spacing. */
function keysOf(columns: readonly string[]): string[] {
  const keys = new Set<string>();
  columns.forEach((column, index) => {
    const name = INSIDE_JSON.test(column) ? column : column.toLowerCase().replace(/\s+/g, '_');
    let key = name || `column_${index + 1}`;
    while (keys.has(key)) key += `_${index + 1}`;
    keys.add(key);
  });
  return [...keys];
}

const isTotal = ([label = '', ...figures]: string[]): boolean =>
  /^((grand|sub) ?)?(totals?|sum):?$/i.test(label) &&
  figures.length > 0 &&
  figures.every((it) => /^[\d\s.,$+-]+$/.test(it));

class Table implements RowHandler {
  private readonly keys: string[];
  private readonly holdsJson: boolean[];
  private readonly exported: Reading['extras']['export'];

  constructor(
    private readonly header: Header,
    private readonly reading: Reading,
  ) {
    const { extras, mapper } = reading;
    this.keys = keysOf(header.columns);
    this.exported = extras.export?.isExportedHeader(header.columns) ? extras.export : undefined;
    this.holdsJson = header.columns.map(plainName).map((name) => {
      const rules = mapper.rules.filter((rule) => rule.name.startsWith(name));
      const reachesInto = rules.some((rule) => rule.name !== name);
      return reachesInto || [...aliasesOf(name), ...rules].some(({ field }) => FIELDS.get(field) === 'json');
    });
  }

  fits(cells: string[]): boolean {
    const width = this.keys.length;
    return cells.length >= width && cells.every((cell, index) => index < width || cell.trim() === '');
  }

  reject(line: number, message: string): void {
    if (line > this.header.line) this.reading.sink.reject({ line }, message);
  }

  row(raw: string[], line: number): void {
    const { sink, context } = this.reading;
    const cells = raw.map((cell) => (cell.includes('\r') ? cell.replace(/\r\n?/g, '\n') : cell).trim());
    const filled = cells.filter(Boolean);
    if (filled.length === 0 || line === this.header.line || (cells.length === 1 && filled[0]?.startsWith('```')))
      return;
    if (line < this.header.line) {
      return context.warn(`The header is on line ${this.header.line}. What is above it was passed over.`);
    }
    // Files that were joined repeat their header.
    if (this.header.columns.every((column, index) => column === cells[index])) return;
    if (isTotal(filled)) return context.warn('A row of totals was passed over.');

    const place = { line };
    const text = filled.join('');
    if (!readable(text, place, this.reading)) return;
    if (!this.fits(cells)) {
      const cause = cells.length > this.keys.length ? 'a delimiter in a cell needs quotes' : 'it may be cut off';
      return sink.reject(place, `has ${cells.length} cells where the header has ${this.keys.length}: ${cause}`);
    }
    const content = (): string =>
      JSON.stringify(
        this.keys.flatMap((key, index) => (cells[index] ? `${plainName(key)}=${cells[index]}` : [])).sort(),
      );
    if (this.exported) return this.exportedRow(raw, place, content);
    sink.record({
      place,
      size: text.length,
      content,
      convert: () => this.reading.mapper.convert(this.recordOf(cells)),
    });
  }

  private exportedRow(cells: string[], place: Place, content: () => string): void {
    const { exported, header, reading } = this;
    const row = Object.fromEntries(header.columns.map((column, index) => [column, cells[index] ?? '']));
    const convert = (): Log => reading.mapper.amend(exported?.toLogInput(exported.fromExportedRow(row)) ?? {}, row);
    reading.sink.record({ place, content, convert, unique: JSON.stringify([row.id, row.recordedAt]) });
  }

  private recordOf(cells: string[]): Log {
    const record: Log = {};
    this.keys.forEach((key, index) => {
      const cell = cells[index];
      const [, field, inner] = INSIDE_JSON.exec(key) ?? [];
      if (field && inner) return cell && put(record, [field, inner], cell);
      const value = cell && this.holdsJson[index] ? openJson(cell) : cell;
      put(record, [key], value || null);
    });
    return record;
  }
}

export function csvParser(header: Header, reading: Reading): Parser {
  checkMappedColumns(header, reading);
  reading.mapper.spelling.commasMayBeDecimal = header.delimiter !== ',';
  return new CsvSplitter(header.delimiter, new Table(header, reading));
}
