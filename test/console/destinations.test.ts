import { beforeAll, expect, test } from '@jest/globals';
import { Webhook } from 'standardwebhooks';
import { eventually } from '../evidence/support.js';
import { addDestination, callsWith, card, field, keyWith, monitoredServer, startReceiver } from './monitoring.js';
import { button, checkWithAxe, describeInBrowser, shows, signIn } from './visit.js';

const FIELDS = 'name type format filter includePayloads includeCheckpoints permissions';
const destinationsOf = async (api) =>
  (await api.query(`{ viewer { account { destinations { nodes { ${FIELDS} } } } } }`)).viewer.account.destinations
    .nodes;

async function confirm(page, name) {
  await button(page.getByRole('dialog'), name).click();
  await button(page.getByRole('dialog'), 'Cancel').waitFor({ state: 'detached' });
}

async function takeSecret(page) {
  const secret = await page.locator('dialog pre').textContent();
  await button(page, 'Done').click();
  return secret;
}

describeInBrowser('destinations', () => {
  let server;
  beforeAll(async () => {
    server = await monitoredServer();
  });

  test("the platform adds a tenant's webhook, and tests, pauses, replays, rotates and deletes it", async () => {
    const [tenant, receiver] = [await server.admin.account('Shop'), await startReceiver()];
    const page = await signIn(server.admin, '/destinations');
    await page.getByLabel('Account', { exact: true }).selectOption({ label: 'Shop' });
    await button(page, 'New destination').click();
    await field(page, 'Name').fill('<b>Hook</b>');
    await field(page, 'URL').fill('https://10.0.0.1/hook');
    await button(page, 'Add a header').click();
    await field(page, 'Header name').fill('X-Team');
    await field(page, 'Header value').fill('blue');
    await field(page, 'Which logs').selectOption('filter');
    await field(page, 'Add a condition').selectOption('actions');
    await field(page, /^Action$/).fill('order.*, cart.*');
    await button(page, 'Add destination').click();
    await page.getByRole('dialog').getByRole('alert').getByText('input.url').waitFor();
    await checkWithAxe(page);
    await field(page, 'URL').fill(receiver.url);
    await button(page, 'Add destination').click();
    const secret = await takeSecret(page);
    expect(await destinationsOf(tenant)).toMatchObject([
      { filter: { actions: ['order.*', 'cart.*'] }, includePayloads: false },
    ]);

    await tenant.record([{ action: 'order.first' }, { action: 'other' }]);
    const { body, headers } = await eventually(() => callsWith(receiver, 'order.first')[0]);
    expect(new Webhook(secret).verify(body, headers)).toMatchObject({ data: [{ action: 'order.first' }] });
    expect(headers['x-team']).toBe('blue');
    await shows(page, '.health div:nth-child(2) dd', ['1']);
    expect(await page.content()).not.toContain(secret);

    const hook = card(page, '<b>Hook</b>');
    await button(hook, 'Pause').click();
    await shows(page, '.item h2', ['<b>Hook</b> Paused']);
    await button(hook, 'Resume').click();
    await shows(page, '.item .badge', ['Active']);

    await button(hook, 'Replay').click();
    await field(page, 'From').fill('2020-01-01T00:00');
    await confirm(page, 'Replay');
    await eventually(() => callsWith(receiver, 'order.first').length > 1);

    await button(hook, 'Rotate secret').click();
    await confirm(page, 'Rotate secret');
    const rotated = await takeSecret(page);
    expect(rotated).not.toBe(secret);
    await button(hook, 'Test').click();
    await hook.getByText('The receiver accepted a test event').waitFor();
    const [tested] = callsWith(receiver, 'destination.test');
    expect(new Webhook(rotated).verify(tested.body, tested.headers)).toMatchObject({ type: 'auditgraph.logs' });

    await button(hook, 'Delete').click();
    await confirm(page, 'Delete destination');
    await page.getByText('This account has no destinations').waitFor();
    expect(await destinationsOf(tenant)).toEqual([]);
  });

  test('each other type can be added with its own fields, and Slack starts with alerts and payloads', async () => {
    const [tenant, receiver] = [await server.admin.account(), await startReceiver()];
    const page = await signIn(tenant, '/destinations');
    const types = {
      SPLUNK_HEC: { 'HEC token': 'splunk-token', Index: 'audit' },
      DATADOG: { 'Datadog API key': 'datadog-key', Tags: 'env:test' },
      OTLP: {},
      S3: {
        URL: `${receiver.url}/bucket/logs`,
        'Access key ID': 'AKID',
        'Secret access key': 'secret',
        Region: 'eu-west-1',
      },
      SYSLOG: { URL: receiver.url.replace('http', 'tcp'), 'Largest message': '4096' },
      SLACK: {},
    };
    for (const [type, fields] of Object.entries(types)) {
      await button(page, 'New destination').click();
      await field(page, 'Type').selectOption(type);
      for (const [label, value] of Object.entries({ Name: type, URL: receiver.url, ...fields }))
        await field(page, new RegExp(`^${label}`)).fill(value);
      if (type === 'SPLUNK_HEC') {
        await field(page, 'Format').selectOption('OCSF');
        await field(page, 'Include checkpoints').check();
      }
      await confirm(page, 'Add destination');
    }
    const added = await destinationsOf(tenant);
    expect(added.map(({ type }) => type)).toEqual(Object.keys(types));
    expect(added[0]).toMatchObject({ format: 'OCSF', includeCheckpoints: true, includePayloads: false, filter: null });
    expect(added[5]).toMatchObject({ includePayloads: true, filter: { events: ['alert'], origins: ['SERVICE'] } });

    const sent = (name, pattern) =>
      eventually(() => receiver.calls.find(({ headers }) => pattern.test(headers[name] ?? '')));
    expect((await sent('authorization', /^Splunk splunk-token$/)).body).toContain('"index":"audit"');
    await sent('dd-api-key', /^datadog-key$/);
    expect((await sent('authorization', /AKID\/\d+\/eu-west-1/)).path).toMatch(/^\/bucket\/logs\//);
  });

  test('a failure, a gap and the recovery appear by themselves', async () => {
    const [tenant, receiver] = [await server.admin.account(), await startReceiver()];
    await addDestination(tenant, { name: 'Flaky', url: receiver.url, filter: { actions: ['order.*'] } });
    const page = await signIn(tenant, '/destinations', { colorScheme: 'dark' });
    await shows(page, '.item .badge', ['Active']);
    receiver.status = 503;
    await tenant.record([{ action: 'order.place' }]);
    await page.getByText(/503.*The next attempt is at \d\d:\d\d:\d\d/).waitFor();
    await button(page, 'Test').click();
    await page
      .getByRole('alert')
      .getByText(/The test failed.*503/)
      .waitFor();
    await server.sql("UPDATE destinations SET last_gap_at = '2026-03-01T10:00:00Z' WHERE name = 'Flaky'");
    await page.getByText(/may be missing logs.*Mar 1, 2026/).waitFor();
    await checkWithAxe(page);

    receiver.status = 200;
    await shows(page, '.item .badge', ['Active']);
    expect(await page.getByText('It has been failing').count()).toBe(0);
  });

  test('an edit widens what a destination reads only if its filter has changed', async () => {
    const [tenant, receiver, moved] = [await server.admin.account(), await startReceiver(), await startReceiver()];
    const creator = await keyWith(tenant, ['logs:read', 'payloads:read', 'log_streams:manage']);
    const filter = { resourceIds: ['a, b'], metadata: { tier: 1 } };
    await addDestination(creator, { url: receiver.url, filter, includePayloads: true });
    const [before] = await destinationsOf(tenant);
    const page = await signIn(tenant, '/destinations');

    await button(page, 'Edit').click();
    await field(page, 'Name').fill('Moved');
    await field(page, 'URL').fill(moved.url);
    await field(page, 'Replace the credentials').check();
    await button(page, 'Add a header').click();
    await field(page, 'Header name').fill('Authorization');
    await field(page, 'Header value').fill('Bearer new');
    await confirm(page, 'Save');
    expect(await destinationsOf(tenant)).toEqual([{ ...before, name: 'Moved' }]);
    await button(card(page, 'Moved'), 'Test').click();
    expect((await eventually(() => moved.calls[0])).headers.authorization).toBe('Bearer new');

    await button(page, 'Edit').click();
    await button(page, 'Remove the condition Metadata').click();
    await confirm(page, 'Save');
    const [after] = await destinationsOf(tenant);
    expect(after.filter).toEqual({ resourceIds: ['a, b'] });
    expect([before, after].map(({ permissions }) => permissions.includes('usage:read'))).toEqual([false, true]);
  });
});
