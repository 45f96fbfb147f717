import { LIMITS } from '../../config/limits.js';
import { setProperty } from '../../values/clean.js';
import { isObject, type Json, type JsonObject, storableText } from '../../values/json.js';
import { present } from './wire.js';

const SMALL_VALUE_BYTES = 1024;
const METADATA_BYTES = LIMITS.metadataBytes / 2;

// Metadata is shown without payloads:read, and is never redacted or erased. So text stays out of it when a word in
// its name speaks of content or of a person, whichever instrumentation chose the name.
const CONTENT =
  /(^|[^a-z])(prompts?|completions?|messages?|contents?|body|payload|inputs?|outputs?|arguments|args|parameters?|results?|instructions|statement|query|stacktrace|text|documents?|definitions|original|headers?|full|target|email|address|ip|command|toolcalls|calls|choices?)([^a-z]|$)|^(end)?user\.|^http\.url$|^(ai\.)?(request|response)(\.object)?$/;

function isContent(key: string, value: Json): boolean {
  if (typeof value !== 'string' && (typeof value !== 'object' || value === null)) return false;
  return CONTENT.test(key.replace(/([a-z])([A-Z])/g, '$1_$2').toLowerCase()) || holdsContent(value);
}

function holdsContent(value: Json): boolean {
  if (Array.isArray(value)) return value.some(holdsContent);
  return isObject(value) && Object.entries(value).some(([key, item]) => isContent(key, item));
}

export function fits(text: string, maxBytes: number = LIMITS.indexedStringBytes): boolean {
  return text.length * 3 <= maxBytes || Buffer.byteLength(storableText(text)) <= maxBytes;
}

/**
 * The attributes of one record that have no field yet. Each reader takes the first of its names whose value suits
 * the field. A value that does not suit stays here, so it costs neither the value nor the record.
 */
export class Attributes {
  constructor(readonly left: Map<string, Json>) {}

  take<Value>(names: readonly string[], read: (value: Json) => Value | undefined): Value | undefined {
    for (const name of names) {
      const given = this.left.get(name);
      const value = given == null ? undefined : read(given);
      if (value === undefined) continue;
      this.left.delete(name);
      return value;
    }
    return undefined;
  }

  text(names: readonly string[], maxBytes?: number): string | undefined {
    return this.take(names, (value) => {
      const text = typeof value === 'number' ? String(value) : value;
      return typeof text === 'string' && /\S/.test(text) && fits(text, maxBytes) ? text : undefined;
    });
  }

  count(names: readonly string[], max = Number.MAX_SAFE_INTEGER): number | undefined {
    return this.take(names, (value) => {
      const count = typeof value === 'string' && /^\d+$/.test(value) ? Number(value) : value;
      return typeof count === 'number' && Number.isInteger(count) && count >= 0 && count <= max ? count : undefined;
    });
  }

  /** All whose names start with `prefix`, under the rest of their names. */
  under(prefix: string): JsonObject | undefined {
    const found = [...this.left].filter(([name]) => name.startsWith(prefix));
    for (const [name] of found) this.left.delete(name);
    return present(Object.fromEntries(found.map(([name, value]) => [name.slice(prefix.length), value])));
  }
}

/**
 * Finds a place for what no field took: `metadata`, which filters can match, while it is small and its name is free,
 * else the `data` payload, under the name of its group. Earlier groups choose first.
 */
export function placeRest(groups: Record<string, Iterable<[string, Json]>>): {
  metadata?: JsonObject;
  data: JsonObject;
} {
  const metadata: JsonObject = {};
  const data: Record<string, JsonObject> = {};
  let room = METADATA_BYTES;
  for (const [group, pairs] of Object.entries(groups)) {
    for (const [key, value] of pairs) {
      const bytes = Buffer.byteLength(JSON.stringify([key, value]));
      if (bytes > Math.min(room, SMALL_VALUE_BYTES) || Object.hasOwn(metadata, key) || isContent(key, value)) {
        setProperty((data[group] ??= {}), key, value);
      } else {
        setProperty(metadata, key, value);
        room -= bytes;
      }
    }
  }
  return { metadata: room < METADATA_BYTES ? metadata : undefined, data };
}
