import { LIMITS } from '../../config/limits.js';
import { InvalidValue, quote } from '../../values/invalid.js';
import { exactInteger, isObject, type Json, type JsonObject } from '../../values/json.js';
import { fromMicroseconds, type Instant } from '../../values/time.js';

// Readers for the fields of OTLP messages, as parsed from JSON or decoded from protobuf. The two differ only in
// `bytes`, which protobuf gives as a Buffer. A field that is missing or null has its zero value.

export type Message = Record<string, unknown>;

function wrong(field: string, expected: string, value: unknown): InvalidValue {
  return new InvalidValue(`${field}: must be ${expected}, not ${quote(value)}`);
}

export function messageIn(value: unknown, field: string): Message {
  if (value == null) return {};
  if (!isObject(value)) throw wrong(field, 'an object', value);
  return value;
}

export function listIn(parent: Message, field: string): unknown[] {
  const value = parent[field] ?? [];
  if (!Array.isArray(value)) throw wrong(field, 'a list', value);
  return value;
}

export function messagesIn(parent: Message, field: string): Message[] {
  return listIn(parent, field).map((item) => messageIn(item, field));
}

export function textIn(parent: Message, field: string): string | undefined {
  const value = parent[field] ?? '';
  if (typeof value !== 'string') throw wrong(field, 'a string', value);
  return value || undefined;
}

/** A count, flags or an enum. `names` are an enum's, which some senders write although OTLP asks for numbers. */
export function numberIn(parent: Message, field: string, names: readonly string[] = []): number | undefined {
  const value = parent[field] ?? 0;
  if (typeof value === 'string' && names.includes(value)) return names.indexOf(value) || undefined;
  const number = typeof value === 'string' ? Number(value) : value;
  if (typeof number !== 'number' || !Number.isInteger(number)) throw wrong(field, 'a whole number', value);
  return number || undefined;
}

function integerOf(value: unknown): bigint | undefined {
  if (typeof value === 'number') return Number.isInteger(value) ? BigInt(value) : undefined;
  return typeof value === 'string' && /^-?\d{1,20}$/.test(value) ? BigInt(value) : undefined;
}

/** Undefined for a time that is not set, or is not one. */
export function nanosecondsOf(value: unknown): bigint | undefined {
  const nanoseconds = integerOf(value);
  return nanoseconds !== undefined && nanoseconds > 0n ? nanoseconds : undefined;
}

export function timeIn(parent: Message, field: string): Instant | undefined {
  const value = parent[field] ?? 0;
  const nanoseconds = integerOf(value);
  if (nanoseconds === undefined || nanoseconds < 0n) throw wrong(field, 'nanoseconds since 1970', value);
  return nanoseconds === 0n ? undefined : fromMicroseconds(nanoseconds / 1000n);
}

/** A trace or span ID in lower-case hex. All zeros means none. One that is not hex is kept as it was written. */
export function idIn(parent: Message, field: string): string | undefined {
  const value = parent[field];
  const id = Buffer.isBuffer(value) ? value.toString('hex') : (textIn(parent, field) ?? '');
  if (/^0*$/.test(id)) return undefined;
  return /^[\da-f]+$/i.test(id) ? id.toLowerCase() : id;
}

function doubleOf(value: unknown): Json {
  if (typeof value !== 'number' && typeof value !== 'string') throw wrong('doubleValue', 'a number', value);
  // JSON has no NaN or Infinity, so these stay words.
  return value !== '' && Number.isFinite(Number(value)) ? Number(value) : String(value);
}

/** An AnyValue as plain JSON. Bytes become base64. */
export function valueOf(given: unknown, depth = 1): Json {
  if (depth > LIMITS.jsonDepth) throw new InvalidValue(`a value is nested deeper than ${LIMITS.jsonDepth} levels`);
  const value = messageIn(given, 'value');
  const { stringValue, boolValue, intValue, doubleValue, arrayValue, kvlistValue, bytesValue } = value;
  if (stringValue != null) return textIn(value, 'stringValue') ?? '';
  if (doubleValue != null) return doubleOf(doubleValue);
  if (boolValue != null) {
    if (typeof boolValue !== 'boolean') throw wrong('boolValue', 'true or false', boolValue);
    return boolValue;
  }
  if (intValue != null) {
    const integer = integerOf(intValue);
    if (integer === undefined) throw wrong('intValue', 'a whole number', intValue);
    return exactInteger(String(integer));
  }
  if (arrayValue != null)
    return listIn(messageIn(arrayValue, 'arrayValue'), 'values').map((it) => valueOf(it, depth + 1));
  if (kvlistValue != null)
    return Object.fromEntries(pairsIn(messageIn(kvlistValue, 'kvlistValue'), 'values', depth + 1));
  if (bytesValue == null) return null;
  return Buffer.isBuffer(bytesValue) ? bytesValue.toString('base64') : (textIn(value, 'bytesValue') ?? '');
}

/** A list of KeyValue. Keys should be unique; a repeated one is kept as `key#3`, after its place in the list. */
export function pairsIn(parent: Message, field = 'attributes', depth = 1): Map<string, Json> {
  const pairs = new Map<string, Json>();
  for (const [index, pair] of messagesIn(parent, field).entries()) {
    let key = textIn(pair, 'key') ?? '';
    while (pairs.has(key)) key += `#${index + 1}`;
    pairs.set(key, valueOf(pair.value, depth));
  }
  return pairs;
}

/** The properties that have a value, or undefined when none has. */
export function present(fields: Record<string, Json | undefined>): JsonObject | undefined {
  const entries = Object.entries(fields).filter((entry): entry is [string, Json] => entry[1] !== undefined);
  return entries.length > 0 ? Object.fromEntries(entries) : undefined;
}
