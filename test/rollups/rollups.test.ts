import { beforeAll, expect, test } from '@jest/globals';
import fc from 'fast-check';
import { MAX_GROUPS } from '../../src/rollups/merge.js';
import { bucketOf, encodeSketch, percentilesOf } from '../../src/rollups/sketch.js';
import { addMilliseconds } from '../../src/values/time.js';
import { accountWith, eventually, fill, NO_JOBS, numberOf, purge, tamper, verify } from '../evidence/support.js';
import { statsQuery } from '../stats/model.js';
import { keepWriting } from '../support/faults.js';
import { many } from '../support/many.js';
import { metric } from '../support/metrics.js';
import { command } from '../support/processes.js';
import { testServer } from '../support/server.js';
import { recordStatements } from '../support/statements.js';
import { idleServer, rollUpAll } from './support.js';

let server;
beforeAll(async () => (server = await idleServer()));

const AI = { kinds: ['AI'] };
const call = (index) => ({
  kind: 'AI',
  occurredAt: `2026-05-0${1 + (index % 2)}T10:00:00Z`,
  durationMs: index,
  actor: { externalId: `user-${index % 10}` },
  ai: { model: 'm', cost: '0.25', toolsUsed: ['search'] },
});
const stats = async (api, fields, request = {}) =>
  (await api.query(statsQuery(fields), { filter: AI, ...request })).logStats;

async function rolledUpAccount() {
  const api = await accountWith(server, 200, call);
  await rollUpAll(server);
  return api;
}

test('statistics and counts come from the rollups', async () => {
  const api = await rolledUpAccount();
  await tamper(server, api, 'DELETE FROM logs WHERE THIS');
  expect(await stats(api, ['count', 'cost', 'actorCount'])).toMatchObject([{ count: 200, cost: '50', actorCount: 10 }]);
  expect(await stats(api, ['count'], { interval: 'DAY', timeZone: 'Asia/Kolkata' })).toMatchObject([
    { count: 100 },
    { count: 100 },
  ]);
  expect(await api.count({ ...AI, from: '2026-05-02', models: ['m'] })).toBe(100);
  // An exact percentile is still computed from the logs.
  expect(await stats(api, ['durationP50Ms'])).toMatchObject([{ durationP50Ms: null }]);
  expect((await stats(api, ['durationP50Ms'], { approximate: true }))[0].durationP50Ms).toBeGreaterThan(98);
});

const ACTORS = "THIS AND grouping = 'actor' AND kind = 'AI'";
test.each([
  ['a count', `UPDATE rollups SET count[1] = count[1] + 1 WHERE ${ACTORS} AND period = 'month'`],
  [
    'a count moved between groups',
    `UPDATE rollups SET count[1] = count[1] + 1, count[2] = count[2] - 1 WHERE ${ACTORS}`,
  ],
  ['a key', `UPDATE rollups SET actor_external_id[1] = 'other' WHERE ${ACTORS}`],
  ['a tiny part of a cost', `UPDATE rollups SET ai_cost[1] = ai_cost[1] + 1e-30 WHERE ${ACTORS}`],
  ['a cost that is no number', `UPDATE rollups SET ai_cost[1] = 'NaN' WHERE ${ACTORS}`],
  ['a cost without a group', `UPDATE rollups SET ai_cost = ai_cost || 5.0 WHERE ${ACTORS}`],
  ['a sketch', `UPDATE rollups SET sketch[1] = sketch[2] WHERE ${ACTORS}`],
  ['a tool', "UPDATE rollups SET tool = '{shell}' WHERE THIS AND grouping = 'tool'"],
  ['a combined rollup', "UPDATE rollups SET action[1] = 'other' WHERE THIS AND grouping = 'combined'"],
  ['a deleted rollup', `DELETE FROM rollups WHERE ${ACTORS} AND period = 'day'`],
  ['a moved rollup', `UPDATE rollups SET start = '2025-05-01' WHERE ${ACTORS} AND period = 'month'`],
  ['a position set back', 'UPDATE rollup_positions SET next_sequence = 100 WHERE THIS'],
  ['a position set ahead', 'UPDATE rollup_positions SET next_sequence = 100000 WHERE THIS'],
])('verify notices %s, and a rebuild mends it', async (_, edit) => {
  const api = await rolledUpAccount();
  await tamper(server, api, edit);
  expect(await verify(api)).toMatchObject({ code: 1, stdout: expect.stringMatching(/rollups.*rollups --rebuild/) });
  const rebuild = command(['rollups', '--rebuild', '--account', api.accountId], server.environment);
  expect(await rebuild.exited).toMatchObject({ code: 0 });
  expect(await verify(api)).toMatchObject({ code: 0 });
  expect(await api.logs({ actions: ['rollups.rebuild'] })).toHaveLength(1);
});

test('a dimension with too many values keeps none of them, and is still exact', async () => {
  const total = MAX_GROUPS + 200;
  const api = await accountWith(server, total, (index) => ({
    ...call(0),
    actor: { externalId: `u${index}` },
    action: 'a',
  }));
  await rollUpAll(server);
  const [{ bytes }] = await server.sql(
    `SELECT sum(pg_column_size(rollups)) AS bytes FROM rollups WHERE account_id = ${numberOf(api)}`,
  );
  expect(Number(bytes)).toBeGreaterThan(0);
  expect(bytes / total).toBeLessThan(5);
  await fill(api, 1, () => ({ ...call(0), actor: { externalId: 'u7' } }));
  expect(await stats(api, ['count', 'actorCount'])).toMatchObject([{ count: total + 1, actorCount: total }]);
  expect(await stats(api, ['count'], { groupBy: ['ACTOR'], top: 1 })).toMatchObject([{ keys: ['u7'], count: 2 }]);
  // A filter is left to the index, instead of reading the whole overflowed day.
  const statements = await recordStatements(server, async () =>
    expect(await api.count({ actorExternalIds: ['u7'] })).toBe(2),
  );
  expect(statements.join()).not.toContain('unnest(rollup');
});

test('a purge leaves nothing of its logs in the rollups', async () => {
  const api = await rolledUpAccount();
  await purge(server, api, 366);
  expect(await server.sql(`SELECT start FROM rollups WHERE account_id = ${numberOf(api)}`)).toEqual([]);
});

test('a purge by a release without rollups is refused', async () => {
  const api = await rolledUpAccount();
  const settings = ["SET LOCAL citus.propagate_set_commands = 'local'", "SET LOCAL auditgraph.retention = 'on'"];
  const purging = server.sql(['BEGIN', ...settings, `DELETE FROM logs WHERE account_id = ${numberOf(api)}`, 'COMMIT']);
  await expect(purging).rejects.toThrow('only an instance of the upgraded release can purge');
});

test('a purge of logs that are scattered over many days works in small transactions', async () => {
  const api = await accountWith(server, 250, (index) => ({ occurredAt: `${1700 + index}-01-01T00:00:00Z` }));
  await rollUpAll(server);
  expect((await purge(server, api, 366)).LOGS.count).toBe(252);
  expect(await api.logs({ actions: ['retention.purge'] })).toHaveLength(3);
});

test.each([
  ['tool', ['TOOL'], 1000, (index) => ({ ai: { toolsUsed: index === 0 ? many(1000, String) : ['0'] } })],
  ['route', ['ROUTE'], 100, (index) => ({ http: { route: `/${index}`.padEnd(15_000, 'x') } })],
])(
  'the rollup by %s overflows on large values, and stays exact through a purge',
  async (grouping, groupBy, rows, more) => {
    const api = await accountWith(server, 100, (index) => ({ ...call(0), ...more(index) }));
    await rollUpAll(server);
    const overflowed = () =>
      server.sql(`SELECT DISTINCT grouping FROM rollups WHERE account_id = ${numberOf(api)} AND count IS NULL`);
    expect(await overflowed()).toEqual([{ grouping }]);
    expect(await stats(api, ['count'], { groupBy })).toHaveLength(rows);

    const [{ recordedAt }] = await api.logs(AI, { first: 1 });
    await fill(api, 3, () => ({ ...call(0), ...more(1) }));
    await rollUpAll(server);
    await purge(server, api, 0, { now: addMilliseconds(recordedAt, 365 * 86_400_000 + 0.001) });
    expect(await stats(api, ['count'], { groupBy })).toMatchObject([{ count: 3 }]);
    expect(await verify(api)).toMatchObject({ code: 0 });
    await purge(server, api, 366);
    expect(await overflowed()).toEqual([]);
  },
);

test('two instances keep the rollups while logs arrive, and every answer and every verification is right', async () => {
  const first = await testServer({ ...NO_JOBS, AUDITGRAPH_POLL_INTERVAL_MS: '50' });
  await testServer(first.environment);
  const api = await first.admin.account();
  const load = keepWriting(() => api, 2);
  const filter = { kinds: ['AUDIT'] };
  for (let round = 0; round < 4; round++) {
    const verified = verify(api);
    for (let turn = 0; turn < 15; turn++) {
      await load.progress(20);
      const [before, [{ count }], after] = [
        await api.count(filter),
        await stats(api, ['count'], { filter }),
        await api.count(filter),
      ];
      expect([before <= count, count <= after]).toEqual([true, true]);
    }
    expect(await verified).toMatchObject({ code: 0 });
  }
  const { size } = await load.stop();
  const position = `SELECT next_sequence FROM rollup_positions WHERE account_id = ${numberOf(api)}`;
  await eventually(async () => (await first.sql(position))[0]?.next_sequence > size);
  await eventually(async () => (await metric(first, 'rollup_backlog_logs')) === 0);
  expect(await stats(api, ['count'], { filter })).toMatchObject([{ count: size }]);
}, 180_000);

test('a percentile of a sketch is within 1% for any duration and any count', () => {
  const duration = fc.oneof(fc.constant(0), fc.double({ min: 0.001, max: 9e12, noNaN: true }));
  fc.assert(
    fc.property(duration, fc.integer({ min: 1, max: 1_000_000 }), (value, count) => {
      const sketch = encodeSketch((visit) => {
        visit(bucketOf(value), count);
        visit(bucketOf(1e13), count - 1);
      });
      expect(Math.abs(percentilesOf(sketch, null)(0.5) - value)).toBeLessThanOrEqual(value / 100);
    }),
    { seed: 1, numRuns: 1000 },
  );
});
