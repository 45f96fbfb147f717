import type { Parameters } from '../database/statements.js';
import type { Scope } from '../directory/caller.js';
import { now } from '../values/time.js';
import type { Conditions, IndexLookup } from './conditions.js';
import type { LogKind } from './enums.js';
import { accountTerm, hashTerm, termConditions, TERMS } from './filter-index.js';
import { periodsCovering } from './periods.js';

/** A `LogView`. That type cannot be imported, because view.ts depends on this file. */
interface Selection {
  scope: Scope;
  kinds: readonly LogKind[];
  conditions: Conditions;
  lacksFilterIndex?: boolean;
}

/**
 * Conditions that let the planner use an index. Each inner list selects one part of the view's ordinary logs or of its
 * LOG_ACCESS logs, and every such log is in exactly one part.
 */
export interface IndexHints {
  ordinary: string[][];
  access: string[][];
  parameters: Parameters;
}

export const NO_HINTS: IndexHints = { ordinary: [[]], access: [[]], parameters: {} };

// The index compares each log that it finds with every term of a group, so a large group costs more than it saves.
const MAX_SCOPE_TERMS = 32;
// A view of more kinds than this is taken to have most logs, as a viewer's has.
const MAX_KIND_TERMS = 2;

/** What the filter index can look up for the view's ordinary logs, or undefined if it would not narrow them down. */
export function lookupOf({ scope, kinds, conditions, lacksFilterIndex }: Selection): IndexLookup | undefined {
  const ordinary = kinds.filter((kind) => kind !== 'LOG_ACCESS');
  if (ordinary.length === 0 || conditions.namesEventIds || lacksFilterIndex) return undefined;
  const terms = [...conditions.lookup.terms];
  if (ordinary.length <= MAX_KIND_TERMS) terms.push(ordinary.map((kind) => hashTerm('kind', `'${kind}'`)));
  if (terms.length + conditions.lookup.conditions.length === 0) return undefined;
  if (scope !== 'all' && scope.length <= MAX_SCOPE_TERMS) {
    const ids = scope.length === 1 ? [':scope'] : scope.map((_, index) => `(CAST(:scope AS integer[]))[${index + 1}]`);
    terms.push(ids.map(accountTerm));
  }
  return { ...conditions.lookup, terms };
}

// The index of event IDs starts with the account, so it is read once for each account.
const IN_ANY_ACCOUNT = 'log.accountId = ANY(ARRAY(SELECT account_id FROM log_heads))';

export function indexHintsOf(view: Selection): IndexHints {
  const { namesEventIds, sql, times } = view.conditions;
  if (namesEventIds && view.scope === 'all')
    return { ordinary: [[IN_ANY_ACCOUNT]], access: [[IN_ANY_ACCOUNT]], parameters: {} };
  const lookup = lookupOf(view);
  if (!lookup) return NO_HINTS;
  const hints = [...termConditions(lookup.terms), ...lookup.conditions.filter((it) => !sql.includes(it))];
  // The planner takes every term to be rare. Without the periods, it would fetch a common value's logs of all time.
  const end = times.to ?? now();
  const periods = times.from === undefined ? undefined : periodsCovering(times.from, end);
  if (!periods) return { ...NO_HINTS, ordinary: [hints] };
  const inPeriods = [...hints, `${TERMS} && CAST(:coveringPeriods AS integer[])`];
  // A range without an end also has the few logs that are dated in the future, which an index by time finds.
  const ordinary =
    times.to === undefined
      ? [[...inPeriods, 'log.occurredAt <= :present'], ['log.occurredAt > :present']]
      : [inPeriods];
  return { ...NO_HINTS, ordinary, parameters: { coveringPeriods: periods, present: end } };
}
