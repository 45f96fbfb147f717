import { expect, test } from '@jest/globals';
import { readdirSync } from 'node:fs';
import { FEATURES } from '../../src/features.js';
import { backfillLogs } from '../../src/migrator/backfill.js';
import { eventually, fill, NO_JOBS, numberOf, verify } from '../evidence/support.js';
import { createDatabase, holdLock, runSql, temporaryDirectory, WORKERS } from '../support/database.js';
import { metric } from '../support/metrics.js';
import { addingFeature, command, serverProcess } from '../support/processes.js';
import { snakeCase } from '../../src/database/types.js';
import { IMMUTABLE_COLUMNS } from '../../src/logs/fields.js';

const NEXT_RELEASE = addingFeature('test/migrator/action-keys.js');
const LOGS = 200_000;
const INDEX = "SELECT indisvalid FROM pg_index WHERE indexrelid = to_regclass('logs_by_action_key')";
// Citus builds an index shard by shard, so the coordinator has no single build to watch or to interrupt.
const offCitus = WORKERS.length > 0 ? test.skip : test;

async function presentRelease() {
  const DATABASE_URL = await createDatabase();
  const server = await serverProcess({ DATABASE_URL, ...NO_JOBS, AUDITGRAPH_POLL_INTERVAL_MS: '50' });
  return { ...server, sql: (text, values?) => runSql(DATABASE_URL, text, values) };
}

/** Adds rows by SQL, which is many times quicker than recording them. They have no valid hashes. */
async function addRows({ sql }, api, count) {
  await sql(`WITH head AS (UPDATE log_heads SET size = size + ${count} WHERE account_id = ${numberOf(api)} RETURNING *)
    INSERT INTO logs (account_id, actor_account_id, sequence, occurred_at, recorded_at, payload_bytes, system_event,
      has_http, has_ai, kind, action, outcome, search_text, personal_salt, leaf_hash)
    SELECT account_id, account_id, size - n, now(), last_recorded_at, 0, false, false, false, 'AUDIT', 'old.' || n % 10,
      'SUCCESS', '|', '', '' FROM head, generate_series(${count}, 1, -1) n`);
}

/** Records and reads without any retry, so that one failed request fails the test. */
function keepUsing(apis) {
  let running = true;
  const done = Promise.all(
    apis.map(async (api) => {
      let stored = 0;
      while (running) {
        stored += (await api.record([{ action: 'new' }, { action: 'new' }])).storedCount;
        expect(await api.count({ actions: ['new'] })).toBe(stored);
      }
      return stored;
    }),
  );
  // A failure is thrown by the function below, and must not count as unhandled before that.
  done.catch(() => {});
  return () => ((running = false), done);
}

async function kill({ child, exited }) {
  child.kill('SIGKILL');
  await exited;
}

offCitus(
  'a backfill and an index on 200,000 logs complete under writes, with a kill in each and no failed request',
  async () => {
    const old = await presentRelease();
    const { DATABASE_URL } = old.environment;
    const [large, small] = [await old.admin.account(), await old.admin.account()];
    await addRows(old, large, LOGS);
    await fill(small, 1500);
    const upgraded = () => serverProcess({ ...old.environment, ...NEXT_RELEASE });
    const countAt = async ({ url }, key = 'OLD.3') => (await fetch(`${url}/count/${key}`)).json();
    const ofLarge = `account_id = ${numberOf(large)}`;
    const position = async () =>
      Number((await old.sql(`SELECT next_sequence FROM backfill_positions WHERE ${ofLarge}`))[0]?.next_sequence);
    const stopUsing = keepUsing([large, small]);

    // A locked row keeps the backfill from finishing before the kill.
    const first = await upgraded();
    const unlockRow = await holdLock(DATABASE_URL, `SELECT FROM logs WHERE ${ofLarge} AND sequence = 190000 FOR SHARE`);
    await eventually(async () => (await metric(first, 'migration_step_progress{step="backfill action keys"}')) > 0.1);
    expect(await countAt(first)).toEqual({ count: LOGS / 10, key: 'upper(action)' });
    expect(await metric(first, 'migration_steps_unfinished')).toBe(3);
    await kill(first);
    const reached = await position();
    expect(reached).toBeLessThanOrEqual(190_000);
    const status = await command(['migrate', '--no-wait'], first.environment).exited;
    expect(status.stdout).toMatch(
      /^backfill action keys: \d\d% \([\d,]+ of 20\d,\d+ logs\)\ncreate index \w+: 0% \(waiting\)/,
    );

    // A restart from the beginning would fail on this row for ever. The open transaction also holds the index build up.
    const unlockStart = await holdLock(
      DATABASE_URL,
      `LOCK logs IN ROW EXCLUSIVE MODE; SELECT FROM logs WHERE ${ofLarge} AND sequence = 5 FOR SHARE`,
    );
    await unlockRow();
    const second = await upgraded();
    await second.printed(/Migration step backfill action keys: finished/, 'stderr');
    await eventually(
      async () => (await old.sql("SELECT FROM migration_steps WHERE detail LIKE 'waiting for writers%'"))[0],
    );
    expect(await countAt(second)).toEqual({ count: LOGS / 10, key: 'action_key' });
    // The old instance does not fill the column. The backfill catches up on its logs, even while the index is built.
    await large.record([{ action: 'meanwhile' }]);
    await eventually(async () => (await countAt(second, 'MEANWHILE')).count === 1);
    await kill(second);
    await old.sql(`SELECT pg_terminate_backend(pid, 60000) FROM pg_stat_progress_create_index
      WHERE datname = current_database()`);
    expect(await old.sql(INDEX)).toEqual([{ indisvalid: false }]);
    await unlockStart();

    const third = await upgraded();
    await eventually(async () => (await metric(third, 'migration_steps_unfinished')) === 0);
    expect(await old.sql(INDEX)).toEqual([{ indisvalid: true }]);
    expect(await old.sql("SELECT to_regclass('logs_by_cost') AS index")).toEqual([{ index: null }]);
    expect(Math.min(...(await stopUsing()))).toBeGreaterThan(20);

    const wrong = 'SELECT FROM logs WHERE action_key IS DISTINCT FROM upper(action) LIMIT 1';
    await eventually(async () => (await old.sql(wrong)).length === 0);
    expect(await verify(small)).toMatchObject({ code: 0 });
    await expect(old.sql("UPDATE logs SET action_key = ''")).rejects.toThrow('immutable');
  },
  400_000,
);

test('a migration that finds its table in use lets requests pass, and the command sees the steps through', async () => {
  const old = await presentRelease();
  const tenant = await old.admin.account();
  await fill(tenant, 1200);
  const stopUsing = keepUsing([tenant]);
  const release = await holdLock(old.environment.DATABASE_URL, 'LOCK logs IN ACCESS SHARE MODE');

  const migrate = command(['migrate'], { ...old.environment, ...NEXT_RELEASE });
  await migrate.printed(/ActionKeys1900000000000 is waiting for another transaction/, 'stderr');
  await stopUsing();
  await release();

  const { code, stdout } = await migrate.exited;
  expect(code).toBe(0);
  expect(stdout).toMatch(/^Ran ActionKeys1900000000000\.\n[^]*action keys: finished[^]*logs_by_cost: finished\n$/);
  expect(await old.sql('SELECT action FROM logs WHERE action_key IS DISTINCT FROM upper(action)')).toEqual([]);
  expect(await verify(tenant)).toMatchObject({ code: 0 });
});

offCitus('a shutdown does not wait for an index, and the build that it leaves is completed', async () => {
  const old = await presentRelease();
  const environment = { ...old.environment, ...NEXT_RELEASE };
  await command(['migrate', '--no-wait'], environment).exited;
  const release = await holdLock(old.environment.DATABASE_URL, 'LOCK logs IN ROW EXCLUSIVE MODE');
  const server = await serverProcess(environment);
  await eventually(async () => (await old.sql(INDEX))[0]);
  const build = "SELECT CAST(to_regclass('logs_by_action_key') AS oid)";
  const before = await old.sql(build);

  server.child.kill('SIGTERM');
  expect((await server.exited).code).toBe(0);
  await release();
  expect(await command(['migrate'], environment).exited).toMatchObject({ code: 0 });
  expect(await old.sql(INDEX)).toEqual([{ indisvalid: true }]);
  expect(await old.sql(build)).toEqual(before);
});

test('logs that the old release records long after `migrate` are found, and filled once the new one starts', async () => {
  const old = await presentRelease();
  const environment = { ...old.environment, ...NEXT_RELEASE };
  await command(['migrate'], environment).exited;
  await old.sql("UPDATE migration_steps SET finished_at = now() - interval '3 days'");
  await old.admin.record([{ action: 'weekend' }]);

  const release = await holdLock(
    old.environment.DATABASE_URL,
    "SELECT FROM logs WHERE action = 'weekend' AND account_id = 1 FOR SHARE",
  );
  const { url } = await serverProcess(environment);
  const count = async () => (await fetch(`${url}/count/WEEKEND`)).json();
  expect(await count()).toEqual({ count: 1, key: 'upper(action)' });
  await release();
  expect(await eventually(() => count().then((it) => it.key === 'action_key' && it))).toEqual({
    count: 1,
    key: 'action_key',
  });
});

test('even in a backfill, the database refuses to update a hashed column or a payload', async () => {
  const { sql } = await presentRelease();
  const update = (table, column) =>
    sql([
      'BEGIN',
      "SET LOCAL citus.propagate_set_commands = 'local'",
      "SET LOCAL auditgraph.backfill = 'on'",
      `UPDATE ${table} SET "${column}" = "${column}" WHERE account_id = 1`,
    ]);
  await update('logs', 'search_text');
  // Citus has its own refusal to change the column by which it distributes rows.
  for (const column of IMMUTABLE_COLUMNS.filter((it) => it !== 'accountId')) {
    await expect(update('logs', snakeCase(column))).rejects.toThrow('immutable');
  }
  await expect(update('log_payloads', 'data')).rejects.toThrow('immutable');
});

test('a step that fails names its cause, and is resumed once the cause is gone', async () => {
  const old = await presentRelease();
  const migrate = () => command(['migrate'], { ...old.environment, ...NEXT_RELEASE }).exited;
  await old.sql('CREATE TABLE logs_by_action_key ()');
  expect(await migrate()).toMatchObject({ code: 1, stderr: expect.stringContaining('already exists') });
  await old.sql('DROP TABLE logs_by_action_key');
  expect(await migrate()).toMatchObject({ code: 0, stdout: expect.stringMatching(/is up to date\.\n$/) });
});

test('a new database has run its steps by the time that it is open', async () => {
  const DATABASE_URL = await createDatabase({ distributed: false });
  const environment = { DATABASE_URL, AUDITGRAPH_DATA_DIR: temporaryDirectory(), ...NEXT_RELEASE };
  expect((await command(['migrate', '--no-wait'], environment).exited).stdout).toMatch(/^Ran [^\n]*\n$/);
  expect(await runSql(DATABASE_URL, INDEX)).toEqual([{ indisvalid: true }]);
});

test.each(['action', 'actor_name', 'leafHash', 'recordedAt', 'payloadBytes'])(
  'a backfill cannot write %s',
  (column) => {
    const backfill = { from: [], into: { [column]: 'text' }, compute: () => ({}) };
    expect(() => backfillLogs('forgery', backfill)).toThrow(`cannot write ${column}`);
  },
);

test('every file in migrations/ is declared by a feature', () => {
  const declared = FEATURES.flatMap((feature) => feature.migrations ?? []).map(({ name }) => name.slice(-13));
  expect(declared.sort()).toEqual(readdirSync('migrations').flatMap((file) => /^\d+/.exec(file) ?? []));
});
