import { beforeAll, expect, test } from '@jest/globals';
import fc from 'fast-check';
import { getNamedType, isLeafType } from 'graphql';
import { schema } from '../../src/server/schema.js';
import { modelWorld } from '../support/model.js';
import { testServer } from '../support/server.js';

// A query's first two runs go through graphql-js, and the later ones through graphql-jit.

const SEED = 7;
let world;
let server;
let unique = 0;

beforeAll(async () => {
  server = await testServer();
  world = await modelWorld(server, SEED);
  await server.admin.record([{ action: 'a', payload: { a: [1, null] }, changes: [{ field: 'f' }] }], world.accounts[2]);
  await world.readers[0].api.update({ auditReads: false });
});

// The logs that each run adds (its LOG_ACCESS log, and any refusal) must not appear in the next run's results.
const ARGUMENTS = { first: '$size', filter: '$filter', externalId: '"none"' };
const CHANGING = new Set([
  'proof',
  'checkpoint',
  'consistencyProof',
  'eventCursor',
  'related',
  'actors',
  'node',
  'verifierKey',
  'previewAlertRule',
  'previewErasure',
  // This one does not change, but it counts as a full page, so a random nesting could exceed the response limit.
  'signInRules',
]);
const DIRECTIVES = [
  '',
  '',
  '',
  '',
  '@include(if: $a)',
  '@skip(if: $b)',
  '@include(if: $b) @skip(if: $a)',
  '@skip(if: true)',
];

/** A random selection with aliases, repeated fields, directives and both kinds of fragment. */
function selection(type, depth, random, fragments) {
  const pick = (list) => list[random() % list.length];
  const fields = Object.values(type.getFields()).filter(
    (it) => (!CHANGING.has(it.name) || type.name.endsWith('Edge')) && (depth > 0 || isLeafType(getNamedType(it.type))),
  );
  const branches = fields.filter((it) => !isLeafType(getNamedType(it.type)));
  return Array.from({ length: 1 + (random() % 4) }, () => {
    const field = pick(branches.length > 0 && random() % 2 ? branches : fields);
    if (!field) return '__typename';
    const args = field.args.flatMap(({ name }) => (ARGUMENTS[name] ? `${name}: ${ARGUMENTS[name]}` : []));
    const target = getNamedType(field.type);
    const below = isLeafType(target) ? '' : `{ ${selection(target, depth - 1, random, fragments)} }`;
    const text = `${pick(['', '', `x${field.name}:`])} ${field.name}${args.length ? `(${args})` : ''} ${pick(DIRECTIVES)} ${below}`;
    if (random() % 4) return text;
    if (random() % 2) return `... ${pick(DIRECTIVES)} { ${text} }`;
    const name = `F${fragments.push(`fragment F${fragments.length + 1} on ${type.name} { ${text} }`)}`;
    return `...${name} ${pick(DIRECTIVES)} ...${name} ${pick(DIRECTIVES)}`;
  }).join(' ');
}

async function expectSameResponses(api, body, variables) {
  const declared = { a: 'Boolean!', b: 'Boolean! = false', size: 'Int', filter: 'LogFilter', id: 'ID!' };
  const used = Object.entries(declared).filter(([name]) => body.includes(`$${name}`));
  const query = `query Q${unique++} ${used.length ? `(${used.map(([name, type]) => `$${name}: ${type}`)})` : ''} ${body}`;
  const interpreted = await api.send(query, variables);
  expect(interpreted).toHaveProperty('data');
  await api.send(query, variables);
  await api.send(query, { ...variables, a: !variables.a });
  const compiled = await api.send(query, variables);
  expect({ query, data: JSON.stringify(compiled.data) }).toEqual({ query, data: JSON.stringify(interpreted.data) });
  // Which of several errors under one null is reported is left open by the specification.
  const codes = ({ errors = [] }) => [...new Set(errors.map((it) => it.extensions.code))].sort();
  expect({ query, codes: codes(compiled) }).toEqual({ query, codes: codes(interpreted) });
  return { interpreted, compiled };
}

test('random queries get the same responses whether compiled or interpreted', async () => {
  let refused = 0;
  const cases = fc.record({
    reader: fc.constantFrom(0, 2, 3),
    a: fc.boolean(),
    b: fc.boolean(),
    numbers: fc.infiniteStream(fc.noBias(fc.nat())),
  });
  await fc.assert(
    fc.asyncProperty(cases, async ({ reader, numbers, a, b }) => {
      const fragments = [];
      const fields = selection(schema.getQueryType(), 4, () => numbers.next().value, fragments);
      const variables = { a, b, size: 3, filter: { kinds: ['AUDIT', 'AI'] } };
      const { compiled } = await expectSameResponses(
        world.readers[reader].api,
        `{ ${fields} } ${fragments.join(' ')}`,
        variables,
      );
      if (compiled.errors) refused++;
    }),
    { seed: SEED, numRuns: 150, endOnFailure: true },
  );
  expect(refused).toBeGreaterThan(5);
  expect(refused).toBeLessThan(100);
});

test.each([
  ['{ logs { nodes { payload } } }', {}],
  ['{ logs(after: "x") { totalCount } }', {}],
  ['{ logs(first: $size, last: 1) { totalCount } }', { size: 1 }],
  ['{ a: node(id: $id) { id } viewer { permissions } }', { id: 'x' }],
  ['{ viewer { account { apiKeys { totalCount } } } }', {}],
  ['{ logs(filter: {metadata: {plan: $id}, ipAddresses: "1/2"}) { totalCount } }', { id: 'pro' }],
  ['{ logStats(timeZone: "Nowhere") { count } }', {}],
])('the error of %s is the same in every part', async (query, variables) => {
  const { interpreted, compiled } = await expectSameResponses(world.readers[3].api, query, variables);
  expect(interpreted.errors).toHaveLength(1);
  expect(compiled).toEqual(interpreted);
});

test.each([
  ['{ logs(filter: {metadata: {plan: $id}, kinds: AUDIT}, first: $size) { totalCount nodes { id } } }', { id: 'pro' }],
  ['{ logs(filter: {from: 0, to: "2026-04-30", actions: ["100%"]}, orderBy: {field: COST}) { nodes { id } } }', {}],
  [
    '{ logs(filter: $filter, first: $size) { nodes { id } } }',
    { filter: { kinds: 'AI', from: 1.5, search: null }, size: null },
  ],
  [
    '{ node(id: $id) { __typename ... on Node { id } ... on Account { name } ... on Log { action } } }',
    { id: 'QWNjb3VudDoxOg' },
  ],
  ['{ __typename __type(name: "Log") { name } logStats(groupBy: KIND, filter: {kinds: AI}) { keys cost } }', {}],
])('the arguments of %s are read the same way, compiled and interpreted', async (query, variables) => {
  const { interpreted } = await expectSameResponses(server.admin, query, variables);
  expect(interpreted.errors).toBeUndefined();
  expect(JSON.stringify(interpreted.data)).not.toContain('[]');
});

test('random records are stored the same way and get the same responses, compiled and interpreted', async () => {
  const api = await server.admin.account();
  const text = fc.string({ unit: 'binary', maxLength: 12 });
  const maybe = (fields) => fc.record(fields, { requiredKeys: [] });
  const orNull = (value) => fc.option(value, { freq: 6 });
  const logs = fc.record(
    {
      action: text,
      occurredAt: fc.constantFrom(0, 1.5, '2026-04-30T12:00:00.123456+05:30'),
      kind: fc.constantFrom('AUDIT', 'AI', 'LOG_ACCESS'),
      durationMs: orNull(fc.integer({ min: -1, max: 9 })),
      systemEvent: fc.boolean(),
      actor: orNull(fc.record({ externalId: text, type: fc.constant('AGENT') }, { requiredKeys: ['externalId'] })),
      metadata: fc.dictionary(text, fc.jsonValue({ maxDepth: 1 }), { maxKeys: 2 }),
      payload: fc.jsonValue({ maxDepth: 2 }),
      http: orNull(maybe({ statusCode: fc.constantFrom(200, 1000), responseBytes: fc.constant(5e9), path: text })),
      ai: orNull(maybe({ cost: fc.constantFrom(0.1, '1.6e-6'), toolsUsed: fc.oneof(text, fc.array(text)) })),
      changes: fc.oneof(
        fc.constant({ field: 'single' }),
        fc.array(fc.record({ field: text, newValue: fc.jsonValue() })),
      ),
    },
    { requiredKeys: ['action', 'occurredAt'] },
  );
  const mutation = (name) =>
    `mutation ${name}($logs: [LogInput!]!) { recordLogs(logs: $logs) { storedCount rejectedCount results { status message } } }`;
  for (let run = 0; run < 2; run++) await api.query(mutation('Compiled'), { logs: [] });

  const statuses = new Set();
  const property = fc.asyncProperty(fc.array(logs, { minLength: 1, maxLength: 4 }), async (given) => {
    const send = async (name, resourceId) => {
      const marked = given.map((log) => ({ ...log, requestId: 'fixed', resourceId }));
      const response = await api.send(mutation(name), { logs: marked.length === 1 ? marked[0] : marked });
      const stored = await api.logs({ resourceIds: [resourceId] }, { payloads: true });
      return {
        response,
        stored: stored.map((log) => ({ ...log, id: 0, sequence: 0, recordedAt: 0, resourceId: 0, actor: 0 })),
      };
    };
    const interpreted = await send(`M${unique++}`, `interpreted ${unique}`);
    expect(await send('Compiled', `compiled ${unique}`)).toEqual(interpreted);
    expect(interpreted.stored).toHaveLength(interpreted.response.data.recordLogs.storedCount);
    for (const { status } of interpreted.response.data.recordLogs.results) statuses.add(status);
  });
  await fc.assert(property, { seed: SEED, numRuns: 60, endOnFailure: true });
  expect([...statuses].sort()).toEqual(['REJECTED', 'STORED']);
});

test.each([
  ['a viewer', 'viewer', { logs: [{ action: 'a' }] }, 'FORBIDDEN'],
  ['a malformed account', 'writer', { logs: [{ action: 'a' }], id: 'x' }, 'BAD_USER_INPUT'],
  ['an unknown field', 'writer', { logs: [{ action: 'a', colour: 1 }] }, 'BAD_USER_INPUT'],
  ['a number for a text', 'writer', { logs: [{ action: 1 }] }, 'BAD_USER_INPUT'],
  ['a null record', 'writer', { logs: [null] }, 'BAD_USER_INPUT'],
  ['no records', 'writer', {}, 'BAD_USER_INPUT'],
  ['too many records', 'writer', { logs: Array(1001).fill({ action: 'a' }) }, 'LIMIT_EXCEEDED'],
])('recordLogs refuses %s the same way, compiled and interpreted', async (_, role, variables, code) => {
  const api = await server.admin.withRole(role);
  const mutation = `mutation M${unique++}($logs: [LogInput!]!, $id: ID) { recordLogs(logs: $logs, accountId: $id) { storedCount } }`;
  const interpreted = await api.send(mutation, variables);
  for (let run = 0; run < 2; run++) await api.send(mutation, { logs: [] });
  expect(interpreted.errors.map((error) => error.extensions.code)).toEqual([code]);
  expect(await api.send(mutation, variables)).toEqual(interpreted);
});
