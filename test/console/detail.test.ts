import { beforeAll, expect, test } from '@jest/globals';
import { readFileSync } from 'node:fs';
import { CreateApiKeyDocument } from '../../src/cli/generated/operations.js';
import { checkpointOf, verify } from '../evidence/support.js';
import { testServer } from '../support/server.js';
import { button, describeInBrowser, link, listsActions, shows, signIn } from './visit.js';

const HTML = '<img src=x onerror="document.title=1"><script>document.title=1</script>';
const FULL = {
  action: 'plan.update',
  kind: 'AI',
  ...Object.fromEntries(
    [
      'event',
      'eventId',
      'outcomeCode',
      'errorMessage',
      'resourceType',
      'resourceId',
      'requestId',
      'traceId',
      'organizationId',
      'projectId',
      'gatewayId',
      'tokenId',
      'userAgent',
    ].map((name) => [name, `the ${name}`]),
  ),
  ipAddress: '2001:db8::1',
  durationMs: 12.345,
  actor: { externalId: 'u1', name: 'Zoë 🦉', handle: 'u1@example.com', role: 'owner' },
  authorization: { decision: 'PERMIT', reason: 'the reason', durationMs: 0.5 },
  http: {
    method: 'PUT',
    host: 'the host',
    path: '/p/1',
    route: '/p/{id}',
    statusCode: 200,
    responseBytes: 7,
    apiVersion: 'v9',
    referrer: 'the referrer',
    idempotencyKey: 'once',
    requestBody: { a: 1 },
  },
  ai: {
    operation: 'chat',
    provider: 'p1',
    model: 'm1',
    inputTokens: 9,
    cachedInputTokens: 2,
    cacheWriteTokens: 1,
    outputTokens: 3,
    usageDetails: { cacheWrite1hTokens: 1, webSearches: 4321 },
    cost: '0.000000120',
    timeToFirstTokenMs: 4,
    toolsUsed: ['t1', 't2'],
    artifactId: 'a1',
    dlp: { action: 'WARNED', patterns: ['ssn'] },
  },
  metadata: { nothing: null, nested: { ratio: 2.5 } },
  changes: [{ field: 'seats', oldValue: 5, newValue: 20 }],
};

describeInBrowser('the detail panel', () => {
  let server;
  let tenant;
  let id;
  beforeAll(async () => {
    server = await testServer();
    tenant = await server.admin.account();
    const { results } = await tenant.record([{ action: 'first', requestId: FULL.requestId }, FULL, { action: 'last' }]);
    id = results[1].id;
  });

  test('shows every field and the timeline, and reads payloads only when asked', async () => {
    const page = await signIn(tenant);
    await listsActions(page, ['last', 'plan.update', 'first']);
    for (const key of ['j', 'j', 'Enter']) await page.keyboard.press(key);
    await shows(page, '.proof summary', ['Proof verified in this browser']);
    await shows(page, '.timeline bdi', ['first', 'plan.update']);
    const values = await page.locator('.detail dd').allTextContents();
    const sent = [FULL, FULL.actor, FULL.http].flatMap(Object.values).filter((it) => typeof it === 'string');
    expect(values).toEqual(
      expect.arrayContaining([...sent, '12.345 ms', '$0.00000012', 't1, t2', 'ssn', 'the reason']),
    );
    const labels = await page.locator('.detail dt').allTextContents();
    expect(labels).toEqual(expect.arrayContaining(['One-hour cache write tokens', 'Web searches']));
    expect(values).toContain('4,321');

    const payloadReads = () => tenant.count({ kinds: ['LOG_ACCESS'], metadata: { payloadsSelected: true } });
    expect(await payloadReads()).toBe(0);
    await button(page, 'Show payloads').click();
    await shows(page, '.changes td', ['seats', '5', '20']);
    expect(await payloadReads()).toBe(1);

    await page.keyboard.press('j');
    await shows(page, '.summary h2', ['first']);
    await link(page, 'Filter by this Request ID').click();
    await listsActions(page, ['plan.update', 'first']);
    await page.keyboard.press('Escape');
    await page.locator('.detail').waitFor({ state: 'detached' });
  });

  test('downloads a receipt that the command accepts', async () => {
    const page = await signIn(tenant);
    await listsActions(page, ['last', 'plan.update', 'first']);
    for (const key of ['j', 'j', 'Enter']) await page.keyboard.press(key);
    await page.locator('.proof summary').click();
    const [download] = await Promise.all([page.waitForEvent('download'), button(page, 'Download the receipt').click()]);
    expect(download.suggestedFilename()).toBe('log-3.tlog-proof');
    const file = await download.path();
    expect(readFileSync(file, 'utf8')).toMatch(/^c2sp.org\/tlog-proof@v1\n/);
    const result = await verify(tenant, file, '--verifier-key', (await checkpointOf(tenant)).verifierKey);
    expect(result).toMatchObject({ code: 0, stdout: expect.stringContaining('"action": "plan.update"') });
  });

  test('fails a checkpoint that has a bad signature by the key after a good one', async () => {
    const page = await signIn(tenant);
    await listsActions(page, ['last', 'plan.update', 'first']);
    await page.route('**/graphql', async (route) => {
      const response = await route.fetch();
      const json = await response.json();
      const checkpoint = json.data?.node?.proof?.checkpoint;
      if (checkpoint) {
        const [name, id] = checkpoint.verifierKey.split('+');
        checkpoint.note += `— ${name} ${Buffer.from(id.padEnd(136, '1'), 'hex').toString('base64')}\n`;
      }
      await route.fulfill({ response, json });
    });
    for (const key of ['j', 'Enter']) await page.keyboard.press(key);
    await shows(page, '.proof small', ['Failed: The signature is wrong.']);
    await page.unrouteAll({ behavior: 'wait' });
  });

  test("the service's own log is distinguished from a sender's copy of it", async () => {
    const account = await server.admin.account();
    await account.record([{ kind: 'INTERNAL_AUDIT', action: 'api_key.create' }]);
    const page = await signIn(account, '/internal-audit');
    await listsActions(page, ['api_key.create', 'api_key.create', 'account.create']);
    await shows(page, 'td.verdict .tag', ['Sender', 'Service', 'Service']);
    await page.locator('td.action').first().click();
    await shows(page, '.summary .tag', ['Admin', 'Sender']);
    await link(page, 'Filter by this Origin').click();
    await shows(page, 'td.verdict .tag', ['Sender']);
  });

  test('HTML in a log is rendered as text everywhere', async () => {
    const account = await server.admin.account(HTML);
    await account.record([
      {
        action: HTML,
        kind: 'AI',
        actor: { externalId: HTML, name: HTML },
        resourceId: 'report\u202efdp.exe',
        errorMessage: HTML,
        ai: { model: HTML, toolsUsed: [HTML], response: HTML },
        metadata: { [HTML]: HTML },
        changes: [{ field: HTML, newValue: HTML }],
      },
    ]);
    const page = await signIn(account);
    await listsActions(page, [HTML]);
    await shows(page, 'td.wide', ['report\\u202efdp.exe']);
    await page.locator('td.action').click();
    await button(page, 'Show payloads').click();
    await shows(page, '.changes td', [HTML, 'null', JSON.stringify(HTML)]);
    expect(await page.locator('main img, main script').count()).toBe(0);
    await link(page, 'Usage').click();
    await shows(page, '.ranked', [HTML, HTML, HTML]);
    expect(await page.locator('main img, main script').count()).toBe(0);
    expect(await page.title()).toBe('Usage · auditgraph');
  });

  test('a log that was altered in the database fails its proof', async () => {
    const account = await server.admin.account();
    const { results } = await account.record([{ action: 'honest.action' }]);
    await server.sql(
      "SET session_replication_role = replica; UPDATE logs SET action = 'forged' WHERE action = 'honest.action'",
    );
    const page = await signIn(account, `/?log=${results[0].id}`);
    await shows(page, '.proof summary', ['Proof verification failed']);
    await shows(page, '.proof li small', ['Failed: The path leads to a different root.']);
  });

  test('each check detects its own kind of tampered response', async () => {
    const page = await signIn(tenant);
    let alter;
    await page.route('**/graphql', async (route) => {
      const json = await (await route.fetch()).json();
      if (json.data?.node) alter(json.data.node, json.data.node.proof);
      await route.fulfill({ json });
    });
    const renote = (proof, change) => proof && (proof.checkpoint.note = change(proof.checkpoint.note));
    const cases = [
      [(log) => log.http && (log.http.statusCode = 500), 'Failed: These fields differ: http.'],
      [(log) => log.traceId && (log.traceId = null), 'Failed: These fields differ: traceId.'],
      [(log) => log.ipAddress && (log.ipAddress = '192.0.2.1'), 'Failed: These fields differ: ipAddress.'],
      [
        (_, proof) => proof && (proof.personalFields = proof.personalFields.replace('"salt":"', '"salt":"0')),
        'Failed: Their digest is not the one in the entry.',
      ],
      [(_, proof) => proof?.hashes.pop(), 'Failed: The path has the wrong length.'],
      [(_, proof) => renote(proof, (note) => note.replace('\n\n', '\nmore\n\n')), 'Failed: The signature is wrong.'],
      [(_, proof) => renote(proof, (note) => `x${note}`), 'Failed: The checkpoint belongs to another account or key.'],
      [
        (_, proof) => proof && (proof.personalFields = null),
        'Not checked: The server did not send the personal fields.',
      ],
    ];
    for (const [alteration, message] of cases) {
      alter = alteration;
      await page.locator(`[id="row-${id}"]`).click();
      await shows(page, '.proof li small', [message]);
      await button(page, 'Close').click();
    }
  });

  test('explains why when the proof cannot be checked', async () => {
    const page = await signIn(tenant);
    await page.evaluate(() => Object.defineProperty(crypto, 'subtle', { value: undefined }));
    await page.locator(`[id="row-${id}"]`).click();
    await shows(page, '.proof summary', ['The proof could not be fully checked']);
    await shows(
      page,
      '.proof li small',
      Array(3).fill('Not checked: Browsers offer cryptography only over HTTPS and on localhost.'),
    );

    const owner = await server.admin.account('Other party');
    const { results } = await server.admin.record(
      [{ action: 'visit', actorAccountId: tenant.accountId }],
      owner.accountId,
    );
    await page.goto(`${server.url}/?log=${results[0].id}`);
    await page.getByText('only the account that owns this log').waitFor();
    expect(await tenant.count({ actions: ['security.access_denied'] })).toBe(0);
  });

  test("the service's own logs arrive live in the internal audit, and verify", async () => {
    const page = await signIn(server.admin, '/internal-audit');
    await button(page, 'Live').waitFor();
    const input = { name: 'Watched', role: 'viewer', accountId: tenant.accountId };
    const { createApiKey } = await server.admin.query(CreateApiKeyDocument, { input });
    const row = page.locator('tr.arrived', { hasText: 'Watched', has: page.getByTitle(createApiKey.apiKey.id) });
    await row.locator('td.action').click();
    await shows(page, '.proof summary', ['Proof verified in this browser']);
  });
});
