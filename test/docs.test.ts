import { existsSync, readdirSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { beforeAll, expect, test } from '@jest/globals';
import { CORE_SETTINGS } from '../src/config/settings.js';
import { FEATURES } from '../src/features.js';
import { actorIdOf } from './erasure/support.js';
import { testServer } from './support/server.js';

const PAGES = [
  'README.md',
  'CONTRIBUTING.md',
  'SECURITY.md',
  ...readdirSync('docs').flatMap((name) => (name.endsWith('.md') ? `docs/${name}` : [])),
];
const read = (page) => readFileSync(page, 'utf8');
const EXAMPLES = PAGES.flatMap((page) =>
  Array.from(read(page).matchAll(/```graphql\n([^]*?)```/g), ([, text], at) => [page, at + 1, text]),
);

let server;
/** For the examples that name a variable. */
let variables;
beforeAll(async () => {
  server = await testServer({ AUDITGRAPH_ERASURE_DELAY_HOURS: '72' });
  await server.admin.record([{ action: 'user.logout', actor: { externalId: 'u_17' } }]);
  variables = { actorId: await actorIdOf(server.admin, 'u_17') };
});

test.each(EXAMPLES)('%s: GraphQL example %d runs', async (_, __, text) => {
  if (!text.startsWith('subscription')) {
    const data = await server.admin.query(text, variables);
    expect(JSON.stringify(data)).not.toMatch(/REJECTED|CONFLICT/);
    return;
  }
  let event;
  const first = server.admin
    .subscribe(text)
    .take(1)
    .then((events) => ([event] = events));
  const logs = ['AUDIT', 'INTERNAL_AUDIT'].map((kind) => ({ kind, action: 'user.login', outcome: 'DENIED' }));
  while (!event) await Promise.race([first, server.admin.record(logs)]);
  expect(event.node.action).toEqual(expect.any(String));
});

test('every link between the pages leads to a file and a heading', () => {
  const anchors = (file) =>
    Array.from(read(file).matchAll(/^#+ (.*)$/gm), ([, title]) =>
      title
        .toLowerCase()
        .replace(/[^\w -]/g, '')
        .replaceAll(' ', '-'),
    );
  const broken = PAGES.flatMap((page) =>
    [...read(page).matchAll(/\]\((?!https?:)([^)#]*)(?:#([^)]+))?\)/g)].flatMap(([link, target, anchor]) => {
      const file = target ? path.join(path.dirname(page), target) : page;
      return existsSync(file) && (!anchor || anchors(file).includes(anchor)) ? [] : `${page}: ${link}`;
    }),
  );
  expect(broken).toEqual([]);
  expect(PAGES.slice(1).filter((page) => !read('README.md').includes(`(${page})`))).toEqual([]);
});

test('every setting is documented', () => {
  const groups = [CORE_SETTINGS, ...FEATURES.flatMap((feature) => feature.settings ?? [])];
  const settings = groups.flatMap((group) => group.names);
  const docs = PAGES.map(read).join();
  expect(settings.length).toBeGreaterThan(15);
  expect(settings.filter((name) => !docs.includes(name))).toEqual([]);
});
