import { randomUUID } from 'node:crypto';
import { types } from 'node:util';
import type { LogInput } from './generated/types.js';

const MAX_RECORD_BYTES = 4 * 1024 * 1024;

/** Gives a form to the values that JSON.stringify would refuse, or would turn into {}. */
function replace(_key: string, value: unknown): unknown {
  if (typeof value === 'bigint') return String(value);
  if (typeof value !== 'object' || value === null) return value;
  if (types.isNativeError(value)) return { name: value.name, message: value.message };
  if (types.isMap(value)) return Object.fromEntries(value);
  return types.isSet(value) ? [...value] : value;
}

/**
 * The log as it will be sent, each time. Its ID and time are fixed here, so that a retry is known for one and a late
 * delivery keeps its time. Later changes to the caller's objects do not reach it. Throws when it cannot be sent.
 */
export function serialize(log: LogInput): { json: string; bytes: number } {
  if (typeof log !== 'object' || log === null || Array.isArray(log)) throw new TypeError('a log must be an object');
  const fixed = { ...log, eventId: log.eventId ?? randomUUID() };
  // With an end alone, the server works the start out from it.
  if (log.endedAt == null) fixed.occurredAt ??= new Date().toISOString();
  const json = JSON.stringify(fixed, replace);
  const bytes = Buffer.byteLength(json);
  if (bytes > MAX_RECORD_BYTES) throw new RangeError('the log is over the limit of 4 MiB');
  return { json, bytes };
}
