import { LRUCache } from 'lru-cache';

/** How long an instance goes on with what it knows of accounts, roles and keys after another has changed them. */
const FRESH_FOR_MS = 1000;

/** Keeps the result of `load` for a moment. Whatever is missing or failed is asked for again. */
export class BriefCache<Key extends string | number, Value> {
  private readonly entries = new LRUCache<Key, Promise<Value | undefined>>({ max: 20_000, ttl: FRESH_FOR_MS });

  constructor(private readonly load: (key: Key) => Promise<Value | undefined>) {}

  get(key: Key): Promise<Value | undefined> {
    const known = this.entries.get(key);
    if (known) return known;
    // The age counts from before the read, so a slow read does not lengthen it.
    const loading = this.load(key);
    this.entries.set(key, loading);
    const forget = (): boolean => this.entries.peek(key) === loading && this.entries.delete(key);
    loading.then((value) => value ?? forget(), forget);
    return loading;
  }

  forget(): void {
    this.entries.clear();
  }
}
