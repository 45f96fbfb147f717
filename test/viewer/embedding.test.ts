import { beforeAll, expect, test } from '@jest/globals';
import { CreateSessionDocument } from '../../src/cli/generated/operations.js';
import { bundle, projectWithClient } from '../client/installed.js';
import { listen } from '../client/support.js';
import { button, describeInBrowser, visit } from '../console/visit.js';
import { openBrowser } from '../support/browser.js';
import { faultyProxy } from '../support/proxy.js';
import { testServer } from '../support/server.js';
import { expectAccessible, hostApplication, isLive, lists } from './support.js';

let server;
let host;
let api;
beforeAll(async () => {
  host = await hostApplication();
  server = await testServer({ AUDITGRAPH_CORS_ORIGINS: host.url });
  api = await server.admin.account('Acme');
  await api.record([{ action: 'user.login', actor: { externalId: 'u1' } }]);
});

const newSession = async (input = {}) => (await api.query(CreateSessionDocument, { input })).createSession;

describeInBrowser('embedding the viewer', () => {
  test('in React it takes functions and objects as properties, and a new rendering restarts nothing', async () => {
    const script = await bundle(
      await projectWithClient(server.url, 'react', 'react-dom'),
      `import 'auditgraph-client/viewer';
      import { StrictMode, useState } from 'react';
      import { createRoot } from 'react-dom/client';
      window.tokens = 0;
      function Page() {
        const [label, setLabel] = useState('Sign in');
        const getToken = async () => (window.tokens++, (await fetch(location.pathname + '/session')).json());
        return <>
          <button onClick={() => setLabel('Log in')}>Rename</button>
          <auditgraph-viewer url="${server.url}" getToken={getToken} labels={{ 'user.login': label }} />
        </>;
      }
      createRoot(document.querySelector('main')).render(<StrictMode><Page /></StrictMode>);`,
      'entry.jsx',
    );
    const page = await host.open(api, { body: '', script });
    await lists(page, ['u1 · Sign in']);
    await button(page, 'Rename').click();
    await lists(page, ['u1 · Log in']);
    expect(await page.evaluate('window.tokens')).toBe(1);
  });

  test('an origin that is not allowed is told which setting it needs', async () => {
    const other = await hostApplication();
    const page = await other.open(api, {});
    expect(await page.getByRole('alert').textContent()).toContain(`Add ${other.url} to AUDITGRAPH_CORS_ORIGINS`);
  });

  test('a server that is down is not taken for a missing origin, and the viewer starts when it is back', async () => {
    const proxy = await faultyProxy(server.url);
    proxy.set('refusing');
    const session = async (response) => response.end(JSON.stringify(await newSession()));
    const script = await (await fetch(`${server.url}/viewer.js`)).text();
    const body = `<auditgraph-viewer url="${proxy.url}"></auditgraph-viewer>`;
    const page = await host.open(api.at(proxy.url), { session, script, body });
    expect(await page.getByRole('alert').textContent()).toContain('needs token-url or getToken');
    await page.evaluate(
      "document.querySelector('auditgraph-viewer').setAttribute('token-url', location.pathname + '/session')",
    );
    await page.getByText('The audit log cannot be reached right now.').waitFor();
    proxy.set('open');
    await lists(page, ['u1 · User login']);
  });

  test("a session's link shows its logs, hides its token, survives a reload, and says when it has expired", async () => {
    const labels = encodeURIComponent(JSON.stringify({ 'user.login': 'Sign in' }));
    const page = await visit(`${(await newSession()).url}&labels=${labels}`);
    await lists(page, ['u1 · Sign in']);
    expect(page.url()).toBe(`${server.url}/viewer`);
    await page.reload();
    await isLive(page);
    await page.getByText('Acme').waitFor();
    await expectAccessible(page);

    await page.goto((await newSession({ ttlSeconds: 2 })).url);
    await page.getByText('Your access to the audit log has ended.').waitFor();
    expect(await page.locator('.line').count()).toBe(0);
    await page.goto((await newSession()).url);
    await lists(page, ['u1 · User login']);
  });

  test('that page can be framed by a configured origin, and by no other', async () => {
    const frame = `<iframe title="Audit log" src="${(await newSession()).url}"></iframe>`;
    const allowed = await host.open(api, { body: frame });
    await allowed.frameLocator('iframe').getByText('User login').waitFor();

    const page = await (await openBrowser()).newPage();
    const refusal = page.waitForEvent('console', (message) => message.text().includes('frame-ancestors'));
    await page.goto(await listen((_, response) => response.writeHead(200, { 'content-type': 'text/html' }).end(frame)));
    expect((await refusal).text()).toContain(`frame-ancestors ${host.url}`);
  });
});

test('without configured origins, nobody may frame the page', async () => {
  const { url } = await testServer({ ...server.environment, AUDITGRAPH_CORS_ORIGINS: '' });
  expect((await fetch(`${url}/viewer`)).headers.get('content-security-policy')).toContain("frame-ancestors 'none'");
});
