import { readFileSync } from 'node:fs';
import { beforeAll, expect, test } from '@jest/globals';
import { parse } from 'csv-parse/sync';
import { RevokeApiKeyDocument } from '../../src/cli/generated/operations.js';
import { ADMIN_KEY } from '../support/api.js';
import { faultyProxy } from '../support/proxy.js';
import { testServer } from '../support/server.js';
import { button, counts, describeInBrowser, link, listsActions, shows, signIn, visit } from './visit.js';

const ago = (minutes) => new Date(Date.now() - minutes * 60_000).toISOString();
const clerk = { externalId: 'u1', name: 'Clerk', handle: 'clerk@example.com' };

describeInBrowser('the log pages', () => {
  let server;
  let shop;
  beforeAll(async () => {
    server = await testServer();
    shop = await server.admin.account('Shop');
    await shop.record([
      { action: 'old.entry', occurredAt: ago(3 * 24 * 60) },
      { action: 'user.login', occurredAt: ago(240), actor: clerk, resourceType: 'user', ipAddress: '192.0.2.7' },
      { action: 'user.delete', occurredAt: ago(180), resourceType: 'user', authorization: { decision: 'FORBID' } },
      { action: 'api.call', occurredAt: ago(120), kind: 'REQUEST', http: { path: '/a', statusCode: 503 } },
      { action: 'chat', occurredAt: ago(60), kind: 'AI', ai: { model: 'm1', cost: '0.25', dlp: { action: 'WARNED' } } },
    ]);
  });
  const TODAY = ['chat', 'api.call', 'user.delete', 'user.login'];

  test('a wrong key is rejected with the reason, and signing out forgets the right one', async () => {
    const page = await visit(server.url);
    await page.getByLabel('API key').fill('wrong');
    await button(page, 'Sign in').click();
    await shows(page, '[role=alert]', ['The API key is not valid.']);
    await page.getByLabel('API key').fill(ADMIN_KEY);
    await button(page, 'Sign in').click();
    await listsActions(page, TODAY);
    await button(page, 'Sign out').click();
    await page.reload();
    await button(page, 'Sign in').waitFor();
    expect(await page.evaluate(() => JSON.stringify([sessionStorage, localStorage]))).not.toContain(ADMIN_KEY);
  });

  test('each filter narrows the table, and the view is in the URL', async () => {
    const page = await signIn(shop);
    await counts(page, '4 logs');
    const cases = [
      ['Actor', { pick: 'Clerk' }, ['user.login']],
      ['Action', { type: 'user.*' }, ['user.delete', 'user.login']],
      ['Resource type', { pick: 'user' }, ['user.delete', 'user.login']],
      ['Outcome', { pick: 'Failure' }, ['api.call']],
      ['Decision', { pick: 'Forbid' }, ['user.delete']],
      ['Status', { type: '5xx' }, ['api.call']],
      ['Model', { pick: 'm1' }, ['chat']],
      ['DLP result', { pick: 'Warned' }, ['chat']],
      ['IP address', { type: '192.0.2.0/24' }, ['user.login']],
    ];
    for (const [facet, { pick, type }, actions] of cases) {
      await button(page, facet).click();
      if (pick) await page.getByRole('checkbox', { name: pick }).click();
      else {
        await page.getByLabel(`${facet} to filter by`).fill(type);
        await page.keyboard.press('Enter');
      }
      await listsActions(page, actions);
      await button(page, `Remove the ${facet} filter`).click();
      await listsActions(page, TODAY);
    }

    await page.keyboard.press('/');
    await page.keyboard.type('old\n');
    await page.getByText('No logs match these filters').waitFor();
    await link(page, 'Search all time').click();
    await page.reload();
    await listsActions(page, ['old.entry']);
    expect(new URL(page.url()).search).toBe('?q=old&range=all');
  });

  test('a drag over the histogram sets the range, and a kind has its own columns', async () => {
    const page = await signIn(shop, '/?range=7d', { timezoneId: 'Asia/Kolkata' });
    await counts(page, '5 logs');
    const { x, y, width } = await page.getByRole('application', { name: 'Logs over time' }).boundingBox();
    await page.mouse.move(x + width * 0.4, y + 50, { steps: 3 });
    await page.locator('.tooltip').waitFor();
    await page.mouse.down();
    await page.mouse.move(x + width * 0.8, y + 50, { steps: 3 });
    await page.waitForFunction(
      (least) => document.querySelector('.recharts-reference-area')?.getBoundingClientRect().width > least,
      width * 0.35,
    );
    await page.mouse.up();
    await listsActions(page, ['old.entry']);
    expect(new URL(page.url()).searchParams.get('from')).toMatch(/:30:00\.000Z$/);

    await page.goBack();
    await link(page, 'AI').click();
    await shows(page, 'table.logs th', [
      'Time',
      'Actor',
      'Action',
      'Model',
      'Input',
      'Output',
      'Cost',
      'Duration',
      'DLP',
      'Outcome',
    ]);
    await shows(page, 'table.logs td:nth-child(7)', ['$0.25']);
  });

  test('sorting and paging visit each log', async () => {
    const tenant = await server.admin.account();
    const actions = Array.from({ length: 70 }, (_, index) => `step.${100 + index}`);
    await tenant.record(actions.map((action, index) => ({ action, occurredAt: ago(1 + index) })).reverse());
    const page = await signIn(tenant);
    await link(page, 'Time').click();
    await listsActions(page, actions.toReversed().slice(0, 50));
    await link(page, 'Action').click();
    await listsActions(page, actions.slice(0, 50));
    await button(page, 'Next').click();
    await listsActions(page, actions.slice(50));
    expect(await button(page, 'Next').isDisabled()).toBe(true);
    await button(page, 'Previous').click();
    await listsActions(page, actions.slice(0, 50));
  });

  test('an empty account shows how to send a log, which then arrives live; pausing holds back later logs', async () => {
    const tenant = await server.admin.account();
    const page = await signIn(tenant);
    const [, url, type, body] = /curl (\S+)[^]*Content-Type: (\S+)'[^]*-d '(.*)'/.exec(
      await page.locator('pre').first().textContent(),
    );
    await tenant.fetch(new URL(url).pathname, { method: 'POST', headers: { 'content-type': type }, body });
    await listsActions(page, ['user.login']);
    await counts(page, '1 log');

    await button(page, 'Live').click();
    await tenant.record([{ action: 'new' }, { action: 'late', occurredAt: ago(30) }]);
    await button(page, 'Paused 2 new').waitFor();
    await listsActions(page, ['user.login']);
    await page.keyboard.press('p');
    await listsActions(page, ['new', 'user.login', 'late']);
    await counts(page, '3 logs');
  });

  test('a flood of logs makes the page reload its rows and stay live', async () => {
    const tenant = await server.admin.account();
    const page = await signIn(tenant);
    await page.getByText('Send your first log').waitFor();
    await tenant.record(Array.from({ length: 400 }, () => ({ action: 'flood', occurredAt: ago(1) })));
    await counts(page, '400 logs');
    await tenant.record([{ action: 'after' }]);
    await listsActions(page, ['after', ...Array(50).fill('flood')]);
  });

  test('what is recorded while the server restarts arrives once', async () => {
    const leaving = await testServer(server.environment);
    const tenant = await server.admin.account();
    const page = await signIn(tenant.at(leaving.url));
    await button(page, 'Live').waitFor();
    await tenant.record([{ action: 'before' }]);
    await listsActions(page, ['before']);
    await leaving.stop();
    await button(page, 'Connecting').waitFor();
    await tenant.record([{ action: 'meanwhile' }]);
    await testServer({ ...server.environment, PORT: new URL(leaving.url).port });
    await listsActions(page, ['meanwhile', 'before']);
    await counts(page, '2 logs');
  });

  test('a connection that falls silent is replaced, and nothing is missed', async () => {
    const proxy = await faultyProxy(server.url);
    const tenant = await server.admin.account();
    await tenant.record([{ action: 'before' }]);
    const page = await signIn(tenant.at(proxy.url));
    await page.clock.install();
    await page.reload();
    await button(page, 'Live').waitFor();
    proxy.silence();
    await tenant.record([{ action: 'meanwhile' }]);
    await page.clock.runFor(20_000);
    await listsActions(page, ['meanwhile', 'before']);
  });

  test('watching the access log causes no reads of its own', async () => {
    const tenant = await server.admin.account();
    const page = await signIn(tenant, '/internal-audit?kind=LOG_ACCESS');
    await button(page, 'Live').waitFor();
    const rows = page.locator('table.logs tbody tr');
    await rows.nth(2).waitFor();
    const requests = [];
    page.on('request', (request) => requests.push(request.postData()));
    const other = await tenant.withRole('viewer');
    for (let reads = 0; reads < 3; reads++) {
      await other.count();
      await rows.filter({ hasText: 'viewer' }).nth(reads).waitFor();
    }
    expect(requests).toEqual([]);
  });

  test('the export has the logs of the current filter', async () => {
    const page = await signIn(shop, '/?resourceType=user');
    await button(page, 'Export').click();
    await page.getByLabel('Reference').fill('INC-7');
    const [download] = await Promise.all([page.waitForEvent('download'), button(page, 'Download').click()]);
    expect(download.suggestedFilename()).toMatch(/\.csv$/);
    const rows = parse(readFileSync(await download.path()), { columns: true, bom: true });
    expect(rows.map((row) => row.action).sort()).toEqual(['user.delete', 'user.login']);
    expect(JSON.stringify(await shop.logs({ kinds: ['INTERNAL_AUDIT'] }))).toContain('INC-7');
  });

  test('the export can be in OCSF', async () => {
    const page = await signIn(shop, '/?resourceType=user');
    await button(page, 'Export').click();
    await page.getByLabel('Format').selectOption('ocsf');
    const [download] = await Promise.all([page.waitForEvent('download'), button(page, 'Download').click()]);
    expect(download.suggestedFilename()).toMatch(/\.ocsf\.ndjson$/);
    const lines = readFileSync(await download.path(), 'utf8')
      .trimEnd()
      .split('\n');
    expect(lines.map((line) => JSON.parse(line).type_name).sort()).toEqual([
      'API Activity: Delete',
      'Authentication: Logon',
    ]);
  });

  test('a viewer is offered only permitted actions, and is signed out when its key is revoked', async () => {
    const viewer = await shop.withRole('viewer');
    const page = await signIn(viewer);
    await shows(page, '[aria-label=Pages] a', ['Logs', 'Usage', 'Settings']);
    await link(page, 'Settings').click();
    await shows(page, '[aria-label=Sections] a', ['Accounts', 'Roles', 'Retention', 'Model rates']);
    await link(page, 'Usage').click();
    await page.getByRole('table', { name: 'Top models' }).waitFor();
    await link(page, 'Logs').click();
    await page.locator('td.action').first().click();
    await page.getByText('This key’s role lacks permission to read them.').waitFor();
    await page.getByText('Proof verified').waitFor();
    expect(await button(page, 'Export').count()).toBe(0);
    expect(await shop.count({ actions: ['security.access_denied'] })).toBe(0);

    await shop.query(RevokeApiKeyDocument, { id: viewer.keyId });
    await button(page, 'Sign in').waitFor();
    expect(await page.getByRole('alert').textContent()).toContain('revoked');
  });

  test('an invalid URL shows the error and a link to reset the view', async () => {
    const page = await signIn(shop, '/?ip=10.0.0.0/99');
    await page.getByRole('alert').getByText('filter.ipAddresses').waitFor();
    await link(page, 'Reset the view').click();
    await listsActions(page, TODAY);
  });

  test('no page is wider than a phone', async () => {
    const page = await signIn(shop, '/', { viewport: { width: 375, height: 700 } });
    for (const [name, ready] of [
      ['Usage', '.top-list'],
      ['Internal audit', 'td.action'],
      ['Settings', '.list td'],
      ['Logs', 'td.action'],
    ]) {
      await link(page, name).click();
      await page.locator(ready).first().waitFor();
      expect([name, await page.evaluate(() => document.documentElement.scrollWidth)]).toEqual([name, 375]);
    }
  });
});
