import { readdirSync } from 'node:fs';
import { beforeAll, expect, test } from '@jest/globals';
import { button, describeInBrowser, link, signIn, visit } from '../console/visit.js';
import { testServer } from '../support/server.js';

const result = (page, text) => page.getByRole('region', { name: 'Result Window' }).getByText(text).first().waitFor();
const editor = (page, text) => page.getByRole('region', { name: 'Operation Editor' }).getByText(text).first().waitFor();

describeInBrowser('GraphiQL', () => {
  let server;
  beforeAll(async () => {
    server = await testServer();
  });

  test('runs every example, and shows internal_audit_log_created when a key is created', async () => {
    const tenant = await server.admin.account();
    await tenant.record([
      { action: 'chat', kind: 'AI', ai: { model: 'the-model' } },
      { action: 'delete', authorization: { decision: 'FORBID', reason: 'not-an-owner' } },
      { action: 'invoice.send', actor: { externalId: 'user_42' }, resourceId: 'invoice_7' },
      { action: 'chat', kind: 'AI', actor: { externalId: 'u1', name: 'the-spender' }, ai: { model: 'm', cost: '5' } },
      { action: 'get', kind: 'REQUEST', durationMs: 900, http: { route: '/the-slow-route' } },
    ]);
    const page = await visit(`${server.url}/graphiql`);
    await editor(page, 'RecentLogs');
    await button(page, 'Run operation').click();
    await result(page, 'UNAUTHENTICATED');
    await page.getByLabel('API key').fill(tenant.key);

    const examples = [
      ['RecentLogs', 'totalCount'],
      ['Refusals', 'not-an-owner'],
      ['CostByModel', 'the-model'],
      ['ActorAndResource', 'invoice.send'],
      ['CostByMonth', 'the-spender'],
      ['RouteHealth', 'the-slow-route'],
      ['Record', 'STORED'],
      ['WatchLogs', 'just.now', () => tenant.record([{ action: 'just.now' }])],
      ['WatchAdmins', 'api_key.create', () => tenant.withRole('viewer')],
    ];
    expect(examples).toHaveLength(readdirSync('schema/examples').length);
    for (const [name, answer, cause] of examples) {
      await page.locator('button', { hasText: new RegExp(`^${name}$`) }).click();
      await editor(page, name);
      // The start of a subscription is logged, which shows when it is listening.
      const starts =
        cause &&
        tenant.subscribe(
          'subscription ($after: String) { logCreated(filter: {kinds: [LOG_ACCESS]}, after: $after) { node { userAgent } } }',
          { after: await tenant.cursor() },
        );
      await button(page, 'Run operation').click();
      while (starts && !(await starts.take(1))[0].node.userAgent?.includes('Chrome'));
      await cause?.();
      await result(page, answer);
    }
    await result(page, 'internal_audit_log_created');
    expect(page.workers().length).toBeGreaterThan(0);
    expect(await page.evaluate(() => JSON.stringify(localStorage))).not.toContain(tenant.key);
  });

  test('adds new examples to the saved tabs of an earlier visit, but only once', async () => {
    const page = await visit(`${server.url}/graphiql`);
    const tab = (name) => page.locator('button', { hasText: new RegExp(`^${name}$`) });
    async function returnWithOwnTab(wasOffered) {
      // The storage is changed on another page, where GraphiQL cannot save over it.
      await page.goto(server.url);
      await page.evaluate((wasOffered) => {
        const mine = { id: 'mine', title: 'Mine', query: 'query Mine { __typename }', operationName: 'Mine' };
        const tabs = [{ ...mine, variables: null, headers: null, response: null }];
        if (!wasOffered) localStorage.clear();
        localStorage.setItem('graphiql:query', mine.query);
        localStorage.removeItem('graphiql:variables');
        localStorage.setItem('graphiql:tabState', JSON.stringify({ activeTabIndex: 0, tabs }));
      }, wasOffered);
      await page.goto(`${server.url}/graphiql`);
      await editor(page, 'Mine');
    }
    await returnWithOwnTab(false);
    await tab('CostByMonth').click();
    await editor(page, 'byUser');
    await returnWithOwnTab(true);
    expect([await tab('Mine').count(), await tab('CostByMonth').count()]).toEqual([1, 0]);
  });

  test("opens with the console's query and sign-in, and no key in the URL", async () => {
    const tenant = await server.admin.account();
    await tenant.record([{ action: 'wanted.action' }, { action: 'other.action' }]);
    const page = await signIn(tenant, '/?action=wanted.*');
    const opener = link(page, 'Open in GraphiQL');
    expect(await opener.getAttribute('href')).not.toContain(tenant.key);
    const [explorer] = await Promise.all([page.context().waitForEvent('page'), opener.click()]);
    await editor(explorer, 'LogPage');
    const answered = explorer.waitForResponse((it) => it.request().postData()?.includes('LogPage'));
    await button(explorer, 'Run operation').click();
    expect((await (await answered).json()).data.logs.nodes.map((it) => it.action)).toEqual(['wanted.action']);
    await result(explorer, 'wanted.action');
  });
});
