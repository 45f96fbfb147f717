import { beforeAll, expect, test } from '@jest/globals';
import { button, describeInBrowser, visit } from '../console/visit.js';
import { ADMIN_KEY } from '../support/api.js';
import { createDatabase } from '../support/database.js';
import { freePort, launch, serverProcess } from '../support/processes.js';
import { expectAccessible, isLive, lists } from './support.js';

// This also installs the example, which the test in the browser needs.
let oneCommand;
beforeAll(async () => {
  const env = { ...process.env, PORT: await freePort() };
  const { child, exited, printed } = launch('npm', ['run', 'example'], { env });
  const [, auditUrl, url] = await printed(/console is at (\S+),[^]*running at (\S+)/);
  const session = await (await fetch(`${url}/audit-session`, { headers: { cookie: 'user=u1' } })).json();
  child.kill('SIGINT');
  await exited;
  oneCommand = { auditUrl, url, session };
}, 300_000);

test('one command runs the example with a server of its own, and Ctrl-C stops both', async () => {
  const { auditUrl, url, session } = oneCommand;
  expect(session.url).toBe(`${auditUrl}/viewer#token=${session.token}`);
  for (const stopped of [auditUrl, url]) await expect(fetch(stopped)).rejects.toThrow('fetch failed');
});

describeInBrowser('the example', () => {
  test("each user sees only the right logs, live, across a token's expiry and a restart of the server", async () => {
    const PORT = await freePort();
    const url = `http://127.0.0.1:${PORT}`;
    const server = await serverProcess({
      DATABASE_URL: await createDatabase(),
      PORT: await freePort(),
      AUDITGRAPH_CORS_ORIGINS: url,
    });
    const setUp = `console.log(await (await import('./examples/express/roles.js')).createRolesAndKey('${server.url}', '${ADMIN_KEY}'))`;
    const { stdout: key } = await launch(process.execPath, ['--input-type=module', '-e', setUp]).exited;
    const env = { PORT, AUDITGRAPH_URL: server.url, AUDITGRAPH_KEY: key, SESSION_SECONDS: '5' };
    await launch(process.execPath, ['examples/express/app.js'], { env }).printed(/running/);

    async function signIn(name) {
      const page = await visit(url, { alsoAllowed: [server.url] });
      await page.getByLabel('Sign in as').selectOption(name);
      await isLive(page);
      return page;
    }
    async function create(page, name) {
      await page.getByLabel('New project').fill(name);
      await button(page, 'Create').click();
      await page.locator('#projects').getByText(name).waitFor();
    }
    const [owner, member, other] = [
      await signIn('Acme Owner'),
      await signIn('Acme Member'),
      await signIn('Globex Owner'),
    ];
    const acme = ['Acme Member signed in', 'Acme Owner signed in'];
    const globex = ['Globex Owner signed in'];
    async function allSeeTheirOwn() {
      await lists(owner, acme);
      await lists(
        member,
        acme.filter((line) => line.startsWith('Acme Member')),
      );
      await lists(other, globex);
    }
    await allSeeTheirOwn();

    await button(member, 'Delete').click();
    await member.getByText('Forbidden').waitFor();
    await button(owner, 'Make public').click();
    await button(other, 'Delete').click();
    acme.unshift('Acme Owner changed the project Website', 'Acme Member · Delete project · p1');
    globex.unshift('Globex Owner deleted the project Warehouse');
    await allSeeTheirOwn();

    // A page with a running subscription asks for a token only when its present one has expired.
    await Promise.all([owner, member, other].map((page) => page.waitForResponse('**/audit-session')));
    await create(member, 'After expiry');
    acme.unshift('Acme Member created the project After expiry');
    await allSeeTheirOwn();

    server.child.kill('SIGKILL');
    await server.exited;
    await button(owner, 'Connecting…').waitFor();
    await create(owner, 'During the outage');
    await create(other, 'Also during it');
    await serverProcess(server.environment);
    acme.unshift('Acme Owner created the project During the outage');
    globex.unshift('Globex Owner created the project Also during it');
    await allSeeTheirOwn();

    await owner.getByRole('button', { name: /changed the project/ }).click();
    await owner.getByText('Verified in your browser').waitFor();
    await owner.getByRole('row', { name: 'visibility private public' }).waitFor();
    expect([await button(owner, 'Export as CSV').count(), await button(member, 'Export as CSV').count()]).toEqual([
      1, 0,
    ]);
    for (const page of [owner, member, other]) await expectAccessible(page);

    // Signing in as someone else in the same page leaves nothing of the first customer.
    await owner.getByLabel('Sign in as').selectOption('Globex Owner');
    await lists(owner, ['Globex Owner signed in', ...globex]);
  }, 240_000);
});
