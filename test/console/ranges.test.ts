import { beforeAll, expect, test } from '@jest/globals';
import { periodBefore, readRange } from '../../src/console/view/ranges.js';
import { testServer } from '../support/server.js';
import { chooseRange, signInAt } from './usage.js';
import { button, checkWithAxe, describeInBrowser, listsActions, shows } from './visit.js';

const NOW = '2025-03-10T16:00:00Z';

// New York's clocks went forward on 9 March 2025. Santiago's skipped the midnight of 7 September 2025.
test.each([
  ['range=today', 'America/New_York', '2025-03-09T05:00', '2025-03-10T04:00'],
  ['range=yesterday', 'America/New_York', '2025-03-08T05:00', '2025-03-09T05:00'],
  ['range=this-month', 'Asia/Kolkata', '2025-01-31T18:30', '2025-02-28T18:30'],
  ['range=last-month', 'UTC', '2025-01-01T00:00', '2025-02-01T00:00'],
  ['range=36h', 'UTC', '2025-03-07T16:00', '2025-03-09T04:00'],
  ['from=2025-01-01&to=2025-03-31', 'UTC', '2024-10-01T00:00', '2025-01-01T00:00'],
  ['from=2025-09-07&to=2025-09-07', 'America/Santiago', '2025-09-06T04:00', '2025-09-07T04:00'],
  ['from=2025-03-01T08:00:00Z&to=2025-03-01T10:00:00Z', 'UTC', '2025-03-01T06:00', '2025-03-01T08:00'],
  ['from=2025-03-10T09:00', 'America/New_York', '2025-03-10T10:00', '2025-03-10T13:00'],
])('the period before %s in %s runs from %s until %s', (query, zone, start, end) => {
  const now = Date.parse(NOW);
  const { from, to } = periodBefore(readRange(new URLSearchParams(query), '24h', now, zone), now, zone);
  expect([Date.parse(from), Date.parse(to) + 1]).toEqual([Date.parse(`${start}Z`), Date.parse(`${end}Z`)]);
});

test.each(['range=all', 'to=2025-01-01', 'range=99999999999d', 'from=2030-01-01'])(
  '%s has no period before',
  (query) => {
    const range = readRange(new URLSearchParams(query), '24h', Date.parse(NOW), 'UTC');
    expect([range.rangeProblem, periodBefore(range, Date.parse(NOW), 'UTC')]).toEqual([undefined, undefined]);
  },
);

describeInBrowser('time ranges', () => {
  let tenant;
  beforeAll(async () => {
    tenant = await (await testServer()).admin.account();
    const logs = {
      today: '2025-03-10T04:00:00Z',
      'yesterday.last': '2025-03-10T03:59:59.999999Z',
      'yesterday.first': '2025-03-09T05:00:00Z',
      'day.before': '2025-03-09T04:59:59Z',
      february: '2025-03-01T04:59:59Z',
      january: '2025-01-05T12:00:00Z',
      'last.year': '2024-06-01T12:00:00Z',
    };
    await tenant.record(Object.entries(logs).map(([action, occurredAt]) => ({ action, occurredAt })));
  });
  const YESTERDAY = ['yesterday.last', 'yesterday.first'];

  test('days and months are those of the chosen zone', async () => {
    const page = await signInAt(tenant, NOW, '/?range=today');
    await listsActions(page, ['today']);
    await chooseRange(page, 'Today', 'Yesterday');
    await listsActions(page, YESTERDAY);
    await chooseRange(page, 'Yesterday', 'This month');
    await listsActions(page, ['today', ...YESTERDAY, 'day.before']);
    await chooseRange(page, 'This month', 'Last month');
    await listsActions(page, ['february']);
  });

  test('a date is that whole day, in its label and in its chart', async () => {
    const page = await signInAt(tenant, NOW, '/?from=2025-03-09&to=2025-03-09');
    await listsActions(page, YESTERDAY);
    await button(page, 'Mar 9').waitFor();
    const bars = page.locator('.histogram .recharts-bar-rectangle path');
    await bars.first().waitFor();
    expect(await bars.count()).toBe(2);
  });

  test('any length works as a range, and one that cannot be read is reported', async () => {
    const page = await signInAt(tenant, NOW, '/?range=90d');
    await listsActions(page, ['today', ...YESTERDAY, 'day.before', 'february', 'january']);
    await button(page, 'Last 90 days').waitFor();
    for (const [query, problem] of [
      ['range=soon', 'The range “soon” cannot be read. Write it like 90d, 12h, today or last-month.'],
      ['to=2025-02-30', 'The “to” date “2025-02-30” cannot be read. Write it like 2026-04-30 or 2026-04-30T08:00:00Z.'],
      ['from=2025-03-09&to=2025-03-08', 'The range ends before it starts.'],
    ]) {
      await page.goto(`${tenant.url}/?${query}`);
      await shows(page, '[role=alert]', [`${problem} This page shows “Last 24 hours” instead.`]);
      await listsActions(page, ['today', 'yesterday.last']);
    }
    await page.locator('.histogram[aria-busy=false]').waitFor();
    await checkWithAxe(page);
  });
});
