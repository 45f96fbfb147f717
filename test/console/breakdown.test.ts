import { beforeAll, expect, test } from '@jest/globals';
import { parse } from 'csv-parse/sync';
import { testServer } from '../support/server.js';
import { chooseRange, column, downloadedLines, NAMES, signInAt } from './usage.js';
import { button, checkWithAxe, counts, describeInBrowser, link, shows } from './visit.js';

const NOW = '2025-03-20T16:00:00Z';
const [MARCH, FEBRUARY] = ['2025-03-10T15:00:00Z', '2025-02-10T15:00:00Z'];
const times = (count, make) => Array.from({ length: count }, (_, index) => make(index));

const listsCalls = (page, actions) => shows(page, 'table.logs td.spare .strong', actions);

const call = (occurredAt, actor, cost, metadata?, action = 'chat') => ({
  kind: 'AI',
  action,
  occurredAt,
  actor,
  metadata,
  ai: { model: 'unlisted', cost },
});

/** The first `failures` of the requests fail, and `users` actors take turns. */
const requests = (occurredAt, route, { count, durationMs, failures = 0, users = 1 }) =>
  times(count, (index) => ({
    kind: 'REQUEST',
    action: 'http.request',
    occurredAt,
    durationMs,
    actor: { externalId: `user-${index % users}` },
    http: { route, method: 'GET', statusCode: index < failures ? 500 : 200 },
  }));

describeInBrowser('breakdowns', () => {
  let server, partner, shop;
  beforeAll(async () => {
    server = await testServer();
    partner = await server.admin.account('Reseller', 'PARTNER');
    const [acme, globex] = [await partner.account('Acme'), await partner.account('Globex')];
    const ada = { externalId: 'u1', name: 'Ada' };
    await acme.record([
      call(MARCH, ada, '500', { feature: 'agent', seats: 7, ticket: '12' }, 'ada.march'),
      // In UTC this is already March.
      call('2025-03-01T04:59:59.999999Z', ada, '120', { feature: 'agent' }),
      call('2025-02-01T04:59:59Z', ada, '9000', { feature: 'agent' }),
      call(FEBRUARY, { externalId: 'u2', name: '=Gone' }, '40', { feature: 'search' }, 'gone.february'),
      call(MARCH, { externalId: 'unpriced' }, undefined),
    ]);
    await globex.record([
      call('2025-03-01T05:00:00Z', { externalId: 'u1', name: 'Grace' }, '7', { feature: 'search' }),
      ...times(16, (index) => call(MARCH, { externalId: `busy-${index % 8}` }, '0.025', { feature: 'search' })),
    ]);

    shop = await server.admin.account('Shop');
    await shop.record([
      ...requests(FEBRUARY, '/orders/:id', { count: 10, durationMs: 100 }),
      ...requests(MARCH, '/orders/{order}', { count: 10, durationMs: 400, users: 5 }),
      ...requests(FEBRUARY, '/pay', { count: 10, durationMs: 700, failures: 1 }),
      ...requests(MARCH, '/pay', { count: 4, durationMs: 500, failures: 2, users: 2 }),
      ...requests(FEBRUARY, '/home', { count: 20, durationMs: 20, failures: 4 }),
      ...requests(MARCH, '/home', { count: 30, durationMs: 20, failures: 3, users: 7 }),
      ...requests(FEBRUARY, '/retired', { count: 2, durationMs: 10 }),
    ]);
  });
  const BUSY = times(8, (index) => `busy-${index} Globex`);

  test('shows what AI cost this month against last, by user, by customer and by a tag', async () => {
    const page = await signInAt(partner, NOW, '/usage');
    await chooseRange(page, 'Last 30 days', 'This month');
    await shows(page, '[aria-label="Top actors"] .ranked', ['Ada Acme', 'Grace Globex', ...BUSY.slice(0, 6)]);
    await checkWithAxe(page);

    await link(page, 'AI breakdown').click();
    await shows(page, '.periods b', ['Mar 1 – Mar 31', 'Feb 1 – Feb 28']);
    await shows(page, NAMES, ['Ada Acme', 'Grace Globex', ...BUSY, '=Gone Acme', 'unpriced Acme']);
    const busy = (text) => times(8, () => text);
    await shows(page, column('cost'), ['$507.40', '$500.00', '$7.00', ...busy('$0.050'), '$0.00', 'Unknown']);
    await shows(page, column('costChange'), ['+$347.40', '+$380.00', '+$7.00', ...busy('+$0.050'), '−$40.00', '–']);
    await shows(page, '.total [data-column=actorCount]', ['11']);
    await checkWithAxe(page);
    const { logs } = await partner.query('{ logs(filter: {actions: ["ada.march"]}) { nodes { actor { id } } } }');
    const [{ actor }] = logs.nodes;
    expect(await link(page, 'Ada').getAttribute('href')).toBe(`/actors/${actor.id}?range=this-month`);

    const rows = parse((await downloadedLines(page)).join('\n'), { columns: true });
    expect(rows).toHaveLength(12);
    expect(rows[0]).toMatchObject({
      ...{ Actor: 'Ada', externalId: 'u1', account: 'Acme', actorId: actor.id },
      ...{ cost: '500', costBefore: '120', costChange: '380', from: '2025-03-01T05:00:00.000Z' },
    });
    expect(rows[10]).toMatchObject({ Actor: "'=Gone", cost: '0', costChange: '-40' });
    expect(rows[11]).toMatchObject({ cost: '', unpricedCount: '1' });

    await page.getByLabel('Group by').selectOption('Account (customer)');
    await shows(page, NAMES, ['Acme', 'Globex']);
    await shows(page, column('costChange'), ['+$347.40', '+$340.00', '+$7.40']);
    await shows(page, column('actorCount'), ['11', '2', '9']);

    await page.getByLabel('Group by').selectOption('Metadata key');
    await link(page, 'feature').click();
    await shows(page, NAMES, ['agent', 'search', 'Not given']);
    await link(page, 'Change in cost').click();
    await link(page, 'Change in cost').click();
    await page.reload();
    await shows(page, NAMES, ['search', 'agent', 'Not given']);
    await shows(page, column('costChange'), ['+$347.40', '−$32.60', '+$380.00', '–']);
    await button(page, 'Download CSV').and(page.locator(':enabled')).waitFor();
    await checkWithAxe(page);
  });

  test('shows which routes got slower or fail most, and how many users there were', async () => {
    const page = await signInAt(shop, NOW, '/usage?range=this-month');
    await link(page, 'Request breakdown').click();
    await shows(page, NAMES, ['/home', '/orders/{order}', '/pay', '/retired']);
    await shows(page, column('count'), ['44', '30', '10', '4', '0']);
    await shows(page, column('actorCount'), ['7', '7', '5', '2', '0']);

    await link(page, 'Change in p95').click();
    await shows(page, NAMES, ['/orders/{order}', '/home', '/pay', '/retired']);
    await shows(page, '.groups [data-column=durationP95MsChange] > span', ['+300 ms', 'No change', '−200 ms', '–']);
    await link(page, 'Change in failure rate').click();
    await shows(page, NAMES, ['/pay', '/orders/{order}', '/home', '/retired']);
    await shows(page, column('failureRate'), ['11%', '50%', '0%', '10%', '–']);
    await shows(page, column('failureRateChange'), ['−0.54 pts', '+40 pts', 'No change', '−10 pts', '–']);
    await checkWithAxe(page);

    await link(page, 'Logs of /pay').click();
    await counts(page, '4 logs');
    await page.goBack();
    await link(page, 'Earlier logs of /retired').click();
    await counts(page, '2 logs');
  });

  test('a row leads to the logs of its actor or its metadata value', async () => {
    const page = await signInAt(partner, NOW, '/usage?breakdown=AI&range=this-month');
    await link(page, 'Earlier logs of =Gone').click();
    await listsCalls(page, ['gone.february']);
    await page.goBack();
    await link(page, 'Logs of Ada').click();
    await listsCalls(page, ['ada.march']);
    // The first is a number and the second a string, which look the same in statistics.
    for (const [key, value] of [
      ['seats', 7],
      ['ticket', '12'],
    ]) {
      await page.goto(`${server.url}/usage?breakdown=AI&range=this-month&by=METADATA&key=${key}`);
      await link(page, `Logs of ${value}`).click();
      expect(JSON.parse(new URL(page.url()).searchParams.get('metadata'))).toEqual({ [key]: value });
      await listsCalls(page, ['ada.march']);
    }
  });

  test('a month starts at its first midnight in the chosen zone', async () => {
    const page = await signInAt(partner, '2025-04-01T03:59:00Z', '/usage?breakdown=AI&by=ACCOUNT&range=this-month');
    await shows(page, column('cost'), ['$507.40', '$500.00', '$7.40']);
    await button(page, 'New York').click();
    await shows(page, '.periods b', ['Apr 1 – Apr 30', 'Mar 1 – Mar 31']);
    await shows(page, column('costChange'), ['−$627.40', '−$620.00', '−$7.40']);
  });

  test('says so when there are more groups than statistics return', async () => {
    const tenant = await server.admin.account();
    const logs = times(10_001, (index) => call(MARCH, undefined, String(index + 1), { job: `job-${index}` }));
    logs.push(call(FEBRUARY, undefined, '5', { job: 'job-0' }));
    while (logs.length > 0) await tenant.record(logs.splice(0, 1000));
    const page = await signInAt(tenant, NOW, '/usage?breakdown=AI&range=this-month&by=METADATA&key=job');
    await page.getByText('There are more than 10,000 groups.').waitFor();
    await shows(page, '.total [data-column=count]', ['10,001']);
    await link(page, 'Show all 10,001 rows').waitFor();
    // The cheapest job was cut from this month, so its cost is unknown rather than zero.
    const rows = parse((await downloadedLines(page)).join('\n'), { columns: true });
    expect(rows).toHaveLength(10_001);
    expect(rows.at(-1)).toMatchObject({ job: 'job-0', cost: '', costBefore: '5', costChange: '' });
  });

  test('shows every row on request, and fits a phone in the dark theme', async () => {
    const tenant = await server.admin.account();
    await tenant.record(times(101, (index) => call(MARCH, { externalId: `<b>${index}</b>` }, String(index + 1))));
    const phone = { viewport: { width: 390, height: 800 }, colorScheme: 'dark' };
    const page = await signInAt(tenant, NOW, '/usage?breakdown=AI&range=all&by=NOPE', phone);
    await page.getByText('Logs cannot be grouped by “NOPE”. They are grouped by actor instead.').waitFor();
    await shows(page, '.periods', ['All time. There is no period before it to compare with.']);
    await shows(
      page,
      NAMES,
      times(100, (index) => `<b>${100 - index}</b>`),
    );
    await link(page, 'Show all 101 rows').click();
    await shows(
      page,
      NAMES,
      times(101, (index) => `<b>${100 - index}</b>`),
    );
    await shows(page, '.total [data-column=actorCount]', ['101']);
    expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(390);
    await checkWithAxe(page);
  });
});
