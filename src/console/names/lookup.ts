import type { TypedDocumentNode } from '@graphql-typed-document-node/core';
import { parse } from 'graphql';
import type { Session } from '../api/session.js';
import { NAMED_TYPES, type Reference } from './references.js';

/** Each reference takes three of the 1,000 fields that a query may have. */
const BATCH_SIZE = 200;

type NamesDocument = TypedDocumentNode<Record<string, { name?: string } | null>, Record<string, string>>;

/** The IDs are passed as variables, so the query's text holds nothing from a log. */
function documentFor(references: Reference[]): NamesDocument {
  const variables = references.map((_, index) => `$n${index}: ID!`);
  const fields = references.map(
    ({ type }, index) => `n${index}: node(id: $n${index}) { ... on ${type} { name: ${NAMED_TYPES[type].field} } }`,
  );
  return parse(`query Names(${variables.join(', ')}) { ${fields.join(' ')} }`);
}

/** Finds the current names of objects. All that are asked for at the same time share one request. */
export class NameLookup {
  private readonly names = new Map<string, string>();
  private readonly queue = new Map<string, Reference>();
  private readonly listeners = new Set<() => void>();
  private isLoading = false;

  constructor(private readonly session: Session) {}

  readonly subscribe = (listener: () => void): (() => void) => {
    this.listeners.add(listener);
    return () => this.listeners.delete(listener);
  };

  nameOf(id: string): string | undefined {
    return this.names.get(id);
  }

  /** Asks again even for a known name, because the log that has just appeared may be that of a renaming. */
  refresh(reference: Reference): void {
    // A request without the permission would be recorded as security.access_denied.
    if (!NAMED_TYPES[reference.type].needs.some((it) => this.session.hasPermission(it))) return;
    this.queue.set(reference.id, reference);
    if (this.isLoading) return;
    this.isLoading = true;
    queueMicrotask(() => void this.loadQueue());
  }

  private async loadQueue(): Promise<void> {
    while (this.queue.size > 0) {
      const batch = [...this.queue.values()].slice(0, BATCH_SIZE);
      for (const { id } of batch) this.queue.delete(id);
      const variables = Object.fromEntries(batch.map(({ id }, index) => [`n${index}`, id]));
      // If the request fails, the page is still correct: it goes on showing the IDs.
      const found = await this.session.api.request(documentFor(batch), variables).catch(() => undefined);
      for (const [index, { id }] of batch.entries()) {
        const name = found?.[`n${index}`]?.name;
        if (name) this.names.set(id, name);
      }
      for (const listener of this.listeners) listener();
    }
    this.isLoading = false;
  }
}

const LOOKUPS = new WeakMap<Session, NameLookup>();

/** Each sign-in has its own lookup, so that one key never sees the names that another has loaded. */
export function lookupOf(session: Session): NameLookup {
  const lookup = LOOKUPS.get(session) ?? new NameLookup(session);
  LOOKUPS.set(session, lookup);
  return lookup;
}
