import { beforeAll, expect, test } from '@jest/globals';
import { eventually } from '../evidence/support.js';
import { Api } from '../support/api.js';
import { addDestination, addRule, keyWith, monitoredServer, startReceiver } from './monitoring.js';
import { button, describeInBrowser, shows, signIn } from './visit.js';

const RESOURCES = 'td.wide bdi:last-child';
const ACTIONS = ['account.create', 'role.create', 'legal_hold.place', 'destination.create', 'alert_rule.create'];
const PATH = `/internal-audit?${[...ACTIONS, 'alert.fire'].map((it) => `action=${it}`).join('&')}`;
const field = (label) => `.detail dl > div:has(> dt:text-is("${label}")) bdi`;

async function showsField(page, label, texts) {
  await page
    .locator(field(label))
    .nth(texts.length - 1)
    .waitFor();
  expect(await page.locator(field(label)).allTextContents()).toEqual(texts);
}

describeInBrowser('names in the internal audit', () => {
  let server;
  beforeAll(async () => {
    server = await monitoredServer();
  });

  test('every object is named in one request, and a key that may not read them asks for none', async () => {
    const shop = await server.admin.account('<b>Shop</b>');
    const limited = await keyWith(shop, ['internal_audit:read']);
    const hold =
      'mutation ($id: ID!) { placeLegalHold(input: { accountId: $id, reference: "CASE-1" }) { legalHold { id } } }';
    await shop.query(hold, { id: shop.accountId });
    const destination = await addDestination(shop, { name: 'Pager', url: (await startReceiver()).url });
    const rule = { name: 'Any deletion', filter: { actions: ['delete'] }, threshold: 0, windowSeconds: 3600 };
    await addRule(shop, { ...rule, destinationIds: [destination] });
    await shop.record([{ action: 'delete' }]);
    await eventually(async () => (await shop.logs({ actions: ['alert.fire'] }))[0]);
    const ids = (await shop.logs({ actions: ACTIONS })).map((it) => it.resourceId).reverse();

    const page = await signIn(shop, '/settings');
    const lookups = [];
    page.on('request', (request) => request.postData()?.includes('query Names') && lookups.push(request));
    await page.goto(server.url + PATH);
    await shows(page, RESOURCES, ['Any deletion', 'Any deletion', 'Pager', 'CASE-1', 'limited', '<b>Shop</b>']);
    expect(lookups).toHaveLength(1);
    await page.locator('td.action', { hasText: 'destination.create' }).click();
    await showsField(page, 'Resource ID', ['Pager', destination]);
    await showsField(page, 'Token ID', ['admin', shop.keyId]);
    await shows(page, '.proof summary', ['Proof verified in this browser']);
    await page.locator('td.action', { hasText: 'alert.fire' }).click();
    await showsField(page, 'Destination', ['Pager', destination]);

    const limitedPage = await signIn(limited, '/usage');
    limitedPage.on('request', (request) => request.postData()?.includes('query Names') && lookups.push(request));
    lookups.length = 0;
    await limitedPage.goto(server.url + PATH);
    await shows(limitedPage, RESOURCES, ['Any deletion', ...ids]);
    await limitedPage.locator('td.action', { hasText: 'destination.create' }).click();
    await shows(limitedPage, '.proof summary', ['Proof verified in this browser']);
    expect([lookups.length, await shop.count({ actions: ['security.access_denied'] })]).toEqual([0, 0]);
  });

  test("a sender's imitation gets no names, except that of the key that sent it", async () => {
    const shop = await server.admin.account('Shop');
    const writer = await shop.withRole('writer');
    const imitation = { kind: 'INTERNAL_AUDIT', action: 'api_key.create', tokenId: shop.keyId };
    await writer.record([{ ...imitation, resourceType: 'alert', resourceId: 'a1', metadata: { ruleName: 'Real' } }]);
    await writer.record([{ ...imitation, resourceType: 'api_key', resourceId: shop.keyId }]);
    const page = await signIn(shop, '/internal-audit');
    await shows(page, RESOURCES, [shop.keyId, 'a1', 'writer', 'admin', 'Shop']);
    await page.locator('td.action').first().click();
    await showsField(page, 'Recorded by', ['writer', writer.keyId]);
    await showsField(page, 'Resource ID', [shop.keyId]);
    await showsField(page, 'Token ID', [shop.keyId]);
  });

  test('a renaming shows at once, and a deleted object keeps its ID', async () => {
    const shop = await server.admin.account('Shop');
    const { createRole } = await shop.query(
      'mutation { createRole(input: { name: "gone", permissions: [] }) { role { id } } }',
    );
    await shop.query('mutation ($id: ID!) { deleteRole(id: $id) { __typename } }', createRole.role);
    const page = await signIn(shop, '/internal-audit?action=account.*&action=role.delete');
    await shows(page, RESOURCES, [createRole.role.id, 'Shop']);
    await button(page, 'Live').waitFor();
    await shop.update({ name: 'Store' });
    await shows(page, RESOURCES, ['Store', createRole.role.id, 'Store']);
  });

  test("a session's actor is named from its profile or its key", async () => {
    const shop = await server.admin.account('Shop');
    await shop.record([{ action: 'user.login', actor: { externalId: 'u1', name: 'Clerk' } }]);
    for (const actor of [{ externalId: 'u1' }, undefined]) {
      const create = 'mutation ($input: CreateSessionInput!) { createSession(input: $input) { token } }';
      const { createSession } = await shop.query(create, { input: { role: 'viewer', actor } });
      await new Api(server.url, createSession.token).count();
    }
    const page = await signIn(shop, `/internal-audit?kind=LOG_ACCESS&direction=ASC`);
    await shows(page, 'table.logs tr:nth-child(-n + 2) td.actor bdi', ['u1', 'Clerk', 'admin']);
  });
});
