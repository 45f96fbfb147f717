import { beforeAll, expect, test } from '@jest/globals';
import { eventually } from '../evidence/support.js';
import {
  addDestination,
  addRule,
  callsWith,
  card,
  field,
  keyWith,
  monitoredServer,
  startReceiver,
} from './monitoring.js';
import { button, checkWithAxe, describeInBrowser, link, listsActions, shows, signIn } from './visit.js';

const FIELDS = 'name filter groupBy threshold windowSeconds period enabled destinations { name }';
const rulesOf = async (api) =>
  (await api.query(`{ viewer { account { alertRules { nodes { ${FIELDS} } } } } }`)).viewer.account.alertRules.nodes;
const failedSignIns = (count, ipAddress) => Array(count).fill({ action: 'user.login', outcome: 'DENIED', ipAddress });

describeInBrowser('alerts', () => {
  let server;
  beforeAll(async () => {
    server = await monitoredServer();
  });

  test("a template becomes a tenant's rule, whose alert is sent, shows its logs, and resolves", async () => {
    const [tenant, other, receiver] = [
      await server.admin.account('Shop'),
      await server.admin.account(),
      await startReceiver(),
    ];
    await addDestination(tenant, { name: 'Pager', url: receiver.url, filter: { actions: ['none'] } });
    await tenant.record([...failedSignIns(3, '192.0.2.1'), ...failedSignIns(1, '192.0.2.2')]);
    await other.record(failedSignIns(3, '192.0.2.3'));
    const page = await signIn(server.admin, '/alerts/rules');
    await page.getByLabel('Account', { exact: true }).selectOption({ label: 'Shop' });
    await page.getByRole('button', { name: 'Failed sign-ins' }).click();
    await shows(page, '.preview :is(h3, p)', [
      'More than 10 logs in 5 minutes, for each IP address',
      'It would not have fired.',
    ]);
    await field(page, 'Threshold').fill('2');
    await shows(page, '.preview li :is(bdi, span)', ['192.0.2.1', '3 logs']);
    await field(page, 'Pager').check();
    await checkWithAxe(page);
    await button(page, 'Add rule').click();
    await shows(page, '.item p', ['More than 2 logs in 5 minutes, for each IP address', 'Sent to Pager']);
    await checkWithAxe(page);
    await eventually(() => callsWith(receiver, 'alert.fire')[0]);

    await link(page, 'Activity').click();
    await shows(page, '[aria-label=Firing] bdi', ['Failed sign-ins', '192.0.2.1', 'Shop']);
    await checkWithAxe(page);
    await page.getByRole('link', { name: '192.0.2.1' }).click();
    await listsActions(page, Array(3).fill('user.login'));
    await checkWithAxe(page);
    await page.locator('table.logs td.action').first().click();
    await page.getByLabel('Log details').getByText('192.0.2.1').first().waitFor();

    await link(page, 'Rules of Shop').click();
    await button(page, 'Edit').click();
    await field(page, 'Name').fill('Guessing');
    await field(page, 'Unit').selectOption('Hours');
    await button(page, 'Save').click();
    await button(card(page, 'Guessing'), 'Disable').click();
    await shows(page, '.item h2', ['Guessing Disabled']);
    expect(await rulesOf(tenant)).toMatchObject([
      { enabled: false, windowSeconds: 18_000, destinations: [{ name: 'Pager' }] },
    ]);
    await button(page, 'Delete').click();
    await button(page, 'Delete rule').click();
    await page.getByText('This account has no rules yet.').waitFor();
    await link(page, 'Activity').click();
    await page.getByText('Nothing is firing.').waitFor();
    await page.getByRole('list', { name: 'History' }).getByText('Failed sign-ins').waitFor();
  });

  test('alerts appear and resolve by themselves, a capped rule says so, and the history has pages', async () => {
    const tenant = await server.admin.account();
    const id = await addRule(tenant, {
      name: '<i>Any</i>',
      filter: { actions: ['touch'] },
      groupBy: ['RESOURCE_ID'],
      threshold: 0,
      windowSeconds: 3600,
    });
    const page = await signIn(tenant, '/alerts', { colorScheme: 'dark' });
    await page.getByText('Nothing is firing.').waitFor();
    await tenant.record(Array.from({ length: 101 }, (_, index) => ({ action: 'touch', resourceId: `r${index}` })));
    await shows(page, '[aria-label=Firing] .strong', Array(25).fill('<i>Any</i>'));
    await checkWithAxe(page);
    await link(page, 'Rules').click();
    await card(page, '<i>Any</i>').locator('.notice').getByText('100').waitFor();
    await link(page, 'Activity').click();
    await shows(page, '[aria-label=Firing] .badge', Array(25).fill('Firing'));

    await tenant.query('mutation ($id: ID!) { deleteAlertRule(id: $id) { deletedId } }', { id });
    await page.getByText('Nothing is firing.').waitFor();
    const { alerts } = await tenant.query('{ alerts(first: 50) { nodes { labels } } }');
    const labels = alerts.nodes.map((it) => it.labels[0]);
    await shows(page, '[aria-label=History] .mono', labels.slice(0, 25));
    await button(page, 'Older').click();
    await shows(page, '[aria-label=History] .mono', labels.slice(25));
    await button(page, 'Newer').click();
    await shows(page, '[aria-label=History] .mono', labels.slice(0, 25));
  });

  test('"Alert on this" makes a rule of the filter, without its times', async () => {
    const tenant = await server.admin.account();
    await tenant.record([...failedSignIns(2, '192.0.2.1'), { action: 'user.login' }]);
    const page = await signIn(tenant, '/?kind=AUDIT&range=1h&action=user.*&outcome=DENIED&q=login');
    await button(page, 'Alert on this').click();
    await shows(page, '.preview :is(h3, p, li > span)', [
      'At least one log in 5 minutes',
      'It would have fired once:',
      '2 logs',
    ]);
    await field(page, 'Name').fill('Denials');
    await field(page, 'Counted in').selectOption('DAY');
    await field(page, 'Group by').selectOption('IP_ADDRESS');
    await button(page, 'Add rule').click();
    await shows(page, '.sentence', ['At least one log in a calendar day (UTC), for each IP address']);
    const [rule] = await rulesOf(tenant);
    expect(rule.filter).toEqual({ kinds: ['AUDIT'], actions: ['user.*'], outcomes: ['DENIED'], search: 'login' });
  });

  test('a role that may not manage destinations or read applications is denied nothing', async () => {
    const tenant = await server.admin.account();
    const limited = await keyWith(tenant, ['internal_audit:read', 'log_alerts:manage']);
    const page = await signIn(limited, '/alerts/rules');
    await shows(page, '[aria-label=Pages] a', ['Internal audit', 'Alerts']);
    await page.getByRole('button', { name: 'A new admin key' }).click();
    expect(await page.getByRole('button', { name: 'AI budget', includeHidden: true }).count()).toBe(0);
    await button(page, 'Add rule').click();
    await button(page, 'Disable').click();
    await shows(page, '.item .badge', ['Disabled']);
    expect(await tenant.count({ actions: ['security.access_denied'] })).toBe(0);
  });
});
