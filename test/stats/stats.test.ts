import { beforeAll, expect, test } from '@jest/globals';
import fc from 'fast-check';
import { NO_JOBS } from '../evidence/support.js';
import { rollUpAll } from '../rollups/support.js';
import { modelWorld } from '../support/model.js';
import { testServer } from '../support/server.js';
import { recordStatements } from '../support/statements.js';
import { expectedRows, keyOf, KEYS, MEASURES, RANKED_BY, statsQuery } from './model.js';

const SEED = 20_260_308;
const STATS = statsQuery(MEASURES);

let server;
let world;
beforeAll(async () => {
  server = await testServer(NO_JOBS);
  world = await modelWorld(server, SEED);
  await rollUpAll(server);
});

const requests = () =>
  fc.record({
    reader: fc.nat(2),
    filter: fc.oneof(fc.constant({}), world.filter),
    groupBy: fc.shuffledSubarray(Object.keys(KEYS), { maxLength: 3 }),
    groupByMetadata: fc.shuffledSubarray(['plan', 'seats', 'absent'], { maxLength: 2 }),
    interval: fc.constantFrom(undefined, 'MINUTE', 'HOUR', 'DAY', 'WEEK', 'MONTH'),
    timeZone: fc.constantFrom('UTC', 'America/New_York', 'Asia/Kolkata', 'Asia/Kathmandu', 'Australia/Adelaide', 'CET'),
  });

test('totals, buckets and order agree with the model', () =>
  fc.assert(
    fc.asyncProperty(requests(), async ({ reader: index, ...request }) => {
      const reader = world.readers[index];
      const { logStats: rows } = await reader.api.query(STATS, request);
      const wanted = expectedRows(
        reader.logs.filter((log) => world.matches(log, request.filter)),
        request,
      );
      expect(rows).toHaveLength(Object.keys(wanted).length);
      expect(Object.fromEntries(rows.map((row) => [keyOf(row, request.groupBy), row]))).toMatchObject(wanted);
      expect(rows).toEqual(
        rows.toSorted((a, b) => (a.bucket ?? '').localeCompare(b.bucket ?? '') || b.count - a.count),
      );
    }),
    { seed: SEED, numRuns: 150 },
  ));

test('top keeps the largest groups of the whole range, with all their buckets', () =>
  fc.assert(
    fc.asyncProperty(requests(), fc.integer({ min: 1, max: 4 }), async ({ reader, ...request }, top) => {
      const rowsOf = async (more) => (await world.readers[reader].api.query(STATS, { ...request, ...more })).logStats;
      const groupOf = (row) => keyOf({ keys: row.keys }, request.groupBy);
      const [all, kept, overall] = [await rowsOf({}), await rowsOf({ top }), await rowsOf({ interval: null })];
      const groups = new Set(kept.map(groupOf));
      const counts = (rows) => rows.map((row) => row.count).filter(Boolean);
      expect(counts(overall.filter((row) => groups.has(groupOf(row))))).toEqual(counts(overall.slice(0, top)));
      expect(counts(kept)).toEqual(counts(all.filter((row) => groups.has(groupOf(row)))));
    }),
    { seed: SEED, numRuns: 30 },
  ));

test('topBy ranks groups over the whole range, and orders the rows of each bucket', () =>
  fc.assert(
    fc.asyncProperty(requests(), fc.constantFrom(...Object.keys(RANKED_BY)), async ({ reader, ...request }, topBy) => {
      const measure = RANKED_BY[topBy];
      const rowsOf = async (more) =>
        (await world.readers[reader].api.query(statsQuery([measure]), { ...request, topBy, ...more })).logStats;
      const [all, kept, overall] = [await rowsOf({}), await rowsOf({ top: 2 }), await rowsOf({ interval: null })];
      const valueOf = (row) => Number(row[measure] ?? -1);
      for (const rows of [all, overall]) {
        const sorted = rows.toSorted(
          (a, b) => (a.bucket ?? '').localeCompare(b.bucket ?? '') || valueOf(b) - valueOf(a),
        );
        expect(rows).toEqual(sorted);
      }
      const best = overall.slice(0, 2).map((row) => JSON.stringify(row.keys));
      const isBest = (row) =>
        best.some(
          (keys) => keyOf({ keys: JSON.parse(keys) }, request.groupBy) === keyOf({ keys: row.keys }, request.groupBy),
        );
      const named = (rows) => rows.map((row) => [keyOf(row, request.groupBy), row[measure]]);
      expect(named(kept)).toEqual(named(all.filter(isBest)));
    }),
    { seed: SEED, numRuns: 60 },
  ));

test('top and topBy give the same rows from rollups as from logs', () =>
  fc.assert(
    fc.asyncProperty(requests(), fc.constantFrom(...Object.keys(RANKED_BY)), async ({ reader, ...given }, topBy) => {
      const request = {
        ...given,
        filter: {},
        groupBy: given.groupBy.slice(0, 1),
        groupByMetadata: [],
        timeZone: 'UTC',
        top: 2,
        topBy,
      };
      const rowsOf = async (...more) =>
        (await world.readers[reader].api.query(statsQuery(['labels', RANKED_BY[topBy], ...more]), request)).logStats;
      // Selecting firstOccurredAt makes the query read the logs.
      expect(await rowsOf('firstOccurredAt')).toMatchObject(await rowsOf());
    }),
    { seed: SEED, numRuns: 60 },
  ));

test('labels give the names of accounts and actors, and the key of anything else', async () => {
  const partner = await server.admin.account('Reseller', 'PARTNER');
  const [north, south] = [await partner.account('North'), await partner.account('South')];
  const by = (externalId, name?) => ({ action: 'a', actor: { externalId, name }, metadata: { plan: 'pro' } });
  await north.record([by('shared', 'Lab'), by('own', 'Desk'), by('nameless'), { action: 'a' }]);
  await south.record([by('shared', 'Shop')]);
  const rowsOf = async (groupBy, more = {}) =>
    (await partner.query(statsQuery(['labels']), { filter: { kinds: ['AUDIT'] }, groupBy, ...more })).logStats;

  expect((await rowsOf(['ACCOUNT', 'ACTION'], { groupByMetadata: ['plan'] })).map((row) => row.labels)).toEqual([
    ['North', 'a', 'pro'],
    ['North', 'a', null],
    ['South', 'a', 'pro'],
  ]);
  // Two actors have the external ID "shared", so no one name fits that row.
  expect((await rowsOf(['ACTOR'])).flatMap((row) => row.labels)).toEqual(['shared', 'nameless', 'Desk', null]);
  const actors = await rowsOf(['ACTOR_ID']);
  expect(actors.flatMap((row) => row.labels)).toEqual(['nameless', 'Desk', 'Lab', 'Shop', null]);
  expect(await partner.logs({ actorIds: actors[3].keys })).toMatchObject([{ recordedActor: { name: 'Shop' } }]);
});

test('a metadata key is only text, and the keys are limited', async () => {
  const tenant = await server.admin.account();
  const key = `') --"tool" :timeZone $1`;
  await tenant.record([{ action: 'a', metadata: { [key]: true, nested: { a: [1] } } }]);
  const request = { filter: { kinds: ['AUDIT'] }, groupByMetadata: [key, 'nested', '\0'] };
  expect((await tenant.query(STATS, request)).logStats).toMatchObject([{ keys: ['true', '{"a": [1]}', null] }]);
  expect(await tenant.error(STATS, { groupByMetadata: ['a', 'a'] })).toMatchObject({ code: 'BAD_USER_INPUT' });
  expect(await tenant.error(STATS, { groupByMetadata: [...'abcdefghijk'] })).toMatchObject({ code: 'LIMIT_EXCEEDED' });
});

test('two logs of 2,000,000,000 input tokens total 4000000000', async () => {
  const tenant = await server.admin.account();
  const log = { kind: 'AI', action: 'chat', ai: { inputTokens: 2_000_000_000 } };
  await tenant.record([log, log]);
  expect(await tenant.query('{ logStats { inputTokens unpricedCount cost } }')).toEqual({
    logStats: [{ inputTokens: 4_000_000_000, unpricedCount: 2, cost: '0' }],
  });
});

test('the very first instant has a bucket in any zone', async () => {
  const tenant = await server.admin.account();
  await tenant.record([{ action: 'a', occurredAt: '0001-01-01T00:00:00Z' }]);
  const { logStats } = await tenant.query(STATS, {
    filter: { kinds: 'AUDIT' },
    interval: 'DAY',
    timeZone: 'Europe/Berlin',
  });
  expect(logStats).toMatchObject([{ bucket: '0001-01-01T00:00:00.000000Z', count: 1 }]);
});

test('only the selected measures are computed', async () => {
  const statements = await recordStatements(server, () => server.admin.query('{ logStats { outputTokens } }'));
  expect(statements.filter((text) => /\blogs\b/.test(text))).toEqual([expect.stringContaining('ai_output_tokens')]);
  expect(statements.join()).not.toMatch(/percentile|sketch|ai_cost|ai_input_tokens/);
});

test('a read of statistics is logged', async () => {
  const tenant = await server.admin.account();
  await tenant.query('{ logStats(groupBy: [KIND]) { count } }');
  const [log] = await tenant.logs({ kinds: ['LOG_ACCESS'] });
  expect(log.metadata.reads).toMatchObject([
    { field: 'Query.logStats', arguments: { groupBy: ['KIND'] }, rowCount: 1 },
  ]);
});

test.each(['Mars/Olympus', '+05:30', 'UTC+3', "UTC'; --", ''])('the zone %j is refused', async (timeZone) => {
  expect(await server.admin.error(STATS, { timeZone, interval: 'DAY' })).toEqual({
    code: 'BAD_USER_INPUT',
    message: expect.stringMatching(/^timeZone: .* is not an IANA time zone/),
  });
});

test('more than 10,000 rows are refused', async () => {
  const tenant = await server.admin.account();
  for (let batch = 0; batch < 10; batch++) {
    await tenant.record(
      Array.from({ length: 1000 }, (_, at) => ({ action: 'a', occurredAt: (batch * 1000 + at) * 60_000 })),
    );
  }
  const query = 'query ($filter: LogFilter) { logStats(filter: $filter, interval: MINUTE) { count } }';
  expect((await tenant.query(query, { filter: { kinds: ['AUDIT'] } })).logStats).toHaveLength(10_000);
  expect(await tenant.error(query)).toEqual({
    code: 'LIMIT_EXCEEDED',
    message: expect.stringContaining('10,000 rows'),
  });
});
