import { beforeAll, describe, expect, test } from '@jest/globals';
import fc from 'fast-check';
import { schema } from '../../src/server/schema.js';
import { WORKERS } from '../support/database.js';
import { largeWorld } from '../support/large-model.js';
import { modelWorld, ordering, sortLogs } from '../support/model.js';
import { testServer } from '../support/server.js';
import { recordStatements } from '../support/statements.js';

const SEED = 20_260_430;
const PAGE = `query ($filter: LogFilter, $orderBy: LogOrder, $first: Int, $after: String, $last: Int, $before: String, $offset: Int) {
  logs(filter: $filter, orderBy: $orderBy, first: $first, after: $after, last: $last, before: $before, offset: $offset) {
    totalCount edges { cursor node { id } } pageInfo { hasNextPage hasPreviousPage startCursor endCursor }
  }
}`;
const NEWEST = { field: 'OCCURRED_AT', direction: 'DESC' };

let world;
beforeAll(async () => {
  world = await modelWorld(await testServer(), SEED);
});

const page = async (api, variables) => (await api.query(PAGE, variables)).logs;
const idsOf = ({ edges }) => edges.map((edge) => edge.node.id);
const expected = (reader, filter, orderBy) =>
  sortLogs(
    reader.logs.filter((log) => world.matches(log, filter)),
    orderBy,
    world.accounts,
  ).map((log) => log.id);

function forRandomReads(numRuns, extra, check) {
  const reads = fc.record({ reader: fc.nat(3), filter: world.filter, orderBy: ordering, extra });
  const property = fc.asyncProperty(reads, async ({ reader: index, filter, orderBy, extra: more }) => {
    const reader = world.readers[index];
    // Naming the kind would be refused, and that would add a log.
    fc.pre(!(reader.isViewer && filter.kinds?.includes('INTERNAL_AUDIT')));
    await check(
      (variables) => page(reader.api, { filter, orderBy, ...variables }),
      expected(reader, filter, orderBy),
      more,
    );
  });
  return fc.assert(property, { seed: SEED, numRuns });
}

test('the model knows every field of LogFilter', () => {
  expect(world.names.toSorted()).toEqual(Object.keys(schema.getType('LogFilter').getFields()).sort());
});

test('each filter by itself gives the logs that the model gives', async () => {
  const [reader] = world.readers;
  const narrowing = new Set();
  for (const filter of world.singles) {
    const ids = expected(reader, filter, NEWEST);
    expect({ filter, ids: idsOf(await page(reader.api, { filter, first: 1000 })) }).toEqual({ filter, ids });
    if (ids.length > 0 && ids.length < reader.logs.length) narrowing.add(Object.keys(filter)[0]);
  }
  // This guards against the comparisons above passing only because both lists were always empty or complete.
  expect([...narrowing].sort()).toEqual(world.names.toSorted());
});

test('walks forward and backward visit what the model lists, with exact flags', () =>
  forRandomReads(
    100,
    fc.record({ size: fc.integer({ min: 11, max: 70 }), backward: fc.boolean() }),
    async (read, ids, walk) => {
      const { size, backward } = walk;
      let cursor;
      for (let seen = 0; seen === 0 || seen < ids.length; seen += size) {
        const found = await read(backward ? { last: size, before: cursor } : { first: size, after: cursor });
        const [start, end] = backward
          ? [Math.max(0, ids.length - seen - size), ids.length - seen]
          : [seen, seen + size];
        expect(idsOf(found)).toEqual(ids.slice(start, end));
        expect(found).toMatchObject({
          totalCount: ids.length,
          pageInfo: { hasPreviousPage: start > 0, hasNextPage: end < ids.length },
        });
        cursor = backward ? found.pageInfo.startCursor : found.pageInfo.endCursor;
      }
    },
  ));

test('offsets, and windows between two cursors, agree with the model', () =>
  forRandomReads(60, fc.tuple(fc.nat(300), fc.nat(300), fc.nat(20)), async (read, ids, [one, other, size]) => {
    const skipped = await read({ offset: one, first: size });
    expect(idsOf(skipped)).toEqual(ids.slice(one, one + size));
    expect(skipped.pageInfo).toMatchObject({
      hasPreviousPage: one > 0 && ids.length > 0,
      hasNextPage: one + size < ids.length,
    });
    if (ids.length === 0) return;
    const { edges } = await read({ first: 1000 });
    const [low, high] = [one % ids.length, other % ids.length].sort((a, b) => a - b);
    const bounds = { after: edges[low].cursor, before: edges[high].cursor };
    const between = ids.slice(low + 1, high);
    const window = await read({ ...bounds, first: size });
    expect(idsOf(window)).toEqual(between.slice(0, size));
    expect(window.pageInfo).toMatchObject({ hasPreviousPage: true, hasNextPage: true });
    expect(idsOf(await read({ ...bounds, last: size }))).toEqual(between.slice(Math.max(0, between.length - size)));
  }));

test('a subscription with a filter delivers what `logs` lists for it, in the order of recording', async () => {
  const document =
    'subscription ($filter: LogFilter, $after: String) { logCreated(filter: $filter, after: $after) { node { id } } }';
  const filters = fc.sample(world.filter, { seed: SEED, numRuns: 45 });
  for (const [index, filter] of filters.entries()) {
    const reader = world.readers[index % 3];
    const sent = { logs: reader.logs.filter((log) => log.eventId) };
    const ids = expected(sent, filter, { field: 'RECORDED_AT', direction: 'ASC' });
    const subscription = reader.api.subscribe(document, { filter, after: world.start });
    expect((await subscription.take(ids.length)).map((event) => event.node.id)).toEqual(ids);
    await subscription.close();
  }
});

describe('with more logs than one step of a filtered page reads', () => {
  let server;
  let large;
  beforeAll(async () => {
    server = await testServer();
    large = await largeWorld(server, SEED);
  }, 300_000);

  const LIST = PAGE.replace('totalCount ', '');
  const STEPS = {
    'first scan': /scanned = 1200\b/,
    'longer scan': /scanned = (2400|9600)\b/,
    'capped lookup': /LIMIT 1200\) logs ORDER BY/,
    'whole lookup': /LIMIT ALL/,
    // Citus reads no periods.
    ...Object.fromEntries(
      (WORKERS.length > 0 ? [] : [256, 4096, 65_536, 1_048_576]).map((it) => [it, RegExp(`'${it} seconds'`)]),
    ),
  };

  /** Reads two pages from each end, one at an offset, and a window between two cursors. */
  async function checkPages({ api, logs }, filter, orderBy) {
    const matching = logs.filter((log) => large.matches(log, filter));
    const ids = sortLogs(matching, orderBy, large.accounts).map((log) => log.id);
    async function check(variables, start, end) {
      const found = (await api.query(LIST, { filter, orderBy, ...variables })).logs;
      const wanted = ids.slice(Math.max(0, start), Math.max(0, end));
      expect({ filter, orderBy, variables, ids: idsOf(found) }).toEqual({ filter, orderBy, variables, ids: wanted });
      if (wanted.length > 0)
        expect(found.pageInfo).toMatchObject({ hasPreviousPage: start > 0, hasNextPage: end < ids.length });
      return found.pageInfo;
    }
    const { length } = ids;
    const [first, last] = [await check({ first: 20 }, 0, 20), await check({ last: 20 }, length - 20, length)];
    if (length <= 40) return;
    await check({ first: 70, after: first.endCursor }, 20, 90);
    await check({ last: 70, before: last.startCursor }, length - 90, length - 20);
    await check({ first: 30, offset: 150 }, 150, 180);
    if (length > 2100) await check({ first: 30, offset: 2050 }, 2050, 2080);
    await check({ first: 90, after: first.endCursor, before: last.startCursor }, 20, Math.min(110, length - 20));
  }

  test('every step is taken, and pages agree with the model', async () => {
    const statements = await recordStatements(server, async () => {
      for (const [index, filter] of large.filters.entries()) {
        for (const reader of large.readers) await checkPages(reader, filter, NEWEST);
        const tieBreak = index % 2 === 0 ? 'DESC' : 'ASC';
        await checkPages(large.readers[index % 3], filter, { field: 'RECORDED_AT', direction: 'ASC', tieBreak });
        await checkPages(large.readers[index % 3], filter, { field: 'OCCURRED_AT', direction: 'ASC', tieBreak });
      }
    });
    expect(Object.keys(STEPS).filter((name) => !statements.some((text) => STEPS[name].test(text)))).toEqual([]);
  }, 300_000);

  test.each(['DURATION', 'COST'])(
    'pages by %s agree with the model',
    async (field) => {
      for (const [index, filter] of [{}, { from: '2026-03-01', to: '2026-03-20' }, ...large.filters].entries()) {
        await checkPages(large.readers[index % 3], filter, { field, direction: index % 2 === 0 ? 'DESC' : 'ASC' });
      }
    },
    300_000,
  );
});
