import { formatCount, LIMITS } from '../config/limits.js';
import { ACCOUNT_ID } from '../directory/account.js';
import { ACTOR_ID, type ActorKey, actorKeyOf } from '../directory/actor.js';
import { badInput, inField, limitExceeded } from '../graphql/errors.js';
import { likeText } from '../graphql/inputs.js';
import { addressIn, canonicalIp, parseRange } from '../values/address.js';
import { cleanJson } from '../values/clean.js';
import { quote } from '../values/invalid.js';
import { isObject, storableText } from '../values/json.js';
import { endOf, type Instant, parseInstant, startOf } from '../values/time.js';
import { Conditions } from './conditions.js';
import { DlpAction } from './enums.js';
import {
  accountTerm,
  actionWord,
  addressWord,
  fromServiceTerm,
  type HashedColumn,
  hostNameWord,
  rangeWords,
  systemEventTerm,
} from './filter-index.js';
import type { LogFilter } from './filter-input.js';
import { handleKeyOf, routeKeyOf } from './lookup.js';
import { addSearch } from './search.js';

const FLAGGED = Object.values(DlpAction).filter((action) => action !== 'CLEAN');

/** The list filters that match one column, each with an optional function that converts a value to its stored form. */
const LISTS = {
  events: ['event'],
  outcomes: ['outcome'],
  outcomeCodes: ['outcomeCode'],
  decisions: ['authorizationDecision'],
  actorExternalIds: ['actorExternalId'],
  actorHandles: ['handleKey', handleKeyOf],
  actorTypes: ['actorType'],
  actorRoles: ['actorRole'],
  resourceTypes: ['resourceType'],
  resourceIds: ['resourceId'],
  requestIds: ['requestId'],
  traceIds: ['traceId'],
  organizationIds: ['organizationId'],
  projectIds: ['projectId'],
  gatewayIds: ['gatewayId'],
  tokenIds: ['tokenId'],
  methods: ['httpMethod', (method: string) => method.toUpperCase()],
  hosts: ['httpHost'],
  routes: ['routeKey', routeKeyOf],
  aiOperations: ['aiOperation'],
  providers: ['aiProvider'],
  models: ['aiModel'],
  dlpActions: ['dlpAction'],
} satisfies Partial<Record<keyof LogFilter, ListRule>>;

type ListRule = [HashedColumn, ((value: string) => string)?];

function addOneOf(where: Conditions, column: HashedColumn, values: readonly string[]): void {
  where.addAny([where.oneOf(column, values)]);
  where.lookUpTerms(where.hashTerms(column, values));
}

function addLists(where: Conditions, filter: LogFilter): void {
  for (const [name, [column, stored]] of Object.entries<ListRule>(LISTS)) {
    const values = filter[name as keyof typeof LISTS]?.map(storableText);
    if (values) addOneOf(where, column, stored ? values.map(stored) : values);
  }
}

function addAccounts(where: Conditions, column: 'accountId' | 'actorAccountId', filter: LogFilter): void {
  const ids = (filter[`${column}s`] ?? []).map((id) => ACCOUNT_ID.decode(`filter.${column}s`, id).accountId);
  where.addAny([where.oneOf(column, ids)]);
  where.lookUpTerms(ids.map((id) => accountTerm(where.bind(id))));
}

function addOrigins(where: Conditions, { origins }: LogFilter): void {
  const fromService = [...new Set(origins)].map((origin) => origin === 'SERVICE');
  where.addAny(fromService.map((flag) => `log.recordedByKeyId IS ${flag ? '' : 'NOT '}NULL`));
  where.lookUpTerms(fromService.map((flag) => fromServiceTerm(String(flag))));
}

function actionMatches(where: Conditions, actions: readonly string[]): (string | undefined)[] {
  const prefixes = actions.filter((action) => action.endsWith('*'));
  return [
    where.oneOf('action', actions.filter((action) => !action.endsWith('*')).map(storableText)),
    ...prefixes.map((prefix) => `log.action LIKE ${where.bind(`${likeText(prefix.slice(0, -1))}%`)}`),
  ];
}

function addActions(where: Conditions, actions: readonly string[]): void {
  where.addAny(actionMatches(where, actions));
  if (actions.includes('*')) return;
  where.lookUpWords(actions.map((it) => [actionWord(storableText(it.replace(/\*$/, '')), it.endsWith('*'))]));
}

function addAddresses(where: Conditions, addresses: readonly string[]): void {
  const ips: string[] = [];
  const names: string[] = [];
  const ranges: string[] = [];
  for (const text of addresses) {
    const ip = addressIn(text);
    // Earlier releases stored an address with a port, or a list, as a host name. The same text still finds those logs.
    if (ip !== undefined && canonicalIp(text) === undefined) names.push(storableText(text));
    if (ip !== undefined) ips.push(ip);
    else if (text.includes('/')) ranges.push(inField('filter.ipAddresses', () => parseRange(text)));
    else if (/^\d+(\.\d+){3}$/.test(text)) throw badInput('filter.ipAddresses', `${quote(text)} is not an IP address`);
    else names.push(storableText(text));
  }
  where.addAny([
    where.oneOf('ip', ips),
    names.length > 0 ? `(log.ip IS NULL AND ${where.oneOf('ipAddress', names)})` : undefined,
    ...ranges.map((range) => `log.ip <<= ${where.bind(range)}`),
  ]);
  const words = [...ips.map(addressWord), ...names.map(hostNameWord), ...ranges.flatMap(rangeWords)];
  where.lookUpWords(words.map((word) => [word]));
}

function addStatuses(where: Conditions, codes: readonly number[], classes: readonly number[]): void {
  const wrong = classes.find((digit) => digit < 1 || digit > 5);
  if (wrong !== undefined) throw badInput('filter.statusCodeClasses', `${wrong} is not a first digit from 1 to 5`);
  where.addAny([
    where.oneOf('httpStatusCode', codes),
    ...classes.map((it) => `log.httpStatusCode BETWEEN ${where.bind(it * 100)} AND ${where.bind(it * 100 + 99)}`),
  ]);
  where.lookUpTerms([...codes, ...classes].map((it) => `CAST(${where.bind(it)} AS integer)`));
}

function matchActor(where: Conditions, { accountId, externalId, type }: ActorKey): string {
  const parts = [
    where.oneOf('actorExternalId', [externalId]),
    where.oneOf('actorAccountId', [accountId]),
    where.oneOf('actorType', [type]),
  ];
  return `(${parts.join(' AND ')})`;
}

/** Keeps the logs of any of these actors. An empty list keeps all logs. */
export function addActors(where: Conditions, actors: readonly ActorKey[]): void {
  where.addAny(actors.map((actor) => matchActor(where, actor)));
  const externalIds = actors.map((actor) => actor.externalId);
  where.lookUpTerms(where.hashTerms('actorExternalId', externalIds));
  where.lookUpTerms([...new Set(actors.map((actor) => actor.accountId))].map((id) => accountTerm(where.bind(id))));
}

function addTimes(where: Conditions, { from, to, endedBy }: LogFilter): void {
  const { times } = where;
  function addBound(operator: '>=' | '<=', time: Instant): Instant {
    const condition = `log.occurredAt ${operator} ${where.bind(time)}`;
    where.add(condition);
    times.sql.push(condition);
    return time;
  }
  // A filter that did not come through GraphQL can have times in any form, and these must compare as text.
  if (from != null) times.from = addBound('>=', parseInstant(startOf(from)));
  // No log ends before it occurs, so endedBy also limits occurredAt, which lets the planner use an index.
  const [end] = [to, endedBy].flatMap((bound) => (bound == null ? [] : parseInstant(endOf(bound)))).sort();
  if (end !== undefined) times.to = addBound('<=', end);
  if (endedBy != null) where.add(`coalesce(log.endedAt, log.occurredAt) <= ${where.bind(endOf(endedBy))}`);
}

/** Adds a condition that the filter index serves as it is written. */
function addIndexed(where: Conditions, condition: string): void {
  where.add(condition);
  where.lookup.conditions.push(condition);
}

const hasScalar = (value: unknown): boolean =>
  typeof value !== 'object' || value === null || Object.values(value).some(hasScalar);

function addMetadata(where: Conditions, metadata: unknown): void {
  if (!isObject(metadata)) throw badInput('filter.metadata', `must be an object, not ${quote(metadata)}`);
  const wanted = inField('filter.metadata', () => cleanJson(metadata));
  const condition = `log.metadata @> CAST(${where.bind(JSON.stringify(wanted))} AS jsonb)`;
  // The index has entries only for values, so it cannot look up an empty object or list.
  if (hasScalar(wanted)) addIndexed(where, condition);
  else where.add(condition);
}

/**
 * Builds the conditions for every field of a filter except `kinds`, which depends on the caller's permissions. They are
 * added to `where`, if it is given.
 */
export function conditionsOf(filter: LogFilter, where = new Conditions('filter')): Conditions {
  for (const [name, value] of Object.entries(filter)) {
    if (Array.isArray(value) && value.length > LIMITS.listItems) {
      throw limitExceeded(`filter.${name}: has more than the limit of ${formatCount(LIMITS.listItems)} values`);
    }
  }
  addLists(where, filter);
  addAccounts(where, 'accountId', filter);
  addAccounts(where, 'actorAccountId', filter);
  addOrigins(where, filter);
  addSearch(where, filter.search ?? '');
  addTimes(where, filter);
  const actors = (filter.actorIds ?? []).map((id) => actorKeyOf(ACTOR_ID.decode('filter.actorIds', id)));
  addActors(where, actors);
  addAddresses(where, filter.ipAddresses ?? []);
  addStatuses(where, filter.statusCodes ?? [], filter.statusCodeClasses ?? []);
  addActions(where, filter.actions ?? []);
  for (const match of actionMatches(where, filter.excludeActions ?? [])) if (match) where.add(`NOT (${match})`);

  const { eventIds, systemEvent, minDurationMs, idempotencyKey, toolsUsed, dlpFlagged, metadata } = filter;
  if (eventIds?.length) {
    where.addAny([where.oneOf('eventId', eventIds.map(storableText))]);
    where.namesEventIds = true;
  }
  if (systemEvent != null) {
    where.add(`log.systemEvent = ${where.bind(systemEvent)}`);
    where.lookUpTerms([systemEventTerm(String(systemEvent))]);
  }
  if (minDurationMs != null) where.add(`log.durationMs >= ${where.bind(minDurationMs)}`);
  if (idempotencyKey != null) addOneOf(where, 'httpIdempotencyKey', [storableText(idempotencyKey)]);
  if (toolsUsed?.length) addIndexed(where, `log.aiToolsUsed && ${where.bind(toolsUsed.map(storableText))}`);
  if (dlpFlagged != null) addOneOf(where, 'dlpAction', dlpFlagged ? FLAGGED : ['CLEAN']);
  if (metadata != null) addMetadata(where, metadata);
  return where;
}
