import { beforeAll, expect, test } from '@jest/globals';
import { testServer } from '../support/server.js';
import { button, describeInBrowser, link, listsActions, shows, signIn, visit } from './visit.js';

const PHONE = { viewport: { width: 390, height: 844 } };

/** The texts of the elements that reach past a side of the screen. It fails if there is no such element at all. */
async function outOfView(locator) {
  await locator.first().waitFor();
  return locator.evaluateAll((elements) =>
    elements
      .filter((it) => it.getBoundingClientRect().left < 0 || it.getBoundingClientRect().right > innerWidth)
      .map((it) => it.textContent),
  );
}

describeInBrowser("the console's shell", () => {
  let server;
  let shop;
  beforeAll(async () => {
    server = await testServer();
    shop = await server.admin.account('A shop whose name is much too long for the screen of a phone');
    await shop.record([{ action: 'user.login', ipAddress: '192.0.2.7' }]);
    await shop.record([{ action: 'user.logout' }]);
  });

  test('an unknown path is a page for a browser, and a JSON error for any other client', async () => {
    const page = await visit(`${server.url}/nope`);
    const response = await page.reload();
    expect(response.status()).toBe(404);
    expect(response.headers()['content-security-policy']).toContain("default-src 'none'");
    await shows(page, 'h1', ['Page not found']);
    await link(page, 'Open the console').click();
    await button(page, 'Sign in').waitFor();

    for (const [method, accept] of [
      ['GET', '*/*'],
      ['GET', 'application/json'],
      ['GET', 'text/html, image/gif, image/jpeg, */*; q=.2'],
      ['POST', 'text/html,application/xhtml+xml'],
    ]) {
      const answer = await fetch(`${server.url}/nope`, { method, headers: { accept } });
      expect([answer.status, await answer.json()]).toEqual([
        404,
        { errors: [{ message: `There is no route ${method} /nope.`, extensions: { code: 'NOT_FOUND' } }] },
      ]);
    }
  });

  test('? lists the shortcuts, unless it is typed into a field', async () => {
    const page = await signIn(shop);
    await page.getByLabel('Search logs').press('?');
    expect([await page.getByLabel('Search logs').inputValue(), await page.locator('dialog').count()]).toEqual(['?', 0]);
    await link(page, 'Settings').click();
    await page.keyboard.press('?');
    await shows(page, 'dialog kbd', ['/', 'j', 'k', 'Enter', 'Esc', 'p', '?']);
    await page.keyboard.press('Escape');
    await page.locator('dialog').waitFor({ state: 'detached' });
    await button(page, 'Keyboard shortcuts').click();
    await page.getByRole('dialog', { name: 'Keyboard shortcuts' }).waitFor();
  });

  test('on a phone, the controls take under a third of the screen, and every filter works', async () => {
    const page = await signIn(server.admin, '/', PHONE);
    await listsActions(page, ['user.logout', 'user.login']);
    expect((await page.locator('.results').boundingBox()).y).toBeLessThan(PHONE.viewport.height / 3);
    expect(await outOfView(page.locator('.top a, .top button, .heading a, .heading button'))).toEqual([]);
    await button(page, 'IP address').click();
    expect(await outOfView(page.locator('.menu-panel'))).toEqual([]);
    await page.getByRole('checkbox', { name: '192.0.2.7' }).click();
    await listsActions(page, ['user.login']);

    await link(page, 'Internal audit').click();
    // A trial click fails if another element covers the tag.
    await page.locator('td.origin .tag').first().click({ trial: true });
  });

  test('on a phone, every section and button of Settings is in view', async () => {
    await shop.query(
      `mutation ($id: ID!) {
      createRole(input: { name: "auditor", permissions: ["logs:read"] }) { role { id } }
      placeLegalHold(input: { accountId: $id, reference: "CASE-1" }) { legalHold { id } }
      setModelRate(input: { model: "m1", inputPerMillion: 1, outputPerMillion: 2 }) { rate { model } }
    }`,
      { id: shop.accountId },
    );
    const page = await signIn(server.admin, `/settings?account=${shop.accountId}`, PHONE);
    for (const [section, action] of [
      ['Accounts', 'Rename'],
      ['API keys', 'Revoke'],
      ['Roles', 'Delete'],
      ['Retention', 'Save'],
      ['Legal holds', 'Release'],
      ['Model rates', 'Edit'],
    ]) {
      await link(page, section).click();
      await button(page, action).first().waitFor();
      expect([section, await outOfView(page.locator('main :is(a, button, input, select, td)'))]).toEqual([section, []]);
    }
  });
});
