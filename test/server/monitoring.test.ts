import { beforeAll, expect, test } from '@jest/globals';
import { Api } from '../support/api.js';
import { createDatabase, runSql } from '../support/database.js';
import { serverProcess } from '../support/processes.js';

const SIGNING_KEY = Buffer.from('the signing key of these tests..').toString('base64');
const PRIVATE = 'a-private-word';

let server;
let secrets;
let metrics;
let failed;

// Work of every kind, good and bad, with a private word wherever a caller can write one.
beforeAll(async () => {
  const DATABASE_URL = await createDatabase();
  server = await serverProcess({ DATABASE_URL, AUDITGRAPH_LOG_LEVEL: 'debug', AUDITGRAPH_SIGNING_KEY: SIGNING_KEY });
  const tenant = await server.admin.account(PRIVATE);
  const stranger = new Api(server.url, `agk_${'x'.repeat(43)}`);
  const { createSession } = await tenant.query('mutation { createSession(input: {role: "viewer"}) { token } }');
  const subscription = tenant.subscribe('subscription ($after: String) { logCreated(after: $after) { cursor } }', {
    after: await tenant.cursor(),
  });
  await tenant.record([{ action: PRIVATE, payload: { password: PRIVATE } }, { action: ' ' }]);
  await subscription.take(1);
  await tenant.query(`query a_private_word { logs(filter: {search: "${PRIVATE}"}) { totalCount } }`);
  await stranger.error('{ viewer { permissions } }');
  await (await fetch(`${server.url}/events?token=${createSession.token}&filter=${PRIVATE}`)).text();

  // PostgreSQL puts the whole row into the detail of this error.
  await runSql(DATABASE_URL, `ALTER TABLE legal_holds ADD CHECK (reference = '')`);
  failed = await tenant.fetch('/graphql', {
    method: 'POST',
    headers: { 'content-type': 'application/json', cookie: PRIVATE },
    body: JSON.stringify({ query: `mutation { placeLegalHold(input: {reference: "${PRIVATE}"}) { __typename } }` }),
  });

  metrics = await (await fetch(`${server.url}/metrics`)).text();
  await server.printed(/"path":"\/metrics".*\n/, 'stderr');
  const keys = [server.admin.key, tenant.key, stranger.key, createSession.token, SIGNING_KEY];
  // A database that the tester supplies may have a password that is a common word.
  secrets = [...keys, PRIVATE, 'a_private_word', new URL(DATABASE_URL).password].filter((it) => it.length > 12);
});

test.each([
  'records_total{status="STORED"}',
  'records_total{status="REJECTED"}',
  'operation_seconds_count{type="query"}',
  'operation_seconds_count{type="mutation"}',
  'errors_total{code="UNAUTHENTICATED"}',
  'subscribers',
  'delivery_lag_seconds_count',
  'pool_connections{pool="writes",state="open"}',
])('the metric %s counts the work', (name) => {
  expect(parseFloat(metrics.split(`\nauditgraph_${name} `)[1])).toBeGreaterThan(0);
});

test('no metric has a label that could name an account', () => {
  const labels = metrics.match(/^auditgraph_.*/gm).flatMap((line) => line.match(/\w+(?==")/g) ?? []);
  const allowed = ['code', 'kind', 'le', 'part', 'pool', 'state', 'status', 'step', 'type'];
  expect(labels).toContain('code');
  expect(labels.filter((label) => !allowed.includes(label))).toEqual([]);
});

test('the process log is JSON lines, and has the cause of a failure under the ID that the caller got', async () => {
  const lines = server.output.stderr.match(/.*\n/g).map((line) => JSON.parse(line));
  expect((await failed.json()).errors).toMatchObject([{ extensions: { code: 'INTERNAL_SERVER_ERROR' } }]);
  expect(lines.filter((line) => line.requestId === failed.headers.get('x-request-id'))).toMatchObject([
    { level: 'error', err: { message: expect.stringContaining('violates check constraint') } },
    { level: 'debug', method: 'POST', path: '/graphql', status: 200 },
  ]);
});

test('neither the metrics nor the process log hold a secret, or what a caller wrote', () => {
  expect(secrets.filter((secret) => (metrics + server.output.stderr).includes(secret))).toEqual([]);
});
