// Recognises a person in the values that the service has copied from logs, or that readers have filtered by.
import { actorIdOf } from '../directory/actor.js';
import { foldCase, foldedWordsOf } from '../logs/words.js';
import { IMPERSONAL_FIELDS } from '../recording/access-log.js';
import { isObject } from '../values/json.js';
import type { ErasureTarget } from './erasure.js';

/** A shorter search term is the start of too many words to point to anyone. */
const MIN_PREFIX_LENGTH = 3;

/** Whether a name points to its person wherever it stands. A short one, such as 42, can also be anything else's ID. */
export const isTelling = (name: string): boolean => name.length >= 6;

/**
 * What counts as naming the person. `all` is for the accounts in the requester's scope. Elsewhere a tenant could choose
 * its actor's names so as to remove records of its choice. So only the actor's `id` counts there, or also the
 * `actorFields` of a filter if no other actor has the same external ID or handle.
 */
export type Matching = 'all' | 'actorFields' | 'id';

function textsIn(value: unknown): string[] {
  if (typeof value === 'string') return [value];
  return typeof value === 'object' && value !== null ? Object.values(value).flatMap(textsIn) : [];
}

/** A pattern for any of the texts, unless a letter or digit adjoins it. JavaScript and PostgreSQL read it alike. */
export function wholeWordPattern(texts: readonly string[]): string {
  const escaped = [...new Set(texts)].map((text) => text.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&'));
  return `(^|[^a-zA-Z0-9])(${escaped.join('|')})($|[^a-zA-Z0-9])`;
}

export class Traces {
  private readonly id: string;
  private readonly externalId: string | undefined;
  private readonly names: Set<string>;
  private readonly tellingNames: Set<string>;
  private readonly pattern: RegExp;
  /** The words of all the names, in the form in which a search finds them. */
  private readonly words: string;

  constructor({ actor, handle, aliases = [] }: ErasureTarget, matching: Matching) {
    this.id = actorIdOf(actor);
    this.externalId = matching === 'id' ? undefined : actor.externalId;
    const current = handle && matching !== 'id' ? [handle] : [];
    const all = matching === 'all' ? [actor.externalId, ...current, ...aliases] : [];
    this.names = new Set([...current, ...all].map(foldCase));
    this.tellingNames = new Set(all.filter(isTelling).map(foldCase));
    this.pattern = new RegExp(wholeWordPattern([this.id, ...all.filter(isTelling)]), 'i');
    this.words = all.map((name) => ` ${foldedWordsOf(name).join(' ')} |`).join('');
  }

  areInFilter(filter: unknown): boolean {
    if (!isObject(filter)) return false;
    return Object.entries(filter).some(([field, value]) => textsIn(value).some((text) => this.areInField(field, text)));
  }

  /** Whether an alert's key for this dimension names the person. */
  areInKey(dimension: string | undefined, key: unknown): boolean {
    return typeof key === 'string' && (dimension === 'ACTOR' ? key === this.externalId : this.isName(key));
  }

  /** Looks through the logged arguments of reads or of an export. Only the parts that a caller can type into count. */
  areInArguments(value: unknown, name = ''): boolean {
    if (name === 'filter') return this.areInFilter(value);
    if (name === 'variables' && isObject(value)) {
      const isIn = (it: unknown): boolean => this.areInFilter(it) || textsIn([it]).some((text) => this.isName(text));
      return Object.values(value).some(isIn);
    }
    if (typeof value === 'object' && value !== null)
      return Object.entries(value).some(([inner, item]) => this.areInArguments(item, inner));
    if (typeof value !== 'string') return false;
    if (name === 'search') return this.areInField(name, value);
    if (name === 'query') return this.pattern.test(value);
    // A cursor holds the value that its page is sorted by.
    if (name === 'after' || name === 'before') return this.pattern.test(Buffer.from(value, 'base64url').toString());
    return value === this.id;
  }

  private areInField(field: string, text: string): boolean {
    if (field === 'actorExternalIds' && text === this.externalId) return true;
    if (field === 'actorHandles') return this.names.has(foldCase(text));
    if (field === 'search') return this.pattern.test(text) || this.isStartOfName(text);
    // Such a field names a person only by mistake, as when an e-mail address is typed into it.
    if (IMPERSONAL_FIELDS.has(field) && !text.includes('@')) return false;
    return this.isName(text);
  }

  private isName(text: string): boolean {
    return text === this.id || this.tellingNames.has(foldCase(text));
  }

  private isStartOfName(search: string): boolean {
    const phrases = search.split(/\s+/).map((term) => foldedWordsOf(term).join(' '));
    return phrases.some((phrase) => phrase.length >= MIN_PREFIX_LENGTH && this.words.includes(` ${phrase}`));
  }
}
