import { Temporal } from '@js-temporal/polyfill';
import { beforeAll, expect, test } from '@jest/globals';
import { testServer } from '../support/server.js';
import { button, checkWithAxe, counts, describeInBrowser, link, listsActions, shows, signIn } from './visit.js';

const ZONE = 'America/New_York';
const today = Temporal.Now.plainDateISO(ZONE);
// It is at least two days ago, so that the Wednesday after it has passed too.
const tuesday = today.subtract({ days: ((today.dayOfWeek + 3) % 7) + 2 });
const dayAt = (days) => tuesday.add({ days });
const at = (days, plainTime) => dayAt(days).toZonedDateTime({ timeZone: ZONE, plainTime }).toInstant().toString();
const dayName = (days) =>
  dayAt(days).toLocaleString('en-US', {
    month: 'short',
    day: 'numeric',
    year: dayAt(days).year === today.year ? undefined : 'numeric',
  });

const HTML = '<img src=x onerror="document.title=1">';
const clerk = { externalId: 'u1', name: 'Clerk', handle: 'clerk@example.com' };
const office = { actor: clerk, ipAddress: '192.0.2.7', userAgent: 'Firefox/140.0' };
const away = { actor: clerk, ipAddress: '203.0.113.9', userAgent: 'curl/8.9.1' };
const invoice = { resourceType: 'invoice', resourceId: 'inv/7 & 8' };
const total = (oldValue, newValue) => ({ ...invoice, changes: [{ field: 'total', oldValue, newValue }] });
const chat = (cost, ai = {}) => ({ kind: 'AI', action: 'chat', ai: { model: 'm1', cost, ...ai } });

const lists = (page, title, cells) => shows(page, `[aria-label="${title}"] td:not(:last-child)`, cells);
const listsHistory = (page, actions) => shows(page, '.history li > header .strong', actions);

async function isAccessible(page) {
  await page.locator('[aria-busy=true], .skeleton').first().waitFor({ state: 'detached' });
  await checkWithAxe(page);
  expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(page.viewportSize().width);
}

describeInBrowser('the pages of an actor and of a resource', () => {
  let server;
  let shop;
  let rival;
  let actorPath;
  let resourcePath;
  beforeAll(async () => {
    server = await testServer();
    [shop, rival] = [await server.admin.account('Shop'), await server.admin.account('Rival')];
    await shop.record([
      { ...office, action: 'user.signup', occurredAt: at(-60, '08:00') },
      { ...office, action: 'invoice.create', occurredAt: at(-1, '23:59'), ...total(null, 100) },
      { ...office, action: 'user.login', occurredAt: at(0, '00:00') },
      { ...office, ...chat('1.25'), occurredAt: at(0, '09:30') },
      { action: 'invoice.read', occurredAt: at(0, '12:00'), ...invoice, actor: { externalId: 'u2', name: 'Auditor' } },
      { ...away, action: 'invoice.update', occurredAt: at(0, '23:30'), ...total(100, 5) },
      { ...office, ...chat('4'), occurredAt: at(1, '00:00') },
      { action: 'order.update', occurredAt: at(0, '13:00'), ...total(1, 2), resourceType: 'order' },
    ]);
    const namesake = { actor: { externalId: 'u1', name: 'Namesake' }, ipAddress: '198.51.100.1' };
    await rival.record([
      { ...namesake, action: 'invoice.void', occurredAt: at(0, '10:00'), ...total(900, 0) },
      { ...namesake, ...chat('500'), occurredAt: at(0, '11:00') },
    ]);
    const { actors } = await shop.query('{ actors(search: "Clerk") { nodes { id } } }');
    actorPath = `/actors/${actors.nodes[0].id}`;
    resourcePath = `/resource?${new URLSearchParams({ type: 'invoice', id: 'inv/7 & 8', account: shop.accountId })}`;
  });

  test("a sender's imitation of an administrative log is marked in a history and on an actor's page", async () => {
    const api = await server.admin.account();
    const resource = { resourceType: 'api_key', resourceId: api.keyId };
    await api.record([
      { kind: 'INTERNAL_AUDIT', action: 'api_key.revoke', ...resource, actor: { externalId: 'Admin' } },
    ]);
    const page = await signIn(api, `/resource?type=api_key&id=${api.keyId}`);
    await shows(page, '.history li .tag[title*="this log"]', ['Sender', 'Service']);
    await shows(page, 'h1 bdi', ['api_key', 'admin']);
    await link(page, 'Admin').click();
    await shows(page, 'td.origin', ['Sender']);
  });

  test('what did this actor do last Tuesday, from where, and how did this resource change?', async () => {
    const page = await signIn(server.admin, '/?range=30d', { timezoneId: ZONE });
    await link(page, 'Clerk').first().click();
    await shows(page, '.identity bdi', ['Clerk', 'u1', 'clerk@example.com', 'Shop']);
    expect(new URL(page.url()).pathname).toBe(actorPath);
    const seen = [`${dayName(-60)} 08:00`, `${dayName(1)} 00:00`];
    await shows(page, '.figures dt + dd', [...seen, '2', '$5.25']);

    const label = tuesday.toLocaleString('en-US', { weekday: 'long', month: 'short', day: 'numeric' });
    expect(label).toMatch(/^Tuesday/);
    await page.getByLabel('Day', { exact: true }).selectOption(label);
    await listsActions(page, ['invoice.update', 'chat', 'user.login']);
    await counts(page, '3 logs');
    await lists(page, 'Addresses', ['192.0.2.7', '2', '203.0.113.9', '1']);
    await lists(page, 'User agents', ['Firefox/140.0', '2', 'curl/8.9.1', '1']);
    await lists(page, 'Actions', ['chat', '1', 'invoice.update', '1', 'user.login', '1']);
    await shows(page, '.figures dt + dd', [...seen, '1', '$1.25']);
    expect(await page.getByLabel('Day', { exact: true }).inputValue()).toBe(label);

    await link(page, '203.0.113.9').click();
    await listsActions(page, ['invoice.update']);
    await link(page, 'invoice inv/7 & 8').click();
    await listsHistory(page, ['invoice.update', 'invoice.read', 'invoice.create']);
    await shows(page, '.changes td', ['total', '100', '5', 'total', 'null', '100']);
    expect(page.url()).toBe(server.url + resourcePath);
    await page.getByLabel('Only logs with changes').click();
    await page.reload();
    await listsHistory(page, ['invoice.update', 'invoice.create']);
    await page.getByLabel('Only logs with changes').click();
    await link(page, 'Auditor').click();
    await listsActions(page, ['invoice.read']);
  });

  test.each([
    ['light', 1500],
    ['dark', 390],
  ])('axe finds nothing serious in the %s theme at %i px, and nothing overflows', async (colorScheme, width) => {
    const page = await signIn(shop, actorPath, { colorScheme, viewport: { width, height: 900 } });
    await counts(page, '5 logs');
    await isAccessible(page);
    await page.goto(server.url + resourcePath);
    await shows(page, '.history h2', ['3 logs, 2 with changes']);
    await isAccessible(page);
  });

  test("another customer's key finds neither the actor nor the resource", async () => {
    const page = await signIn(rival, actorPath);
    await shows(page, '.empty h2', ['Actor not found']);
    await page.goto(server.url + resourcePath);
    await shows(page, '.empty h2', ['This resource has no logs in this time range']);
    await page.goto(`${server.url}/resource?id=${encodeURIComponent(invoice.resourceId)}`);
    await listsHistory(page, ['invoice.void']);
    await page.goto(`${server.url}/actors/nonsense`);
    await page.locator('main > .stack > [role=alert]').getByText('is not an ID').waitFor();
    expect(await rival.count({ actions: ['security.access_denied'] })).toBe(0);
  });

  test('a key with few permissions sees what it may, and is denied nothing', async () => {
    async function signInWith(permissions, path) {
      const input = { accountId: shop.accountId, name: permissions.join('-').replace(/\W/g, '_'), permissions };
      await shop.query('mutation ($input: CreateRoleInput!) { createRole(input: $input) { role { id } } }', { input });
      return signIn(await shop.withRole(input.name), path);
    }
    let page = await signInWith(['logs:read'], actorPath);
    await lists(page, 'Addresses', ['192.0.2.7', '2', '203.0.113.9', '1']);
    await shows(page, '.figures dt', ['First seen', 'Last seen']);
    await link(page, 'invoice inv/7 & 8').first().click();
    await listsHistory(page, ['invoice.update', 'invoice.read', 'invoice.create']);
    await page.getByText('lacks permission to read the values').waitFor();

    page = await signInWith(['logs:read', 'log_changes:read'], resourcePath);
    await shows(page, '.changes td', ['total', '100', '5', 'total', 'null', '100']);

    page = await signInWith(['usage:read'], actorPath);
    await shows(page, 'table.logs td.figure:not(.minor)', ['$4.00', '$1.25']);
    await page.getByText('$5.25').waitFor();

    page = await signInWith(['internal_audit:read'], '/internal-audit');
    await page.locator('td.actor a').first().click();
    await shows(page, '.identity bdi:is(h1 *, span *)', ['admin', 'Shop']);
    await page.locator('.habits a', { hasText: 'role.create' }).waitFor();

    page = await signInWith(['logs:write'], actorPath);
    await shows(page, '.empty h2', ['This key cannot access this page']);
    expect(await server.admin.count({ actions: ['security.access_denied'] })).toBe(0);
  });

  test('the logs do not wait for the lists of addresses, user agents and actions', async () => {
    const page = await signIn(shop, '/?range=30d');
    await page.route('**/graphql', (route) => route.request().postData().includes('ActorHabits') || route.continue());
    await link(page, 'Clerk').first().click();
    await listsActions(page, ['chat', 'invoice.update', 'chat', 'user.login', 'invoice.create']);
    await page.getByText('$5.25').waitFor();
    expect(await page.locator('.habits .skeleton').count()).toBe(3);
  });

  test('a long history grows in one scroll, and long IDs and HTML are only text', async () => {
    const tenant = await server.admin.account();
    const actor = { externalId: `${HTML}/${'x'.repeat(300)}` };
    const steps = Array.from({ length: 120 }, (_, index) => `step.${index}`);
    const changes = [{ field: HTML, newValue: HTML }];
    await tenant.record(steps.map((action) => ({ action, actor, resourceId: HTML, userAgent: HTML, changes })));
    const page = await signIn(tenant, '/', { viewport: { width: 390, height: 800 } });
    await page.locator('td.action').first().click();
    await link(page.locator('.detail'), HTML).click();
    for (const count of [50, 100]) {
      await listsHistory(page, steps.toReversed().slice(0, count));
      await button(page, 'Show older logs').click();
    }
    await listsHistory(page, steps.toReversed());
    expect(await button(page, 'Show older logs').count()).toBe(0);
    expect(await page.locator('main img').count()).toBe(0);

    await link(page, actor.externalId).first().click();
    await page.reload();
    await lists(page, 'User agents', [HTML, '120']);
    await button(page, 'Show all 120').click();
    expect(await page.locator('[aria-label=Actions] a').count()).toBe(120);
    expect(await page.locator('main img').count()).toBe(0);
    expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(390);
  });

  test('payloads stay on from log to log, and a prompt and its answer read as a conversation', async () => {
    const tenant = await server.admin.account();
    const call = { id: 'c1', type: 'function', function: { name: 'weather', arguments: '{"city":"Oslo"}' } };
    const requestMessages = [
      { role: 'user', content: HTML },
      { role: 'assistant', tool_calls: [call] },
      { role: 'tool', tool_call_id: 'c1', content: 'dry' },
    ];
    await tenant.record([
      { action: 'first', data: { never: 'read' } },
      { action: 'second', ...total(1, 2) },
      chat('1', { requestMessages, response: { choices: [{ message: { role: 'assistant', content: 'No rain.' } }] } }),
    ]);
    const page = await signIn(tenant);
    await page.locator('td.action').first().click();
    await button(page, 'Show payloads').click();
    await shows(page, '.speaker', ['User', 'Assistant', 'Tool', 'Assistant']);
    await shows(page, '.conversation :is(p, small)', [HTML, 'Calls weather', 'Result of weather', 'No rain.']);
    await page.getByText('Request messages as JSON').click();
    expect(JSON.parse(await page.locator('.raw-json[open] pre').innerText())).toEqual(requestMessages);
    await isAccessible(page);

    await button(page, 'Next log').click();
    await shows(page, '.changes td', ['total', '1', '2']);
    await button(page, 'Hide payloads').click();
    await button(page, 'Next log').click();
    await shows(page, '.summary h2', ['first']);
    await button(page, 'Show payloads').waitFor();
    expect(await tenant.count({ kinds: ['LOG_ACCESS'], metadata: { payloadsSelected: true } })).toBe(2);
  });
});
