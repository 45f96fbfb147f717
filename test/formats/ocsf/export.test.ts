// Logs from many sources, recorded in a real server and read back through GET /export.
import { beforeAll, describe, expect, test } from '@jest/globals';
import fc from 'fast-check';
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { RevokeApiKeyDocument } from '../../../src/cli/generated/operations.js';
import { DAY, history } from '../../../src/demo/traffic.js';
import { LogKind } from '../../../src/logs/enums.js';
import { accountWith, FULL_LOG, NO_JOBS } from '../../evidence/support.js';
import { temporaryDirectory } from '../../support/database.js';
import { cli, command } from '../../support/processes.js';
import { testServer } from '../../support/server.js';
import { exportTo } from '../otlp/support.js';
import { lostFields, parseLines } from './support.js';
import { problemsOf, testWithSchema } from './validate.js';

let server;
beforeAll(async () => {
  server = await testServer(NO_JOBS);
});

async function exported(api, format, payloads) {
  const filter = JSON.stringify({ kinds: Object.keys(LogKind) });
  return parseLines(await (await api.fetch(`/export?${new URLSearchParams({ format, filter, payloads })}`)).text());
}

async function recordAll(api, logs) {
  for (let at = 0; at < logs.length; at += 500)
    expect((await api.record(logs.slice(at, at + 500))).rejectedCount).toBe(0);
}

function oddLogs() {
  const some = (fields, requiredKeys = []) => fc.record(fields, { requiredKeys });
  const text = fc.oneof(fc.string({ unit: 'binary' }), fc.constantFrom('', ' ', 'a\nb', '__proto__', 'x'.repeat(1000)));
  const textOr = (...values) => fc.oneof(text, fc.constantFrom(...values));
  const count = fc.oneof(fc.nat(), fc.constantFrom(0, 2 ** 31 - 1, 2 ** 31, 2 ** 40));
  const address = fc.oneof(fc.ipV4(), fc.ipV6(), fc.domain(), textOr('1.2.3', 'fe80::1%eth0', '[::1]:99999', 'a:0'));
  const actor = {
    externalId: fc.constantFrom('u1', '0', 'é'),
    type: fc.constantFrom('USER', 'API_KEY', 'AGENT', 'GROUP', 'SERVICE', 'WEBHOOK'),
    name: text,
    handle: fc.oneof(fc.emailAddress(), textOr('@ada', 'ada@localhost', 'é@example.com', 'a@b_c.d', 'a@b.c\n')),
  };
  const texts = (...names) => Object.fromEntries(names.map((name) => [name, text]));
  const log = {
    kind: fc.constantFrom('AUDIT', 'INTERNAL_AUDIT', 'REQUEST', 'AI'),
    action: fc.constantFrom('user.login', 'LOGOUT', 'alert.fire', 'file.read', 'constructor', '.', '削除'),
    occurredAt: fc.constantFrom('0001-01-01T00:00:00Z', '1969-12-31T23:59:59.9995Z', '2016-12-31T23:59:60+14:00'),
    durationMs: fc.constantFrom(0, 0.001, 2.5, 3e9),
    outcome: fc.constantFrom('SUCCESS', 'FAILURE', 'DENIED'),
    ...texts('event', 'outcomeCode', 'errorMessage', 'resourceId', 'requestId', 'traceId', 'tokenId', 'userAgent'),
    resourceType: textOr('user'),
    ipAddress: address,
    actor: some(actor, ['externalId']),
    authorization: some({ decision: fc.constantFrom('PERMIT', 'FORBID'), reason: text }, ['decision']),
    http: some({
      ...texts('path', 'referrer', 'apiVersion'),
      method: textOr('GET', 'patch', 'PROPFIND'),
      host: address,
      statusCode: fc.nat(999),
      responseBytes: count,
    }),
    ai: some({ ...texts('provider', 'model'), inputTokens: count, outputTokens: count }),
    metadata: fc.constantFrom({ count: 'many' }, { class_uid: 1 }),
    payload: fc.jsonValue({ maxDepth: 2 }),
  };
  return fc.sample(some(log, ['action']), { seed: 1, numRuns: 1000 });
}

const filesIn = (folder) => readdirSync(folder).map((name) => path.join(folder, name));

/** Each source fills an account, and gives at least `count` logs in exactly these classes. */
const SOURCES = [
  {
    name: "the demo's traffic",
    count: 500,
    classes: [3002, 4002, 6003],
    fill: (api) => recordAll(api, [...history(Date.UTC(2026, 2, 2), Date.UTC(2026, 2, 2) + DAY)].flat()),
  },
  {
    name: "the service's own logs",
    count: 9,
    classes: [3002, 6003],
    async fill(api) {
      const viewer = await api.withRole('viewer');
      await viewer.logs();
      await viewer.error(RevokeApiKeyDocument, { id: api.keyId });
      await api.query(RevokeApiKeyDocument, { id: viewer.keyId });
      await viewer.error('{ logs { totalCount } }');
      await exported(api, 'ndjson', 'false');
    },
  },
  {
    name: 'the imported cases',
    count: 40,
    classes: [3002, 4002, 6003],
    async fill(api) {
      for (const file of filesIn('test/cases/files')) {
        expect([file, (await api.fetch('/ingest', { method: 'POST', body: readFileSync(file) })).status]).toEqual([
          file,
          200,
        ]);
      }
      for (const file of filesIn('test/cases/otlp')) {
        for (const request of [JSON.parse(readFileSync(file, 'utf8'))].flat()) await exportTo(api, request);
      }
    },
  },
  {
    name: 'odd logs',
    count: 1000,
    classes: [3002, 4002, 6003],
    fill: (api) => recordAll(api, [FULL_LOG, ...oddLogs()]),
  },
];

describe.each(SOURCES)('$name', ({ count, classes, fill }) => {
  const exports = [];
  beforeAll(async () => {
    const api = await server.admin.account();
    await fill(api);
    for (const payloads of ['true', 'false']) {
      exports.push({ records: await exported(api, 'ndjson', payloads), events: await exported(api, 'ocsf', payloads) });
    }
  });

  test('every log is exported, and loses no field', () => {
    for (const { records, events } of exports) {
      const byId = new Map(events.map((event) => [event.metadata.uid, event]));
      expect(records.length).toBeGreaterThanOrEqual(count);
      expect(records.flatMap((record) => lostFields(record, byId.get(record.id)))).toEqual([]);
      expect(new Set(events.map((event) => event.class_uid))).toEqual(new Set(classes));
    }
  });

  testWithSchema('every event is valid', () => {
    expect(exports.flatMap(({ events }) => events.flatMap(problemsOf))).toEqual([]);
  });
});

test("the service's failed login is Authentication, and not even the first admin key can send a finding", async () => {
  const alert = { kind: 'INTERNAL_AUDIT', event: 'alert', action: 'alert.fire', resourceId: 'a', systemEvent: true };
  await server.admin.record([alert]);
  expect((await fetch(`${server.admin.url}/export`)).status).toBe(401);
  const filter = JSON.stringify({ actions: ['alert.fire', 'security.auth.no_credentials'], from: '2020-01-01' });
  const response = await server.admin.fetch(`/export?${new URLSearchParams({ format: 'ocsf', filter })}`);
  expect(response.headers.get('content-disposition')).toMatch(/\.ocsf\.ndjson"$/);
  const events = parseLines(await response.text());
  expect(events.slice(-2)).toMatchObject([
    { class_uid: 6003, message: 'alert.fire' },
    {
      type_uid: 300201,
      status: 'Failure',
      count: 1,
      service: { name: 'auditgraph' },
      src_endpoint: { ip: '127.0.0.1' },
    },
  ]);
});

test('the command writes a file that verify accepts until it is changed', async () => {
  const api = await accountWith(server, 3);
  const file = path.join(temporaryDirectory(), 'logs.ocsf.ndjson');
  const args = ['export', '--format', 'ocsf', '--output', file, '--filter', '{"kinds": ["AUDIT"]}'];
  expect(await cli(api, args)).toMatchObject({ code: 0 });
  const text = readFileSync(file, 'utf8');
  expect(parseLines(text).map((event) => event.api.operation)).toEqual(['step.0', 'step.1', 'step.2']);
  expect(text).not.toMatch(/"payload(Salt)?"/);
  const manifest = JSON.parse(readFileSync(`${file}.manifest.json`, 'utf8'));
  expect(manifest).toMatchObject({ format: 'ocsf', count: 3 });

  const verify = () => command(['verify', file, '--verifier-key', manifest.verifierKey]).exited;
  expect(await verify()).toMatchObject({ code: 0, stdout: expect.stringContaining('size and SHA-256 were checked') });
  writeFileSync(file, text.replace('step.1', 'step.9'));
  expect(await verify()).toMatchObject({ code: 1, stderr: expect.stringContaining('FAILED') });
});
