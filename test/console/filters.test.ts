import { readFileSync } from 'node:fs';
import { beforeAll, expect, test } from '@jest/globals';
import { buildSchema, getNamedType, isEnumType } from 'graphql';
import { CONDITIONS } from '../../src/console/filters/conditions.js';
import { conditionsIn, parametersOf } from '../../src/console/view/conditions.js';
import { testServer } from '../support/server.js';
import { button, checkWithAxe, describeInBrowser, link, listsActions, shows, signIn } from './visit.js';

const FIELDS = buildSchema(readFileSync('schema/schema.graphql', 'utf8')).getType('LogFilter').getFields();
// The tabs, the search field and the range menu set these, and logs.test.ts uses each of them.
const WITH_OWN_CONTROL = ['kinds', 'search', 'from', 'to'];
const IN_DIALOG = Object.keys(FIELDS).filter((name) => !WITH_OWN_CONTROL.includes(name));

function exampleOf({ type }) {
  const named = getNamedType(type);
  const scalars = { Int: 4, Float: 2.5, Boolean: false, JSON: { plan: { seats: 3 } } };
  const value = isEnumType(named) ? named.getValues()[0].name : (scalars[named.name] ?? '12, "a" & b');
  return String(type).startsWith('[') ? [value] : value;
}

test.each(IN_DIALOG)('the filter field %s survives in a URL', (name) => {
  const filter = { [name]: exampleOf(FIELDS[name]) };
  const pairs = Object.entries(parametersOf(filter)).flatMap(([key, values]) => values.map((value) => [key, value]));
  expect(conditionsIn(new URLSearchParams(pairs))).toEqual(filter);
});

test('a condition on an enum offers every value in the schema', () => {
  const enums = Object.values(FIELDS).filter(({ type }) => isEnumType(getNamedType(type)));
  expect(enums.map(({ name }) => [name, CONDITIONS[name].choices.toSorted()])).toEqual(
    enums.map(({ name, type }) => [
      name,
      getNamedType(type)
        .getValues()
        .map((it) => it.name)
        .sort(),
    ]),
  );
});

describeInBrowser('filters in the console', () => {
  let shop;
  const ALL = ['user.login', 'user.login', 'user.log', 'plan.update', 'plan.create'];
  beforeAll(async () => {
    shop = await (await testServer()).admin.account();
    await shop.record([
      { action: 'plan.create', resourceId: 'p-1', metadata: { region: 'eu', seats: 3 } },
      { action: 'plan.update', resourceId: 'p-1', metadata: { region: 'us' } },
      { action: 'user.log', metadata: { region: 'eu' }, actor: { externalId: 'u1', name: 'Clerk' } },
      { action: 'user.login' },
      { action: 'user.login' },
    ]);
  });

  test('the dialog offers every field of the schema, and sets a resource ID and metadata', async () => {
    const page = await signIn(shop);
    await button(page, 'More filters').click();
    const add = page.getByLabel('Add a condition');
    const offered = await add.locator('option').evaluateAll((all) => all.map((it) => it.value).filter(Boolean));
    expect(offered.sort()).toEqual(IN_DIALOG.toSorted());

    await add.selectOption('resourceIds');
    await page.getByRole('textbox', { name: 'Resource' }).fill('p-1');
    await add.selectOption('metadata');
    await page.getByRole('textbox', { name: 'Metadata' }).fill('{"region": "eu"}');
    await checkWithAxe(page);
    await button(page, 'Apply').click();
    await listsActions(page, ['plan.create']);
    await page.reload();
    await listsActions(page, ['plan.create']);
    await shows(page, '.chip.active', ['Resource p-1', 'Metadata {"region":"eu"}']);
    await button(page, 'Remove the Resource filter').click();
    await listsActions(page, ['user.log', 'plan.create']);
    await link(page, 'Clear filters').click();
    await listsActions(page, ALL);
  });

  test('an invalid condition in the URL is reported and not dropped', async () => {
    const page = await signIn(shop, '/?metadata={oops');
    await page.getByRole('alert').getByText('filter.metadata').waitFor();
    await button(page, 'Remove the Metadata filter').click();
    await listsActions(page, ALL);
  });

  test.each([
    ['the first match', 'LOG', [], 'user.login'],
    ['an exact match before a more frequent one', 'user.log', [], 'user.log'],
    ['the match that the arrow keys reach', 'log', ['ArrowDown'], 'user.log'],
    ['the typed text when that is highlighted', 'log', ['ArrowUp'], 'log'],
  ])('Enter in a facet takes %s', async (_, typed, keys, taken) => {
    const page = await signIn(shop);
    await button(page, 'Action').click();
    await page.getByRole('checkbox', { name: 'plan.create' }).waitFor();
    await page.keyboard.type(typed);
    for (const key of keys) await page.keyboard.press(key);
    await shows(page, '.highlighted > :is(bdi, span)', [taken === 'log' ? 'Filter by “log”' : taken]);
    await page.keyboard.press('Enter');
    await shows(page, '.chip.active > .menu > button bdi', [taken]);
  });

  test('an Enter that comes before the values waits for the match', async () => {
    const page = await signIn(shop);
    await listsActions(page, ALL);
    let release;
    const released = new Promise((resolve) => (release = resolve));
    await page.route('**/graphql', (route) => released.then(() => route.continue()));
    await button(page, 'Actor').click();
    await page.keyboard.type('cle\n');
    release();
    await listsActions(page, ['user.log']);
    expect(new URL(page.url()).search).toBe('?actor=u1');
    await page.keyboard.type('cle');
    await page.locator('[aria-busy=true]').first().waitFor({ state: 'detached' });
    await checkWithAxe(page);
  });
});
