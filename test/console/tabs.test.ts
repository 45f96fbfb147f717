import { beforeAll, expect, test } from '@jest/globals';
import { testServer } from '../support/server.js';
import { button, describeInBrowser, listsActions, shows, signIn, visit } from './visit.js';

/** Opens a tab that has no opener, as a middle click or a pasted link does. */
async function newTab(page, path) {
  const tab = await page.context().newPage();
  await tab.goto(new URL(path, page.url()).href);
  return tab;
}
const hasInKeyField = (page, key) =>
  page.waitForFunction((key) => document.querySelector('.key input')?.value === key, key);
const storageOf = (page) => page.evaluate(() => JSON.stringify([sessionStorage, localStorage]));

describeInBrowser('the sign-in of several tabs', () => {
  let server;
  let shop;
  beforeAll(async () => {
    server = await testServer();
    shop = await server.admin.account('Shop');
    await shop.record([{ action: 'wanted' }, { action: 'other' }]);
  });

  test('new tabs of the console and GraphiQL get the key, and signing out reaches every tab', async () => {
    const first = await signIn(shop);
    const second = await newTab(first, '/?action=wanted');
    await listsActions(second, ['wanted']);
    const explorer = await newTab(first, '/graphiql');
    await hasInKeyField(explorer, shop.key);
    expect(JSON.stringify(await first.context().storageState({ indexedDB: true }))).not.toContain(shop.key);

    // This tab keeps its session storage, and runs no script that could hear of the sign-out.
    const away = await newTab(first, '/');
    await button(away, 'Sign out').waitFor();
    await away.goto(`${server.url}/healthz`);

    await Promise.all([explorer.waitForEvent('load'), button(second, 'Sign out').click()]);
    await hasInKeyField(explorer, '');
    await away.goBack();
    for (const tab of [first, second, away]) await button(tab, 'Sign in').waitFor();
    for (const tab of [first, second, away, explorer]) expect(await storageOf(tab)).not.toContain(shop.key);

    await first.getByLabel('API key').fill(shop.key);
    await button(first, 'Sign in').click();
    await button(first, 'Sign out').waitFor();
    await second.reload();
    await listsActions(second, ['wanted']);
  });

  test('any open tab passes the key on, and it is gone once the last one is closed', async () => {
    const first = await signIn(shop);
    const usedLast = await newTab(first, '/settings');
    await button(usedLast, 'Sign out').waitFor();
    await usedLast.close();
    const third = await newTab(first, '/settings');
    await button(third, 'Sign out').waitFor();

    const next = await first.context().newPage();
    await Promise.all([first.close(), third.close()]);
    await next.goto(server.url);
    await button(next, 'Sign in').waitFor();
    expect(await storageOf(next)).not.toContain(shop.key);
  });

  test('a rejected key signs out no other tab, and a new tab follows the tab that was used last', async () => {
    const first = await visit(server.url);
    const second = await newTab(first, '/');
    const enter = async (tab, key) => {
      await tab.getByLabel('API key').fill(key);
      await button(tab, 'Sign in').click();
    };
    await button(second, 'Sign in').waitFor();
    await enter(first, shop.key);
    await enter(second, 'wrong');
    await shows(second, '[role=alert]', ['The API key is not valid.']);
    await enter(second, (await server.admin.account('Bank')).key);
    await shows(second, '.who bdi', ['Bank', 'admin']);

    // With the clock stopped, a new tab waits for the right answer however slow the machine is.
    await first.context().clock.pauseAt(Date.now() + 60_000);
    for (const [used, name] of [
      [first, 'Shop'],
      [second, 'Bank'],
    ]) {
      await used.getByRole('heading', { level: 1 }).click();
      const tab = await newTab(used, '/settings');
      await shows(tab, '.who bdi', [name, 'admin']);
      await tab.close();
    }
  });
});
