import type { LogInput } from './generated/types.js';
import { omitFields, omitToFit, omitUnwritable } from './omit.js';
import { byteLength } from './text.js';

/** The server's limit for one record. It shortens a larger one, unless it is of an earlier release. */
export const RECORD_BYTES = 4 * 1024 * 1024;
// A request may have 16 MiB, and holds a large log alone.
const MAX_SENT_BYTES = 16 * 1024 * 1024 - 64 * 1024;
const OVER_A_LIMIT = /(?:^|; )([\w.]+): is (?:over|nested deeper than) the limit/g;

export interface Serialized {
  json: string;
  bytes: number;
}

export const measured = (json: string): Serialized => ({ json, bytes: byteLength(json) });

/** Converts the values that JSON.stringify would throw on or turn into {}. */
function jsonReplacer(_key: string, value: unknown): unknown {
  if (typeof value === 'bigint') return String(value);
  if (typeof value !== 'object' || value === null) return value;
  // Unlike instanceof, the tag also recognises a value from another realm, such as a test runner's sandbox.
  const tag = Object.prototype.toString.call(value);
  const { name, message } = value as Error;
  if (tag === '[object Error]') return { name, message };
  if (tag === '[object Map]' || value instanceof Map) return Object.fromEntries(value as Map<string, unknown>);
  if (tag === '[object Set]' || value instanceof Set) return [...(value as Set<unknown>)];
  // An error with a tag of its own, such as a DOMException. One that only inherits from Error has no such tag.
  return value instanceof Error && tag !== '[object Object]' ? { ...value, name, message } : value;
}

function toJson(log: object): string {
  const write = (value: unknown): string => JSON.stringify(value, jsonReplacer);
  try {
    return write(log);
  } catch {
    return write(omitUnwritable(log, write));
  }
}

/**
 * Serializes a log once for all delivery attempts, so later changes to the caller's objects do not affect it. The event
 * ID and time are set here, so that the server recognises a retry and a late delivery keeps its time. Throws if the log
 * cannot be sent.
 */
export function serialize(log: LogInput): Serialized {
  if (typeof log !== 'object' || log === null || Array.isArray(log)) throw new TypeError('a log must be an object');
  const fixed = { ...log, eventId: log.eventId ?? crypto.randomUUID() };
  // If only the end time is given, the server derives the start time from it.
  if (log.endedAt == null) fixed.occurredAt ??= new Date().toISOString();
  const whole = measured(toJson(fixed));
  return whole.bytes > MAX_SENT_BYTES ? measured(omitToFit(whole.json, MAX_SENT_BYTES)) : whole;
}

/**
 * Returns a smaller log to send in place of one that was refused for its size, or undefined if there is none. A server
 * of an earlier release names the fields in `message`. `tooLarge` says that the request as a whole was refused, as a
 * proxy may do.
 */
export function smallerThan(log: Serialized, message: string, tooLarge: boolean): Serialized | undefined {
  const paths = Array.from(message.matchAll(OVER_A_LIMIT), ([, path = '']) => path);
  if (!tooLarge && paths.length === 0) return undefined;
  // The server measures a record with the defaults that it adds, so some room is left for those.
  const maxBytes = tooLarge ? log.bytes / 2 : Math.min(log.bytes, RECORD_BYTES) - 1024;
  const smaller = measured(
    tooLarge || paths.includes('record') ? omitToFit(log.json, maxBytes) : omitFields(log.json, paths),
  );
  return smaller.bytes < log.bytes ? smaller : undefined;
}
