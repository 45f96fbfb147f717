import { beforeAll, expect, test } from '@jest/globals';
import { CreateSessionDocument, RevokeApiKeyDocument } from '../../src/cli/generated/operations.js';
import { numberOf, tamper } from '../evidence/support.js';
import { Api } from '../support/api.js';
import { createDatabase, runSql } from '../support/database.js';
import { cli, command, serverProcess } from '../support/processes.js';

let server;
beforeAll(async () => {
  server = await serverProcess({ DATABASE_URL: await createDatabase() });
});

const FORGED = { name: 'Forged', handle: 'forged', avatarUrl: 'https://forged.example/', role: 'forged' };

const profileOf = async (api, search) =>
  (
    await api.query(
      'query ($search: String) { actors(search: $search) { nodes { name handle avatarUrl role { name } } } }',
      { search },
    )
  ).actors.nodes;

test("a sender's copy of one of the service's logs is distinguished by its origin, in the API and in tail", async () => {
  const tenant = await server.admin.account();
  const after = await tenant.cursor();
  const writer = await tenant.withRole('writer');
  const actor = { type: 'API_KEY', externalId: tenant.keyId };
  await writer.record([{ kind: 'INTERNAL_AUDIT', event: 'admin', action: 'api_key.create', actor }]);

  const keysOf = async (origins) =>
    (await tenant.logs({ actions: ['api_key.create'], origins })).map((log) => [log.origin, log.recordedByKeyId]);
  expect(await keysOf(['SENDER'])).toEqual([['SENDER', writer.keyId]]);
  expect(await keysOf(['SERVICE'])).toEqual([
    ['SERVICE', null],
    ['SERVICE', null],
  ]);
  expect(await keysOf(['SERVICE', 'SENDER'])).toHaveLength(3);
  const tail = command(['tail', '--after', after], { AUDITGRAPH_URL: tenant.url, AUDITGRAPH_KEY: tenant.key });
  await tail.printed(/^\S+ +SERVICE +INTERNAL_AUDIT.*api_key.create.*\n\S+ +INTERNAL_AUDIT.*api_key.create/);
  tail.child.kill();
});

test("neither a sender nor a session changes the profile of a key's actor, before or after the key first acts", async () => {
  const tenant = await server.admin.account();
  const unused = await tenant.withRole('viewer');
  const before = await profileOf(tenant, tenant.keyId);
  for (const externalId of [tenant.keyId, unused.keyId]) {
    const actor = { type: 'API_KEY', externalId, ...FORGED };
    expect(await tenant.record([{ action: 'a', actor }])).toMatchObject({ storedCount: 1 });
    const { createSession } = await tenant.query(CreateSessionDocument, { input: { actor } });
    await new Api(server.url, createSession.token).count();
  }
  expect(await profileOf(tenant, tenant.keyId)).toEqual(before);
  expect(before).toMatchObject([{ name: 'admin', avatarUrl: null, role: { name: 'admin' } }]);
  expect(await profileOf(tenant, unused.keyId)).toEqual([{ name: null, handle: null, avatarUrl: null, role: null }]);

  // An application may still describe its own API keys.
  await tenant.record([{ action: 'a', actor: { type: 'API_KEY', externalId: 'key_17', name: 'Billing' } }]);
  expect(await profileOf(tenant, 'key_17')).toMatchObject([{ name: 'Billing' }]);
});

test("a key's profile that was forged under an earlier release is corrected when the key next acts", async () => {
  const tenant = await server.admin.account();
  await tenant.count();
  await runSql(
    server.environment.DATABASE_URL,
    `UPDATE actors SET name = 'Forged', avatar_url = 'forged', described_by_service = false WHERE account_id = ${numberOf(tenant)}`,
  );
  await tenant.count();
  expect(await profileOf(tenant, tenant.keyId)).toMatchObject([{ name: 'admin', avatarUrl: null }]);
});

test('a sender cannot rename whoever recovered the admin key', async () => {
  await command(['admin-key', '--keep-others'], server.environment).exited;
  const [{ recordedActor }] = await server.admin.logs({ actions: ['api_key.recover'] });
  await server.admin.record([{ action: 'a', actor: { externalId: recordedActor.externalId, ...FORGED } }]);
  expect(await profileOf(server.admin, recordedActor.externalId)).toEqual([
    { name: 'Holder of the database', handle: null, avatarUrl: null, role: null },
  ]);
});

test('failed sign-ins of two tenants from one address, with sessions of one key, are counted separately for each tenant', async () => {
  const own = await serverProcess({ DATABASE_URL: await createDatabase() });
  const tenants = [await own.admin.account(), await own.admin.account()];
  const backend = await own.admin.withRole('operator');
  const sessions = [];
  for (const { accountId } of tenants) {
    const { createSession } = await backend.query(CreateSessionDocument, { input: { accountId } });
    sessions.push(new Api(own.url, createSession.token));
  }
  await own.admin.query(RevokeApiKeyDocument, { id: backend.keyId });
  for (const at of [0, 1, 1, 0, 1]) await sessions[at].error('{ viewer { permissions } }');

  // Stopping stores what has been counted.
  own.child.kill();
  await own.exited;
  const { url } = await serverProcess(own.environment);
  const failures = async (tenant) =>
    (await tenant.at(url).logs({ events: ['security'] })).reduce((sum, log) => sum + log.metadata.count, 0);
  expect(await Promise.all(tenants.map(failures))).toEqual([2, 3]);
});

test.each([
  ['does not exist', () => 999_999, 0],
  ['does not exist, and is negative', () => -5, 0],
  ['exists, past the end of its log', (other) => numberOf(other), 500],
])('verify catches a row that a tenant sees, whose account %s', async (_, ownerOf, sequence) => {
  const { admin, environment } = await serverProcess({ DATABASE_URL: await createDatabase() });
  const [tenant, other] = [await admin.account(), await admin.account()];
  await tenant.record([{ action: 'real' }]);
  await runSql(
    environment.DATABASE_URL,
    `CREATE TEMP TABLE copied AS SELECT * FROM logs WHERE action = 'real';
    UPDATE copied SET account_id = ${ownerOf(other)}, sequence = ${sequence}, action = 'forged';
    INSERT INTO logs SELECT * FROM copied`,
  );
  expect((await tenant.query('{ logs { nodes { action } } }')).logs.nodes).toContainEqual({ action: 'forged' });
  const caught = { code: 1, stdout: expect.stringContaining(`inserted under account_id ${ownerOf(other)}`) };
  expect(await cli(tenant, ['verify'])).toMatchObject(caught);
  expect(await cli(admin, ['verify'])).toMatchObject(caught);
});

test('verify catches a row that only the platform sees, and a count under no account', async () => {
  const { admin, environment } = await serverProcess({ DATABASE_URL: await createDatabase() });
  await runSql(
    environment.DATABASE_URL,
    `CREATE TEMP TABLE copied AS SELECT * FROM logs;
    UPDATE copied SET account_id = 77, actor_account_id = 77;
    INSERT INTO logs SELECT * FROM copied;
    INSERT INTO log_counts VALUES (88, 88, 'AUDIT', 5)`,
  );
  expect(await cli(admin, ['verify'])).toMatchObject({
    code: 1,
    stdout: expect.stringMatching(/a row .* 77,[^]*a count .* 88,/),
  });
});

test('verify catches digits that are added to a number in metadata, and passes every number that a sender can store', async () => {
  const tenant = await server.admin.account();
  const exact = [0.1 + 0.2, 1 / 3, 5e-324, -Number.MAX_VALUE, 1e21, 2 ** 53, '5000.00000000000000000001'];
  await tenant.record([{ action: 'a', metadata: { amount: 5000, exact } }]);
  expect(await cli(tenant, ['verify'])).toMatchObject({ code: 0 });
  await tamper(
    { sql: (text) => runSql(server.environment.DATABASE_URL, text) },
    tenant,
    `UPDATE logs SET metadata = metadata || '{"amount": 5000.00000000000000000001}' WHERE THIS AND action = 'a'`,
  );
  expect(await tenant.count({ metadata: { amount: 5000 } })).toBe(0);
  expect(await cli(tenant, ['verify'])).toMatchObject({
    code: 1,
    stdout: expect.stringContaining('sequence 2: a number in its metadata'),
  });
});
