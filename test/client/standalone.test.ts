// The package auditgraph-client, as a server offers it.
import { readdirSync, readFileSync, statSync } from 'node:fs';
import path from 'node:path';
import { gzipSync } from 'node:zlib';
import { beforeAll, expect, test } from '@jest/globals';
import { describeInBrowser, visit } from '../console/visit.js';
import { owned } from '../customers/support.js';
import { launch } from '../support/processes.js';
import { testServer } from '../support/server.js';
import { bundle, compile, projectWithClient } from './installed.js';
import { listen } from './support.js';

let server;
let hostUrl;
let worker = '';
beforeAll(async () => {
  hostUrl = await listen(({ url }, response) =>
    url === '/worker.js'
      ? response.writeHead(200, { 'content-type': 'text/javascript' }).end(worker)
      : response.end('Host'),
  );
  server = await testServer({ AUDITGRAPH_CORS_ORIGINS: hostUrl });
});

test('it has no dependencies and takes under 300 KB, of which the viewer sends at most 60 KB', async () => {
  const installed = path.join(await projectWithClient(server.url), 'node_modules/auditgraph-client');
  const manifest = JSON.parse(readFileSync(path.join(installed, 'package.json'), 'utf8'));
  expect(Object.keys(manifest).filter((name) => /dependencies|scripts/i.test(name))).toEqual([]);
  expect(manifest.version).toBe(JSON.parse(readFileSync('package.json', 'utf8')).version);
  const onDisk = (name) => Math.ceil(statSync(path.join(installed, name)).size / 4096) * 4096;
  expect(readdirSync(installed, { recursive: true }).reduce((sum, name) => sum + onDisk(name), 0)).toBeLessThan(
    300_000,
  );

  const served = await fetch(`${server.url}/viewer.js`);
  expect(['content-encoding', 'access-control-allow-origin'].map((it) => served.headers.get(it))).toEqual([
    'gzip',
    '*',
  ]);
  const code = await served.text();
  expect(code).toBe(readFileSync(path.join(installed, 'viewer.js'), 'utf8'));
  expect(gzipSync(code).length).toBeLessThan(60_000);
});

test.each([
  ['module', 'await import'],
  ['commonjs', 'require'],
])('as %s it records and reads, and its viewer can be imported on a server', async (type, load) => {
  const app = await server.admin.account('Application', 'PARTNER');
  const program = `
    const client = ${load}('auditgraph-client');
    ${load}('auditgraph-client/viewer');
    console.log(Object.keys(client).sort().join(' '));
    client.createRecorder().commit({ action: 'a', account: { externalId: 'c1' } }).then(async ({ id }) => {
      for await (const log of client.createClient().logs({ filter: { actions: ['a'] } })) console.log(log.id === id);
    });`;
  const options = {
    cwd: await projectWithClient(server.url),
    env: { AUDITGRAPH_URL: app.url, AUDITGRAPH_KEY: app.key },
  };
  const flags = ['--no-experimental-require-module', `--input-type=${type}`];
  expect(await launch(process.execPath, [...flags, '-e', program], options).exited).toEqual({
    code: 0,
    stderr: '',
    stdout:
      'AuditgraphError anthropicUsage auditApollo auditExpress auditFastify auditHandler auditHono bedrockUsage ' +
      'createClient createRecorder geminiUsage openAiUsage\ntrue\n',
  });
});

const PASSES = { code: 0, stdout: '' };

test.each(['main.mts', 'main.cts'])('its types work in %s, with no other package', async (file) => {
  const source = `
    import { auditHandler, createClient, createRecorder, type Log, type Recorder } from 'auditgraph-client';
    import 'auditgraph-client/viewer';
    import type { Texts } from 'auditgraph-client/viewer';
    const recorder: Recorder = createRecorder({ spoolDirectory: 'spool' });
    export const committed: Promise<{ id: string }> = recorder.commit({ action: 'a', account: { externalId: 'c' } });
    type Route = { params: Promise<{ id: string }> };
    export const POST: (request: Request, route: Route) => Promise<Response> = auditHandler(
      recorder,
      async (request: Request, route: Route) => new Response((await route.params).id + request.url),
      { account: async (_request, _response, route) => (await route.params).id },
    );
    export async function read(): Promise<string | undefined> {
      await createClient().createSession({ account: { externalId: 'c' }, filter: { outcomes: ['DENIED'] } });
      for await (const { log } of createClient().subscribe()) return (log satisfies Log).http?.path;
      // @ts-expect-error A log need not have an actor.
      for await (const log of createClient().logs()) return log.recordedActor.name;
    }
    const texts: Partial<Texts> = { search: 'Suchen' };
    document.createElement('auditgraph-viewer').texts = texts;
    // @ts-expect-error There is no such text.
    document.createElement('auditgraph-viewer').texts = { serach: 'Suchen' };
  `;
  const options = { module: 'Node16', lib: ['ES2022', 'DOM'], exactOptionalPropertyTypes: true };
  expect(await compile(await projectWithClient(server.url), source, options, file)).toMatchObject(PASSES);
});

test('its types fit those of Hono and React', async () => {
  const source = `
    import { auditHandler, auditHono, createRecorder } from 'auditgraph-client';
    import 'auditgraph-client/viewer';
    import { type Context, Hono } from 'hono';
    import { matchedRoutes } from 'hono/route';
    const [recorder, app] = [createRecorder(), new Hono()];
    app.use(auditHono(recorder));
    app.use(auditHono(recorder, { matchedRoutes, account: (c: Context) => c.get('user')?.orgId }));
    export default { fetch: auditHandler(recorder, app.fetch) };
    export const page = <auditgraph-viewer key="c" url="/audit" getToken={async () => 'token'} labels={{ a: 'A' }} />;
    // @ts-expect-error A token is text.
    export const wrong = <auditgraph-viewer getToken={() => 1} />;
  `;
  const options = { module: 'Preserve', lib: ['ES2022', 'DOM'], jsx: 'react-jsx', skipLibCheck: true };
  const directory = await projectWithClient(server.url, '@types', 'hono');
  expect(await compile(directory, source, options, 'main.tsx')).toMatchObject(PASSES);
});

describeInBrowser('in a runtime without Node', () => {
  test('a worker bundle records for a customer, and its runtime is asked to wait for that', async () => {
    const app = await server.admin.account('Application', 'PARTNER');
    worker = await bundle(
      await projectWithClient(server.url),
      `import { auditHandler, createRecorder } from 'auditgraph-client';
      const server = ${JSON.stringify({ url: app.url, key: app.key })};
      const recorder = createRecorder({ ...server, batchDelayMs: 600_000 });
      const fetch = auditHandler(recorder, () => new Response(null, { status: 204 }), {
        routes: ['/projects/:id'],
        account: (request, response, env) => env.customer,
      });
      const waits = [];
      const request = new Request('https://app.example/projects/7', { method: 'DELETE' });
      const { status } = await fetch(request, { customer: 'c1' }, { waitUntil: (work) => waits.push(work) });
      await Promise.all(waits);
      try {
        createRecorder({ ...server, spoolDirectory: 'spool' });
      } catch ({ message }) {
        postMessage({ status, waits: waits.length, message });
      }`,
    );
    const page = await visit(hostUrl, { alsoAllowed: [server.url] });
    const run = () =>
      new Promise((resolve, reject) => {
        const running = new Worker('/worker.js', { type: 'module' });
        running.onmessage = ({ data }) => resolve(data);
        running.onerror = ({ message }) => reject(new Error(message));
      });
    const message = 'auditgraph: spoolDirectory needs Node 20.16, 22.3 or later';
    expect(await page.evaluate(run)).toEqual({ status: 204, waits: 1, message });
    expect(await owned(app)).toEqual(['c1 project.delete']);
  });
});
