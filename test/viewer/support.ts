import { expect } from '@jest/globals';
import { CreateSessionDocument } from '../../src/cli/generated/operations.js';
import { listen } from '../client/support.js';
import { checkWithAxe, visit } from '../console/visit.js';

/** Fails on any violation that axe rates serious or critical. */
export async function expectAccessible(page) {
  const passes = await checkWithAxe(page);
  // A target with two parts lies in a shadow root, so axe has looked inside the viewer.
  expect(passes.some(({ nodes }) => nodes.some(({ target }) => target.flat().length > 1))).toBe(true);
}

/** Waits until the viewer lists exactly these lines. If it never does, the failure shows what it had. */
export async function lists(page, lines) {
  const same = (expected) => {
    const found = document.querySelector('auditgraph-viewer')?.shadowRoot;
    const isLoaded = found?.querySelector('.line, .empty');
    return isLoaded && JSON.stringify([...found.querySelectorAll('.line')].map((it) => it.textContent)) === expected;
  };
  await page.waitForFunction(same, JSON.stringify(lines), { timeout: 40_000 }).catch(() => {});
  expect(await page.locator('.line').allTextContents()).toEqual(lines);
  expect(await page.locator('.empty').count()).toBe(lines.length === 0 ? 1 : 0);
}

export const isLive = (page) => page.getByRole('button', { name: 'Live', exact: true }).waitFor();

/**
 * An application on an origin of its own, with the strictest policy. Each call of `open` adds a page to it. `session`
 * there is the input of createSession, or a function that answers the request for a token.
 */
export async function hostApplication() {
  const files = new Map();
  const url = await listen((request, response) =>
    (files.get(request.url) ?? (() => response.writeHead(404).end()))(response),
  );

  async function open(api, { session = {}, body, script = '', ...options }) {
    const page = `/${files.size}`;
    const origins = `'self' ${api.url}`;
    const policy = `default-src 'none'; script-src ${origins}; connect-src ${origins}; frame-src ${api.url}`;
    const headers = {
      'content-type': 'text/html; charset=utf-8',
      'content-security-policy': `${policy}; require-trusted-types-for 'script'; trusted-types 'none'`,
    };
    const element = `<auditgraph-viewer url="${api.url}" token-url="${page}/session"></auditgraph-viewer>
      <script type="module" src="${api.url}/viewer.js"></script>`;
    const html = `<!doctype html><html lang="en"><title>Host</title><meta name="viewport" content="width=device-width">
      <script type="module" src="${page}/page.js"></script><main>${body ?? element}</main>`;
    const create = async (response) =>
      response.end(JSON.stringify((await api.query(CreateSessionDocument, { input: session })).createSession));
    files.set(page, (response) => response.writeHead(200, headers).end(html));
    files.set(`${page}/page.js`, (response) =>
      response.writeHead(200, { 'content-type': 'text/javascript' }).end(script),
    );
    files.set(`${page}/session`, typeof session === 'function' ? session : create);
    return visit(url + page, { alsoAllowed: [api.url], ...options });
  }
  return { url, open };
}
