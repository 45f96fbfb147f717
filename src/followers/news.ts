// One statement summarises the new logs for all followers. A follower then queries only if one of those logs may match
// its filter, so that a thousand rules for rare events cost a busy account nearly nothing.
import type { Sql } from '../database/database.js';
import { canAccessAllAccounts, may } from '../directory/caller.js';
import { newLogsSql } from '../live/settled.js';
import type { LogFilter } from '../logs/filter-input.js';
import type { LogRow } from '../logs/tables.js';
import { kindsFor } from '../logs/view.js';
import { storableText } from '../values/json.js';
import type { Instant } from '../values/time.js';
import type { FollowedLogs } from './follower.js';

/** Columns that filters often name, and that have few different values. */
const SUMMARY_COLUMNS = ['kind', 'event', 'action', 'outcome', 'resourceType', 'httpStatusCode', 'dlpAction'] as const;

export type Summary = Pick<LogRow, (typeof SUMMARY_COLUMNS)[number]>;
export type OwnedSummary = Summary & Pick<LogRow, 'accountId' | 'actorAccountId'>;
type Test = (log: Summary) => boolean;

/** The places in which a follower looks for news, and a test that is true of every log that it gets. */
export interface Interest {
  places: string[];
  mayMatch: Test;
}

export function summariesBetween(sql: Sql, from: Instant, to: Instant): Promise<OwnedSummary[]> {
  const { statements } = sql;
  const build = (): string => newLogsSql(statements, ['accountId', 'actorAccountId', ...SUMMARY_COLUMNS]);
  return sql.rows({ ...statements.cached<OwnedSummary>('summaries', { from, to }, build), prepare: true });
}

function isAnyAction(patterns: readonly string[]): Test {
  const given = patterns.map(storableText);
  return ({ action }) => given.some((it) => (it.endsWith('*') ? action.startsWith(it.slice(0, -1)) : action === it));
}

/** The fields of the filter that a summary cannot answer are left to the follower's own query. */
function testOf(kinds: readonly string[], filter: LogFilter): Test {
  const tests: Test[] = [];
  function oneOf(column: keyof Summary, values: readonly string[] | null | undefined): void {
    const wanted = new Set<unknown>(values?.map(storableText));
    if (wanted.size > 0) tests.push((log) => wanted.has(log[column]));
  }
  oneOf('kind', kinds);
  oneOf('event', filter.events);
  oneOf('outcome', filter.outcomes);
  oneOf('resourceType', filter.resourceTypes);
  oneOf('dlpAction', filter.dlpActions);
  if (filter.actions?.length) tests.push(isAnyAction(filter.actions));
  if (filter.dlpFlagged) tests.push(({ dlpAction }) => dlpAction !== null && dlpAction !== 'CLEAN');
  const [codes, classes] = [filter.statusCodes ?? [], filter.statusCodeClasses ?? []];
  if (codes.length + classes.length > 0) {
    tests.push(
      ({ httpStatusCode: it }) => it !== null && (codes.includes(it) || classes.includes(Math.floor(it / 100))),
    );
  }
  return (log) => tests.every((test) => test(log));
}

/** Throws if the rights do not cover what a filter names. */
export function interestOf({ rights, filter, orFilter }: FollowedLogs): Interest {
  const tests = [filter ?? {}, ...(orFilter ? [orFilter] : [])].map((it) => testOf(kindsFor(rights, it.kinds), it));
  const { id } = rights.account;
  const below = may(rights, 'subaccounts:access') ? [`below ${id}`] : [];
  return {
    places: canAccessAllAccounts(rights) ? ['anywhere'] : [`in ${id}`, ...below],
    mayMatch: (log) => tests.some((test) => test(log)),
  };
}

/** Returns a function that says whether these logs are of interest to a follower. */
export function newsOf(
  logs: readonly OwnedSummary[],
  parentOf: (id: number) => number | undefined,
): (interest: Interest) => boolean {
  const byPlace = new Map<string, Map<string, Summary>>();
  for (const { accountId, actorAccountId, ...summary } of logs) {
    const key = JSON.stringify(summary);
    const places = [accountId, actorAccountId].flatMap((id) => [`in ${id}`, `below ${parentOf(id)}`]);
    for (const place of ['anywhere', ...places]) {
      byPlace.set(place, (byPlace.get(place) ?? new Map<string, Summary>()).set(key, summary));
    }
  }
  const lists = new Map(Array.from(byPlace, ([place, summaries]) => [place, [...summaries.values()]]));
  return ({ places, mayMatch }) => places.some((place) => lists.get(place)?.some(mayMatch));
}
