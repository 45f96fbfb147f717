// What a breakdown groups by, and how it names a group.
import { routeShape } from '../../values/route.js';
import { DIMENSIONS } from '../alerting/wording.js';
import { humanize } from '../display/format.js';
import type { LogDimension } from '../generated/operations.js';

export type BreakdownKind = 'AI' | 'REQUEST';

export interface Grouping {
  by: LogDimension | 'METADATA';
  /** The top-level metadata key, if `by` is METADATA. It is empty until the user has chosen one. */
  key: string;
}

/** A group as `logStats` describes it. */
export interface Group {
  keys: (string | null)[];
  labels: (string | null)[];
}

const capitalized = (text: string): string => text.charAt(0).toUpperCase() + text.slice(1);

const USUAL = { ACTOR_ID: 'Actor', ACCOUNT: 'Account (customer)', METADATA: 'Metadata key' };
const OTHERS = Object.entries(DIMENSIONS)
  .filter(([name]) => !(name in USUAL))
  .map(([name, noun]): [string, string] => [name, capitalized(noun)])
  .sort(([, a], [, b]) => a.localeCompare(b));

/** The label of every choice, with the usual ones first. */
export const GROUPING_LABELS = { ...USUAL, ...Object.fromEntries(OTHERS) } as Record<Grouping['by'], string>;

export const groupingLabel = ({ by, key }: Grouping): string => (by === 'METADATA' ? key : GROUPING_LABELS[by]);

/**
 * Actors are also grouped by their external ID, which names those that have no name, and by account, which tells apart
 * those that have the same one. The overview's "Top actors" asks for the same three keys.
 */
export function groupArguments({ by, key }: Grouping): { groupBy: LogDimension[]; groupByMetadata: string[] } {
  if (by === 'METADATA') return { groupBy: [], groupByMetadata: [key] };
  return { groupBy: by === 'ACTOR_ID' ? ['ACTOR_ID', 'ACTOR', 'ACCOUNT'] : [by], groupByMetadata: [] };
}

/** Text that is the same for a group in every period. A route can be spelled differently in two periods. */
export function identityOf(by: Grouping['by'], keys: Group['keys']): string {
  return JSON.stringify(by === 'ROUTE' ? keys.map((key) => key && routeShape(key)) : keys);
}

/** Returns null for the group of logs that have no value. */
export function nameOf(by: Grouping['by'], { labels }: Group): string | null {
  const label = labels[by === 'ACTOR_ID' ? 1 : 0] ?? null;
  if (label === null) return null;
  if (by === 'STATUS_CLASS') return `${label}xx`;
  return ['OUTCOME', 'DECISION', 'DLP_ACTION', 'KIND'].includes(by) ? humanize(label) : label;
}

/** Reads a group of actors. `id` and `externalId` are null for the logs that have no actor. */
export function actorOf({ keys, labels }: Group): Record<'id' | 'externalId' | 'accountId' | 'account', string | null> {
  const [id = null, externalId = null, accountId = null] = keys;
  return { id, externalId, accountId, account: labels[2] ?? null };
}
