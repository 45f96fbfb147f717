import { isObject, type Json, type JsonObject } from '../../values/json.js';

/** OCSF attributes, of which some may have no value. */
export type Attributes = Record<string, Json | undefined>;

/** Returns the attributes that have a value, or undefined if none has. */
export function present(attributes: Attributes): JsonObject | undefined {
  let result: JsonObject | undefined;
  for (const name in attributes) {
    const value = attributes[name];
    if (value !== undefined) (result ??= {})[name] = value;
  }
  return result;
}

/** Returns a count that fits OCSF's integer_t. Its readers store that type in 32 bits, as opposed to long_t. */
export const smallCount = (value: unknown): number | undefined =>
  typeof value === 'number' && Number.isInteger(value) && value >= 0 && value < 2 ** 31 ? value : undefined;

/**
 * Reads an object of a record, and remembers which fields were taken. Only a field that goes into an attribute
 * unchanged may be taken. All others end up in `rest`, so that no value is lost, not even that of a field added later.
 */
export class Fields {
  private readonly source: Record<string, unknown>;
  private readonly taken: string[] = [];
  private groups?: Map<string, Fields>;

  constructor(source: unknown) {
    this.source = isObject(source) ? source : {};
  }

  value(name: string): unknown {
    return this.source[name];
  }

  /** Returns undefined for the empty string too, because that identifies nothing. */
  text(name: string): string | undefined {
    const value = this.source[name];
    return typeof value === 'string' && value !== '' ? value : undefined;
  }

  /** Returns Unix time in milliseconds. A time is never taken, because that would lose its microseconds. */
  time(name: string): number | undefined {
    const milliseconds = Date.parse(this.text(name) ?? '');
    return Number.isNaN(milliseconds) ? undefined : milliseconds;
  }

  takeText(name: string): string | undefined {
    return this.take(name, this.text(name));
  }

  takeCount(name: string): number | undefined {
    return this.take(name, smallCount(this.source[name]));
  }

  /** The fields of a nested object. If the record has no such object, there are none. */
  group(name: string): Fields {
    if (!isObject(this.source[name])) return NO_FIELDS;
    let group = (this.groups ??= new Map<string, Fields>()).get(name);
    if (!group) this.groups.set(name, (group = new Fields(this.source[name])));
    return group;
  }

  /** Returns the fields that were not taken, under their own names, or undefined if there are none. */
  rest(): JsonObject | undefined {
    let rest: JsonObject | undefined;
    for (const name in this.source) {
      let value = this.source[name];
      if (value === undefined || this.taken.includes(name)) continue;
      const group = this.groups?.get(name);
      if (group?.taken.length) value = group.rest();
      if (value !== undefined) (rest ??= {})[name] = value as Json;
    }
    return rest;
  }

  private take<Value>(name: string, value: Value | undefined): Value | undefined {
    if (value !== undefined) this.taken.push(name);
    return value;
  }
}

const NO_FIELDS = new Fields({});
