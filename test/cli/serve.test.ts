import { execFileSync } from 'node:child_process';
import { chmodSync, chownSync, cpSync, existsSync, mkdirSync, readFileSync, statSync } from 'node:fs';
import path from 'node:path';
import { beforeAll, describe, expect, test } from '@jest/globals';
import { ViewerDocument } from '../../src/cli/generated/operations.js';
import { Api } from '../support/api.js';
import { createDatabase, runSql, temporaryDirectory } from '../support/database.js';
import { cli, command, launch, serverProcess } from '../support/processes.js';

const GENERATED = { AUDITGRAPH_ADMIN_KEY: '' };
const keyOf = ({ output }) => /Admin key\s+(agk_\S+)/.exec(output.stdout)?.[1];

async function interrupt(server) {
  server.child.kill('SIGINT');
  expect(await server.exited).toMatchObject({ code: 0, stderr: '' });
}

describe('with the embedded PostgreSQL', () => {
  test('the first start shows the key and keeps it private, Ctrl-C stops all, and the next start has the logs', async () => {
    const first = await serverProcess(GENERATED);
    const directory = first.environment.AUDITGRAPH_DATA_DIR;
    const admin = new Api(first.url, keyOf(first));
    await admin.record([{ action: 'kept' }]);
    expect(readFileSync(path.join(directory, 'admin.key'), 'utf8').trim()).toBe(admin.key);
    for (const name of ['admin.key', 'postgres.password'])
      expect(statSync(path.join(directory, name)).mode & 0o777).toBe(0o600);

    const lines = readFileSync(path.join(directory, 'postgres/postmaster.pid'), 'utf8').split('\n');
    await expect(runSql(`postgres://auditgraph:guess@127.0.0.1:${lines[3]}/auditgraph`, 'SELECT 1')).rejects.toThrow(
      'password',
    );
    expect(lines[5]).toBe('127.0.0.1');
    expect(await command(['serve'], first.environment).exited).toMatchObject({
      code: 2,
      stderr: expect.stringContaining('Another auditgraph'),
    });

    await interrupt(first);
    expect(existsSync(path.join(directory, 'postgres/postmaster.pid'))).toBe(false);
    const second = await serverProcess(first.environment);
    expect(keyOf(second)).toBeUndefined();
    expect(await admin.at(second.url).count({ actions: ['kept'] })).toBe(1);
  });

  test('a copy of the stopped data directory is a whole backup, signing key included', async () => {
    const original = await serverProcess();
    await original.admin.record([{ action: 'kept', payload: 1 }]);
    const checkpoint = '{ viewer { account { checkpoint { verifierKey } } } }';
    const before = await original.admin.query(checkpoint);
    await interrupt(original);
    const copy = temporaryDirectory();
    execFileSync('cp', ['-Rp', `${original.environment.AUDITGRAPH_DATA_DIR}/.`, copy]);
    const restored = await serverProcess({ AUDITGRAPH_DATA_DIR: copy });
    expect(await restored.admin.query(checkpoint)).toEqual(before);
    expect(await restored.admin.logs({ actions: ['kept'] }, { payloads: true })).toMatchObject([{ payload: 1 }]);
    expect(await cli(restored.admin, ['verify'])).toMatchObject({ code: 0 });
  });

  test('admin-key replaces a lost key beside the running server, and that is logged', async () => {
    const server = await serverProcess();
    const { code, stdout } = await command(['admin-key'], server.environment).exited;
    expect(code).toBe(0);
    const admin = new Api(server.url, stdout.trim());
    expect((await admin.logs()).map((log) => log.action)).toEqual([
      'api_key.create',
      'api_key.recover',
      'api_key.revoke',
    ]);
    expect((await server.admin.error(ViewerDocument)).message).toContain('revoked');
  });

  // Only root can be both.
  (process.getuid?.() === 0 ? test : test.skip).each([
    ['root', 0],
    ['an ordinary user', 65_534],
  ])('it starts for %s under a 0700 home directory', async (_, uid) => {
    const parent = temporaryDirectory();
    const home = path.join(parent, 'home');
    chmodSync(parent, 0o755);
    mkdirSync(home, { mode: 0o700 });
    chownSync(home, uid, uid);
    for (const name of ['dist', 'package.json']) cpSync(name, path.join(home, name), { recursive: true });
    execFileSync('sh', ['-c', 'cp -Rl node_modules "$0" 2>/dev/null || cp -R node_modules "$0"', home]);
    const options = { cwd: home, uid, gid: uid, env: { PATH: process.env.PATH, HOME: home, PORT: '0' } };
    const server = launch(process.execPath, ['dist/src/cli/main.js', 'serve'], options);
    const [, url] = await server.printed(/running at (\S+)[^]*Ctrl-C/);
    expect((await new Api(url, keyOf(server)).record([{ action: 'a' }])).storedCount).toBe(1);
    await interrupt(server);
    expect(statSync(home).mode & 0o777).toBe(0o700);
  });
});

test('migrate sets a database up once, and a newer database is refused', async () => {
  const environment = { DATABASE_URL: await createDatabase(), AUDITGRAPH_DATA_DIR: temporaryDirectory() };
  const migrate = () => command(['migrate'], environment).exited;
  expect(await migrate()).toMatchObject({ code: 0, stdout: expect.stringMatching(/^Ran /) });
  expect(await migrate()).toMatchObject({ code: 0, stdout: 'The database is up to date.\n' });
  await runSql(
    environment.DATABASE_URL,
    "INSERT INTO auditgraph_migrations (timestamp, name) VALUES (9999999999999, 'Future')",
  );
  expect(await migrate()).toMatchObject({ code: 2, stderr: expect.stringContaining('A newer auditgraph') });
});

describe('a wrong setting stops the start with its name, and no stack', () => {
  let server;
  beforeAll(async () => {
    server = await serverProcess({ DATABASE_URL: await createDatabase() });
  });
  const changed = (parts, url = server.environment.DATABASE_URL) => Object.assign(new URL(url), parts).href;

  async function databaseAfter(sql) {
    const url = await createDatabase();
    await runSql(url, sql.replace('$name', new URL(url).pathname.slice(1)));
    return url;
  }

  test.each([
    ['PORT', 'is no number', () => 'eighty'],
    ['PORT', 'is in use', () => new URL(server.url).port],
    ['AUDITGRAPH_DATA_DIR', 'is a file', () => path.resolve('package.json')],
    ['AUDITGRAPH_TRUSTED_PROXIES', 'is every address', () => '0.0.0.0/0'],
    ['AUDITGRAPH_TRUSTED_PROXIES', 'is a count of hops', () => '1'],
    ['DATABASE_REPLICA_URL', 'is no URL', () => changed({ password: 'SIGN' }).replace('SIGN', 'a#b')],
    ['DATABASE_URL', 'names no database', () => changed({ pathname: 'missing' })],
    ['DATABASE_DIRECT_URL', 'names no database', () => changed({ pathname: 'missing' })],
    ['DATABASE_DIRECT_URL', 'is set alone', () => changed({}), () => ({ DATABASE_URL: '' })],
    [
      'DATABASE_URL',
      'names no database behind a pooler',
      () => changed({ pathname: 'missing' }),
      () => ({ DATABASE_DIRECT_URL: changed({}) }),
    ],
  ])('%s %s', (name, _, value, others = () => ({})) => expectRefusal(name, { [name]: value(), ...others() }));

  // On Citus, the tests' databases are never empty.
  (process.env.TEST_CITUS_WORKERS ? test.skip : test).each([
    ["has another program's tables", () => databaseAfter('CREATE TABLE accounts (id int)')],
    ['is read-only', () => databaseAfter('ALTER DATABASE $name SET default_transaction_read_only = on')],
    ['may not create tables', async () => changed({ search: 'options=-crole%3Dpg_monitor' }, await createDatabase())],
    ['is not the direct one', createDatabase, () => ({ DATABASE_DIRECT_URL: changed({}) })],
  ])('DATABASE_URL %s', async (_, value, others = () => ({})) =>
    expectRefusal('DATABASE_URL', { DATABASE_URL: await value(), ...others() }),
  );

  async function expectRefusal(name, wrong) {
    const { code, stderr } = await command(['serve'], { ...server.environment, ...wrong }).exited;
    expect({ code, stderr }).toEqual({
      code: 2,
      stderr: expect.stringMatching(new RegExp(`^auditgraph: .*${name}.*\\n$`)),
    });
  }
});

test('an unknown command is wrong usage', async () => {
  expect((await command(['nonsense']).exited).code).toBe(2);
});
