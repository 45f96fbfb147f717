import { expect, test } from '@jest/globals';
import { writeFileSync } from 'node:fs';
import { CreateAccountDocument } from '../../src/cli/generated/operations.js';
import { checkpointOf, eventually, fill, purge, tamper } from '../evidence/support.js';
import { faultyProxy } from '../support/proxy.js';
import { recordStatements } from '../support/statements.js';
import { httpServer, monitored, relay } from './support.js';

test('a round reads the new logs only, and nothing of the accounts that have none', async () => {
  const { server, tenant, passes } = await monitored();
  await fill(tenant, 1500);
  for (let index = 0; index < 110; index++)
    await server.admin.query(CreateAccountDocument, { input: { name: `Quiet ${index}`, kind: 'TENANT' } });
  expect(await passes(server.url)).toContain('112 accounts passed');

  let answers = [];
  const url = await relay(server.url, (target, body) => (answers.push({ target, body }), body));
  async function cost() {
    answers = [];
    const statements = await recordStatements(server, () => passes(url));
    // These statements look for stray rows, and their cost follows the whole log.
    expect(statements.filter((text) => /GROUP BY account_id|lag\(id\)/.test(text))).toEqual([]);
    const rows = answers.map(({ body }) => body.match(/^\{"type":"log"/gm)?.length ?? 0);
    return { requests: answers.length, rows: rows.filter((_, at) => answers[at].target.startsWith('/evidence')) };
  }
  // Each read leaves two logs in the auditor's account, which is read last. So those logs do not multiply.
  expect(await cost()).toEqual({ requests: 4, rows: [2] });
  await fill(tenant, 7);
  expect(await cost()).toEqual({ requests: 5, rows: [7, 4] });
  expect(await cost()).toEqual({ requests: 4, rows: [2] });
  const reads = await server.admin.logs({ kinds: ['LOG_ACCESS'], actions: ['logs.verify'] });
  expect(reads.slice(-3).map((log) => log.metadata.rowCount)).toEqual([7, 4, 2]);
});

test('purges, a closed account and an account that stores nothing raise no alarm', async () => {
  const { server, tenant, passes, findings } = await monitored();
  await tenant.update({ payloadRetentionDays: 2 });
  await fill(tenant, 900);
  await purge(server, tenant, 3);
  await passes(server.url);
  // The purge removes logs that the monitor has seen, and new ones in several blocks that it has not.
  await fill(tenant, 900);
  await purge(server, tenant, 366);
  expect(await tenant.count({ origins: ['SENDER'] })).toBe(0);
  await passes(server.url);
  await server.admin.query('mutation ($id: ID!) { closeAccount(id: $id) { account { id } } }', {
    id: tenant.accountId,
  });
  await server.admin.update({ storageEnabled: false, auditReads: false });
  for (let round = 0; round < 2; round++) expect(await passes(server.url, '--no-payloads')).toContain('2 accounts');
  expect(findings()).toEqual([]);
});

test('logs that are recorded during the rounds raise no alarm', async () => {
  const { server, tenant, start } = await monitored();
  const running = start(server.url, '--interval', '0.01s');
  let writing = true;
  const rounds = running.printed(/(OK[^]*?){8}/).finally(() => (writing = false));
  await Promise.all([
    rounds,
    eventually(() => fill(tenant, 9).then(() => !writing)),
    eventually(() => checkpointOf(tenant).then(() => !writing)),
  ]);
  running.child.kill();
  expect(await running.exited).toMatchObject({ code: 0, stderr: '' });
});

test('a server that cannot be read is not tampering, and becomes a finding after the grace period', async () => {
  const { server, tenant, round, passes, trusted, findings } = await monitored();
  const proxy = await faultyProxy(server.url);
  await fill(tenant, 5);
  const before = trusted();
  const incomplete = (reason) => ({ code: 3, stderr: expect.stringContaining(reason) });
  proxy.set('refusing');
  expect(await round(proxy.url)).toMatchObject(incomplete('Cannot reach'));
  proxy.set('silent');
  expect(await round(proxy.url, '--timeout', '0.2s')).toMatchObject({ code: 3 });
  const cutting = await relay(server.url, (_, body) => body.replace(/\{"type":"end".*\n/, ''));
  expect(await round(cutting)).toMatchObject(incomplete('could not be read to its end'));
  expect(await round(await httpServer(() => ({ body: '<html>' })))).toMatchObject({ code: 3 });
  expect([trusted(), findings()]).toEqual([before, []]);

  proxy.set('refusing');
  expect(await round(proxy.url, '--grace', '0.001s')).toMatchObject({ code: 1 });
  expect(findings()).toMatchObject([{ kind: 'unreachable' }]);
  await passes(server.url);
  expect(await round(proxy.url)).toMatchObject({ code: 3 });

  const endless = await relay(server.url, (_, body) => body.replace(/"end":\d+/, '"end":1e15'));
  expect(await round(endless)).toMatchObject({ code: 1, stdout: expect.stringContaining('page that is too long') });
});

test('a webhook gets each finding once, also after it has failed, and the monitor keeps running', async () => {
  const { server, tenant, start } = await monitored();
  await tenant.update({ name: '\u001b[2J\u202e<!channel>' });
  await fill(tenant, 3);
  await tamper(server, tenant, "UPDATE logs SET action = 'other' WHERE THIS AND sequence = 44");
  const calls = [];
  const webhook = await httpServer((_, body) => ({ status: calls.push(JSON.parse(body)) === 1 ? 500 : 204 }));
  const args = ['--webhook', `${webhook}/hidden`, '--interval', '0.05s'];

  const failed = await start(server.url, ...args).exited;
  expect(failed).toMatchObject({ code: 1, stderr: expect.stringContaining('status 500') });
  expect(failed.stdout).toContain('"\\u001b[2J\\u202e<!channel>"');
  expect(failed.stdout + failed.stderr).not.toContain('hidden');

  const running = start(server.url, ...args);
  await running.printed(/(1 finding\.[^]*?){3}/);
  running.child.kill();
  expect((await running.exited).code).toBe(0);
  expect(calls).toEqual([calls[0], calls[0]]);
  expect(calls[0]).toMatchObject({
    text: expect.stringMatching(/has 1 new finding: bad-log\.$/),
    findings: [{ kind: 'bad-log', account: { id: tenant.accountId }, offered: { note: expect.any(String) } }],
  });
});

test('a damaged state file and bad options are errors of usage, and nothing is trusted anew', async () => {
  const { server, tenant, accountFile, round, trusted } = await monitored();
  for (const args of [
    ['--grace', '5'],
    ['--webhook', 'file:///x'],
    ['--verifier-key', 'x'],
  ])
    expect(await round(server.url, ...args)).toMatchObject({ code: 2, stderr: expect.stringContaining(args[0]) });
  expect((await tenant.fetch('/evidence?from=-1')).status).toBe(400);

  const damaged = JSON.stringify({ ...JSON.parse(trusted()), frontier: [] });
  writeFileSync(accountFile, damaged);
  expect(await round(server.url)).toMatchObject({ code: 2, stderr: expect.stringContaining(accountFile) });
  expect(trusted()).toBe(damaged);
});
