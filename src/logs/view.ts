import type { Parameters, Statements } from '../database/statements.js';
import { demand, LOG_READ_PERMISSIONS, may, type Rights, type Scope } from '../directory/caller.js';
import type { Permission } from '../directory/role.js';
import type { Maybe } from '../graphql/fields.js';
import type { Conditions } from './conditions.js';
import type { LogKind } from './enums.js';
import { FILTER_INDEX } from './filter-index.js';
import type { LogFilter } from './filter-input.js';
import { conditionsOf } from './filter.js';
import { type IndexHints, indexHintsOf, NO_HINTS } from './index-hints.js';

const NEEDS: Record<LogKind, Permission> = {
  AUDIT: 'logs:read',
  INTERNAL_AUDIT: 'internal_audit:read',
  REQUEST: 'request_logs:read',
  AI: 'usage:read',
  LOG_ACCESS: 'internal_audit:read',
};
const KINDS = Object.keys(NEEDS) as LogKind[];

/** The logs that one reader sees. Pages, statistics, exports and subscriptions all start from one of these. */
export interface LogView {
  scope: Scope;
  kinds: readonly LogKind[];
  conditions: Conditions;
  /** Set by `searchableView` while an upgrade has not yet built the filter index. */
  lacksFilterIndex?: boolean;
}

export const permissionFor = (kind: LogKind): Permission => NEEDS[kind];

function readableKinds(caller: Rights): LogKind[] {
  return KINDS.filter((kind) => may(caller, NEEDS[kind]));
}

/** The kinds that a filter selects for this caller. Throws if the filter names a kind that the caller may not read. */
export function kindsFor(caller: Rights, named: Maybe<readonly LogKind[]>): LogKind[] {
  if (!named?.length) {
    demand(caller, 'Reading logs', ...LOG_READ_PERMISSIONS);
    return readableKinds(caller).filter((kind) => kind !== 'LOG_ACCESS');
  }
  const kinds = KINDS.filter((kind) => named.includes(kind));
  for (const kind of kinds) demand(caller, `Reading ${kind} logs`, NEEDS[kind]);
  return kinds;
}

export function viewOf(caller: Rights, scope: Scope, filter: Maybe<LogFilter>): LogView {
  const kinds = kindsFor(caller, filter?.kinds);
  const bound: LogFilter | undefined = caller.boundFilter;
  if (!bound) return { scope, kinds, conditions: conditionsOf(filter ?? {}) };

  const isBound = (kind: LogKind): boolean => bound.kinds?.includes(kind) ?? kind !== 'LOG_ACCESS';
  return {
    scope,
    kinds: (filter?.kinds?.length ? kinds : readableKinds(caller)).filter(isBound),
    conditions: conditionsOf(filter ?? {}, conditionsOf(bound)),
  };
}

/** All the logs that a caller may see, which can include LOG_ACCESS logs. */
export function fullViewOf(caller: Rights, scope: Scope): LogView {
  return viewOf(caller, scope, { kinds: readableKinds(caller) });
}

/**
 * The view as this database can search it. Until an upgrade has built the filter index, filters use the indexes of
 * earlier releases, and search finds what they found.
 */
export function searchableView(statements: Statements, view: LogView): LogView {
  if (statements.hasIndex(FILTER_INDEX)) return view;
  const conditions = view.conditions.copy('fallback');
  conditions.sql.splice(0, Infinity, ...view.conditions.sql.map((it) => conditions.fallbacks.get(it) ?? it));
  return { ...view, conditions, lacksFilterIndex: true };
}

const ACCESS_KIND = "log.kind = 'LOG_ACCESS'";

/** Kinds are written into the SQL, because the planner must see them to choose a partial index. */
export function kindBranches(kinds: readonly LogKind[]): string[] {
  const ordinary = kinds.filter((kind) => kind !== 'LOG_ACCESS');
  const branches = kinds.includes('LOG_ACCESS') ? [ACCESS_KIND] : [];
  if (ordinary.length === KINDS.length - 1) branches.push("log.kind <> 'LOG_ACCESS'");
  else if (ordinary.length > 0) branches.push(`log.kind IN ('${ordinary.join("', '")}')`);
  return branches.length > 0 ? branches : ['FALSE'];
}

/**
 * A condition that is true of every log, and is the predicate of the partial indexes that span accounts. Without that
 * predicate the planner would also use those indexes for a single account, and scan every account's logs to find one
 * page.
 */
export const ACROSS_ACCOUNTS = 'log.sequence >= 0';
// The planner assumes that a bare <> is true for nearly every log. In this form it correctly expects few matches.
const ACTED_BY_ANOTHER_ACCOUNT = 'CAST(log.accountId <> log.actorAccountId AS int) = 1';

function scopeBranches(scope: Scope, across: string): string[] {
  if (scope === 'all') return [across];
  const inScope = scope.length === 1 ? '= :scope' : '= ANY(:scope)';
  return [
    scope.length === 1 ? `log.accountId ${inScope}` : `log.accountId ${inScope} AND ${across}`,
    `log.actorAccountId ${inScope} AND ${ACTED_BY_ANOTHER_ACCOUNT} AND NOT (log.accountId ${inScope})`,
  ];
}

function combine({ scope, kinds, conditions }: LogView, across: string, hints: IndexHints): Branches {
  return {
    branches: scopeBranches(scope, across).flatMap((accounts) =>
      kindBranches(kinds).flatMap((kind) =>
        (kind === ACCESS_KIND ? hints.access : hints.ordinary).map((part) =>
          [accounts, kind, ...conditions.sql, ...part].join(' AND '),
        ),
      ),
    ),
    parameters: { ...conditions.parameters, ...hints.parameters, scope: scope.length === 1 ? scope[0] : scope },
  };
}

export interface Branches {
  branches: string[];
  parameters: Parameters;
}

/**
 * Converts a view to WHERE clauses on the alias `log`. No log matches more than one, and each can be read in order from
 * one index, unlike a single clause with OR. Combine their results with UNION ALL. With another `across`, the clauses
 * name no index expression of `logs`, so they also apply to a table of counts.
 */
export function branchesOf(view: LogView, across = ACROSS_ACCOUNTS): Branches {
  return combine(view, across, across === ACROSS_ACCOUNTS ? indexHintsOf(view) : NO_HINTS);
}

/** The same clauses without those for the filter index, for reading logs in order or within a short time range. */
export function orderedBranchesOf(view: LogView): Branches {
  return combine(view, ACROSS_ACCOUNTS, NO_HINTS);
}

/** The whole scope as one condition, for logs that an index has already found. */
export function scopeCondition(scope: Scope): string {
  if (scope === 'all') return 'TRUE';
  const inScope = scope.length === 1 ? '= :scope' : '= ANY(:scope)';
  return `(log.accountId ${inScope} OR log.actorAccountId ${inScope})`;
}
