import { unescape } from 'node:querystring';
import { cleanJson, setProperty } from '../values/clean.js';
import { isObject, type Json, type JsonObject, parseJson } from '../values/json.js';
import { namesSecret, squash } from './secret-names.js';

export const MASK = '***';

// The password runs to the last @ before the path, since people do not escape the ones in it. Failing that it may hold
// a / or a #, as generated ones do. Digits and a delimiter after the colon are a port.
const URL_PASSWORD = /(:\/\/[^\s/?#:@[]{0,256}:)(?!\d*[/?#,;|])(?:[^\s/?#"<>]{1,4096}|[^\s@"<>]{1,256})@/g;
// For JSON that is cut off, or stands among other text.
const QUOTED_PAIR = /("([^"\\]{1,256})"\s{0,8}:\s{0,8}")(?:[^"\\]|\\.){1,16384}/g;
const PAIR_NAME = /^(name|key|field)$/i;
const PAIR_VALUE = /^((old|new)[_-]?)?values?$/i;
// A secret ends where the next parameter, or the markup around it, begins.
const SECRET_VALUE = /"[^"]{0,4096}"|.*?(?=[&#\s"<>]|; ?[\w ]{1,64}=|$)/y;
// An ordinary value ends early, so that a URL inside it is looked at too.
const PLAIN_VALUE = /.*?(?=[&#\s?;]|$)/y;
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
    if (Array.isArray(value))
      return value.map((item) => (this.isHeader(item) ? [item[0], MASK] : this.json(item, layer)));
    if (!isObject(value)) return value;
    const entries = Object.entries(value);
    // {name: "Authorization", value: …} is how headers, variables and changes are often listed.
    const secretPair = entries.some(([key, item]) => PAIR_NAME.test(key) && this.isIdentifierOfSecret(item));
    const copy: JsonObject = {};
    for (const [index, [key, item]] of entries.entries()) {
      // A key can be a URL. Two that differ only in their secrets must both survive.
      let name = /=|:\/\//.test(key) ? this.text(key, MAX_LAYERS) : key;
      if (name !== key) while (Object.hasOwn(value, name) || Object.hasOwn(copy, name)) name += ` ${index}`;
      const secret = (!name.includes(`=${MASK}`) && this.isSecret(key)) || (secretPair && PAIR_VALUE.test(key));
      setProperty(copy, name, secret ? MASK : this.json(item, layer));
    }
    return copy;
  }

  /** Masks query strings, form bodies, passwords in URLs, and JSON that was sent as a string. */
  text(text: string, layer = 0): string {
    const encoded = layer < MAX_LAYERS && /^[[{]/.test(text.trimStart()) ? this.encodedJson(text, layer) : undefined;
    if (encoded !== undefined) return encoded;
    let masked = text.includes('://') ? text.replace(URL_PASSWORD, `$1${MASK}@`) : text;
    if (masked.includes('"'))
      masked = masked.replace(QUOTED_PAIR, (pair, start: string, name: string) =>
        this.isSecret(name) ? start + MASK : pair,
      );
    return masked.includes('=') ? this.parameters(masked, layer) : masked;
  }

  /** With a space in it, it is a product or a title. */
  private isIdentifierOfSecret(name: Json | undefined): name is string {
    return typeof name === 'string' && /^\S{1,256}$/.test(name) && this.isSecret(name);
  }

  /** An item of [["Authorization", "…"], …]. */
  private isHeader(item: Json): item is [string, string] {
    return (
      Array.isArray(item) && item.length === 2 && typeof item[1] === 'string' && this.isIdentifierOfSecret(item[0])
    );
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
      const rest = secret ? SECRET_VALUE : PLAIN_VALUE;
      rest.lastIndex = start.lastIndex;
      const value = rest.exec(text)?.[0] ?? '';
      const end = start.lastIndex + value.length;
      const masked = secret && value ? MASK : this.escapedValue(value, layer);
      if (masked !== value) {
        result += text.slice(copied, start.lastIndex) + masked;
        copied = end;
      }
      start.lastIndex = end;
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
