import { unescape } from 'node:querystring';
import { cleanJson, setProperty } from '../values/clean.js';
import { isObject, type Json, type JsonObject, parseJson } from '../values/json.js';
import { namesSecret, squash } from './secret-names.js';

export const MASK = '***';

// The password runs to the last @ before the path, since people do not escape the ones in it.
const URL_PASSWORD = /(:\/\/[^\s/?#:]{0,256}:)[^\s/?#]{1,4096}@/g;
const PAIR_NAMES = ['name', 'key', 'field'];
const PAIR_VALUES = new Set(['value', 'values', 'oldValue', 'newValue']);
// How often text inside text is opened: a URL in a parameter, JSON in a string.
const MAX_LAYERS = 3;

/** Replaces secrets with ***, by the names that they stand under. */
export class Masker {
  private readonly extra: ReadonlySet<string>;

  constructor(maskedKeys: readonly string[]) {
    this.extra = new Set(maskedKeys.map((key) => squash(key) || key));
  }

  isSecret(name: string): boolean {
    return namesSecret(name) || (this.extra.size > 0 && this.extra.has(squash(name) || name));
  }

  json(value: Json, layer = 0): Json {
    if (typeof value === 'string') return this.text(value, layer);
    if (Array.isArray(value)) return value.map((item) => this.json(item, layer));
    if (!isObject(value)) return value;
    // {name: "Authorization", value: …} is how headers, variables and changes are often listed.
    const secretPair = PAIR_NAMES.some((key) => typeof value[key] === 'string' && this.isSecret(value[key]));
    const copy: JsonObject = {};
    for (const [key, item] of Object.entries(value)) {
      const secret = this.isSecret(key) || (secretPair && PAIR_VALUES.has(key));
      setProperty(copy, key, secret ? MASK : this.json(item, layer));
    }
    return copy;
  }

  /** Masks query strings, form bodies, passwords in URLs, and JSON that was sent as a string. */
  text(text: string, layer = 0): string {
    const encoded = layer < MAX_LAYERS && /^\s*[[{]/.test(text) ? this.encodedJson(text, layer) : undefined;
    if (encoded !== undefined) return encoded;
    const masked = text.includes('://') ? text.replace(URL_PASSWORD, `$1${MASK}@`) : text;
    return masked.includes('=') ? this.parameters(masked, layer) : masked;
  }

  private encodedJson(text: string, layer: number): string | undefined {
    let value: Json;
    try {
      value = cleanJson(parseJson(text));
    } catch {
      return undefined;
    }
    const masked = JSON.stringify(this.json(value, layer + 1));
    return masked === JSON.stringify(value) ? text : masked;
  }

  private parameters(text: string, layer: number): string {
    const start = /(?:^|[?&;#] ?)([\w.%+[\]-]{1,256})=/g;
    let result = '';
    let copied = 0;
    for (let match = start.exec(text); match; match = start.exec(text)) {
      const secret = this.isSecret(unescape(match[1] ?? ''));
      // An ordinary value ends early, so that a URL inside it is looked at too.
      const rest = secret ? /[^&#\s]*/y : /[^&#\s?;]*/y;
      rest.lastIndex = start.lastIndex;
      const value = rest.exec(text)?.[0] ?? '';
      const masked = secret && value ? MASK : this.escapedValue(value, layer);
      if (masked !== value) {
        result += text.slice(copied, start.lastIndex) + masked;
        copied = rest.lastIndex;
      }
      start.lastIndex = rest.lastIndex;
    }
    return result + text.slice(copied);
  }

  private escapedValue(value: string, layer: number): string {
    if (layer >= MAX_LAYERS || !value.includes('%')) return value;
    const plain = unescape(value);
    const masked = this.text(plain, layer + 1);
    return masked === plain ? value : encodeURIComponent(masked.toWellFormed());
  }
}
