import { once } from 'node:events';
import { request } from 'node:http';
import { beforeAll, describe, expect, test } from '@jest/globals';
import { getIntrospectionQuery } from 'graphql';
import pg from 'pg';
import WebSocket from 'ws';
import { RecordLogsDocument, ViewerDocument } from '../../src/cli/generated/operations.js';
import { createDatabase } from '../support/database.js';
import { serverProcess } from '../support/processes.js';
import { testServer } from '../support/server.js';

const MiB = 1024 * 1024;
const many = (count, make) => Array.from({ length: count }, (_, at) => make(at));

let server;
let admin;
beforeAll(async () => {
  server = await serverProcess({ DATABASE_URL: await createDatabase(), NODE_OPTIONS: '--max-old-space-size=512' });
  admin = server.admin;
  const noise = (length) => 'x'.repeat(length);
  for (let count = 0; count < 24; count++) await admin.record([{ action: 'heavy', payload: noise(3 * MiB), data: 1 }]);
  for (let count = 0; count < 4; count++)
    await admin.record(
      many(100, () => ({ action: 'wide', authorization: { decision: 'PERMIT', reason: noise(60_000) } })),
    );
});

const post = (body) =>
  admin.fetch('/graphql', { method: 'POST', headers: { 'content-type': 'application/json' }, body });

async function errorOverSocket(query, variables) {
  const [error] = await admin
    .socket()
    .iterate({ query, variables })
    .next()
    .then(
      ({ value }) => value.errors,
      (errors) => errors,
    );
  return { code: error.extensions.code, message: error.message };
}

describe.each([
  ['HTTP', (query, variables) => admin.error(query, variables)],
  ['WebSocket', errorOverSocket],
])('over %s', (_, errorOf) => {
  const doubling = many(40, (at) => `fragment F${at} on Query { ...F${at + 1} ...F${at + 1} }`).join(' ');
  const heavy = 'filter: {actions: ["heavy"]}';
  const wide = 'logs(first: 400, filter: {actions: ["wide"]}) { nodes { authorization { reason } } }';

  test.each([
    [
      'depth',
      `{ viewer { account { ${'parent { '.repeat(13)} id ${'}'.repeat(13)} } } }`,
      /deeper than the limit of 15/,
    ],
    ['depth past the parser', `{ ${'a { '.repeat(20_000)} a ${'}'.repeat(20_001)}`, /nested too deeply/],
    ['width', `{ viewer { ${many(5000, () => 'permissions').join(' ')} } }`, /more than 1,000 fields/],
    ['length', `{ viewer { ${'permissions '.repeat(200_000)} } }`, /100,000 tokens/],
    ['fragments that double', `{ ...F0 } ${doubling} fragment F40 on Query { __typename }`, /more than 1,000 fields/],
    ['aliases', `{ ${many(51, (at) => `a${at}: logs { totalCount }`).join(' ')} }`, /51 connections/],
    [
      'nested connections',
      '{ logs(first: 1000) { nodes { related { nodes { id } } } } }',
      /51,000 nodes. The limit is 25,000/,
    ],
    ['huge payloads', `{ logs(${heavy}) { nodes { payload } } }`, /64 MiB/],
    [
      'one payload many times',
      `{ logs(first: 1, ${heavy}) { nodes { ${many(500, (at) => `a${at}: payload`).join(' ')} } } }`,
      /64 MiB/,
    ],
    ['long fields many times', `{ ${many(40, (at) => `a${at}: ${wide}`).join(' ')} }`, /64 MiB/],
  ])('%s meets a limit that is named', async (__, query, message) => {
    expect(await errorOf(query)).toEqual({ code: 'LIMIT_EXCEEDED', message: expect.stringMatching(message) });
  });

  test('1,001 records are refused whole', async () => {
    const query = 'mutation ($logs: [LogInput!]!) { recordLogs(logs: $logs) { storedCount } }';
    expect(await errorOf(query, { logs: many(1001, () => ({ action: 'a' })) })).toMatchObject({
      code: 'LIMIT_EXCEEDED',
    });
    expect(await admin.count({ actions: ['a'] })).toBe(0);
  });
});

test('a document of more than 20 operations is refused', async () => {
  const query = many(21, (at) => `query a${at} { __typename }`).join(' ');
  expect(await (await post(JSON.stringify({ query, operationName: 'a0' }))).text()).toContain('limit of 20 operations');
});

test('what is just within the limits is served', async () => {
  await admin.query(`{ viewer { account { ${'parent { '.repeat(12)} id ${'}'.repeat(12)} } } }`);
  await admin.query(getIntrospectionQuery());
  const read = async (first, fields) =>
    (await admin.query(`{ logs(first: ${first}, filter: {actions: ["heavy"]}) { nodes { ${fields} } } }`)).logs.nodes;
  expect(await read(21, 'payload')).toHaveLength(21);
  expect(await read(50, 'data')).toHaveLength(24);
});

test('a list in which one item fails later and the next at once does not end the process', async () => {
  const tenant = await admin.account();
  await tenant.record([{ action: 'newest' }]);
  const query = '{ logs { nodes { actorAccount { createdAt actors(after: "x") { totalCount } } } } }';
  expect((await tenant.error(query)).code).toBe('FORBIDDEN');
  expect(await tenant.count({ actions: ['newest'] })).toBe(1);
});

test.each([
  ['subscription ($v: Boolean!) { logCreated @include(if: $v) { cursor } }', true, 'GRAPHQL_VALIDATION_FAILED'],
  ['query ($v: ID = "x") { node(id: $v) { id } }', null, 'BAD_USER_INPUT'],
])('%s is the fault of the caller, on every run', async (query, v, code) => {
  for (let run = 0; run < 4; run++) expect((await admin.error(query, { v })).code).toBe(code);
});

test('a request over 16 MiB is refused before it is read', async () => {
  const headers = { 'content-type': 'application/json', 'content-length': 16 * MiB + 1 };
  const sending = request(`${server.url}/graphql`, { method: 'POST', headers }).on('error', () => {});
  sending.flushHeaders();
  const [response] = await once(sending, 'response');
  expect(response.statusCode).toBe(413);
  expect(String((await once(response, 'data'))[0])).toContain('16 MiB');
  sending.destroy();
  await expect(admin.subscribe('{ __typename }', { pad: 'x'.repeat(16 * MiB) }).take(1)).rejects.toMatchObject({
    code: 1009,
  });
});

test('JSON that is very deep, or has very many parts, is refused', async () => {
  const query = JSON.stringify(
    'mutation ($v: JSON) { recordLogs(logs: [{action: "a", payload: $v}]) { results { message } } }',
  );
  const answer = async (value) => (await post(`{"query": ${query}, "variables": {"v": ${value}}}`)).text();
  expect(await answer('['.repeat(500_000) + ']'.repeat(500_000))).toContain('nested deeper than the limit of 64');
  expect(await answer(`[${'{},'.repeat(5_000_000)}0]`)).toContain('1,000,000 JSON objects and arrays');
  expect(await answer('{')).toContain('body: is not JSON');
});

test('many large requests at once are served or told to retry, and small ones go on', async () => {
  const write = JSON.stringify({
    query: 'mutation ($logs: [LogInput!]!) { recordLogs(logs: $logs) { storedCount } }',
    variables: {
      logs: many(4, () => ({ action: 'large', payload: many(60_000, (at) => ({ at, text: 'x'.repeat(30) })) })),
    },
  });
  const read = JSON.stringify({ query: '{ logs(first: 20, filter: {actions: ["heavy"]}) { nodes { payload } } }' });
  const outcome = async (body) => {
    const response = await post(body).catch(() => undefined);
    // A refusal can close the connection while the body is still being sent.
    if (!response) return 'RATE_LIMITED';
    if (response.status === 429) expect(response.headers.get('retry-after')).toBe('1');
    return (await response.json()).errors?.[0].extensions.code ?? 'served';
  };
  const large = Promise.all(many(24, (at) => outcome(at % 2 ? write : read)));
  for (let count = 0; count < 5; count++) expect((await admin.record([{ action: 'small' }])).storedCount).toBe(1);
  expect((await large).filter((it) => it !== 'served' && it !== 'RATE_LIMITED')).toEqual([]);
  expect(await large).toContain('RATE_LIMITED');
  expect([await outcome(write), await outcome(read)]).toEqual(['served', 'served']);
  expect(server.child.exitCode).toBeNull();
});

test('a full queue refuses with RATE_LIMITED, and other accounts still record', async () => {
  const [blocked, other] = [await admin.account('Blocked'), await admin.account()];
  const holder = new pg.Client(server.environment.DATABASE_URL);
  await holder.connect();
  const [{ id }] = (await holder.query("SELECT id FROM accounts WHERE name = 'Blocked'")).rows;
  await holder.query(`BEGIN; SELECT FROM log_heads WHERE account_id = ${id} FOR UPDATE`);
  const logs = many(1000, () => ({ action: 'a' }));
  const sent = many(20, () => blocked.send(RecordLogsDocument, { logs }));
  expect((await Promise.race(sent)).errors[0].extensions.code).toBe('RATE_LIMITED');
  expect((await other.record([{ action: 'a' }])).storedCount).toBe(1);
  await holder.end();
  const stored = (await Promise.all(sent)).filter((result) => !result.errors).length;
  expect(await blocked.count({ kinds: ['AUDIT'] })).toBe(stored * 1000);
});

describe('settings', () => {
  test('a credential over its rate gets 429 and Retry-After, and others do not', async () => {
    const own = await testServer({ AUDITGRAPH_REQUESTS_PER_SECOND: '5' });
    const viewer = await own.admin.withRole('viewer');
    const responses = await Promise.all(many(60, () => viewer.fetch('/graphql?query={viewer{permissions}}')));
    const refused = responses.find((response) => response.status === 429);
    expect(refused.headers.get('retry-after')).toBe('1');
    expect(await refused.json()).toMatchObject({ errors: [{ extensions: { code: 'RATE_LIMITED' } }] });
    await own.admin.query(ViewerDocument);
  });

  test('CORS allows the listed origins only', async () => {
    const own = await testServer({ AUDITGRAPH_CORS_ORIGINS: 'https://app.example.com' });
    const allowed = async (url, origin) => {
      const headers = {
        origin,
        'access-control-request-method': 'POST',
        'access-control-request-headers': 'authorization',
      };
      return (await fetch(`${url}/graphql`, { method: 'OPTIONS', headers })).headers.get('access-control-allow-origin');
    };
    expect(await allowed(own.url, 'https://app.example.com')).toBe('https://app.example.com');
    expect(await allowed(own.url, 'https://other.example.com')).toBeNull();
    expect(await allowed(server.url, 'https://app.example.com')).toBeNull();
  });

  test.each([
    ['', '127.0.0.1'],
    ['127.0.0.0/8', '203.0.113.9'],
  ])('with the trusted proxies %j, a forwarded request comes from %s', async (proxies, address) => {
    const own = await testServer({ AUDITGRAPH_TRUSTED_PROXIES: proxies });
    const headers = { 'x-forwarded-for': '198.51.100.1, 203.0.113.9', 'x-request-id': 'from-the-proxy' };
    const response = await own.admin.fetch('/graphql?query={logs{totalCount}}', { headers });
    expect(response.headers.get('x-request-id')).toBe('from-the-proxy');
    const webSocketImpl = class extends WebSocket {
      constructor(url, protocol) {
        super(url, protocol, { headers });
      }
    };
    await own.admin.socket({ webSocketImpl }).iterate({ query: '{ logs { totalCount } }' }).next();
    expect(await own.admin.logs({ kinds: ['LOG_ACCESS'] })).toMatchObject([
      { ipAddress: address, requestId: 'from-the-proxy' },
      { ipAddress: address },
    ]);
  });
});

test('the metrics count the work, and neither they nor the process log hold a secret', async () => {
  const tenant = await admin.account('A private name');
  const subscription = tenant.subscribe('subscription ($after: String) { logCreated(after: $after) { cursor } }', {
    after: await tenant.cursor(),
  });
  await tenant.record([{ action: 'a', payload: { password: 'hunter2' } }]);
  await subscription.take(1);
  const text = await (await fetch(`${server.url}/metrics`)).text();
  for (const name of [
    'records_total{status="STORED"}',
    'operation_seconds_count{type="query"}',
    'subscribers',
    'delivery_lag_seconds_count',
  ]) {
    expect(Number(text.split(`\nauditgraph_${name} `)[1].split('\n')[0])).toBeGreaterThan(0);
  }
  expect(text).toMatch(/auditgraph_pool_connections\{pool="writes",state="open"\} [1-9]/);
  const password = new URL(server.environment.DATABASE_URL).password;
  for (const secret of [admin.key, tenant.key, password, 'hunter2', 'A private name'].filter((it) => it.length > 6)) {
    expect(text + server.output.stderr).not.toContain(secret);
  }
});
