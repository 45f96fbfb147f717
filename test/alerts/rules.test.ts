import { beforeAll, expect, test } from '@jest/globals';
import { removeExpiredAlerts } from '../../src/alerts/expiry.js';
import { addMilliseconds, now } from '../../src/values/time.js';
import { CLOSE, withPermissions } from '../customers/support.js';
import { destination, named, QUICK, receiver } from '../destinations/support.js';
import { eventually, FULL_LOG } from '../evidence/support.js';
import { metric } from '../support/metrics.js';
import { testServer } from '../support/server.js';

let server;
beforeAll(async () => (server = await testServer(QUICK)));

const CREATE = 'mutation ($input: AlertRuleInput!) { createAlertRule(input: $input) { rule { id } } }';
const DEFAULTS = { name: 'Rule', filter: { origins: ['SENDER'] }, threshold: 0, windowSeconds: 3600 };

async function rule(api, given) {
  const input = { ...DEFAULTS, ...given };
  const { id } = (await api.query(CREATE, { input })).createAlertRule.rule;
  const read = async () =>
    (await api.query('query ($id: ID!) { node(id: $id) { ... on AlertRule { lastError lastEvaluatedAt } } }', { id }))
      .node;
  const update =
    'mutation ($id: ID!, $input: AlertRuleInput!) { updateAlertRule(id: $id, input: $input) { __typename } }';
  return {
    id,
    read,
    update: (changes) => api.query(update, { id, input: { ...input, ...changes } }),
    remove: () => api.query('mutation ($id: ID!) { deleteAlertRule(id: $id) { deletedId } }', { id }),
    /** Waits until it has been evaluated at a time after this call. Something must be due to cause that. */
    async evaluated(since = now()) {
      await eventually(async () => (await read()).lastEvaluatedAt > since);
    },
  };
}

const ALERTS = `query ($firing: Boolean) { alerts(firing: $firing, first: 200) {
  nodes { id keys labels value firedAt resolvedAt rule { name } logs(first: 20) { totalCount nodes { action } } } } }`;
const alertsOf = async (api, firing?) => (await api.query(ALERTS, { firing })).alerts.nodes;
const fired = (api, count) => eventually(() => alertsOf(api).then((alerts) => alerts.length >= count && alerts));
const historyOf = async (api) =>
  (await api.logs({ events: ['alert'] })).map(({ action, metadata }) => [action, metadata.reason].join(' ').trim());
const failure = (ipAddress) => ({ action: 'user.login', outcome: 'FAILURE', ipAddress });

test('failed sign-ins fire once for their address, stay open, and resolve once, for subscribers too', async () => {
  const api = await server.admin.account();
  const subscription =
    'subscription ($after: String) { internal_audit_log_created(after: $after, filter: { events: ["alert"] }) { node { action origin resourceId metadata payload } } }';
  const events = api.subscribe(subscription, { after: await api.cursor() });
  await rule(api, { filter: { outcomes: ['FAILURE'] }, groupBy: ['IP_ADDRESS'], threshold: 2, windowSeconds: 10 });
  await api.record([
    ...['192.0.2.1', '192.0.2.1', '192.0.2.1', '192.0.2.2', '192.0.2.2'].map(failure),
    { action: 'fine', ipAddress: '192.0.2.1' },
  ]);
  const [{ node: fire }] = await events.take(1);
  await api.record([failure('192.0.2.1')]);
  const [{ node: resolve }] = await events.take(1);

  const [alert, ...others] = await alertsOf(api);
  expect([alert, others]).toMatchObject([
    { keys: ['192.0.2.1'], value: '3', rule: { name: 'Rule' }, logs: { totalCount: 3 } },
    [],
  ]);
  const shared = { origin: 'SERVICE', resourceId: alert.id, payload: { keys: ['192.0.2.1'] } };
  expect([fire, resolve]).toMatchObject([
    { ...shared, action: 'alert.fire', metadata: { value: '3', threshold: '2' } },
    { ...shared, action: 'alert.resolve' },
  ]);
  expect(JSON.stringify(fire.metadata)).not.toContain('192.0.2.1');
  expect(Date.parse(alert.resolvedAt) - Date.parse(alert.firedAt)).toBeGreaterThanOrEqual(10_000);
  expect([await alertsOf(api, true), await historyOf(api)]).toEqual([[], ['alert.fire', 'alert.resolve']]);
  expect(await metric(server, 'alerts_total{action="alert.resolve"}')).toBeGreaterThan(0);
});

test('silence fires, is not ended by its own alert or by an old log, and resolves with the next log', async () => {
  const api = await server.admin.account();
  const filter = { excludeActions: ['account.*', 'api_key.*', 'alert_rule.*'] };
  const silence = await rule(api, { filter, comparison: 'BELOW', threshold: 1 });
  expect(await fired(api, 1)).toMatchObject([{ keys: [], value: '0' }]);
  const since = now();
  await api.record([{ action: 'imported', occurredAt: Date.now() - 25 * 3_600_000 }]);
  await silence.evaluated(since);
  expect(await historyOf(api)).toEqual(['alert.fire']);
  await api.record(named('alive'));
  await eventually(async () => (await alertsOf(api, false)).length === 1);
  expect(await historyOf(api)).toEqual(['alert.fire', 'alert.resolve']);
});

test('importing an old file raises no alert', async () => {
  const api = await server.admin.account();
  const burst = await rule(api, { groupBy: ['ACTION'] });
  const body = Array.from({ length: 50 }, (_, n) =>
    JSON.stringify({ action: 'old', occurredAt: `2020-01-01T00:00:${10 + n}Z` }),
  ).join('\n');
  expect((await api.fetch('/ingest?format=ndjson', { method: 'POST', body })).status).toBe(200);
  await api.record(named('new'));
  await fired(api, 1);
  await burst.remove();
  expect([await api.count({ actions: ['old'] }), await alertsOf(api)]).toMatchObject([
    50,
    [{ keys: ['new'], rule: null }],
  ]);
});

test("a budget counts this period's cost for each actor, exactly, across a partner's tenants", async () => {
  const partner = await server.admin.account('Partner', 'PARTNER');
  const [first, second] = [await partner.account(), await partner.account()];
  const call = (cost, more = {}) => ({
    kind: 'AI',
    action: 'chat',
    actor: { externalId: 'u', name: 'Spender' },
    ai: { cost },
    ...more,
  });
  await first.record([call('0.1'), call('0.2'), call('900', { occurredAt: Date.now() - 40 * 86_400_000 })]);
  await second.record([call('0.1'), call('0.2')]);
  // The month ends last here, so it is the same throughout the test unless that runs across noon UTC on the first.
  const input = {
    filter: { kinds: ['AI'] },
    groupBy: ['ACTOR_ID'],
    measure: 'COST',
    threshold: '0.3',
    windowSeconds: null,
    period: 'MONTH',
    timeZone: 'Etc/GMT+12',
  };
  await (await rule(partner, input)).evaluated('');
  expect(await alertsOf(partner)).toEqual([]);
  await second.record([call('0.000001')]);
  const [{ actors }, alerts] = [
    await second.query('{ actors(types: [USER]) { nodes { id } } }'),
    await fired(partner, 1),
  ];
  expect(alerts).toMatchObject([
    { keys: [actors.nodes[0].id], labels: ['Spender'], value: '0.300001', logs: { totalCount: 3 } },
  ]);
  expect(await alertsOf(second)).toEqual([]);
});

test('the logs behind an alert are found for every dimension, with a value and without', async () => {
  const api = await server.admin.account();
  const { __type } = await api.query('{ __type(name: "LogDimension") { enumValues { name } } }');
  const dimensions = __type.enumValues.map(({ name }) => name);
  await api.record([{ ...FULL_LOG, occurredAt: undefined }, { action: 'bare' }]);
  for (const name of dimensions) await rule(api, { name, groupBy: [name] });
  const alerts = await eventually(() =>
    alertsOf(api).then((all) => new Set(all.map(({ rule }) => rule.name)).size === dimensions.length && all),
  );
  expect(alerts.filter(({ value, logs }) => Number(value) !== logs.totalCount)).toEqual([]);
  expect(alerts.length).toBeGreaterThan(dimensions.length * 1.5);
});

test('a rule that has all the alerts that it may says so when another group meets it', async () => {
  const api = await server.admin.account();
  const full = await rule(api, { groupBy: ['ACTION'] });
  await api.record(named(...Array.from({ length: 100 }, (_, n) => `a${n}`)));
  await fired(api, 100);
  for (const action of ['more', 'still more']) await api.record(named(action)).then(() => full.evaluated());
  expect(await api.logs({ actions: ['alert.cap'] })).toMatchObject([{ resourceId: full.id }]);
});

test("an admin's renaming keeps a rule's alerts open, and closing the account resolves them", async () => {
  const api = await server.admin.account();
  const limited = await withPermissions(api, ['log_alerts:manage', 'logs:read']);
  const { id } = await rule(limited, { filter: null });
  await api.record(named('a'));
  await fired(limited, 1);
  const update =
    'mutation ($id: ID!, $input: AlertRuleInput!) { updateAlertRule(id: $id, input: $input) { __typename } }';
  await api.query(update, { id, input: { ...DEFAULTS, name: 'Renamed', filter: { actions: [] } } });
  expect(await alertsOf(limited)).toMatchObject([{ rule: { name: 'Renamed' }, resolvedAt: null }]);

  await server.admin.query(CLOSE, { id: api.accountId });
  const history = await server.admin.logs({ accountIds: [api.accountId], events: ['alert'] });
  expect(history).toMatchObject([{ action: 'alert.fire' }, { metadata: { reason: 'rule_disabled' } }]);
});

test('a rule that thousands of groups meet is capped, takes the worst, and says so', async () => {
  const api = await server.admin.account();
  for (let part = 0; part < 3; part++)
    await api.record(named(...Array.from({ length: 1000 }, (_, n) => `a${part}.${n}`)));
  await api.record(named('worst', 'worst'));
  const capped = await rule(api, { groupBy: ['ACTION'] });
  const alerts = await fired(api, 100);
  expect([alerts.length, alerts.at(-1).keys]).toEqual([100, ['worst']]);
  expect((await capped.read()).lastError).toBe('3,001 groups meet this rule, and only 100 of them have an alert.');
  expect(await api.count({ actions: ['alert.fire'], metadata: { capped: true } })).toBe(100);

  const page = (args) =>
    api.query(`{ alerts(${args}) { nodes { id } pageInfo { endCursor } } }`).then((it) => it.alerts);
  const { pageInfo } = await page('first: 60');
  expect((await page(`first: 60, after: "${pageInfo.endCursor}"`)).nodes).toEqual(
    alerts.slice(60).map(({ id }) => ({ id })),
  );
  expect((await page(`last: 2, before: "${pageInfo.endCursor}"`)).nodes).toEqual(
    alerts.slice(57, 59).map(({ id }) => ({ id })),
  );
});

test('an alert outlasts a new name, and resolves when its rule changes, is disabled or is deleted', async () => {
  const api = await server.admin.account();
  await api.record(named('a'));
  const watched = await rule(api, {});
  await fired(api, 1);
  await watched.update({ name: 'Renamed', threshold: '0.5' });
  await watched.evaluated();
  await watched.update({ windowSeconds: 600 });
  await fired(api, 2);
  await watched.update({ windowSeconds: 600, enabled: false });
  await watched.update({ windowSeconds: 600 });
  await fired(api, 3);
  await watched.remove();
  expect(await historyOf(api)).toEqual(
    ['rule_changed', 'rule_disabled', 'rule_deleted'].flatMap((it) => ['alert.fire', `alert.resolve ${it}`]),
  );
  expect(await api.count({ actions: ['alert_rule.*'] })).toBe(6);

  await api.update({ payloadRetentionDays: 2 });
  await removeExpiredAlerts(server.services.reads, addMilliseconds(now(), 86_400_000));
  expect(await alertsOf(api)).toHaveLength(3);
  await removeExpiredAlerts(server.services.reads, addMilliseconds(now(), 3 * 86_400_000));
  expect(await alertsOf(api)).toEqual([]);
});

test("a rule's destinations get its alerts whatever their filters, and no other rule's, nor a sender's imitation", async () => {
  const [api, target, slack] = [await server.admin.account(), await receiver(), await receiver()];
  const hook = await destination(api, { url: target.url, filter: { actions: ['wanted'] } });
  const channel = await destination(api, {
    type: 'SLACK',
    url: slack.url,
    filter: { actions: ['none'] },
    includePayloads: true,
  });
  await rule(api, { name: 'Unrouted' });
  const routed = await rule(api, {
    name: 'Routed',
    groupBy: ['ACTION'],
    filter: { actions: ['burst'] },
    destinationIds: [hook.id, channel.id],
  });
  // An update that does not name the destinations keeps them.
  await routed.update({ destinationIds: undefined });
  await api.record([
    { kind: 'INTERNAL_AUDIT', event: 'alert', action: 'alert.fire', metadata: { destinationIds: [hook.id] } },
    ...named('burst'),
  ]);
  await fired(api, 2);
  await api.record(named('wanted'));
  await target.got('wanted');
  expect(target.events()).toMatchObject([
    { action: 'alert.fire', metadata: { ruleName: 'Routed' } },
    { action: 'wanted' },
  ]);
  await slack.until(() => slack.calls.length > 0);
  expect(JSON.parse(slack.calls[0].body).blocks[0].text.text).toMatch(
    /^Alert: Routed \(burst\)\. count is 1, above 0\n/,
  );

  const sibling = await server.admin.account();
  expect((await sibling.error(CREATE, { input: { ...DEFAULTS, destinationIds: [hook.id] } })).message).toContain(
    "is not a destination of the rule's account",
  );
});

test('a rule counts only what its editor can read, and its alerts are shown only to those who can read as much', async () => {
  const admin = await server.admin.account();
  const limited = await withPermissions(admin, ['log_alerts:manage', 'request_logs:read']);
  await admin.record([{ action: 'hidden' }, { kind: 'REQUEST', action: 'shown' }]);
  await rule(admin, { groupBy: ['ACTION'] });
  await rule(limited, { groupBy: ['ACTION'] });
  const all = await fired(admin, 3);
  expect(await alertsOf(limited)).toMatchObject([{ keys: ['shown'], logs: { nodes: [{ action: 'shown' }] } }]);
  const { id } = all.find(({ keys }) => keys[0] === 'hidden');
  expect(await limited.query('query ($id: ID!) { node(id: $id) { id } }', { id })).toEqual({ node: null });
  expect(await limited.error(CREATE, { input: { ...DEFAULTS, filter: { kinds: ['AUDIT'] } } })).toMatchObject({
    code: 'FORBIDDEN',
  });
});

test('a burst that came and went while no instance was running still fires and resolves', async () => {
  const first = await testServer(QUICK);
  const burst = await rule(first.admin, { threshold: 1, windowSeconds: 10 });
  await burst.evaluated('');
  await first.sql('UPDATE followers SET paused = true, revision = $1', [crypto.randomUUID()]);
  await first.admin.record(named('a', 'b'));
  await first.stop();
  await eventually(
    async () =>
      (await first.sql("SELECT FROM logs WHERE action = 'a' AND recorded_at < now() - interval '12 s'")).length,
  );
  await first.sql('UPDATE followers SET paused = false');
  const { admin } = await testServer(first.environment);
  await eventually(async () => (await alertsOf(admin, false)).length === 1);
  expect(await historyOf(admin)).toEqual(['alert.fire', 'alert.resolve']);
});

test.each([
  [{ windowSeconds: null }, 'input: needs either windowSeconds or period, and not both'],
  [{ period: 'DAY' }, 'input: needs either windowSeconds or period, and not both'],
  [{ windowSeconds: 9 }, 'input.windowSeconds: must be from 10 to 86,400, and is 9'],
  [{ comparison: 'BELOW' }, 'input.threshold: nothing is below 0. To notice silence, use 1'],
  [{ threshold: -1 }, 'input.threshold: must not be negative'],
  [{ groupBy: ['ACTOR', 'ACTOR'] }, 'input.groupBy: must have at most 5 dimensions, and none twice'],
  [
    { filter: { from: '2026-01-01' } },
    'input.filter.from: cannot be set, because the window or the period gives the times',
  ],
  [{ timeZone: 'Mars' }, 'input.timeZone: "Mars" is not an IANA time zone such as Europe/Berlin'],
])('a rule with %j is refused', async (wrong, message) => {
  expect(await server.admin.error(CREATE, { input: { ...DEFAULTS, ...wrong } })).toEqual({
    code: 'BAD_USER_INPUT',
    message,
  });
});
