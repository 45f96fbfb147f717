import { beforeAll, expect, test } from '@jest/globals';
import { button, checkWithAxe, describeInBrowser, link, shows, signIn, visit } from '../console/visit.js';
import { eventually } from '../evidence/support.js';
import { Api } from '../support/api.js';
import { addRule, ssoServer } from './support.js';

describeInBrowser('single sign-on in a browser', () => {
  let server;
  beforeAll(async () => {
    server = await ssoServer();
    await addRule(server.admin, 'groups', 'admins', 'admin');
  });

  const open = (path) => visit(server.url + path, { alsoAllowed: [server.provider.issuer] });
  const tokenOf = (page) => page.evaluate(() => sessionStorage.getItem('auditgraph.key'));
  const hasEnded = (token) =>
    eventually(async () => (await new Api(server.url, token).send('{ viewer { permissions } }')).errors);

  async function logIn(page, subject, claims) {
    server.provider.people.set(subject, claims);
    await button(page, 'Sign in with SSO').click();
    await page.getByLabel('Subject').fill(subject);
    await button(page, 'Continue').click();
  }

  test('a person signs in to the console, returns to the same page, manages rules and signs out', async () => {
    const page = await open('/settings/sign-in?from=link');
    const urls = [];
    page.on('request', (request) => urls.push(request.url()));
    await button(page, 'Sign in with SSO').waitFor();
    await checkWithAxe(page);
    await logIn(page, 'console', { name: '<b>Admin</b>', groups: ['admins'] });
    await shows(page, '.who .person', ['<b>Admin</b>']);
    expect(page.url()).toBe(`${server.url}/settings/sign-in?from=link`);

    await button(page, 'New rule').click();
    await page.getByLabel(/^Claim/).fill('groups');
    await page.getByLabel(/^Value/).fill('<i>support</i>');
    await page.locator('select[name=role]').selectOption('operator');
    await button(page, 'Create rule').click();
    await shows(page, 'td[data-label=Value]', ['admins', '<i>support</i>']);
    await button(page, 'Delete').last().click();
    await button(page, 'Delete rule').click();
    await shows(page, 'td[data-label=Value]', ['admins']);
    const [log] = await server.admin.logs({ actions: ['sign_in_rule.delete'] });
    expect(log.recordedActor.name).toBe('<b>Admin</b>');

    const token = await tokenOf(page);
    await button(page, 'Sign out').click();
    await button(page, 'Sign in with SSO').waitFor();
    await hasEnded(token);
    expect(urls.filter((url) => url.includes(token))).toEqual([]);
    expect(await page.evaluate(() => JSON.stringify([localStorage, sessionStorage]))).not.toContain(token);
  });

  test('a person signs in from GraphiQL, chooses an account, runs a query and signs out', async () => {
    await addRule(await server.admin.account('Shop'), 'sub', 'explorer');
    const page = await open('/graphiql');
    await logIn(page, 'explorer', { name: 'Analyst', groups: ['admins'] });
    await page.getByRole('heading', { name: 'Choose an account' }).waitFor();
    expect(page.url()).toBe(`${server.url}/sso/callback`);
    await checkWithAxe(page);
    await page.getByRole('button', { name: /^Shop/ }).click();
    await shows(page, '.key bdi', ['Analyst · Shop · viewer']);

    await page
      .getByRole('button', { name: /^(Run|Execute) / })
      .first()
      .click();
    const filter = { kinds: ['LOG_ACCESS'], actorExternalIds: [`oidc:${server.provider.issuer}#explorer`] };
    await eventually(() => server.admin.count(filter));
    const token = await tokenOf(page);
    await button(page, 'Sign out').click();
    await hasEnded(token);
    await page.getByLabel('API key').waitFor();
  });

  test('a person without a rule is told so, and can go back and use a key', async () => {
    const page = await open('/');
    await logIn(page, 'stranger', {});
    await page.getByText('No sign-in rule gives you access.').waitFor();
    await checkWithAxe(page);
    await link(page, 'Back to the console').click();
    await page.getByLabel('API key').waitFor();
  });

  test("a link with another person's valid answer signs nobody in, and replaces no credential", async () => {
    const { query } = await server.authorize('linker', { groups: ['admins'] });
    const page = await signIn(server.admin);
    await page.goto(`${server.url}/sso/callback${query}&next=https://example.com/`);
    await page.getByText('This sign-in was not started in this browser tab.').waitFor();
    expect([page.url(), await tokenOf(page)]).toEqual([`${server.url}/sso/callback`, server.admin.key]);
  });
});
