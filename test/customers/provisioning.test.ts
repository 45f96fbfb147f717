import { beforeAll, expect, test } from '@jest/globals';
import * as operations from '../../src/cli/generated/operations.js';
import { eventually, numberOf, verify } from '../evidence/support.js';
import { holdLock } from '../support/database.js';
import { many } from '../support/many.js';
import { testServer } from '../support/server.js';
import { CLOSE, customer, logFor, owned, session, withPermissions } from './support.js';

let server;
beforeAll(async () => (server = await testServer({ AUDITGRAPH_MAX_TENANTS: '12' })));

const application = () => server.admin.account('Application', 'PARTNER');
const statuses = ({ results }) => results.map(({ status, message }) => message ?? status);

test('one call stores the records of many customers, each in its own verifiable log', async () => {
  const app = await application();
  const logs = [
    { action: 'first', eventId: 'e', account: { externalId: 'c1', name: 'Customer 1' } },
    { action: 'own', eventId: 'e' },
    logFor('c2', { action: 'other', eventId: 'e' }),
    logFor('c1', { action: 'second', eventId: 'f' }),
  ];
  const { results } = await app.record(logs);
  for (const [index, { id }] of results.entries()) {
    const { node } = await app.query('query ($id: ID!) { node(id: $id) { ... on Log { action } } }', { id });
    expect(node.action).toBe(logs[index].action);
  }
  expect(await owned(app)).toEqual(['c1 first', 'c1 second', 'c2 other', 'null own']);
  expect(await customer(app, 'c1')).toMatchObject({ name: 'Customer 1', kind: 'TENANT', closedAt: null });
  expect(await customer(app, 'c2')).toMatchObject({ name: 'c2' });
  expect(await customer(await application(), 'c1')).toBeNull();
  expect(await app.record(logs)).toMatchObject({ duplicateCount: 4 });
  expect(await app.count({ actions: ['account.create'], origins: ['SERVICE'] })).toBe(3);
  expect(await verify(app)).toMatchObject({ code: 0 });
});

test('first records that race on two instances make one tenant for each customer', async () => {
  const app = await application();
  const apis = [app, app.at((await testServer(server.environment)).url)];
  const calls = many(20, (at) => apis[at % 2].record([logFor(`c${at % 3}`), logFor(`c${(at + 1) % 3}`)]));
  expect((await Promise.all(calls)).map((it) => it.storedCount)).toEqual(many(20, () => 2));
  expect((await app.query('{ accounts { totalCount } }')).accounts.totalCount).toBe(4);
  expect(await owned(app)).toHaveLength(40);
});

test('a record that cannot reach its customer is rejected, is stored nowhere, and creates no tenant', async () => {
  const app = await application();
  await app.record([logFor('known')]);
  const writer = await app.withRole('writer');
  expect(statuses(await writer.record([logFor('known'), logFor('new')]))).toEqual([
    'STORED',
    'account: there is no customer "new", and creating one needs the permission tenants:provision',
  ]);
  const confined = await withPermissions(app, ['logs:write', 'tenants:provision']);
  expect(statuses(await confined.record([logFor('known'), logFor('new')]))).toEqual(
    many(2, () => 'account: naming a customer needs the permission subaccounts:access'),
  );
  const tenant = await app.withRole('admin', (await customer(app, 'known')).id);
  expect(statuses(await tenant.record([logFor('new')]))).toEqual([expect.stringContaining('has no sub-accounts')]);
  expect(statuses(await app.record([logFor('new', { action: ' ' }), logFor(' '), logFor('x'.repeat(256))]))).toEqual([
    'action: must not be blank',
    'account.externalId: must not be blank',
    'account.externalId: must have at most 255 characters',
  ]);
  expect(await customer(app, 'new')).toBeNull();
  expect(await owned(app)).toEqual(['known a', 'known a']);
});

test('provisioning stops at the limit, and a closed tenant makes room', async () => {
  const app = await application();
  const result = await app.record(many(13, (at) => logFor(`c${at}`)));
  expect(result.storedCount).toBe(12);
  expect(result.results[12].message).toContain('the limit of 12 tenants (AUDITGRAPH_MAX_TENANTS)');
  await app.query(CLOSE, await customer(app, 'c0'));
  expect(await app.record([logFor('c12')])).toMatchObject({ storedCount: 1 });
});

test("a new tenant starts with its parent's masking, and then follows its own settings", async () => {
  const app = await application();
  await app.update({ maskedKeys: ['plan'] });
  await app.record([logFor('c1', { metadata: { plan: 'pro' } }), logFor('c2'), logFor('c3')]);
  expect((await app.logs({ kinds: ['AUDIT'] })).flatMap((log) => log.metadata ?? [])).toEqual([{ plan: '***' }]);

  await app.update({ id: (await customer(app, 'c1')).id, storageEnabled: false });
  await app.update({ id: (await customer(app, 'c2')).id, dailyBytesLimit: 1 });
  expect(statuses(await app.record([logFor('c1'), logFor('c2'), logFor('c3')]))).toEqual([
    'DISCARDED',
    expect.stringContaining("account: The account's dailyBytesLimit is 1."),
    'STORED',
  ]);
});

test('an external ID is unique below one parent, and only an account above may change it', async () => {
  const app = await application();
  const input = { name: 'Customer', externalId: 'c1' };
  const { id } = (await app.query(operations.CreateAccountDocument, { input })).createAccount.account;
  expect((await app.error(operations.CreateAccountDocument, { input })).message).toContain('already has "c1"');
  const other = await app.account();
  await expect(app.update({ id: other.accountId, externalId: 'c1' })).rejects.toThrow('already has');
  await expect(other.update({ externalId: 'c2' })).rejects.toThrow('only an account above this one may set it');

  await app.update({ id, externalId: null });
  await app.update({ id: other.accountId, externalId: 'c1' });
  await app.record([logFor('c1')]);
  expect(await owned(other)).toEqual(['c1 a']);
  expect(await other.count({ actions: ['account.update'] })).toBe(1);
});

test('closing an account ends its credentials and refuses new records, and keeps its logs', async () => {
  const app = await application();
  await app.record([logFor('c1')]);
  const { id } = await customer(app, 'c1');
  const credentials = [await app.withRole('admin', id), await session(app, { account: { externalId: 'c1' } })];
  expect(await credentials[0].error(CLOSE, { id })).toMatchObject({ code: 'FORBIDDEN' });
  expect((await server.admin.error(CLOSE, { id: app.accountId })).message).toContain('close its tenants first');

  const closed = await app.query(CLOSE, { id });
  expect(await app.query(CLOSE, { id })).toEqual(closed);
  for (const api of credentials) expect((await api.error('{ logs { totalCount } }')).code).toBe('UNAUTHENTICATED');
  expect(statuses(await app.record([logFor('c1')]))).toEqual(['account: the customer "c1" is closed']);
  await expect(app.record([{ action: 'a' }], id)).rejects.toThrow('is closed');
  await expect(app.withRole('viewer', id)).rejects.toThrow('is closed');
  await expect(session(app, { account: { externalId: 'c1' } })).rejects.toThrow('is closed');
  await expect(session(app, { accountId: id })).rejects.toThrow('is closed');
  expect(await owned(app)).toEqual(['c1 a']);
  expect(await verify(app)).toMatchObject({ code: 0 });
});

test('a role that listed a permission before it was built in gains nothing until an admin sets it again', async () => {
  const app = await application();
  const permissions = ['logs:write', 'logs:read', 'subaccounts:access', 'tenants:provision', 'log_changes:read'];
  // This is the row that an earlier release stores.
  await server.sql("INSERT INTO roles (account_id, name, type, permissions) VALUES ($1, 'own', 'user', $2)", [
    numberOf(app),
    permissions,
  ]);
  const key = await app.withRole('own');
  const changes = '{ logs { nodes { changes { field } } } }';
  expect(await key.record([logFor('c1')])).toMatchObject({ rejectedCount: 1 });
  for (const api of [key, await session(app, { role: 'own' })])
    expect((await api.error(changes)).code).toBe('FORBIDDEN');

  const { role } = (await key.query('{ viewer { role { id permissions } } }')).viewer;
  expect(role.permissions).toEqual(permissions);
  await app.query('mutation ($input: UpdateRoleInput!) { updateRole(input: $input) { __typename } }', { input: role });
  expect(await key.record([logFor('c1')])).toMatchObject({ storedCount: 1 });
  expect((await key.query(changes)).logs.nodes).toHaveLength(1);
});

test.each([
  ['plain records', '', JSON.stringify(logFor('c1')), 'c1 a'],
  ['records with other keys', '', JSON.stringify(logFor('c1', { colour: 'red' })), 'c1 a'],
  ['a column with the exact name', '', 'action,account.externalId\na,c1\n', 'c1 a'],
  ['a mapped column', '?map=account.externalId=tenant', 'action,tenant\na,c1\n', 'c1 a'],
  ['no empty cell', '?map=account.externalId=tenant', 'action,tenant\na,\n', 'null a'],
  ['a set value', '?set=account.externalId=c1', '{"action": "a"}', 'c1 a'],
  ['no column with a similar name', '', 'action,account_external_id,account_name\na,c1,Name\n', 'null a'],
  ['no account that has only a name', '', '{"action": "a", "account": {"name": "Name"}}', 'null a'],
])('an import names the customer by %s', async (_, parameters, body, expected) => {
  const app = await application();
  expect(await (await app.fetch(`/ingest${parameters}`, { method: 'POST', body })).json()).toMatchObject({
    storedCount: 1,
  });
  expect(await owned(app)).toEqual([expected]);
});

test.each([
  ['', { action: 'a', colour: 'red', account: { externalId: ['c1'] } }],
  ['?map=account.externalId=misspelled', { action: 'a', tenant: 'c1' }],
])('an import%s rejects %j, whose customer it cannot read', async (parameters, record) => {
  const app = await application();
  const { errors } = await (
    await app.fetch(`/ingest${parameters}`, { method: 'POST', body: JSON.stringify(record) })
  ).json();
  expect(errors).toMatchObject([{ message: expect.stringContaining('account.externalId: ') }]);
  expect(await owned(app)).toEqual([]);
});

test('an import warns of a column that only resembles account.externalId', async () => {
  const body = 'action,Account.External Id\na,c1\n';
  const { warnings } = await (await (await application()).fetch('/ingest', { method: 'POST', body })).json();
  expect(warnings).toContainEqual(expect.stringMatching(/not read as a customer's ID.*&map=account.externalId=/));
});

test('an imported record with a null account is stored once, however often it is imported', async () => {
  const app = await application();
  const body = JSON.stringify({ action: 'a', occurredAt: '2026-04-30T12:00:00Z', account: null });
  for (let run = 0; run < 2; run++) await (await app.fetch('/ingest', { method: 'POST', body })).json();
  expect(await owned(app)).toEqual(['null a']);
});

test('no tenant is created below a partner that was closed while the call waited', async () => {
  const app = await application();
  const release = await holdLock(
    server.environment.DATABASE_URL,
    `SELECT size FROM log_heads WHERE account_id = ${numberOf(app)} FOR UPDATE`,
  );
  const recorded = app.record([logFor('c1')]).catch((error) => error.message);
  const blocked =
    "SELECT FROM pg_stat_activity WHERE datname = current_database() AND state = 'active' AND query LIKE '%FOR UPDATE' AND pid <> pg_backend_pid()";
  await eventually(async () => (await server.sql(blocked)).length > 0);
  await server.sql('UPDATE accounts SET closed_at = now() WHERE id = $1', [numberOf(app)]);
  await release();
  expect(await recorded).toContain('is closed');
  expect(await server.sql('SELECT id FROM accounts WHERE parent_id = $1', [numberOf(app)])).toEqual([]);
});

const attributes = (values) =>
  Object.entries(values).map(([key, value]) => ({
    key,
    value: typeof value === 'number' ? { intValue: value } : { stringValue: value },
  }));
const sendOtlp = async (api, signal, request) => {
  const init = { method: 'POST', headers: { 'content-type': 'application/json' }, body: JSON.stringify(request) };
  return (await api.fetch(`/v1/${signal}`, init)).json();
};
const ID = 'auditgraph.account.external_id';

test('OTLP names the customer on a record or on its resource', async () => {
  const app = await application();
  const logRecords = [{}, { [ID]: 17 }, { [ID]: ' ' }].map((own) => ({
    attributes: attributes({ 'auditgraph.action': 'a', ...own }),
  }));
  const resource = { attributes: attributes({ [ID]: 'c1', 'auditgraph.account.name': 'Customer 1' }) };
  expect(await sendOtlp(app, 'logs', { resourceLogs: [{ resource, scopeLogs: [{ logRecords }] }] })).toEqual({
    partialSuccess: { rejectedLogRecords: '1', errorMessage: 'log record 3: account.externalId: must not be blank.' },
  });
  expect(await owned(app)).toEqual(['17 a', 'c1 a']);
  expect([(await customer(app, 'c1')).name, (await customer(app, '17')).name]).toEqual(['Customer 1', '17']);
});

test("an OTLP record whose ID is taken in its customer's log is not stored in the parent instead", async () => {
  const app = await application();
  const logRecords = ['a', 'b'].map((action) => ({
    attributes: attributes({ 'auditgraph.action': action, 'log.record.uid': 'same', [ID]: 'c1' }),
  }));
  const { partialSuccess } = await sendOtlp(app, 'logs', { resourceLogs: [{ scopeLogs: [{ logRecords }] }] });
  expect(partialSuccess.errorMessage).toContain('already stored with other content');
  expect(await owned(app)).toEqual(['c1 a']);
});

test("a customer's model call that a span and its parent report in two requests is counted once", async () => {
  const app = await application();
  const call = { 'gen_ai.operation.name': 'chat', 'gen_ai.request.model': 'm', 'gen_ai.usage.input_tokens': 100 };
  for (const ids of [{ spanId: '2'.repeat(16), parentSpanId: '1'.repeat(16) }, { spanId: '1'.repeat(16) }]) {
    const times = { startTimeUnixNano: '1776159135000000000', endTimeUnixNano: '1776159136000000000' };
    const span = {
      ...ids,
      ...times,
      traceId: 'a'.repeat(32),
      name: 'chat',
      attributes: attributes({ ...call, [ID]: 'c1' }),
    };
    await sendOtlp(app, 'traces', { resourceSpans: [{ scopeSpans: [{ spans: [span] }] }] });
  }
  const { logStats } = await app.query('{ logStats(filter: { kinds: [AI] }) { count inputTokens } }');
  expect(logStats).toEqual([{ count: 2, inputTokens: 100 }]);
});

test("in one call, each customer gets its own rates or its parent's, and the roles that its logs name", async () => {
  const app = await server.admin.account('Application', 'PARTNER');
  await app.record([logFor('c1', { actor: { externalId: 'u', role: 'known' } }), logFor('c2')]);
  const setRate = (accountId, inputPerMillion) =>
    app.query(operations.SetModelRateDocument, {
      input: { accountId, model: 'm', inputPerMillion, outputPerMillion: 0 },
    });
  await setRate(app.accountId, 1);
  await setRate((await customer(app, 'c2')).id, 2);
  const call = (name, role) => logFor(name, { actor: { externalId: 'u', role }, ai: { model: 'm', inputTokens: 1e6 } });
  await app.record([call('c1', 'known'), call('c2', 'known'), call('c2', 'known'), call('c3', 'new')]);

  const { logs } = await app.query(
    '{ logs(filter: { models: ["m"] }) { nodes { ai { cost } account { externalId roles { nodes { name } } } } } }',
  );
  const own = ({ roles }) => roles.nodes.slice(4).map(({ name }) => name);
  expect(logs.nodes.map(({ ai, account }) => `${account.externalId} ${ai.cost} ${own(account)}`).sort()).toEqual([
    'c1 1 known',
    'c2 2 known',
    'c2 2 known',
    'c3 1 new',
  ]);
});
