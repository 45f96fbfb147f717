import { stringify } from 'csv-stringify/sync';
import { getMetadataArgsStorage } from 'typeorm';
import { type Column, type FieldGroup, LOG_FIELDS, type LogRecord } from '../../logs/fields.js';
import { LogRow } from '../../logs/tables.js';
import { InvalidValue, quote } from '../../values/invalid.js';
import { parseJson } from '../../values/json.js';
import { MARKS } from './record.js';

interface CsvColumn {
  /** The path, joined by dots. */
  name: string;
  path: string[];
  /** `plain` is a number or a boolean. `presence` is true where an object is there, if only an empty one. */
  type: 'text' | 'plain' | 'json' | 'presence';
  payload?: boolean;
}

function typeOf(column: Column): CsvColumn['type'] {
  const { options } =
    getMetadataArgsStorage()
      .filterColumns(LogRow)
      .find((it) => it.propertyName === column) ?? {};
  if (options?.array || options?.type === 'jsonb') return 'json';
  return ['text', 'timestamptz', 'numeric'].includes(options?.type as string) ? 'text' : 'plain';
}

function column(path: string[], type: CsvColumn['type'], payload = false): CsvColumn {
  return { name: path.join('.'), path, type, payload };
}

function columnsOf({ presence, columns, groups = {}, payloads = [] }: FieldGroup, path: string[]): CsvColumn[] {
  return [
    ...(presence && !Object.values(columns).includes(presence) ? [column(path, 'presence')] : []),
    ...Object.entries(columns).map(([name, stored]) => column([...path, name], typeOf(stored))),
    ...Object.entries(groups).flatMap(([name, group]) => columnsOf(group, [...path, name])),
    ...payloads.map((name) => column([...path, name], 'json', true)),
  ];
}

const COLUMNS = [
  ...['id', 'accountId', 'actorAccountId'].map((name) => column([name], 'text')),
  ...columnsOf(LOG_FIELDS, []),
  column(['payloadsExpired'], 'plain'),
  column(['payloadSalt'], 'text', true),
  ...['personalSalt', 'payloadDigest', 'leafHash'].map((name) => column([name], 'text')),
];
const WITHOUT_PAYLOADS = COLUMNS.filter((it) => !it.payload);
const BY_NAME = new Map(COLUMNS.map((it) => [it.name, it]));

// A spreadsheet would run the first as a formula, and change the digits of the second. The apostrophe that prevents
// both also goes before an apostrophe, so that it can be taken off again, and stands for the empty text.
const FORMULA = /^(\s*[=+\-@＝＋－＠]|[\t\r\n']|$)/;
const FRAGILE_NUMBER = /^(0\d+|\d{16,}|\d+e\d+)$/i;

const guard = (text: string): string => (FORMULA.test(text) || FRAGILE_NUMBER.test(text) ? `'${text}` : text);

function cellOf(record: LogRecord, { path, type }: CsvColumn): unknown {
  let value: unknown = record;
  for (const name of path) value = (value as LogRecord | undefined)?.[name];
  if (value == null) return null;
  if (type === 'presence') return true;
  if (type === 'plain') return value;
  return guard(type === 'json' ? JSON.stringify(value) : (value as string));
}

function lines(rows: unknown[][]): string {
  return stringify(rows, { record_delimiter: 'windows', quoted_string: true, cast: { boolean: String } });
}

/** It starts with the byte order mark, without which spreadsheets do not take the file for UTF-8. */
export function csvHeader(payloads: boolean): string {
  return `\uFEFF${(payloads ? COLUMNS : WITHOUT_PAYLOADS).map((it) => it.name).join(',')}\r\n`;
}

export function csvRows(records: readonly LogRecord[], payloads: boolean): string {
  const columns = payloads ? COLUMNS : WITHOUT_PAYLOADS;
  return lines(records.map((record) => columns.map((it) => cellOf(record, it))));
}

export function isExportedHeader(columns: readonly string[]): boolean {
  const names = columns.map((name) => name.replace(/^\uFEFF/, ''));
  return [...MARKS, 'leafHash'].every((name) => names.includes(name));
}

function valueOf(cell: string, { name, type }: CsvColumn): unknown {
  const text = cell.startsWith("'") ? cell.slice(1) : cell;
  if (type === 'text') return text;
  try {
    // A spreadsheet that saves the file again writes TRUE and FALSE.
    return parseJson(type === 'json' ? text : text.toLowerCase());
  } catch {
    throw new InvalidValue(`${name}: ${quote(text)} is not ${type === 'json' ? 'JSON' : 'a number, true or false'}`);
  }
}

/** A row of an exported CSV file, keyed by its header, as the record that it was made from. */
export function fromExportedRow(row: Record<string, string>): LogRecord {
  const record: LogRecord = {};
  for (const [header, cell] of Object.entries(row)) {
    if (cell === '') continue;
    const found = BY_NAME.get(header.replace(/^\uFEFF/, ''));
    if (!found) throw new InvalidValue(`${quote(header)} is not a column of an export`);
    const objects = found.type === 'presence' ? found.path : found.path.slice(0, -1);
    const parent = objects.reduce((outer, name) => (outer[name] ??= {}) as LogRecord, record);
    if (found.type !== 'presence') parent[found.path.at(-1) as string] = valueOf(cell, found);
  }
  return record;
}
