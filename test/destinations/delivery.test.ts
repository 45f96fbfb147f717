import { writeFileSync } from 'node:fs';
import path from 'node:path';
import { beforeAll, expect, test } from '@jest/globals';
import { Webhook } from 'standardwebhooks';
import { CLOSE } from '../customers/support.js';
import { eventually, purge } from '../evidence/support.js';
import { temporaryDirectory } from '../support/database.js';
import { metric } from '../support/metrics.js';
import { cli } from '../support/processes.js';
import { testServer } from '../support/server.js';
import { destination, named, QUICK, receiver, reportsOf } from './support.js';

let server;
beforeAll(async () => {
  server = await testServer({ ...QUICK, AUDITGRAPH_LASTING_FAILURE_MS: '0', AUDITGRAPH_CHECKPOINT_INTERVAL_MS: '200' });
});

async function setUp(answer?, input = {}) {
  const [api, target] = [await server.admin.account(), await receiver(answer)];
  return { api, target, hook: await destination(api, { url: target.url, ...input }) };
}
const has = (call, action) => call.events.some((event) => event.action === action);
const verifies = (secret, { body, headers }) => {
  try {
    return Boolean(new Webhook(secret).verify(body, headers));
  } catch {
    return false;
  }
};

test('a webhook gets the records of an export, of its own scope only, and payloads only on request', async () => {
  const [partner, sibling] = [await server.admin.account('Partner', 'PARTNER'), await server.admin.account()];
  const [tenant, plain, full] = [await partner.account(), await receiver(), await receiver()];
  await tenant.record(named('earlier'));
  const hook = await destination(partner, { url: plain.url });
  await destination(partner, { url: full.url, includePayloads: true, from: '2000-01-01' });
  await sibling.record(named('other'));
  await tenant.record([{ action: 'new', payload: { a: 1 } }]);
  await Promise.all([plain.got('new'), full.got('new')]);

  const exported = (query) =>
    partner.fetch(`/export?format=json&filter={"origins":["SENDER"]}${query}`).then((it) => it.json());
  expect(plain.events()).toEqual((await exported('')).slice(1));
  expect(full.events()).toEqual(await exported('&payloads=true'));
  expect([plain.events()[0].payload, full.events()[1].payload]).toEqual([undefined, { a: 1 }]);
  expect(await hook.until((it) => it.deliveredCount === 1)).toMatchObject({
    state: 'ACTIVE',
    lagSeconds: 0,
    lastError: null,
  });
  expect(await metric(server, 'destination_logs_total{type="WEBHOOK",result="delivered"}')).toBeGreaterThan(1);
  const reads = await partner.logs({ kinds: ['LOG_ACCESS'] });
  expect(
    reads
      .filter(({ metadata }) => metadata.reads?.[0].field === 'Destination')
      .map(({ metadata }) => metadata.payloadsSelected),
  ).toEqual([false, true]);
});

test('standardwebhooks accepts every call, with either secret during a rotation', async () => {
  const { api, target, hook } = await setUp();
  await api.record(named('ünïcödé 😀'));
  await target.got('ünïcödé 😀');
  const { signingSecret } = await hook.update({ rotateSecret: true });
  await api.record(named('after'));
  await target.got('after');
  expect(await hook.test()).toEqual({ ok: true, error: null });
  expect(target.events().at(-1)).toMatchObject({ action: 'destination.test', metadata: { test: true } });
  const verdicts = (action) =>
    [hook.signingSecret, signingSecret].map((it) =>
      verifies(
        it,
        target.calls.find((call) => has(call, action)),
      ),
    );
  expect(['ünïcödé 😀', 'after', 'destination.test'].map(verdicts)).toEqual([
    [true, false],
    [true, true],
    [true, true],
  ]);
  expect((await hook.update({ name: 'Renamed' })).signingSecret).toBeNull();
});

test('a failing receiver gets the same call again, and its failure and recovery are each logged once', async () => {
  const { api, target, hook } = await setUp(() => [503, {}, 'the receiver’s own secret']);
  await api.record(named('first'));
  await target.until(() => target.calls.length === 1);
  await api.record(named('second'));
  await target.until(() => target.calls.length >= 4);
  const failing = await hook.until((it) => it.state === 'FAILING');
  expect(failing).toMatchObject({
    lastError: 'The receiver answered 503.',
    nextAttemptAt: expect.any(String),
    deliveredCount: 0,
  });
  expect(failing.lagSeconds).toBeGreaterThan(0);

  target.answer = () => 200;
  expect(await hook.until((it) => it.deliveredCount === 2)).toMatchObject({
    state: 'ACTIVE',
    lastError: null,
    failingSince: null,
  });
  const attempts = target.calls.slice(0, -1);
  expect(new Set(attempts.map(({ headers, body }) => headers['webhook-id'] + body)).size).toBe(1);
  expect(target.actions()).toEqual(['first', 'second']);
  expect(await reportsOf(api)).toMatchObject([
    { action: 'destination.fail', resourceId: hook.id, errorMessage: 'The receiver answered 503.' },
    { action: 'destination.recover', metadata: { failingSince: failing.failingSince } },
  ]);
});

test('Retry-After sets the next attempt, and 410 pauses a webhook without losing anything', async () => {
  const { api, target, hook } = await setUp(() => [429, { 'retry-after': '1800' }]);
  await api.record(named('kept'));
  const { nextAttemptAt } = await hook.until((it) => it.state === 'FAILING');
  expect(Date.parse(nextAttemptAt) - target.calls[0].at).toBeGreaterThanOrEqual(1_800_000);

  target.answer = () => 410;
  await hook.update({ paused: false });
  expect((await hook.until((it) => it.state === 'PAUSED')).lastError).toContain('410');
  target.answer = () => 200;
  await hook.update({ paused: false });
  await target.got('kept');
  expect(target.calls).toHaveLength(3);
});

test('a log that the receiver refuses is set aside and reported, and blocks no other', async () => {
  const { api, target, hook } = await setUp((call) => (has(call, 'poison') ? 400 : 200));
  const { results } = await api.record(named('poison', 'a', 'b', 'poison', 'c'));
  expect(await hook.until((it) => it.setAsideCount === 2)).toMatchObject({ deliveredCount: 3, state: 'ACTIVE' });
  expect(target.actions()).toEqual(['destination.test', 'a', 'b', 'destination.test', 'c']);
  expect(await reportsOf(api)).toMatchObject([
    { action: 'destination.set_aside', metadata: { logIds: [results[0].id, results[3].id] } },
  ]);
});

test('a receiver that refuses every other request has nothing set aside', async () => {
  let turn = 0;
  const { api, target, hook } = await setUp(() => (++turn % 2 ? 400 : 200));
  for (const action of ['a', 'b', 'c']) await api.record(named(action)).then(() => target.got(action));
  expect(await hook.until((it) => it.deliveredCount === 3)).toMatchObject({ setAsideCount: 0 });
});

test('a refused log blocks nothing at a receiver that demands the fields of a log', async () => {
  const isValid = (event) => event.action !== 'poison' && 'sequence' in event && event.leafHash && event.actorAccountId;
  const { api, target, hook } = await setUp(({ events }) => (events.every(isValid) ? 200 : 400));
  await api.record(named('poison'));
  await hook.until((it) => it.setAsideCount === 1);
  await api.record(named('after'));
  await target.got('after');
  expect(target.actions()).toEqual(['destination.test', 'after']);
});

test('a failure ends when nothing waits any more', async () => {
  const { api, hook } = await setUp(() => 503);
  await api.record(named('unwanted'));
  await hook.until((it) => it.state === 'FAILING');
  await hook.update({ filter: { actions: ['wanted'] } });
  expect(await hook.until((it) => it.failingSince === null)).toMatchObject({ state: 'ACTIVE', lastError: null });
});

test('a receiver that refuses everything has nothing set aside', async () => {
  const { api, target, hook } = await setUp(() => 400);
  const actions = Array.from({ length: 100 }, (_, index) => `a${index}`);
  await api.record(named(...actions));
  await hook.until((it) => it.state === 'FAILING');
  // It is mended just after a test event, and so between two attempts.
  await new Promise<void>((resolve) => {
    target.answer = (call) => (has(call, 'destination.test') && ((target.answer = () => 200), resolve()), 400);
  });
  expect(await hook.until((it) => it.state === 'ACTIVE')).toMatchObject({ deliveredCount: 100, setAsideCount: 0 });
  expect(target.actions()).toEqual(actions);
});

test('a report that is refused in turn leads to no further report', async () => {
  const isRefused = (call) => has(call, 'poison') || has(call, 'destination.set_aside');
  const { api, target, hook } = await setUp((call) => (isRefused(call) ? 422 : 200), { filter: null });
  await api.record(named('poison'));
  await hook.until((it) => it.setAsideCount === 2);
  await api.record(named('last'));
  await target.got('last');
  expect(await reportsOf(api)).toHaveLength(1);
});

test('a receiver that takes one request between pauses still gets a batch of several requests', async () => {
  let turn = 0;
  const answer = ({ events }) => (++turn % 2 === 0 ? 429 : events.length > 1 ? 413 : 200);
  const { api, target } = await setUp(answer);
  await api.record(named('a', 'b'));
  await target.got('b');
  expect(target.actions()).toEqual(['a', 'b']);
});

test('a log that is too large is shortened and marked, by the known limit and by a 413', async () => {
  const { api, target, hook } = await setUp(({ body }) => (body.length > 100_000 ? 413 : 200), {
    includePayloads: true,
  });
  await api.record([
    { action: 'large', resourceId: 'r', payload: { small: 1, text: 'é'.repeat(1_500_000) } },
    { action: 'small' },
  ]);
  await target.got('small');
  expect(Math.max(...target.calls.map(({ body }) => Buffer.byteLength(body)))).toBeLessThan(1_000_200);
  expect(target.events()).toMatchObject([
    {
      action: 'large',
      resourceId: 'r',
      shortened: true,
      payload: { small: 1, text: expect.stringMatching(/^é{9000,}…$/) },
    },
    { action: 'small' },
  ]);
  expect([target.events()[1].shortened, (await hook.read()).setAsideCount]).toEqual([undefined, 0]);
});

test('a replay sends logs again under new IDs, and never skips those that wait', async () => {
  const { api, target, hook } = await setUp();
  await api.record(named('old'));
  await hook.until((it) => it.deliveredCount === 1);
  await hook.update({ replayFrom: '2000-01-01' });
  await hook.until((it) => it.deliveredCount === 2);
  await hook.update({ paused: true });
  await api.record(named('waiting'));
  expect((await hook.read()).lagSeconds).toBeGreaterThan(0);
  await hook.update({ paused: false, replayFrom: '2999-01-01' });
  await target.got('waiting');
  expect(target.actions()).toEqual(['old', 'old', 'waiting']);
  expect(new Set(target.calls.map(({ headers }) => headers['webhook-id'])).size).toBe(3);
});

test('when retention overtakes a destination, the gap is logged and shown, and delivery goes on', async () => {
  const { api, target, hook } = await setUp();
  await hook.update({ paused: true });
  await api.record(named('purged'));
  await purge(server, api, 366);
  await api.record(named('kept'));
  await hook.update({ paused: false });
  expect((await hook.until((it) => it.deliveredCount === 1)).lastGapAt).toEqual(expect.any(String));
  await api.record(named('later'));
  await hook.until((it) => it.deliveredCount === 2);
  expect([target.actions(), await reportsOf(api)]).toMatchObject([['kept', 'later'], [{ action: 'destination.gap' }]]);
});

test('each gap is logged, and a replay from before the oldest log is none', async () => {
  const { api, target, hook } = await setUp();
  const gaps = async () => (await reportsOf(api)).filter(({ action }) => action === 'destination.gap');
  let lastGapAt = null;
  for (let round = 0; round < 2; round++) {
    await hook.update({ paused: true });
    await api.record(named('purged'));
    await purge(server, api, 366);
    await hook.update({ paused: false });
    ({ lastGapAt } = await hook.until((it) => it.lastGapAt !== lastGapAt));
    expect(await gaps()).toHaveLength(1);
  }
  await api.record(named('kept'));
  await target.got('kept');
  await hook.until((it) => it.deliveredCount === 1);
  await hook.update({ replayFrom: '2000-01-01' });
  expect(await hook.until((it) => it.deliveredCount === 2)).toMatchObject({ lastGapAt });
});

test.each(['NATIVE', 'OCSF'])(
  "verify reads the checkpoints that a %s destination got, and no sender's imitation",
  async (format) => {
    const { api, target } = await setUp(undefined, { includeCheckpoints: true, format });
    const { note } = (await api.query('{ viewer { account { checkpoint { note } } } }')).viewer.account.checkpoint;
    await api.record([{ action: 'checkpoint.sign', metadata: { note: note.replace(/\n\d+\n/, '\n999\n') } }]);
    const { size } = (await api.query('{ viewer { account { checkpoint { size } } } }')).viewer.account.checkpoint;
    await target.until(() =>
      [`\\n${size}\\n`, '\\n999\\n'].every((text) => target.calls.some(({ body }) => body.includes(text))),
    );
    const file = path.join(temporaryDirectory(), 'received.ndjson');
    writeFileSync(file, target.calls.map(({ body }) => body).join('\n'));
    const { code, stdout } = await cli(api, ['verify', '--checkpoint', file]);
    expect([code, stdout]).toEqual([0, expect.stringContaining(`It extends the saved checkpoint of size ${size}.`)]);
  },
);

test('closing an account stops its destinations, and deleting one removes its follower', async () => {
  const [api, target] = [await server.admin.account(), await receiver()];
  const hook = await destination(server.admin, { accountId: api.accountId, url: target.url, filter: null });
  await target.got('destination.create');
  await server.admin.query(CLOSE, { id: api.accountId });
  expect((await hook.read()).state).toBe('PAUSED');
  await expect(hook.update({ paused: false })).rejects.toThrow('is closed');
  const followers = async () => (await server.sql('SELECT FROM followers')).length;
  const before = await followers();
  await server.admin.query('mutation ($id: ID!) { deleteDestination(id: $id) { deletedId } }', { id: hook.id });
  expect([await hook.read(), await followers(), target.actions()]).toEqual([null, before - 1, ['destination.create']]);
});

test('receivers that hang hold up no other destination, however many they are', async () => {
  const { admin } = await testServer({ ...QUICK, AUDITGRAPH_DELIVERY_TIMEOUT_MS: '600000' });
  const [hanging, healthy] = [await receiver(() => 'hang'), await receiver()];
  // Each has a large batch, and together they are more than the slots for those.
  const logs = (action) => Array.from({ length: 4 }, () => ({ action, errorMessage: 'x'.repeat(30_000) }));
  for (let accounts = 0; accounts < 110; accounts++) {
    const api = await admin.account();
    await destination(api, { url: hanging.url });
    await api.record(logs('a'));
  }
  await eventually(() => hanging.calls.length === 110);
  expect(hanging.calls.filter(({ events }) => events.length === 4)).toHaveLength(100);

  healthy.answer = () => (healthy.calls.length === 1 ? 503 : 200);
  await destination(admin, { url: healthy.url });
  await admin.record([...logs('b'), ...named('through')]);
  await healthy.got('through');
  expect(healthy.actions()).toEqual(['b', 'b', 'b', 'b', 'through']);
});
