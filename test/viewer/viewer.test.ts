import { readFileSync } from 'node:fs';
import { beforeAll, expect, test } from '@jest/globals';
import { CreateRoleDocument, CreateSessionDocument } from '../../src/cli/generated/operations.js';
import { button, describeInBrowser } from '../console/visit.js';
import { testServer } from '../support/server.js';
import { expectAccessible, hostApplication, isLive, lists } from './support.js';

let server;
let host;
beforeAll(async () => {
  host = await hostApplication();
  server = await testServer({ AUDITGRAPH_CORS_ORIGINS: host.url });
});

const ago = (days) => new Date(Date.now() - days * 86_400_000).toISOString();
const by = (name, action, more = {}) => ({ actor: { externalId: name.toLowerCase(), name }, action, ...more });
const setting = (properties) =>
  `Object.assign(document.querySelector('auditgraph-viewer'), ${JSON.stringify(properties)})`;

async function tenantWith(logs) {
  const api = await server.admin.account();
  for (const log of logs) expect((await api.record([log])).storedCount).toBe(1);
  return api;
}

describeInBrowser('the viewer', () => {
  test('reads as sentences where it has labels, and never says that a refused action was done', async () => {
    const invite = { resourceId: 'new@example.com', metadata: { role: 'editor' } };
    const api = await tenantWith([
      by('Owner', 'member.invite', invite),
      by('Owner', 'member.invite', { ...invite, outcome: 'DENIED' }),
      by('Owner', 'member.invite', { resourceId: 'no-role@example.com' }),
      { action: 'invoice.send', systemEvent: true },
      { action: 'api_key.rotate' },
      { action: 'constructor' },
    ]);
    const line = '{actor} invited {resource} as {metadata.role}';
    const labels = { 'member.invite': { name: 'Invite', line }, 'invoice.send': 'Send invoice' };
    const page = await host.open(api, { script: setting({ labels }) });
    await lists(page, [
      'Unknown user · Constructor',
      'Unknown user · API key rotate',
      'System · Send invoice',
      'Owner · Invite · no-role@example.com',
      'Owner · Invite · new@example.com',
      'Owner invited new@example.com as editor',
    ]);
    expect(await page.locator('.badge').allTextContents()).toEqual(['Denied']);
    // A role without these permissions is offered neither export nor changes, and so causes no refusal.
    await page.locator('.summary').first().click();
    await page.getByText('Verified in your browser').waitFor();
    expect([
      await page.getByText('Export').count(),
      await api.count({ kinds: ['INTERNAL_AUDIT'], outcomes: ['DENIED'] }),
    ]).toEqual([0, 0]);
  });

  test('is searched and filtered by keyboard alone, and exports what matches', async () => {
    const api = await tenantWith([
      by('Owner', 'plan.change', { occurredAt: '2025-03-09T23:30:00-04:00' }),
      by('Member', 'plan.change', { occurredAt: '2025-03-10T00:00:00-04:00' }),
      by('Member', 'file.delete', { occurredAt: ago(3), outcome: 'DENIED' }),
      by('Owner', 'file.delete', { resourceId: 'budget' }),
    ]);
    const [budget, denied] = ['Owner · Remove file · budget', 'Member · Remove file'];
    const script = setting({ labels: { 'file.delete': 'Remove file' } });
    const page = await host.open(api, { session: { role: 'operator' }, script, timezoneId: 'America/New_York' });
    const press = async (...keys) => {
      for (const key of keys) await page.keyboard.press(key);
    };
    await isLive(page);

    await press('Tab', ...'budg');
    await lists(page, [budget]);
    await press('Escape', 'Tab', 'ArrowDown', 'ArrowDown');
    await lists(page, [budget, denied]);
    await press('Tab', ...'mem');
    await page.getByRole('option', { name: 'Member' }).waitFor();
    await expectAccessible(page);
    await press('Enter');
    await lists(page, [denied]);
    await press('Tab', 'Tab', 'ArrowDown');
    await lists(page, []);
    await press('Tab', 'Enter', 'Tab', 'Tab', 'Tab', ...'remo');
    await page.getByRole('option', { name: 'Remove file' }).waitFor();
    await press('Enter');
    await lists(page, [budget, denied]);

    const saved = page.waitForEvent('download');
    await button(page, 'Export as CSV').press('Enter');
    expect(readFileSync(await (await saved).path(), 'utf8').match(/file\.delete|plan\.change/g)).toEqual([
      'file.delete',
      'file.delete',
    ]);

    // A chosen day is the reader's own, here one that is an hour short.
    await button(page, 'Clear filters').press('Enter');
    await page.getByLabel('Time').selectOption('Choose dates');
    for (const name of ['From', 'To']) await page.getByLabel(name, { exact: true }).fill('2025-03-09');
    await lists(page, ['Owner · Plan change']);
  });

  test('shows changes and a checked proof on a phone, in the dark, and keeps log text as text', async () => {
    const markup = '<img src=x onerror=alert(1)>';
    const changes = [
      { field: markup, oldValue: 'x'.repeat(300), newValue: { a: markup } },
      { field: 'seats', oldValue: '1', newValue: 1 },
      { field: 'note', newValue: '' },
    ];
    const api = await tenantWith([
      by(markup, 'a', {
        resourceId: `gpj.\u202eexe${'y'.repeat(200)}`,
        changes,
        metadata: { [markup]: markup },
        data: 'secret',
      }),
    ]);
    await api.query(CreateRoleDocument, { input: { name: 'page', permissions: ['logs:read', 'log_changes:read'] } });
    const script = "document.documentElement.style.colorScheme = 'dark'";
    const page = await host.open(api, { session: { role: 'page' }, script, viewport: { width: 360, height: 700 } });
    await lists(page, [`${markup} · A · gpj.\\u202eexe${'y'.repeat(200)}`]);
    await page.locator('.summary').press('Enter');
    await page.getByText('Verified in your browser').click();
    await page.getByRole('table').waitFor();
    expect(await page.locator('tbody :is(th, td)').allTextContents()).toEqual([
      ...[markup, 'x'.repeat(300), JSON.stringify({ a: markup }, null, 2)],
      ...['seats', '"1"', '1', 'note', 'None', '""'],
    ]);
    expect(await page.locator('img').count()).toBe(0);
    expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(360);
    expect(await page.locator('.viewer').evaluate((it) => getComputedStyle(it).backgroundColor)).toBe(
      'rgb(22, 25, 29)',
    );
    await expectAccessible(page);
  });

  test('notices a log that was altered on its way, and a key other than the pinned one', async () => {
    const api = await tenantWith([by('Owner', 'true.action')]);
    const { viewer } = await api.query('{ viewer { account { checkpoint { verifierKey } } } }');
    const page = await host.open(api, { script: setting(viewer.account.checkpoint) });
    async function failedChecks(title) {
      await page.locator('.summary').click();
      await page.getByText(title).waitFor();
      return page.locator('.proof small').allTextContents();
    }
    expect(await failedChecks('Verified in your browser')).toEqual([]);

    const other = viewer.account.checkpoint.verifierKey.replace(/\+\w{8}\+/, '+00000000+');
    await page.route('**/graphql', async (route) => {
      const response = await route.fetch();
      const body = await response.text();
      await route.fulfill({
        response,
        body: body.includes('"nodes"') ? body.replace('true.action', 'false.action') : body,
      });
    });
    await page.evaluate(`${setting({ verifierKey: other })}.reload()`);
    await lists(page, ['Owner · False action']);
    expect(await failedChecks('does not match its proof')).toEqual([
      'These fields differ: action.',
      'The checkpoint has no signature by this key.',
    ]);
  });

  test('adds new logs live, holds them while someone reads, and pages back without a repeat', async () => {
    const api = await server.admin.account();
    const numbered = (from, count) => Array.from({ length: count }, (_, n) => from + n);
    await api.record(numbered(1, 40).map((n) => by('U', 'old', { resourceId: `${n}`, occurredAt: ago(n) })));
    const old = (count) => numbered(1, count).map((n) => `U · Old · ${n}`);
    const page = await host.open(api, {});
    await lists(page, old(30));
    await api.record([by('U', 'backdated', { occurredAt: ago(99) }), by('U', 'first')]);
    await lists(page, ['U · First', ...old(30)]);

    await page.locator('.summary').first().click();
    await api.record([by('U', 'second')]);
    await button(page, 'Show new events (1)').waitFor();
    await lists(page, ['U · First', ...old(30)]);
    await page.getByText('Verified in your browser').waitFor();
    await button(page, 'Show new events (1)').click();
    await button(page, 'Show older events').click();
    await lists(page, ['U · Second', 'U · First', ...old(40), 'U · Backdated']);

    // A flood is not kept in the page: the list starts again from the newest.
    await api.record(numbered(0, 300).map(() => by('U', 'flood')));
    await page.getByRole('button', { name: /Show new events \(\d+\+\)/ }).click();
    await lists(
      page,
      numbered(0, 30).map(() => 'U · Flood'),
    );
  });

  test('takes its colours, language and texts from the page', async () => {
    const api = await tenantWith([by('Owner', 'a')]);
    const script = `document.documentElement.lang = 'de';
      document.body.style.setProperty('--auditgraph-background', 'rgb(255, 250, 240)');
      ${setting({ texts: { search: 'Durchsuchen', live: null } })}`;
    const page = await host.open(api, { script });
    await isLive(page);
    await page.getByLabel('Durchsuchen').waitFor();
    expect(await page.locator('.date').textContent()).toBe('Heute');
    expect(await page.locator('.viewer').evaluate((it) => getComputedStyle(it).backgroundColor)).toBe(
      'rgb(255, 250, 240)',
    );
  });

  test.each([401, 302])('follows each renewed token, and shows nothing once its route answers %d', async (status) => {
    const tenants = [await tenantWith([by('First', 'a')]), await tenantWith([by('Second', 'a'), by('Third', 'a')])];
    let current = { api: tenants[0], filter: undefined };
    async function session(response) {
      if (!current) return response.writeHead(status, { location: '/sign-in' }).end();
      const input = { ttlSeconds: 3, filter: current.filter };
      response.end(JSON.stringify((await current.api.query(CreateSessionDocument, { input })).createSession));
    }
    const page = await host.open(tenants[0], { session });
    await lists(page, ['First · A']);
    current = { api: tenants[1], filter: undefined };
    await lists(page, ['Third · A', 'Second · A']);
    current = { api: tenants[1], filter: { actorExternalIds: ['second'] } };
    await lists(page, ['Second · A']);
    current = undefined;
    await page.getByText('Your access to the audit log has ended.').waitFor();
    expect(await page.locator('.line').count()).toBe(0);
  });
});
