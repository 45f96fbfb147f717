import { beforeAll, expect, test } from '@jest/globals';
import * as operations from '../../src/cli/generated/operations.js';
import { eventually } from '../evidence/support.js';
import { Api } from '../support/api.js';
import { testServer } from '../support/server.js';
import { addRule, CREATE_RULE, DELETE_RULE, ssoServer } from './support.js';

const WHO = '{ viewer { permissions } }';
const DELETE_ROLE = 'mutation ($id: ID!) { deleteRole(id: $id) { deletedId } }';
const CLOSE = 'mutation ($id: ID!) { closeAccount(id: $id) { account { id } } }';

let server;
let other;
beforeAll(async () => {
  server = await ssoServer();
  other = await testServer({ ...server.environment, PORT: '0' });
});

async function sessionOf(api, input = {}) {
  return new Api(server.url, (await api.query(operations.CreateSessionDocument, { input })).createSession.token);
}

test("everything that a person does is attributed to the person, and the person's token administers", async () => {
  const tenant = await server.admin.account();
  const { api, externalId } = await server.signIn(tenant, 'busy');
  await api.withRole('viewer');
  await addRule(api, 'groups', 'more');
  await api.logs();
  await api.error(operations.CreateSessionDocument, { input: { accountId: (await server.admin.account()).accountId } });
  await (await sessionOf(api)).count();
  await api.record([{ action: 'by.hand' }]);
  expect(await api.query('mutation { signOut }')).toEqual({ signOut: true });

  const logs = await tenant.logs({ actorExternalIds: [externalId], kinds: ['INTERNAL_AUDIT', 'LOG_ACCESS'] });
  expect(logs.map((log) => log.action)).toEqual([
    ...['session.sign_in', 'api_key.create', 'sign_in_rule.create', 'logs.read', 'security.access_denied'],
    ...['session.create', 'logs.read', 'session.sign_out'],
  ]);
  expect(new Set(logs.map((log) => `${log.recordedActor.name} ${log.tokenId}`)).size).toBe(1);
  expect(await tenant.logs({ actions: ['by.hand'] })).toMatchObject([
    { origin: 'SENDER', recordedByKeyId: logs[0].tokenId },
  ]);
});

test("nobody borrows a person's name, and a person borrows no other", async () => {
  const tenant = await server.admin.account();
  const { api, externalId } = await server.signIn(tenant, 'named');
  const create = (by, externalId) => by.error(operations.CreateSessionDocument, { input: { actor: { externalId } } });
  expect((await create(api, 'someone')).message).toMatch(/^input.actor: must be left out/);
  expect((await create(tenant, externalId)).message).toMatch(/^input.actor.externalId: is reserved/);

  await tenant.record([{ action: 'a', actor: { externalId, name: 'Renamed' } }]);
  const { actors } = await tenant.query('{ actors(search: "named") { nodes { name } } }');
  expect(actors.nodes).toEqual([{ name: 'Name of named' }]);
});

test("a person's token is refused in a URL", async () => {
  const { api } = await server.signIn(server.admin, 'linked');
  const response = await fetch(`${server.url}/events?token=${api.key}`);
  expect([response.status, await response.text()]).toEqual([401, expect.stringContaining('may not stand in a URL')]);
});

test.each([
  ['sign-out', ({ api }) => api.query('mutation { signOut }')],
  ['the removal of its rule', ({ ruleId }) => server.admin.query(DELETE_RULE, { id: ruleId })],
  ['the closing of its account', (_, tenant) => server.admin.query(CLOSE, { id: tenant.accountId })],
  [
    'its expiry',
    ({ externalId }) =>
      server.sql("UPDATE sessions SET expires_at = now() WHERE actor ->> 'externalId' = $1", [externalId]),
  ],
])('%s ends a session, the sessions that it created and their subscriptions, on every instance', async (name, end) => {
  const tenant = await server.admin.account();
  const person = await server.signIn(tenant, name);
  const bystander = await server.signIn(server.admin, `beside ${name}`);
  const clients = [person.api, await sessionOf(person.api)].flatMap((api) => [api, api.at(other.url)]);
  const after = await tenant.cursor();
  await tenant.record([{ action: 'first' }]);
  const endings = [];
  for (const api of clients) {
    const events = api.subscribe(operations.TailDocument, { after, filter: { actions: ['first'] } });
    await events.take(1);
    endings.push(events.take(1).catch((failure) => failure.reason ?? JSON.stringify(failure)));
  }

  await end(person, tenant);
  for (const ending of await Promise.all(endings)) expect(ending).toMatch(/The session has/);
  for (const api of clients) {
    const { errors } = await eventually(async () => api.send(WHO).then((result) => result.errors && result));
    expect(errors[0].extensions.code).toBe('UNAUTHENTICATED');
  }
  await bystander.api.query(WHO);
});

test('a session lasts eight hours by default', async () => {
  await addRule(server.admin, 'sub', 'timed');
  const attempt = await server.authorize('timed');
  const before = Date.now();
  const began = Date.parse((await server.finish(attempt)).expiresAt) - 8 * 3_600_000;
  expect([began >= before - 1000, began <= Date.now() + 1000]).toEqual([true, true]);
});

test('signOut ends a read-only session but not its creator, and leaves a key alone', async () => {
  const { api } = await server.signIn(server.admin, 'creator');
  for (const creator of [api, server.admin]) {
    const session = await sessionOf(creator, { role: 'admin' });
    expect(await session.error(CREATE_RULE, { input: { claim: 'a', value: 'a', role: 'viewer' } })).toMatchObject({
      code: 'FORBIDDEN',
    });
    await session.query('mutation { signOut }');
    expect(await session.error(WHO)).toEqual({ code: 'UNAUTHENTICATED', message: 'The session has been signed out.' });
    await creator.query(WHO);
  }
  expect(await server.admin.query('mutation { signOut }')).toEqual({ signOut: false });
});

test('a session follows changes to its role, and the role cannot be deleted or taken over under a rule', async () => {
  const tenant = await server.admin.account();
  const input = { name: 'finance', permissions: ['usage:read'] };
  const { id } = (await tenant.query(operations.CreateRoleDocument, { input })).createRole.role;
  const { api, ruleId } = await server.signIn(tenant, 'finance', 'finance');
  await tenant.query(
    'mutation ($id: ID!) { updateRole(input: { id: $id, permissions: ["logs:read"] }) { role { id } } }',
    { id },
  );
  expect(await api.query(WHO)).toEqual({ viewer: { permissions: ['logs:read'] } });
  expect((await tenant.error(DELETE_ROLE, { id })).message).toMatch(/a sign-in rule for "sub" still has this role/);
  await tenant.query(DELETE_RULE, { id: ruleId });
  await tenant.query(DELETE_ROLE, { id });

  await tenant.record([{ action: 'a', actor: { externalId: 'u', role: 'implicit' } }]);
  await addRule(tenant, 'groups', 'a', 'implicit');
  const takeOver = await tenant.error(operations.CreateRoleDocument, { input: { ...input, name: 'implicit' } });
  expect(takeOver.message).toMatch(/already a role/);
});

test('nobody makes a rule for a role or an account above their own', async () => {
  const tenant = await server.admin.account();
  const platform = (await server.admin.query(operations.ViewerDocument)).viewer.account.id;
  await server.admin.query(operations.CreateRoleDocument, { input: { name: 'upper', permissions: ['logs:read'] } });
  const [operator, admin] = [await server.signIn(tenant, 'lower', 'operator'), await server.signIn(tenant, 'local')];
  const codeOf = async ({ api }, input) =>
    (await api.error(CREATE_RULE, { input: { claim: 'sub', value: 'x', role: 'admin', ...input } })).code;
  expect(await codeOf(operator, {})).toBe('FORBIDDEN');
  expect(await codeOf(admin, { accountId: platform })).toBe('FORBIDDEN');
  expect(await codeOf(admin, { role: 'upper' })).toBe('NOT_FOUND');
  expect(await codeOf(admin, { value: 'local' })).toBe('BAD_USER_INPUT');
  expect(await codeOf(admin, { value: ' ' })).toBe('BAD_USER_INPUT');
});

test("a rule's value is logged only in a payload, and closing an account deletes its rules", async () => {
  const tenant = await server.admin.account();
  const id = tenant.accountId;
  await addRule(tenant, 'email', 'private@example.com');
  await server.admin.query(CLOSE, { id });
  const input = { accountId: id, claim: 'a', value: 'a', role: 'viewer' };
  expect((await server.admin.error(CREATE_RULE, { input })).message).toMatch(/is closed/);
  const rules = 'query ($id: ID!) { node(id: $id) { ... on Account { signInRules { id } } } }';
  expect(await server.admin.query(rules, { id })).toEqual({ node: { signInRules: [] } });

  const filter = { accountIds: [id], actions: ['sign_in_rule.*'] };
  expect(JSON.stringify(await server.admin.logs(filter))).not.toContain('private@');
  const logs = await server.admin.logs(filter, { payloads: true });
  expect(logs.map((log) => JSON.stringify(log.changes).includes('private@'))).toEqual([true, true]);
});

test('an account has at most 100 rules, and a query cannot multiply them without bound', async () => {
  const tenant = await server.admin.account();
  for (let at = 0; at < 100; at++) await addRule(tenant, 'groups', `g${at}`);
  const input = { claim: 'groups', value: 'more', role: 'viewer' };
  expect((await tenant.error(CREATE_RULE, { input })).message).toBe('An account can have 100 sign-in rules.');
  const nested = (depth) => (depth === 0 ? 'id' : `account { signInRules { ${nested(depth - 1)} } }`);
  expect((await tenant.query(`{ viewer { ${nested(1)} } }`)).viewer.account.signInRules).toHaveLength(100);
  expect((await tenant.error(`{ viewer { ${nested(3)} } }`)).message).toMatch(/could return/);
});
