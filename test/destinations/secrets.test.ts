import { beforeAll, expect, test } from '@jest/globals';
import { withPermissions } from '../customers/support.js';
import { createDatabase, runSql, temporaryDirectory } from '../support/database.js';
import { serverProcess } from '../support/processes.js';
import { testServer } from '../support/server.js';
import { CREATE, destination, named, QUICK, receiver, UPDATE } from './support.js';

let server;
beforeAll(async () => (server = await testServer(QUICK)));

const keyOf = (letter) => Buffer.alloc(32, letter).toString('base64');
const TEST = 'mutation ($id: ID!) { testDestination(id: $id) { error } }';

test('no secret is in the API, the log, an error, the process log or the database', async () => {
  const DATABASE_URL = await createDatabase();
  const { admin, output } = await serverProcess({
    ...QUICK,
    DATABASE_URL,
    AUDITGRAPH_LOG_LEVEL: 'debug',
    AUDITGRAPH_LASTING_FAILURE_MS: '0',
  });
  const target = await receiver(({ path, headers }) => [500, {}, `${path} ${headers['x-key']}`]);
  const input = {
    name: 'n',
    type: 'WEBHOOK',
    url: `${target.url}/zzpath?key=zzquery`,
    credentials: { headers: { 'x-key': 'zzheader' } },
  };
  const hook = await destination(admin, input);
  await admin.record(named('a'));
  const seen = [
    await hook.until((it) => it.state === 'FAILING'),
    await hook.test(),
    await hook.update({ url: input.url }),
  ];
  expect([hook.url, target.calls[0]]).toMatchObject([
    `${target.url}/…`,
    { path: '/zzpath?key=zzquery', headers: { 'x-key': 'zzheader' } },
  ]);

  for (const wrong of [
    { name: undefined },
    { unknown: 1 },
    { url: { a: 'zzurl' } },
    { url: 'ftp://zzurl' },
    { url: input.url.replace('//', '//zzuser:zzpassword@') },
    { credentials: { headers: { 'x-key': 'zz\nheader' } } },
    { credentials: { caCertificate: 'zzcertificate' } },
    { credentials: 'zztext' },
  ]) {
    const error = await admin.error(CREATE, { input: { ...input, ...wrong } });
    expect(error).toEqual({
      code: 'BAD_USER_INPUT',
      message: expect.stringMatching(new RegExp(Object.keys(wrong)[0])),
    });
    seen.push(error);
  }
  seen.push(await admin.logs({ kinds: ['INTERNAL_AUDIT', 'LOG_ACCESS'] }, { payloads: true }), output);
  const rows = await runSql(DATABASE_URL, "SELECT *, encode(secrets, 'escape') AS secrets FROM destinations");
  expect(JSON.stringify([seen, rows])).not.toMatch(/zz(path|query|header|url|user|password|certificate|text)|whsec_/);
  expect(output.stderr).toContain('The receiver answered 500.');
});

test('a new host needs the credentials again, and a new path does not', async () => {
  const [api, first, second] = [await server.admin.account(), await receiver(), await receiver()];
  const hook = await destination(api, { url: first.url, credentials: { headers: { authorization: 'Bearer one' } } });
  await hook.update({ url: `${first.url}/other` });
  await expect(hook.update({ url: second.url })).rejects.toThrow(
    'input.credentials: must be entered again for a new host',
  );
  await hook.test();
  await hook.update({ url: second.url, credentials: {} });
  await hook.test();
  expect([first, second].map(({ calls }) => calls.map(({ path, headers }) => [path, headers.authorization]))).toEqual([
    [['/other', 'Bearer one']],
    [['/', undefined]],
  ]);
});

test('a key of its own can be added and changed, and a lost one costs only the credentials', async () => {
  const [first, target] = [await testServer(QUICK), await receiver()];
  const { id } = await destination(first.admin, { url: target.url });
  await first.stop();
  async function withKeys(keys, work, more = {}) {
    const { admin, stop } = await testServer({
      ...first.environment,
      AUDITGRAPH_ENCRYPTION_KEY: keys.map(keyOf).join(),
      ...more,
    });
    await work(admin, async () => (await admin.query(TEST, { id })).testDestination.error);
    await stop();
  }
  const works = async (admin, failure) => {
    expect(await failure()).toBeNull();
    await admin.query(UPDATE, { input: { id } });
  };
  await withKeys(['a'], works);
  await withKeys(['b', 'a'], works);
  await withKeys(['b'], works, { AUDITGRAPH_DATA_DIR: temporaryDirectory() });
  await withKeys(['c'], async (admin, failure) => {
    await admin.record(named('waiting'));
    expect(await failure()).toMatch(/^The credentials cannot be decrypted/);
    const { updateDestination } = await admin.query(UPDATE, { input: { id, url: target.url } });
    expect(updateDestination.signingSecret).toMatch(/^whsec_/);
    await target.got('waiting');
  });
});

test('secrets that are copied to another destination by SQL cannot be used there', async () => {
  const [api, target] = [await server.admin.account(), await receiver()];
  const [, copy] = [
    await destination(api, { name: 'original', url: target.url }),
    await destination(api, { name: 'copy', url: target.url }),
  ];
  const [{ secrets }] = await server.sql("SELECT secrets FROM destinations WHERE name = 'original'");
  await server.sql("UPDATE destinations SET secrets = $1 WHERE name = 'copy'", [secrets]);
  expect((await copy.test()).error).toContain('cannot be decrypted');
});

test('a destination sends what the one who chose its filter could read, and no other edit changes that', async () => {
  const [admin, target] = [await server.admin.account(), await receiver()];
  const limited = await withPermissions(admin, ['log_streams:manage', 'request_logs:read']);
  for (const wrong of [{ includePayloads: true }, { filter: { kinds: ['AUDIT'] } }]) {
    expect(
      await limited.error(CREATE, { input: { name: 'n', type: 'WEBHOOK', url: target.url, ...wrong } }),
    ).toMatchObject({ code: 'FORBIDDEN' });
  }
  const hook = await destination(admin, { url: target.url });
  async function round(name) {
    await admin.record([{ action: `${name} audit` }, { kind: 'REQUEST', action: `${name} request` }]);
    await target.got(`${name} request`);
    await hook.until((it) => it.lagSeconds === 0);
  }
  await hook.update({ paused: true }, limited);
  await expect(hook.update({ url: `${target.url}/mine` }, limited)).rejects.toThrow('needs the permission logs:read');
  await hook.update({ paused: false }, limited);
  await round('first');
  await hook.update({ filter: hook.filter }, limited);
  await hook.update({ name: 'Still narrow' });
  await round('narrow');
  await hook.update({ filter: hook.filter });
  await round('wide');
  expect(target.actions()).toEqual(['first audit', 'first request', 'narrow request', 'wide audit', 'wide request']);

  await hook.update({ includePayloads: true });
  await expect(hook.update({ url: `${target.url}/mine`, filter: null }, limited)).rejects.toThrow(
    'needs the permission payloads:read',
  );
});
