// Recognises a person in the values that the service has copied from logs, or that readers have filtered by.
import { actorIdOf } from '../directory/actor.js';
import { foldCase, foldedWordsOf } from '../logs/words.js';
import { IMPERSONAL_FIELDS } from '../recording/access-log.js';
import { isObject } from '../values/json.js';
import type { ErasureTarget } from './erasure.js';

/** A shorter search term is the start of too many words to point to anyone. */
const MIN_PREFIX_LENGTH = 3;

/** A pattern for any of the texts, unless a letter or digit adjoins it. JavaScript and PostgreSQL read it alike. */
export function wholeWordPattern(texts: readonly string[]): string {
  const escaped = [...new Set(texts)].map((text) => text.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&'));
  return `(^|[^a-zA-Z0-9])(${escaped.join('|')})($|[^a-zA-Z0-9])`;
}

export class Traces {
  private readonly values: Set<string>;
  private readonly pattern: RegExp;
  /** The words of all the names, in the form in which a search finds them. */
  private readonly words: string;

  /** Without `withAliases`, only the actor's IDs and its current handle count. */
  constructor({ actor, handle, aliases = [] }: ErasureTarget, withAliases: boolean) {
    const names = [actor.externalId, ...(handle ? [handle] : []), ...(withAliases ? aliases : [])];
    const all = [actorIdOf(actor), ...names];
    this.values = new Set(all.map(foldCase));
    this.pattern = new RegExp(wholeWordPattern(all), 'i');
    this.words = withAliases ? names.map((name) => ` ${foldedWordsOf(name).join(' ')} |`).join('') : '';
  }

  /** Whether a JSON value names the person at any depth. `key` is the name that the value has in its object. */
  areIn(value: unknown, key = ''): boolean {
    if (Array.isArray(value)) return value.some((item) => this.areIn(item, key));
    if (isObject(value)) return Object.entries(value).some(([name, item]) => this.areIn(item, name));
    if (typeof value !== 'string') return false;
    // Such a field names a person only by mistake, as when an e-mail address is typed into it.
    if (IMPERSONAL_FIELDS.has(key) && !value.includes('@')) return false;
    if (key === 'query') return this.pattern.test(value);
    if (key === 'search') return this.pattern.test(value) || this.isStartOfName(value);
    // A cursor holds the value that its page is sorted by.
    if (key === 'after' || key === 'before') return this.pattern.test(Buffer.from(value, 'base64url').toString());
    return this.values.has(foldCase(value));
  }

  private isStartOfName(search: string): boolean {
    const phrases = search.split(/\s+/).map((term) => foldedWordsOf(term).join(' '));
    return phrases.some((phrase) => phrase.length >= MIN_PREFIX_LENGTH && this.words.includes(` ${phrase}`));
  }
}
