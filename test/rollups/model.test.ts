// Holds logStats and totalCount to the in-memory model while the rollups go through everything that can happen to them.
import { expect, test } from '@jest/globals';
import fc from 'fast-check';
import { print } from 'graphql';
import { LogsDocument } from '../../src/cli/generated/operations.js';
import { rollUpBatch } from '../../src/rollups/follower.js';
import { addMilliseconds } from '../../src/values/time.js';
import { eventually, numberOf, purge, verify } from '../evidence/support.js';
import { expectedRows, keyOf, KEYS, MEASURES, statsQuery } from '../stats/model.js';
import { holdLock } from '../support/database.js';
import { filterModel, logInput } from '../support/model.js';
import { command } from '../support/processes.js';
import { recordStatements } from '../support/statements.js';
import { idleServer, rollUpAll } from './support.js';

const SEED = 20_261_101;
const HOUR = 3_600_000;
// Ends of months and years, and changes of the clocks. In 2010, St. John's changed them a minute after midnight.
const MOMENTS = [
  '2010-11-07T02:31',
  '2025-12-31T23:00',
  '2026-03-08T07:00',
  '2026-03-31T12:00',
  '2026-04-04T15:00',
  '2026-06-16T18:30',
];
const ZONES = [
  'UTC',
  'UTC',
  'UTC',
  'Europe/Berlin',
  'America/New_York',
  'Asia/Kathmandu',
  'Australia/Lord_Howe',
  'America/St_Johns',
];
const ROLLED_UP = MEASURES.filter((name) => !/actorCount|OccurredAt/.test(name));

const near = (spreadMs) =>
  fc
    .tuple(
      fc.constantFrom(...MOMENTS),
      fc.noBias(fc.integer({ min: -spreadMs, max: spreadMs })),
      fc.constantFrom(1, HOUR / 4, HOUR, 24 * HOUR),
      fc.constantFrom(0, 0, -0.001),
    )
    .map(([moment, offset, step, less]) => {
      const time = Math.round((Date.parse(`${moment}Z`) + offset) / step) * step;
      return addMilliseconds(new Date(time).toISOString().replace('Z', '000Z'), less);
    });
const time = fc.oneof({ weight: 8, arbitrary: near(3 * HOUR) }, { weight: 1, arbitrary: near(600 * HOUR) });
const bound = fc.option(fc.oneof(near(3 * HOUR), near(600 * HOUR)), { nil: undefined, freq: 3 });

/** Most logs are of one kind and one acting account, so that busy periods arise beside quiet ones. */
const inputs = (accounts) =>
  fc
    .tuple(logInput(accounts), time, fc.nat(9), fc.noBias(fc.integer({ min: 0, max: 5_000_000 })))
    .map(([log, occurredAt, roll, microseconds]) => ({
      ...log,
      occurredAt,
      ...(roll < 8 && { kind: 'AI', actorAccountId: undefined }),
      ...(roll % 2 && { durationMs: microseconds / 1000 }),
    }));

async function allLogs(api) {
  const query = print(LogsDocument).replace('recordedActor {', 'actor { id } recordedActor {');
  const logs = [];
  for (let page; page?.pageInfo.hasNextPage !== false; logs.push(...page.nodes)) {
    page = (await api.query(query, { first: 1000, after: page?.pageInfo.endCursor })).logs;
  }
  return logs;
}

test('answers are exact through late logs, backlogs, purges, overflows, kills and a rebuild', async () => {
  const server = await idleServer();
  const { admin } = server;
  const partner = await admin.account('Partner', 'PARTNER');
  const [inner, outer] = [await partner.account('Inner'), await admin.account('Outer')];
  const viewer = await inner.withRole('viewer');
  const accounts = [partner, inner, outer].map((api) => api.accountId);
  let seed = SEED;

  async function record(api, numRuns) {
    const logs = fc.sample(inputs(accounts), { seed: seed++, numRuns });
    expect((await admin.record(logs, api.accountId)).storedCount).toBe(numRuns);
  }

  async function compare(numRuns) {
    const logs = await allLogs(admin);
    const sees = (...ids) => logs.filter((log) => ids.includes(log.account.id) || ids.includes(log.actorAccount.id));
    const readers = [
      { api: admin, logs },
      { api: partner, logs: sees(partner.accountId, inner.accountId) },
      { api: outer, logs: sees(outer.accountId) },
      { api: viewer, logs: sees(inner.accountId).filter((log) => log.kind !== 'INTERNAL_AUDIT') },
    ];
    const model = filterModel({ accounts, actorIds: [...new Set(logs.flatMap((log) => log.actor?.id ?? []))] });
    const requests = fc.record({
      reader: fc.nat(3),
      range: fc.tuple(bound, bound).map((ends) => (ends.includes(undefined) ? ends : ends.toSorted())),
      more: fc.oneof(
        fc.constant({}),
        fc.constant({}),
        fc.constant({ kinds: ['AI'] }),
        fc.constantFrom(...model.singles),
      ),
      groupBy: fc.oneof(
        fc.constant([]),
        ...[1, 1, 1, 2].map((size) => fc.shuffledSubarray(Object.keys(KEYS), { minLength: size, maxLength: size })),
      ),
      interval: fc.constantFrom(undefined, undefined, undefined, 'HOUR', 'DAY', 'DAY', 'WEEK', 'MONTH'),
      timeZone: fc.constantFrom(...ZONES),
      measures: fc.oneof({ weight: 9, arbitrary: fc.constant(ROLLED_UP) }, fc.constant(['count', 'actorCount'])),
    });
    const property = fc.asyncProperty(
      fc.noBias(requests),
      async ({ reader, range: [from, to], more, measures, ...rest }) => {
        fc.pre(reader < 3 || !more.kinds?.includes('INTERNAL_AUDIT'));
        const filter = JSON.parse(JSON.stringify({ from, to, ...more }));
        const request = { ...rest, filter, approximate: true };
        const { api, logs: visible } = readers[reader];
        const matching = visible.filter((log) => model.matches(log, filter));
        const { logStats: rows } = await api.query(statsQuery(measures), request);
        const wanted = expectedRows(matching, request, measures);
        expect(rows).toHaveLength(Object.keys(wanted).length);
        expect(Object.fromEntries(rows.map((row) => [keyOf(row, rest.groupBy), row]))).toMatchObject(wanted);
        expect(await api.count(filter)).toBe(matching.length);
      },
    );
    const statements = await recordStatements(server, () =>
      fc.assert(property, { seed: seed++, numRuns, endOnFailure: true }),
    );
    // The comparison would prove little if most queries had read the logs.
    expect(statements.filter((text) => /unnest\(rollup\.count\).*\) logs /s.test(text)).length).toBeGreaterThan(
      numRuns / 3,
    );
  }

  for (const [api, count] of [
    [inner, 900],
    [outer, 500],
    [partner, 60],
  ])
    await record(api, count);
  await rollUpAll(server);
  const groupings = await server.sql('SELECT DISTINCT period, grouping FROM rollups');
  for (const period of ['day', 'month']) {
    for (const grouping of ['combined', 'actor', 'tool']) expect(groupings).toContainEqual({ period, grouping });
  }
  await compare(120);

  // Late logs, of which one account's are partly rolled up and the other's not at all.
  const [{ recordedAt: firstPurgeEnds }] = await inner.logs({ kinds: ['AI'] });
  await record(inner, 600);
  await record(outer, 200);
  await rollUpBatch(server.services.writes, numberOf(inner));
  await compare(50);

  // A kill in the middle of a batch, after it has rewritten its first period.
  const release = await holdLock(
    server.environment.DATABASE_URL,
    `SELECT start FROM rollups WHERE account_id = ${numberOf(outer)} AND period = 'month' FOR UPDATE`,
  );
  const { child, exited } = command(['rollups', '--account', outer.accountId], server.environment);
  const isWaiting = `SELECT FROM pg_stat_activity WHERE datname = current_database() AND state = 'active'
    AND query LIKE 'DELETE FROM rollups%' AND wait_event_type IN ('Lock', 'Client')`;
  await eventually(async () => (await server.sql(isWaiting)).length > 0);
  child.kill('SIGKILL');
  await exited;
  await release();
  await compare(60);

  // One purge takes only rolled-up logs, and the other takes some of a backlog too.
  expect(
    (await purge(server, inner, 0, { now: addMilliseconds(firstPurgeEnds, 365 * 24 * HOUR + 0.001) })).LOGS.count,
  ).toBeGreaterThan(900);
  expect((await purge(server, outer, 366)).LOGS.count).toBeGreaterThan(700);
  await record(outer, 500);
  await compare(50);
  await rollUpAll(server);

  await server.sql(
    "UPDATE rollups SET count = NULL WHERE grouping NOT IN ('combined', 'total') AND hashtext(grouping || period || kind) % 2 = 0",
  );
  await record(inner, 100);
  await compare(70);
  expect(await verify(admin)).toMatchObject({ code: 0 });

  expect(await command(['rollups', '--rebuild'], server.environment).exited).toMatchObject({ code: 0 });
  expect(await server.sql('SELECT start FROM rollups WHERE count IS NULL')).toEqual([]);
  await compare(60);
}, 400_000);
