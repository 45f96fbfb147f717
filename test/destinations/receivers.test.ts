// Splunk, Datadog and Slack are mocks here. real-receivers.test.ts has the others.
import { beforeAll, expect, test } from '@jest/globals';
import fc from 'fast-check';
import { smallerVersionsOf } from '../../src/destinations/events.js';
import { toOcsf } from '../../src/formats/ocsf/index.js';
import { eventually, FULL_LOG } from '../evidence/support.js';
import { problemsOf, testWithSchema } from '../formats/ocsf/validate.js';
import { testServer } from '../support/server.js';
import { CREATE, destination, named, QUICK, receiver, reportsOf } from './support.js';

let server;
beforeAll(async () => (server = await testServer({ ...QUICK, AUDITGRAPH_CHECKPOINT_INTERVAL_MS: '200' })));

async function setUp(type, credentials, answer?, more = {}) {
  const [api, target] = [await server.admin.account(), await receiver(answer)];
  return { api, target, hook: await destination(api, { type, url: target.url, credentials, ...more }) };
}
const large = (count, bytes) =>
  Array.from({ length: count }, (_, index) => ({ action: `a${index}`, payload: 'x'.repeat(bytes) }));

test('Splunk gets events within its limit, and only a fault in an event sets that one aside', async () => {
  let code = 7;
  const answer = ({ body }) =>
    code || body.includes('poison') ? [400, {}, `{"code":${code || 6}}`] : [200, {}, '{"code":0}'];
  const { api, target, hook } = await setUp('SPLUNK_HEC', { token: 't', index: 'audit' }, answer, {
    includePayloads: true,
  });
  await api.record([
    { action: 'first', occurredAt: '2026-01-01T00:00:00.25Z' },
    { action: 'poison' },
    ...large(3, 300_000),
  ]);
  expect((await hook.until((it) => it.lastError)).lastError).toBe(
    'The receiver answered 400: the token may not write to this index.',
  );
  code = 0;
  expect(await hook.until((it) => it.deliveredCount === 4)).toMatchObject({ setAsideCount: 1 });

  const events = target.accepted.flatMap(({ body }) => body.split('\n').map((line) => JSON.parse(line)));
  expect(events.map(({ event }) => event.action)).toEqual(['first', 'destination.test', 'a0', 'a1', 'a2']);
  expect(events[0]).toMatchObject({ time: 1767225600.25, index: 'audit', source: 'auditgraph', sourcetype: '_json' });
  expect(target.calls[0]).toMatchObject({ path: '/services/collector/event', headers: { authorization: 'Splunk t' } });
  expect(Math.max(...target.calls.map(({ body }) => body.length))).toBeLessThan(800_000);
});

test('Datadog gets no entry that it would cut or drop without a word', async () => {
  const { api, target, hook } = await setUp('DATADOG', { apiKey: 'k', tags: 'env:test' }, () => 202, {
    includePayloads: true,
  });
  await api.record([
    { action: '{"status":"info"}', outcome: 'FAILURE' },
    { action: 'old', occurredAt: Date.now() - 19 * 3_600_000 },
    ...large(1, 2_000_000),
  ]);
  await hook.until((it) => it.deliveredCount === 3);
  const entries = target.calls.flatMap(({ body }) => JSON.parse(body));
  expect(target.calls[0]).toMatchObject({ path: '/api/v2/logs', headers: { 'dd-api-key': 'k' } });
  expect(entries).toMatchObject([
    { ddtags: 'env:test', status: 'error', message: 'FAILURE {"status":"info"}', timestamp: expect.any(Number) },
    { auditgraph: { action: 'old' } },
    { auditgraph: { shortened: true } },
  ]);
  expect([entries[1].timestamp, JSON.stringify(entries[2]).length < 1_000_000]).toEqual([undefined, true]);
});

test('Slack gets plain text in which nothing is a mention, a link or a line of its own', async () => {
  const { api, target, hook } = await setUp('SLACK');
  const hostile = '<!channel> <@U1> @here <https://a.example|x> www.b.example\nAlert: &';
  await api.record([
    { action: hostile, actor: { externalId: 'u', name: '<'.repeat(1000) } },
    { kind: 'INTERNAL_AUDIT', event: 'alert', action: 'alert.fire' },
    ...large(30, 1),
  ]);
  await hook.until((it) => it.deliveredCount === 32);
  const messages = target.calls.map(({ body }) => JSON.parse(body));
  const texts = messages.flatMap(({ blocks }) => blocks.map(({ text }) => text));
  expect(messages.map(({ text, blocks }) => [text, blocks.length])).toEqual([
    ['New in auditgraph', 20],
    ['New in auditgraph', 12],
  ]);
  expect(
    texts.filter(({ type, text }) => type !== 'plain_text' || text.length > 3000 || text.split('\n').length !== 2),
  ).toEqual([]);
  expect(texts[0].text).toContain('&lt;!channel&gt;');
  expect(texts[0].text).not.toMatch(/[<>]|@\w|:\/\/|\.example/);
  expect(texts[1].text).toMatch(/^SUCCESS · alert/);
});

test('an OTLP receiver that rejects a part is not asked again, and that is reported', async () => {
  const answer = () => [200, {}, '{"partialSuccess":{"rejectedLogRecords":"1"}}'];
  const { api, target, hook } = await setUp('OTLP', { headers: { 'x-key': 'k' } }, answer);
  const { results } = await api.record(named('a', 'b'));
  expect(await hook.until((it) => it.setAsideCount === 1)).toMatchObject({ deliveredCount: 1, state: 'ACTIVE' });
  expect(target.calls).toMatchObject([{ path: '/v1/logs', headers: { 'x-key': 'k' } }]);
  expect(await reportsOf(api)).toMatchObject([{ metadata: { amongLogIds: results.map(({ id }) => id) } }]);
});

test.each([
  ['SPLUNK_HEC', {}, 'input.credentials.token: is required'],
  ['DATADOG', { credentials: { apiKey: 'k', site: 'eu' } }, 'input.credentials: Unrecognized key: "site"'],
  ['WEBHOOK', { credentials: { headers: { Host: 'a' } } }, 'input.credentials.headers: has a name that is not valid'],
  ['S3', { credentials: { accessKeyId: 'a' } }, 'input.credentials: needs either accessKeyId and secretAccessKey'],
  ['S3', { credentials: { useServerRole: true } }, 'input.credentials.useServerRole: needs AUDITGRAPH_S3_USE_IAM_ROLE'],
  ['SYSLOG', {}, 'input.url: must be a URL that starts with tls:// or tcp://'],
  ['SLACK', { includeCheckpoints: true }, 'input.includeCheckpoints: Slack cannot'],
  ['WEBHOOK', { filter: { statusCodeClasses: [9] } }, '9 is not a first digit'],
])('a %s with %j is refused', async (type, more, message) => {
  const input = { name: 'n', type, url: (await receiver()).url, ...more };
  expect(await server.admin.error(CREATE, { input })).toEqual({
    code: 'BAD_USER_INPUT',
    message: expect.stringContaining(message),
  });
});

test('a web server that answers 200 to anything is not taken for a collector or a bucket', async () => {
  const page = () => [200, { 'content-type': 'text/html' }, '<html>'];
  for (const [type, credentials] of [
    ['SPLUNK_HEC', { token: 't' }],
    ['S3', { accessKeyId: 'a', secretAccessKey: 's' }],
  ]) {
    expect((await (await setUp(type, credentials, page)).hook.test()).error).toMatch(/answered 200: but not as a/);
  }
});

testWithSchema(
  'every OCSF event that a destination sends is valid: logs, alerts, tests, checkpoints and shortened ones',
  async () => {
    const more = { format: 'OCSF', filter: null, includePayloads: true, includeCheckpoints: true, from: '2000-01-01' };
    const { api, target, hook } = await setUp('WEBHOOK', undefined, undefined, more);
    const rule = 'input: { name: "r", filter: { kinds: [AI] }, groupBy: [MODEL], threshold: 0, windowSeconds: 600 }';
    const { createAlertRule } = await api.query(`mutation { createAlertRule(${rule}) { rule { id } } }`);
    await api.record([
      { ...FULL_LOG, occurredAt: undefined },
      { kind: 'REQUEST', http: { path: '/' }, action: 'r' },
      { action: 'user.login' },
      ...large(1, 3_000_000),
    ]);
    const ofClass = (uid) => target.events().filter((event) => event.class_uid === uid);
    await target.until(() => ofClass(2004).length === 1);
    await api.query('mutation ($id: ID!) { deleteAlertRule(id: $id) { deletedId } }', createAlertRule.rule);
    await hook.test();
    await eventually(
      () => ofClass(2004).length === 2 && target.calls.some(({ body }) => body.includes('checkpoint.sign')),
    );

    expect(target.events().flatMap(problemsOf)).toEqual([]);
    expect([3002, 4002, 6003].map((uid) => ofClass(uid).length > 0)).toEqual([true, true, true]);
    expect(ofClass(2004).map((it) => [it.activity_name, it.finding_info.uid])).toEqual(
      ['Create', 'Close'].map((it) => [it, ofClass(2004)[0].finding_info.uid]),
    );
    expect(target.events().filter((event) => event.metadata.is_truncated)).toHaveLength(1);

    const [record] = await (await api.fetch('/export?format=json&payloads=true&filter={"kinds":["AI"]}')).json();
    const padded = fc
      .nat(5000)
      .map((length) => ({ ...record, errorMessage: 'e'.repeat(length), changes: Array(length).fill({ field: 'f' }) }));
    const isValid = (event, bytes) =>
      void expect(
        [...smallerVersionsOf(event, bytes)].flatMap((it) => problemsOf(JSON.parse(JSON.stringify(toOcsf(it))))),
      ).toEqual([]);
    fc.assert(fc.property(padded, fc.integer({ min: 1000, max: 20_000 }), isValid), { seed: 17, numRuns: 60 });
  },
);
