import { beforeAll, expect, test } from '@jest/globals';
import { eventually } from '../evidence/support.js';
import { addDestination, addRule, monitoredServer, startReceiver } from './monitoring.js';
import { button, describeInBrowser, link, seriousViolations, signIn, visit } from './visit.js';

/** Each step is a link to follow from the step before, and an element that shows that its page has loaded. */
const TOUR = [
  ['Logs', '.histogram svg'],
  ['Clerk', '.habits a'],
  ['plan p1', '.history .changes'],
  ['Usage', '.top-list'],
  ['AI breakdown', '.groups tr'],
  ['Internal audit', 'td.origin'],
  ['Log access', 'td.figure'],
  ['Alerts', '.alerts a'],
  [/Any deletion/, 'table.logs'],
  ['Rules of Shop', '.item h2'],
  ['Destinations', '.health'],
  ['Settings', '.list td'],
  ['API keys', 'td .badge'],
  ['Sign-in rules', 'td[data-label=Claim]'],
  ['Roles', 'td .tags'],
  ['Retention', 'main form'],
  ['Legal holds', 'td[data-label=Reference]'],
  ['Erasures', '.list .hint'],
  ['Model rates', 'td[data-label=Model]'],
];

/** Runs every rule in the light theme. Only the colours differ in the dark one, so only their rules run again. */
async function violationsOn(page, name) {
  await page.waitForFunction(() => !document.querySelector('.skeleton, [aria-busy=true], .proof.waiting'));
  const found = [];
  for (const [colorScheme, runOnly] of [['light'], ['dark', ['color-contrast', 'link-in-text-block']]]) {
    await page.emulateMedia({ colorScheme });
    await page.waitForFunction(() => document.getAnimations().every((it) => !(it instanceof CSSTransition)));
    for (const violation of await seriousViolations(page, { runOnly })) found.push([name, colorScheme, ...violation]);
  }
  return found;
}

describeInBrowser('axe finds nothing serious', () => {
  let shop;
  beforeAll(async () => {
    shop = await (await monitoredServer()).admin.account('Shop');
    await addDestination(shop, { url: (await startReceiver()).url });
    await addRule(shop, { name: 'Any deletion', filter: { actions: ['delete'] }, threshold: 0, windowSeconds: 3600 });
    await shop.query(
      `mutation ($id: ID!) {
      placeLegalHold(input: { accountId: $id, reference: "CASE-1" }) { legalHold { id } }
      createSignInRule(input: { claim: "groups", value: "support", role: "viewer" }) { rule { id } }
      setModelRate(input: { model: "m1", inputPerMillion: 1, outputPerMillion: 2 }) { rate { model } }
    }`,
      { id: shop.accountId },
    );
    const common = { actor: { externalId: 'u1', name: 'Clerk' }, requestId: 'r1', durationMs: 20 };
    await shop.record([
      { ...common, action: 'get', kind: 'REQUEST', http: { route: '/a', path: '/a', statusCode: 503 } },
      { ...common, action: 'chat', kind: 'AI', ai: { model: 'm1', inputTokens: 9, dlp: { action: 'WARNED' } } },
      {
        ...common,
        action: 'delete',
        resourceType: 'plan',
        resourceId: 'p1',
        authorization: { decision: 'FORBID' },
        changes: [{ field: 'seats', oldValue: 1, newValue: 2 }],
        metadata: { team: 'sales' },
      },
    ]);
    await eventually(async () => (await shop.logs({ actions: ['alert.fire'] }))[0]);
  });

  test('on the pages of the console', async () => {
    const page = await signIn(shop, '/', { reducedMotion: 'reduce' });
    const found = [];
    for (const [name, ready] of TOUR) {
      await link(page, name).first().click();
      await page.locator(ready).first().waitFor();
      found.push(...(await violationsOn(page, name)));
    }
    // A page that is added to the navigation must be added to the tour.
    const offered = await page.locator('nav.tabs a').allTextContents();
    expect(TOUR.map(([name]) => name)).toEqual(expect.arrayContaining(offered.filter((it) => it !== 'Accounts')));

    await link(page, 'Logs').click();
    await page.locator('td.action', { hasText: 'delete' }).click();
    await button(page, 'Show payloads').click();
    await page.locator('.changes').waitFor();
    await page.locator('.proof summary').click();
    found.push(...(await violationsOn(page, 'The detail panel')));
    await button(page, 'Close').click();
    await page.setViewportSize({ width: 390, height: 844 });
    found.push(...(await violationsOn(page, 'Logs on a phone')));
    await button(page, 'Action').click();
    found.push(...(await violationsOn(page, 'A filter')));
    await button(page, 'Keyboard shortcuts').click();
    found.push(...(await violationsOn(page, 'The shortcuts')));
    expect(found).toEqual([]);
  });

  test('unless a colour is made too faint, even in the dark theme only', async () => {
    const page = await visit(`${shop.url}/nope`);
    await page.evaluate(() => document.documentElement.style.setProperty('--muted', 'light-dark(#000, #333)'));
    expect(await violationsOn(page, 'Faint')).toEqual([['Faint', 'dark', 'color-contrast', expect.any(Array)]]);
  });

  test('on the pages that need no key', async () => {
    const page = await visit(shop.url);
    await page.getByLabel('API key').fill('wrong');
    await button(page, 'Sign in').click();
    await page.getByRole('alert').waitFor();
    const found = await violationsOn(page, 'Sign in');
    await page.goto(`${shop.url}/nope`);
    found.push(...(await violationsOn(page, 'Not found')));
    await page.goto(`${shop.url}/graphiql`);
    // A comment is italic only once the text has its colours.
    await page.getByRole('region', { name: 'Operation Editor' }).locator('.mtki').first().waitFor();
    found.push(...(await violationsOn(page, 'GraphiQL')));
    expect(found).toEqual([]);
  });
});
