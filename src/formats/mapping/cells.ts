import { setProperty } from '../../values/clean.js';
import { isObject, type Json, type JsonObject } from '../../values/json.js';
import type { Log } from '../entry.js';
import { aliasesOf, leadsToAlias } from './aliases.js';
import { FIELDS } from './fields.js';
import { plainName } from './names.js';

/** One value of a source record: a column, or a property at any depth. */
export interface Cell {
  path: string[];
  /** The path as one plain name. */
  name: string;
  value: unknown;
  /** Set once it has a field. The others are kept in the metadata. */
  used?: boolean;
}

const MAX_DEPTH = 4;

/** Takes a record apart as far as a known name, or one of `wanted`, may be found in it. */
export function cellsOf(record: Record<string, unknown>, wanted: readonly string[], parent?: Cell): Cell[] {
  const cells: Cell[] = [];
  for (const key of Object.keys(record)) {
    const value = record[key];
    const cell = { path: parent ? [...parent.path, key] : [key], name: (parent?.name ?? '') + plainName(key), value };
    if (isObject(value) && cell.path.length < MAX_DEPTH && opens(cell.name, wanted) && Object.keys(value).length > 0) {
      for (const inner of cellsOf(value, wanted, cell)) cells.push(inner);
    } else cells.push(cell);
  }
  return cells;
}

function opens(name: string, wanted: readonly string[]): boolean {
  if (wanted.includes(name) || aliasesOf(name).some((it) => FIELDS.get(it.field) === 'json')) return false;
  return leadsToAlias(name) || wanted.some((it) => it.startsWith(name));
}

/** The value under a plain name, at any depth. */
export function find(record: Record<string, unknown>, name: string): unknown {
  for (const [key, value] of Object.entries(record)) {
    const start = plainName(key);
    if (start === name) return value;
    const inner =
      start && isObject(value) && name.startsWith(start) ? find(value, name.slice(start.length)) : undefined;
    if (inner !== undefined) return inner;
  }
  return undefined;
}

/** Sets a value at a path. The objects on the way are copied, since the source's own may be among them. */
export function put(target: Log, [key = '', ...rest]: readonly string[], value: unknown): void {
  if (rest.length > 0) {
    const present = Object.hasOwn(target, key) ? target[key] : undefined;
    const inner = isObject(present) ? { ...present } : present == null ? {} : { value: present };
    put(inner, rest, value);
    value = inner;
  }
  setProperty(target as JsonObject, key, value as Json);
}

/** The cells that have no field, nested as the source had them. */
export function leftOver(cells: readonly Cell[]): Log | undefined {
  let rest: Log | undefined;
  for (const { path, value, used } of cells) {
    if (used || value == null) continue;
    let target = (rest ??= {});
    for (const key of path.slice(0, -1)) {
      if (!Object.hasOwn(target, key)) put(target, [key], {});
      target = target[key] as Log;
    }
    put(target, path.slice(-1), value);
  }
  return rest;
}
