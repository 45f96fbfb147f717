// A plain in-memory model of filters and orderings, written from the API's descriptions, and inputs to try it on.
import fc from 'fast-check';

const maybe = (arbitrary) => fc.option(arbitrary, { nil: undefined, freq: 3 });
const pick = (...values) => fc.constantFrom(...values);

const TIMES = [
  '2025-12-31T23:59:59.999999Z',
  '2026-03-08T06:30:00.000000Z',
  '2026-03-08T07:30:00.000000Z',
  '2026-04-30T00:00:00.000000Z',
  '2026-04-30T12:00:00.123100Z',
  '2026-04-30T12:00:00.123900Z',
  '2026-04-30T18:29:59.000000Z',
  '2026-04-30T18:30:00.000000Z',
  '2026-04-30T23:59:59.999999Z',
  '2026-11-01T05:30:00.000000Z',
  '2026-11-01T06:30:00.000000Z',
];
const ACTIONS = [
  'user.login',
  'user.role_update',
  'ws.project.create',
  'ws.projects',
  'ws_project',
  'Zoning.Éclair',
  '100%',
];
const ACTORS = [
  { externalId: 'u1', name: 'Ångström Lab', handle: 'Lab@Example.com', role: 'sales' },
  { externalId: 'u1', type: 'SERVICE' },
  { externalId: 'u2', handle: 'ops@example.com', role: 'viewer' },
  { externalId: 'bot-7', type: 'AGENT', name: 'build bot' },
];
const ADDRESSES = ['10.0.0.1', '10.0.1.0', '192.0.2.7', '2001:db8::1', 'gateway.internal'];
const RANGES = {
  '10.0.0.0/24': ['10.0.0.1'],
  '10.0.0.9/8': ['10.0.0.1', '10.0.1.0'],
  '2001:DB8::/32': ['2001:db8::1'],
  '2001:db8:0::01': ['2001:db8::1'],
  '::ffff:192.0.2.7': ['192.0.2.7'],
};
const ROUTES = ['/users/{id}', '/users/:user_id', '/users/{id}/keys', '/health'];
const OUTCOMES = ['SUCCESS', 'FAILURE', 'DENIED'];
const DLP = ['CLEAN', 'WARNED', 'REDACTED', 'BLOCKED'];
const ab = pick('a', 'b');

export const logInput = (actingAccounts) =>
  fc.record({
    kind: pick('AUDIT', 'INTERNAL_AUDIT', 'REQUEST', 'AI'),
    action: pick(...ACTIONS),
    occurredAt: pick(...TIMES),
    durationMs: maybe(pick(0, 0.001, 2.5, 1000, 86_400_000)),
    outcome: pick(...OUTCOMES),
    systemEvent: fc.boolean(),
    actor: maybe(pick(...ACTORS)),
    actorAccountId: fc.option(pick(...actingAccounts), { nil: undefined, freq: 2 }),
    ipAddress: maybe(pick(...ADDRESSES)),
    userAgent: maybe(pick('curl/8.9.1', 'Mozilla/5.0 (X11; Linux x86_64)')),
    errorMessage: maybe(pick('Disk full', 'timed out after 10 s', '调用fetchInvoice时登录失败')),
    metadata: maybe(pick({ plan: 'pro' }, { plan: 'pro', seats: 3 }, { plan: 'free', tags: ['x', 'y'] })),
    ...Object.fromEntries(
      'event outcomeCode resourceType resourceId requestId traceId organizationId projectId gatewayId tokenId'
        .split(' ')
        .map((name) => [name, maybe(ab)]),
    ),
    authorization: maybe(fc.record({ decision: pick('PERMIT', 'FORBID') })),
    http: maybe(
      fc.record({
        method: pick('GET', 'post'),
        host: maybe(ab),
        path: pick('/users/42', '/health'),
        route: maybe(pick(...ROUTES)),
        statusCode: maybe(pick(200, 204, 401, 404, 500)),
        responseBytes: maybe(pick(0, 3_000_000_000)),
        idempotencyKey: maybe(ab),
      }),
    ),
    ai: maybe(
      fc.record({
        operation: maybe(ab),
        provider: maybe(ab),
        model: maybe(pick('model-one', 'model-two')),
        inputTokens: pick(50, 2_000_000_000),
        cachedInputTokens: maybe(pick(0, 50)),
        outputTokens: maybe(pick(1, 7)),
        cost: maybe(pick('0', '0.1', '0.2', '9.000001', '10')),
        toolsUsed: fc.array(pick('search', 'shell'), { maxLength: 3 }),
        dlp: maybe(fc.record({ action: pick(...DLP) })),
      }),
    ),
  });

const routeShape = (route) => route?.replace(/\{\w+\}|:\w+/g, '*');
const matchesAction = (log, pattern) =>
  pattern.endsWith('*') ? log.action.startsWith(pattern.slice(0, -1)) : log.action === pattern;
const upTo = (bound) => (bound.length === 10 ? `${bound}T23:59:59.999999Z` : bound);

const withoutAccents = (text) => text.normalize('NFD').replace(/[\u0300-\u036f]/g, '');
const valuesIn = (value) =>
  value && typeof value === 'object'
    ? Object.values(value).flatMap(valuesIn)
    : /string|number/.test(typeof value)
      ? [String(value)]
      : [];

function startsAWord(log, term) {
  const { recordedActor: actor, http, ai } = log;
  const texts = [log.action, actor?.externalId, actor?.name, actor?.handle, log.resourceType, log.resourceId];
  texts.push(log.requestId, http?.path, log.ipAddress, log.outcomeCode, log.errorMessage, ai?.model);
  texts.push(...valuesIn(log.metadata).filter((text) => text.length <= 128));
  // A word can start at any Chinese character, and after one. Any punctuation matches any other.
  const start = '(?:(?<![\\p{L}\\p{N}])|(?<=\\p{sc=Han})|(?=\\p{sc=Han}))';
  const pattern = new RegExp(start + withoutAccents(term).replace(/[^\p{L}\p{N}]+/gu, '[^\\p{L}\\p{N}]+'), 'iu');
  return texts.some((text) => text && pattern.test(withoutAccents(text)));
}

const contains = (value, wanted) =>
  Object.entries(wanted).every(([key, it]) =>
    Array.isArray(it) ? it.every((one) => value?.[key]?.includes(one)) : value?.[key] === it,
  );

/** For each list of a filter: values to try, and whether a log matches one. */
const lists = ({ accounts, actorIds }) => ({
  kinds: [['AUDIT', 'INTERNAL_AUDIT', 'REQUEST', 'AI'], (log, it) => log.kind === it],
  origins: [['SERVICE', 'SENDER'], (log, it) => (log.recordedByKeyId === null ? 'SERVICE' : 'SENDER') === it],
  actions: [[...ACTIONS, 'ws.project.*', 'ws_*', 'user*', '%*', '*'], matchesAction],
  outcomes: [OUTCOMES, (log, it) => log.outcome === it],
  decisions: [['PERMIT', 'FORBID'], (log, it) => log.authorization?.decision === it],
  accountIds: [accounts, (log, it) => log.account.id === it],
  actorAccountIds: [accounts, (log, it) => log.actorAccount.id === it],
  actorIds: [actorIds, (log, it) => log.actor?.id === it],
  actorExternalIds: [['u1', 'u2', 'nobody'], (log, it) => log.recordedActor?.externalId === it],
  actorHandles: [
    ['lab@example.COM', 'ops@example.com'],
    (log, it) => log.recordedActor?.handle?.toLowerCase() === it.toLowerCase(),
  ],
  actorTypes: [['USER', 'SERVICE', 'AGENT'], (log, it) => log.recordedActor?.type === it],
  actorRoles: [['sales', 'viewer'], (log, it) => log.recordedActor?.role === it],
  ipAddresses: [[...ADDRESSES, ...Object.keys(RANGES)], (log, it) => (RANGES[it] ?? [it]).includes(log.ipAddress)],
  methods: [['get', 'POST'], (log, it) => log.http?.method === it.toUpperCase()],
  hosts: [['a', 'b'], (log, it) => log.http?.host === it],
  routes: [[...ROUTES, '/users/{other}', '/users/42'], (log, it) => routeShape(log.http?.route) === routeShape(it)],
  aiOperations: [['a', 'b'], (log, it) => log.ai?.operation === it],
  providers: [['a', 'b'], (log, it) => log.ai?.provider === it],
  models: [['model-one', 'model-two'], (log, it) => log.ai?.model === it],
  toolsUsed: [['search', 'shell'], (log, it) => log.ai?.toolsUsed.includes(it)],
  dlpActions: [DLP, (log, it) => log.ai?.dlp?.action === it],
  eventIds: [['e1', 'e2', 'e30'], (log, it) => log.eventId === it],
  ...Object.fromEntries(
    'event outcomeCode resourceType resourceId requestId traceId organizationId projectId gatewayId tokenId'
      .split(' ')
      .map((name) => [`${name}s`, [['a', 'b', "' OR 1=1 --"], (log, it) => log[name] === it]]),
  ),
});

const BOUNDS = [...TIMES, '2026-04-30', '2026-05-01'];
const SEARCHES = [
  'user',
  'ROLE upd',
  'ole',
  'user.role_up',
  'role.user',
  'ångs',
  'ÉCLAIR',
  'lab@example.com',
  'example',
  ...['angstrom', 'eclair', 'ngstr', 'prö', 'free', '登录', '录失败', '登失', '败', 'fetchinv', '用fetch'],
];
const SINGLES = {
  search: [
    [...SEARCHES, '10.0.0.1', '10.0.1', '0.10', 'disk bot', 'model-t', 'users/42', '2001:db8::1', ' '],
    (log, it) => it.split(' ').every((term) => !term || startsAWord(log, term)),
  ],
  from: [BOUNDS, (log, it) => log.occurredAt >= it],
  to: [BOUNDS, (log, it) => log.occurredAt <= upTo(it)],
  endedBy: [BOUNDS, (log, it) => (log.endedAt ?? log.occurredAt) <= upTo(it)],
  systemEvent: [[true, false], (log, it) => log.systemEvent === it],
  minDurationMs: [[0, 0.001, 2.6], (log, it) => log.durationMs !== null && log.durationMs >= it],
  idempotencyKey: [['a', 'b'], (log, it) => log.http?.idempotencyKey === it],
  dlpFlagged: [[true, false], (log, it) => Boolean(log.ai?.dlp) && (log.ai.dlp.action !== 'CLEAN') === it],
  metadata: [[{ plan: 'pro' }, { plan: 'pro', seats: 3 }, { tags: ['y'] }], (log, it) => contains(log.metadata, it)],
  excludeActions: [
    [[], ['user.login'], ['ws.*', '100%']],
    (log, it) => !it.some((pattern) => matchesAction(log, pattern)),
  ],
  statusCodes: [[[], [200], [401, 404]], () => true],
  statusCodeClasses: [[[], [2], [4, 5]], () => true],
};

/** `ids` has the `accounts` and `actorIds` that filters may name. */
export function filterModel(ids) {
  const LISTS = lists(ids);
  const fields = [
    ...Object.entries(LISTS).map(([name, [values]]) =>
      fc.array(pick(...values), { maxLength: 3 }).map((it) => [name, it]),
    ),
    ...Object.entries(SINGLES).map(([name, [values]]) => pick(...values).map((it) => [name, it])),
  ];
  function matches(log, filter) {
    const { statusCodes = [], statusCodeClasses = [] } = filter;
    const status = log.http?.statusCode;
    const statusFits = statusCodes.includes(status) || statusCodeClasses.includes(Math.floor(status / 100));
    if (statusCodes.length + statusCodeClasses.length > 0 && !statusFits) return false;
    return Object.entries(filter).every(([name, value]) =>
      name in LISTS ? value.length === 0 || value.some((it) => LISTS[name][1](log, it)) : SINGLES[name][1](log, value),
    );
  }
  return {
    matches,
    names: [...Object.keys(LISTS), ...Object.keys(SINGLES)],
    /** Each field by itself, with each of its values. */
    singles: [
      ...Object.entries(LISTS).flatMap(([name, [values]]) => values.map((it) => ({ [name]: [it] }))),
      ...Object.entries(SINGLES).flatMap(([name, [values]]) => values.map((it) => ({ [name]: it }))),
    ],
    filter: fc.array(fc.oneof(...fields), { maxLength: 3 }).map(Object.fromEntries),
  };
}

const SORT_VALUES = {
  OCCURRED_AT: (log) => log.occurredAt,
  RECORDED_AT: (log) => log.recordedAt,
  ACTION: (log) => log.action,
  ACTOR: ({ recordedActor: it }) => it?.name ?? it?.handle ?? it?.externalId,
  RESOURCE_TYPE: (log) => log.resourceType,
  OUTCOME: (log) => log.outcome,
  DECISION: (log) => log.authorization?.decision,
  DURATION: (log) => log.durationMs,
  COST: (log) => (log.ai?.cost == null ? null : Number(log.ai.cost)),
};

export const ordering = fc.record({
  field: pick(...Object.keys(SORT_VALUES)),
  direction: pick('ASC', 'DESC'),
  tieBreak: pick('ASC', 'DESC', undefined),
});

/** `accounts` lists the accounts' IDs, oldest first. */
export function sortLogs(logs, { field, direction, tieBreak = direction }, accounts) {
  const compare = (a, b, way) => (a < b ? -1 : a > b ? 1 : 0) * (way === 'ASC' ? 1 : -1);
  return logs.toSorted((a, b) => {
    const [first, second] = [SORT_VALUES[field](a), SORT_VALUES[field](b)];
    return (
      (first == null || second == null ? (first == null) - (second == null) : compare(first, second, direction)) ||
      compare(accounts.indexOf(a.account.id), accounts.indexOf(b.account.id), tieBreak) ||
      compare(a.sequence, b.sequence, tieBreak)
    );
  });
}

/** A platform, a partner with a tenant, and a tenant beside them, each with random logs. */
export async function modelWorld(server, seed) {
  const { admin } = server;
  const partner = await admin.account('Partner', 'PARTNER');
  const [inner, outer] = [await partner.account('Inner'), await admin.account('Outer')];
  const platformId = (await admin.query('{ viewer { account { id } } }')).viewer.account.id;
  const accounts = [platformId, partner.accountId, inner.accountId, outer.accountId];
  const viewer = await inner.withRole('viewer');
  const start = await admin.cursor();
  const inputs = fc.sample(logInput(accounts), { seed, numRuns: 240 });
  for (let batch = 0; batch < 12; batch++) {
    const logs = inputs
      .slice(batch * 20, batch * 20 + 20)
      .map((it, at) => ({ ...it, eventId: `e${(batch >> 2) * 20 + at}` }));
    if ((await admin.record(logs, accounts[batch % 4])).storedCount !== 20)
      throw new Error('A model log was not stored');
  }
  const actors = (await admin.query('{ logs(first: 1000) { nodes { id actor { id } } } }')).logs.nodes;
  const logs = (await admin.logs()).map((log) => ({ ...log, actor: actors.find((it) => it.id === log.id).actor }));
  const sees = (...ids) => logs.filter((log) => ids.includes(log.account.id) || ids.includes(log.actorAccount.id));
  return {
    accounts,
    start,
    ...filterModel({ accounts, actorIds: [...new Set(logs.flatMap((log) => log.actor?.id ?? []))].slice(0, 8) }),
    readers: [
      { api: admin, logs },
      { api: partner, logs: sees(partner.accountId, inner.accountId) },
      { api: outer, logs: sees(outer.accountId) },
      { api: viewer, logs: sees(inner.accountId).filter((log) => log.kind !== 'INTERNAL_AUDIT'), isViewer: true },
    ],
  };
}
