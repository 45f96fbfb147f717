import { getMetadataArgsStorage } from 'typeorm';
import { type Column, type FieldGroup, LOG_FIELDS, type LogRecord } from '../../logs/fields.js';
import { LogRow } from '../../logs/tables.js';
import { textCell } from '../../values/csv.js';
import { InvalidValue, quote } from '../../values/invalid.js';
import { parseJson } from '../../values/json.js';
import { EXPORT_ONLY_FIELDS } from './record.js';

interface CsvColumn {
  /** The path joined with dots. */
  name: string;
  path: string[];
  /** `plain` is a number or a boolean. A `presence` column holds true if the object exists, even if it is empty. */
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

const DECLARED = [
  ...['id', 'accountId', 'actorAccountId'].map((name) => column([name], 'text')),
  ...columnsOf(LOG_FIELDS, []),
  column(['payloadsExpired'], 'plain'),
  column(['payloadSalt'], 'text', true),
  ...['personalSalt', 'payloadDigest', 'leafHash'].map((name) => column([name], 'text')),
  column(['erased'], 'plain'),
  column(['personalDigest'], 'text'),
];
/**
 * The fields that were added after the first release, oldest first. Their columns come last, so that a program which
 * reads columns by position keeps working.
 */
const ADDED_FIELDS = ['ai.usageDetails', 'erased', 'personalDigest'];
const additionOf = ({ name }: CsvColumn): number => ADDED_FIELDS.findIndex((it) => `${name}.`.startsWith(`${it}.`));
const COLUMNS = DECLARED.toSorted((first, second) => additionOf(first) - additionOf(second));
const WITHOUT_PAYLOADS = COLUMNS.filter((it) => !it.payload);
const BY_NAME = new Map(COLUMNS.map((it) => [it.name, it]));

/** Text is always quoted, and a missing value is an empty cell. */
function cellOf(record: LogRecord, { path, type }: CsvColumn): string {
  let value: unknown = record;
  for (const name of path) if ((value = (value as LogRecord)[name]) == null) return '';
  if (type === 'presence') return 'true';
  if (type === 'plain') return `${value as number | boolean}`;
  return textCell(type === 'json' ? JSON.stringify(value) : (value as string));
}

/** Returns the header line. It starts with a byte order mark, which spreadsheets need to recognise UTF-8. */
export function csvHeader(payloads: boolean): string {
  return `\uFEFF${(payloads ? COLUMNS : WITHOUT_PAYLOADS).map((it) => it.name).join(',')}\r\n`;
}

export function csvRows(records: readonly LogRecord[], payloads: boolean): string {
  const columns = payloads ? COLUMNS : WITHOUT_PAYLOADS;
  return records.map((record) => `${columns.map((it) => cellOf(record, it)).join()}\r\n`).join('');
}

export function isExportedHeader(columns: readonly string[]): boolean {
  const names = columns.map((name) => name.replace(/^\uFEFF/, ''));
  return [...EXPORT_ONLY_FIELDS, 'leafHash'].every((name) => names.includes(name));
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

/** Rebuilds the exported record from a CSV row that is keyed by column name. */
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
