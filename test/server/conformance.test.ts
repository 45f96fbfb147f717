import { execFileSync } from 'node:child_process';
import { copyFileSync, mkdirSync, readdirSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { ApolloClient, ApolloLink, gql, HttpLink, InMemoryCache } from '@apollo/client';
import { GraphQLWsLink } from '@apollo/client/link/subscriptions';
import { relayStylePagination } from '@apollo/client/utilities';
import { beforeAll, expect, test } from '@jest/globals';
import { getNamedType, isEnumType, isObjectType, isSpecifiedScalarType } from 'graphql';
import { auditServer } from 'graphql-http';
import { filter, firstValueFrom } from 'rxjs';
import { schema } from '../../src/server/schema.js';
import { temporaryDirectory } from '../support/database.js';
import { testServer } from '../support/server.js';

const TYPES = Object.values(schema.getTypeMap()).filter(
  (type) => !type.name.startsWith('__') && !isSpecifiedScalarType(type),
);

let server;
beforeAll(async () => {
  server = await testServer();
});

test('every type, field, argument and enum value has a description', () => {
  const parts = TYPES.flatMap((type) => {
    const members = isEnumType(type) ? type.getValues() : Object.values(type.getFields?.() ?? {});
    return [
      [type.name, type],
      ...members.flatMap((it) =>
        [it, ...(it.args ?? [])].map((part) => [`${type.name}.${it.name} ${part.name}`, part]),
      ),
    ];
  });
  expect(parts.length).toBeGreaterThan(500);
  expect(parts.filter(([, part]) => !part.description).map(([name]) => name)).toEqual([]);
});

test('the GraphQL over HTTP audit passes every MUST and SHOULD', async () => {
  const results = (await auditServer({ url: `${server.url}/graphql` })).filter((result) =>
    /^(MUST|SHOULD)/.test(result.name),
  );
  expect(results.length).toBeGreaterThan(30);
  expect(
    results.filter((result) => result.status !== 'ok').map((result) => `${result.name}: ${result.reason}`),
  ).toEqual([]);
});

test('relay-compiler accepts a paginated fragment on each connection', () => {
  const directory = temporaryDirectory();
  const connections = TYPES.filter(isObjectType).flatMap((type) =>
    Object.values(type.getFields())
      .filter((field) => getNamedType(field.type).name.endsWith('Connection'))
      .map((field) => ({ type: type.name, field: field.name, name: `${type.name}${field.name}` })),
  );
  mkdirSync(path.join(directory, 'src'));
  for (const { type, field, name } of connections) {
    const fragment = `fragment ${name}_list on ${type} @refetchable(queryName: "${name}Query")
      @argumentDefinitions(first: {type: "Int"}, after: {type: "String"}, last: {type: "Int"}, before: {type: "String"}) {
      ${field}(first: $first, after: $after, last: $last, before: $before) @connection(key: "${name}_${field}") { edges { node { id } } }
    }`;
    writeFileSync(path.join(directory, `src/${name}.js`), `graphql\`${fragment}\`;`);
  }
  copyFileSync('schema/schema.graphql', path.join(directory, 'schema.graphql'));
  writeFileSync(
    path.join(directory, 'relay.config.json'),
    JSON.stringify({ src: 'src', schema: 'schema.graphql', language: 'javascript' }),
  );
  execFileSync(path.resolve('node_modules/.bin/relay-compiler'), ['--noWatchman'], { cwd: directory, stdio: 'pipe' });
  expect(connections.length).toBeGreaterThanOrEqual(13);
  expect(readdirSync(path.join(directory, 'src/__generated__'))).toHaveLength(connections.length * 2);
});

test('Apollo Client pages and subscribes', async () => {
  const tenant = await server.admin.account();
  await tenant.record([...'edcba'].map((action) => ({ action })));
  const http = new HttpLink({ uri: `${server.url}/graphql`, headers: { authorization: `Bearer ${tenant.key}` } });
  const client = new ApolloClient({
    link: ApolloLink.split(
      ({ operationType }) => operationType === 'subscription',
      new GraphQLWsLink(tenant.socket()),
      http,
    ),
    cache: new InMemoryCache({ typePolicies: { Query: { fields: { logs: relayStylePagination(['filter']) } } } }),
  });
  const query = gql(
    'query ($after: String) { logs(filter: {kinds: [AUDIT]}, first: 2, after: $after) { edges { cursor node { id action } } pageInfo { hasNextPage endCursor } } }',
  );
  const watched = client.watchQuery({ query });
  let { data } = await firstValueFrom(watched.pipe(filter((result) => !result.loading)));
  while (data.logs.pageInfo.hasNextPage)
    ({ data } = await watched.fetchMore({ variables: { after: data.logs.pageInfo.endCursor } }));
  expect(client.readQuery({ query }).logs.edges.map((edge) => edge.node.action)).toEqual([...'abcde']);

  const subscription = gql('subscription ($after: String) { logCreated(after: $after) { node { id action } } }');
  const event = firstValueFrom(client.subscribe({ query: subscription, variables: { after: await tenant.cursor() } }));
  await tenant.record([{ action: 'live' }]);
  expect((await event).data.logCreated.node.action).toBe('live');
  client.stop();
});
