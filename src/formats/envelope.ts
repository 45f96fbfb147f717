import { isObject } from '../values/json.js';
import { aliasesOf } from './mapping/aliases.js';
import { plainName } from './mapping/names.js';

const LIST_NAME = /(records|items|data|logs|events|entries|results|rows|nodes|^value)$/;
const WRAPPER_NAME = /^(data|result|response|logs)$/;
/** An object with one of these is a record itself, whatever lists it has. */
const OF_A_RECORD = new Set([
  'action',
  'event',
  'eventId',
  'occurredAt',
  'actor.externalId',
  'http.method',
  'ai.model',
]);

function isRecordKey(key: string, mapped: readonly string[]): boolean {
  const name = plainName(key);
  if (name === 'resourcelogs' || mapped.includes(name)) return true;
  return name !== 'id' && aliasesOf(name).some((alias) => OF_A_RECORD.has(alias.field));
}

/** The records in an envelope such as {"Records": […]} or {"data": {"items": […]}}. Undefined for anything else. */
export function recordsIn(value: unknown, mapped: readonly string[], depth = 1): unknown[] | undefined {
  if (!isObject(value) || 'action' in value || Object.keys(value).some((key) => isRecordKey(key, mapped)))
    return undefined;
  let records: unknown[] | undefined;
  for (const [key, inner] of Object.entries(value)) {
    const name = plainName(key);
    const isList = Array.isArray(inner) && LIST_NAME.test(name) && (inner.length === 0 || inner.some(isObject));
    const found = isList ? inner : depth < 3 && WRAPPER_NAME.test(name) && recordsIn(inner, mapped, depth + 1);
    if (found) records = (records ?? []).concat(found);
  }
  return records;
}

/** Whether records are in the list that opens after `before`, the start of an object that is `depth` deep there. */
export function opensList(before: string, depth: number, mapped: readonly string[]): boolean {
  try {
    const last = recordsIn(JSON.parse(`${before}[{"":0}]${'}'.repeat(depth)}`), mapped)?.at(-1);
    return isObject(last) && '' in last;
  } catch {
    return false;
  }
}

/** The record in an event of a stream, {"type": "log_created", "data": {…}}, or else the record itself. */
export function withoutEventWrapper(record: Record<string, unknown>): Record<string, unknown> {
  const { type, data } = record;
  const wrapped = typeof type === 'string' && isObject(data) && 'action' in data && Object.keys(record).length === 2;
  return wrapped ? { type, ...data } : record;
}
