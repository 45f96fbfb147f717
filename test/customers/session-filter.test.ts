// test/access/walk.test.ts tries every field of a query. This file covers counts and the other routes.
import { beforeAll, expect, test } from '@jest/globals';
import path from 'node:path';
import { CreateRoleDocument, CreateSessionDocument, TailDocument } from '../../src/cli/generated/operations.js';
import { hashSecret } from '../../src/access/secrets.js';
import { rollUpAll } from '../rollups/support.js';
import { temporaryDirectory } from '../support/database.js';
import { cli } from '../support/processes.js';
import { testServer } from '../support/server.js';
import { customer, logFor, session, withPermissions } from './support.js';

let server;
beforeAll(async () => (server = await testServer()));

const account = { externalId: 'c1' };
const by = (externalId, action, more = {}) => logFor('c1', { action, actor: { externalId }, ...more });

/** A customer with logs of two users, a session for the whole customer, and one that is limited to the first user. */
async function setUp() {
  const app = await server.admin.account('Application', 'PARTNER');
  const after = await app.cursor();
  await app.record([by('u2', 'hidden'), by('u1', 'shown'), by('u2', 'hidden'), by('u1', 'also.shown')]);
  await app.record([logFor('c2', { action: 'other', actor: { externalId: 'u1' } })]);
  const limited = await session(app, { account, role: 'admin', filter: { actorExternalIds: ['u1'] } });
  return { app, after, limited, whole: await session(app, { account, role: 'admin' }) };
}

test('counts and statistics are bound, from the rollups too, and a filter can only narrow them', async () => {
  const { limited } = await setUp();
  await rollUpAll(server);
  expect(await limited.count()).toBe(2);
  expect(await limited.count({ actions: ['shown', 'hidden'] })).toBe(1);
  expect(await limited.count({ actorExternalIds: ['u2'] })).toBe(0);
  expect(await limited.count({ kinds: ['LOG_ACCESS'] })).toBe(0);
  expect(await limited.query('{ logStats(groupBy: [ACTOR]) { keys count } actors { totalCount } }')).toEqual({
    logStats: [{ keys: ['u1'], count: 2 }],
    actors: { totalCount: 1 },
  });
});

test("a filter's time range holds against a wider one", async () => {
  const { app } = await setUp();
  await app.record(['01', '02', '03'].map((month) => by('u3', month, { occurredAt: `2026-${month}-15T00:00:00Z` })));
  const february = await session(app, { account, filter: { from: '2026-02-01', to: '2026-02-28' } });
  const wider = { from: '2020-01-01', to: '2999-01-01', actorExternalIds: ['u3'] };
  expect((await february.logs(wider)).map((log) => log.action)).toEqual(['02']);
  expect(await february.count(wider)).toBe(1);
});

test('subscriptions and server-sent events are bound, beside a subscriber who sees more', async () => {
  const { app, after, limited, whole } = await setUp();
  const variables = { after, filter: { kinds: ['AUDIT'] } };
  const [all, own] = [whole, limited].map((api) => api.subscribe(TailDocument, variables));
  const actions = async (subscription, count) => (await subscription.take(count)).map(({ node }) => node.action);
  expect(await actions(all, 4)).toEqual(['hidden', 'shown', 'hidden', 'also.shown']);
  expect(await actions(own, 2)).toEqual(['shown', 'also.shown']);
  await app.record([by('u2', 'hidden'), by('u1', 'last')]);
  expect([await actions(all, 2), await actions(own, 1)]).toEqual([['hidden', 'last'], ['last']]);

  let text = '';
  for await (const chunk of (await limited.fetch(`/events?after=${after}`)).body.pipeThrough(new TextDecoderStream())) {
    if ((text += chunk).includes('"last"')) break;
  }
  expect(Array.from(text.matchAll(/"action":"(.*?)"/g), ([, action]) => action)).toEqual([
    'shown',
    'also.shown',
    'last',
  ]);
});

test('an export is bound and its manifest says so, and other manifests and the evidence are refused', async () => {
  const { limited, whole } = await setUp();
  async function exported(api) {
    const response = await api.fetch('/export');
    const lines = (await response.text()).trim().split('\n');
    const manifest = `/export/${response.headers.get('x-export-id')}/manifest`;
    return { actions: lines.map((line) => JSON.parse(line).action), manifest };
  }
  const own = await exported(limited);
  expect(own.actions.toSorted()).toEqual(['also.shown', 'shown']);
  expect(await (await limited.fetch(own.manifest)).json()).toMatchObject({
    sessionFilter: { actorExternalIds: ['u1'] },
  });

  const file = path.join(temporaryDirectory(), 'own.ndjson');
  const [, key] = /Verifier key: (\S+)/.exec((await cli(limited, ['export', '--output', file])).stdout);
  expect((await cli(limited, ['verify', file, '--verifier-key', key])).stdout).toContain(
    'could see only: {"actorExternalIds":["u1"]}',
  );

  const { manifest } = await exported(whole);
  expect([(await whole.fetch(manifest)).status, (await limited.fetch(manifest)).status]).toEqual([200, 404]);
  expect([(await whole.fetch('/evidence')).status, (await limited.fetch('/evidence')).status]).toEqual([200, 403]);
});

test('an earlier release, which would ignore the filter, cannot find the session', async () => {
  const { limited, whole } = await setUp();
  const find = (api) => server.sql('SELECT id FROM sessions WHERE secret_hash = $1', [hashSecret(api.key)]);
  expect([(await find(whole)).length, (await find(limited)).length]).toEqual([1, 0]);
});

test.each([
  [{ filter: { actorExternalIds: [] } }, 'input.filter.actorExternalIds: is empty, and so would match every log'],
  [{ filter: { actorExternalIds: null } }, 'input.filter.actorExternalIds: is empty'],
  [{ filter: {} }, 'input.filter: is empty'],
  [{ filter: { metadata: {} } }, 'input.filter.metadata: is empty'],
  [{ filter: { metadata: { teams: [] } } }, 'input.filter.metadata: is empty'],
  [{ filter: { search: ' ' } }, 'input.filter.search: is empty'],
  [{ filter: { statusCodeClasses: [7] } }, '7 is not a first digit'],
  [{ account, accountId: 'QWNjb3VudDoxOg' }, 'input.account: cannot be combined with input.accountId'],
])('a session with %j is refused', async (input, message) => {
  expect((await server.admin.error(CreateSessionDocument, { input })).message).toContain(message);
});

test('a session creates its customer only with tenants:provision', async () => {
  const app = await server.admin.account('Application', 'PARTNER');
  const operator = await app.withRole('operator');
  expect(await operator.error(CreateSessionDocument, { input: { account } })).toMatchObject({ code: 'NOT_FOUND' });
  await session(app, { account });
  const { viewer } = await (await session(operator, { account })).query('{ viewer { account { externalId } } }');
  expect(viewer.account).toEqual(account);
});

test('a key with payloads:read can still create a session for the operator role', async () => {
  const reading = [
    'logs:read',
    'request_logs:read',
    'usage:read',
    'payloads:read',
    'logs:export',
    'subaccounts:access',
  ];
  const key = await withPermissions(await server.admin.account(), ['sessions:create', ...reading]);
  const { viewer } = await (await session(key, { role: 'operator' })).query('{ viewer { permissions } }');
  expect(viewer.permissions).toContain('log_changes:read');
});

test("a customer's session takes its role from the application's account, and sees none of that account's actors", async () => {
  const app = await server.admin.account('Application', 'PARTNER');
  await app.query(CreateRoleDocument, { input: { name: 'page', permissions: ['logs:read', 'log_changes:read'] } });
  // These logs give the role an actor in the application's account, and give the tenant an empty role of that name.
  await app.record([{ action: 'a', actor: { externalId: 'staff', role: 'page' } }]);
  await app.record([logFor('c1', { actor: { externalId: 'u1', role: 'page' } })]);
  const page = await session(app, { account, role: 'page' });
  expect(await page.query('{ viewer { permissions role { actors { totalCount nodes { externalId } } } } }')).toEqual({
    viewer: { permissions: ['logs:read', 'log_changes:read'], role: { actors: { totalCount: 0, nodes: [] } } },
  });
  expect(await server.sql('SELECT id FROM sessions WHERE secret_hash = $1', [hashSecret(page.key)])).toEqual([]);
});

test('a session that is refused for its role provisions no tenant', async () => {
  const app = await server.admin.account('Application', 'PARTNER');
  expect(await app.error(CreateSessionDocument, { input: { account, role: 'none' } })).toEqual({
    code: 'NOT_FOUND',
    message: 'input.role: there is no role named "none" in this account',
  });
  expect(await customer(app, 'c1')).toBeNull();
});

test("a session's link leads to the host that was called, unless a public URL is set", async () => {
  const input = {};
  const { createSession: overHttp } = await server.admin.query(CreateSessionDocument, { input });
  const { createSession: overSocket } = (await server.admin.sendOverSocket(CreateSessionDocument, { input })).data;
  for (const { url, token } of [overHttp, overSocket]) expect(url).toBe(`${server.url}/viewer#token=${token}`);

  const { admin } = await testServer({ ...server.environment, AUDITGRAPH_PUBLIC_URL: 'https://example.com/audit/' });
  const { url, token } = (await admin.query(CreateSessionDocument, { input })).createSession;
  expect(url).toBe(`https://example.com/audit/viewer#token=${token}`);
});
