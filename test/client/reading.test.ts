import { EventEmitter, once } from 'node:events';
import { beforeAll, expect, test } from '@jest/globals';
import { createClient } from '../../src/client/package.js';
import { LOG_FIELDS } from '../../src/logs/fields.js';
import { logFor } from '../customers/support.js';
import { faultyProxy } from '../support/proxy.js';
import { testServer } from '../support/server.js';
import { listen, proxyTo } from './support.js';

let server;
beforeAll(async () => (server = await testServer()));

async function application(options = {}) {
  const api = await server.admin.account('Application', 'PARTNER');
  return { api, client: createClient({ url: api.url, key: api.key, ...options }) };
}

async function all(generator) {
  const items = [];
  for await (const item of generator) items.push(item);
  return items;
}
const nextAction = async (events) => (await events.next()).value.log.action;
const filter = { origins: ['SENDER'] };

test("logs pages through one customer's logs or everyone's, and retries a page", async () => {
  const proxy = await proxyTo(
    server.url,
    ({ number, response }) => number === 4 && response.writeHead(502).end('<html>'),
  );
  const { api, client } = await application({ url: proxy.url });
  await api.record([...'abcde'].map((action) => logFor('c1', { action, data: { action } })));
  await api.record([logFor('c2', { action: 'other' })]);
  const orderBy = { field: 'RECORDED_AT', direction: 'ASC' };
  const own = await all(client.logs({ account: 'c1', filter, orderBy, pageSize: 2, payloads: true }));
  expect(own.map(({ data }) => data.action).join('')).toBe('abcde');
  const everyones = await all(client.logs({ filter, orderBy }));
  expect(everyones.map((log) => log.accountExternalId)).toEqual(['c1', 'c1', 'c1', 'c1', 'c1', 'c2']);
  await expect(all(client.logs({ account: 'c3' }))).rejects.toMatchObject({ code: 'NOT_FOUND' });
  await expect(all(client.logs({ filter: { from: 'soon' } }))).rejects.toMatchObject({ code: 'BAD_USER_INPUT' });
});

test('a page and a subscription give the same log, with every stored field', async () => {
  const { api, client } = await application();
  const after = await client.eventCursor();
  const texts = (names) => Object.fromEntries(names.split(' ').map((name) => [name, name]));
  const ones = (names) => Object.fromEntries(names.split(' ').map((name) => [name, 1]));
  await api.record([
    logFor('c1', {
      ...texts('eventId event outcomeCode errorMessage resourceType resourceId requestId traceId organizationId'),
      ...texts('projectId gatewayId tokenId ipAddress userAgent'),
      ...{
        occurredAt: '2026-01-01T00:00:00Z',
        endedAt: '2026-01-01T00:00:01Z',
        metadata: { kept: null, text: 'a\n\nb\u2028' },
      },
      actor: texts('externalId name handle role'),
      authorization: { decision: 'PERMIT', reason: 'r', durationMs: 1 },
      http: {
        ...texts('method host path route apiVersion referrer idempotencyKey requestBodyHash'),
        statusCode: 200,
        responseBytes: 1,
      },
      ai: {
        ...{
          ...texts('operation provider model artifactId'),
          ...ones('cachedInputTokens cacheWriteTokens timeToFirstTokenMs'),
        },
        ...{
          inputTokens: 9,
          outputTokens: 9,
          cost: '0.50',
          toolsUsed: ['t'],
          dlp: { action: 'CLEAN', patterns: ['p'] },
        },
        usageDetails: ones(
          'cacheWrite1hTokens reasoningTokens inputAudioTokens outputAudioTokens outputImageTokens webSearches',
        ),
      },
    }),
    logFor('c1', { ai: { model: 'm' }, http: {} }),
  ]);
  const paged = await all(client.logs({ filter, orderBy: { field: 'RECORDED_AT', direction: 'ASC' } }));
  const events = client.subscribe({ filter, after });
  expect([(await events.next()).value.log, (await events.next()).value.log]).toEqual(paged);
  await events.return();

  const missing = ({ columns, groups = {} }, value = {}) => [
    ...Object.keys(columns).filter((name) => !(name in value)),
    ...Object.entries(groups).flatMap(([name, group]) => missing(group, value[name])),
  ];
  expect(missing(LOG_FIELDS, paged[0])).toEqual([]);
});

test('a subscription misses and repeats nothing when its connection is cut or falls silent, even before its first log', async () => {
  const proxy = await faultyProxy(server.url);
  const { api, client } = await application({ url: proxy.url });
  const status = new EventEmitter();
  const ended = new AbortController();
  const [onConnect, onRetry] = [() => status.emit('connect'), (error) => status.emit('retry', error)];
  const events = client.subscribe({ filter, onConnect, onRetry, idleTimeoutMs: 2000, signal: ended.signal });
  const first = nextAction(events);
  await once(status, 'connect');
  proxy.set('refusing');
  proxy.cut();
  await api.record([{ action: 'a' }, { action: 'b' }]);
  proxy.set('open');
  expect([await first, await nextAction(events)]).toEqual(['a', 'b']);

  proxy.silence();
  const retried = once(status, 'retry');
  await api.record([{ action: 'c' }]);
  const third = nextAction(events);
  expect(await retried).toMatchObject([{ code: 'UNREACHABLE' }]);
  proxy.cut();
  expect(await third).toBe('c');

  const last = events.next();
  ended.abort();
  expect(await last).toEqual({ done: true, value: undefined });
});

test('a subscription renews an expired token without a gap, and ends when its key is revoked', async () => {
  const { api } = await application();
  const backend = await api.withRole('admin');
  const sessions = createClient({ url: api.url, key: backend.key });
  let tokens = 0;
  async function getToken() {
    if (++tokens === 2) {
      await api.record([logFor('c1', { action: 'meanwhile' })]);
      throw new Error('The backend is restarting.');
    }
    return (await sessions.createSession({ account: { externalId: 'c1' }, ttlSeconds: tokens === 1 ? 2 : 900 })).token;
  }
  const events = createClient({ url: api.url, getToken }).subscribe({ filter });
  expect([await nextAction(events), tokens]).toEqual(['meanwhile', 3]);
  await api.query('mutation ($id: ID!) { revokeApiKey(id: $id) { __typename } }', { id: backend.keyId });
  await expect(events.next()).rejects.toMatchObject({ name: 'AuditgraphError', code: 'UNAUTHENTICATED' });
});

test('an address that is not auditgraph gives an error instead of endless retries', async () => {
  const client = createClient({ url: await listen((_, response) => response.end('<html>')), key: 'key' });
  await expect(client.query('{ a }')).rejects.toMatchObject({ code: 'BAD_RESPONSE' });
  await expect(client.subscribe().next()).rejects.toMatchObject({ code: 'BAD_RESPONSE' });
});

test("a customer's ID that is missing is an error, and not every customer, and a number is an ID", async () => {
  const { api, client } = await application();
  await api.record([logFor('7')]);
  const missing = { account: undefined };
  for (const attempt of [
    () => client.logs(missing).next(),
    () => client.subscribe(missing).next(),
    () => client.createSession(missing),
  ]) {
    await expect(attempt()).rejects.toThrow('account has no value');
  }
  expect(await all(client.logs({ account: 7, filter }))).toHaveLength(1);
  const { token } = await client.createSession({ account: { externalId: 7 }, actor: { externalId: 4 } });
  expect(await all(createClient({ url: api.url, key: token }).logs())).toHaveLength(1);
});

test('a server that never answers makes a call fail', async () => {
  const client = createClient({ url: await listen(() => {}), key: 'key', requestTimeoutMs: 100 });
  await expect(client.createSession({})).rejects.toMatchObject({
    code: 'UNREACHABLE',
    message: expect.stringContaining('no answer in 100 ms'),
  });
});
