import { expect, test } from '@jest/globals';
import { readdirSync, readFileSync } from 'node:fs';
import {
  checkpointOf,
  eventually,
  fill,
  isConsistent,
  NO_JOBS,
  provenLogs,
  purge,
  verify,
} from '../evidence/support.js';
import { Api } from '../support/api.js';
import { createDatabase, runSql, WORKERS } from '../support/database.js';
import { metric } from '../support/metrics.js';
import { command } from '../support/processes.js';
import { testServer } from '../support/server.js';

const onCitus = WORKERS.length > 0 ? test : test.skip;
const offCitus = WORKERS.length > 0 ? test.skip : test;
const migrate = ({ environment }) => command(['migrate', '--citus'], environment).exited;

/** A digest of every row of each table. */
async function contents(url) {
  const tables = await runSql(url, "SELECT tablename AS name FROM pg_tables WHERE schemaname = 'public'");
  const digests = {};
  for (const { name } of tables) {
    const rows = `SELECT md5(it::text) AS digest FROM ${name} it`;
    [digests[name]] = await runSql(
      url,
      `SELECT count(*)::int, md5(string_agg(digest, '' ORDER BY digest)) FROM (${rows}) rows`,
    );
  }
  return digests;
}

onCitus(
  'a filled database is distributed whole, and its proofs still verify',
  async () => {
    const url = await createDatabase({ distributed: false });
    const before = await testServer({ ...NO_JOBS, DATABASE_URL: url });
    const accounts = [];
    for (let index = 0; index < 10; index++) {
      const api = await before.admin.account();
      await api.update({ retentionDays: 90 });
      await fill(api, 100);
      await purge(before, api, 91);
      await fill(api, 5000, (step) => ({
        eventId: `event ${step}`,
        actor: { externalId: `user ${step % 50}`, role: 'clerk' },
      }));
      accounts.push({ api, checkpoint: await checkpointOf(api) });
    }
    await before.stop();
    const stored = await contents(url);
    expect(stored.logs.count).toBeGreaterThan(50_000);
    expect(stored.log_removals.count).toBeGreaterThan(0);

    const database = new URL(url).pathname.slice(1);
    await runSql(url, `ALTER DATABASE ${database} SET statement_timeout = '500ms'`);
    for (let run = 0; run < 2; run++) expect(await migrate(before)).toMatchObject({ code: 0, stderr: '' });
    await runSql(url, `SET statement_timeout = 0; ALTER DATABASE ${database} RESET statement_timeout`);
    expect(await contents(url)).toEqual(stored);
    const shards = await runSql(
      url,
      "SELECT nodeport, result::int FROM run_command_on_placements('logs', 'SELECT count(*) FROM %s')",
    );
    expect(new Set(shards.filter((it) => it.result > 0).map((it) => it.nodeport)).size).toBe(WORKERS.length);
    expect(await runSql(url, "SELECT pg_relation_size('logs')::int AS bytes")).toEqual([{ bytes: 0 }]);
    await expect(runSql(url, 'DELETE FROM logs')).rejects.toThrow('immutable');

    const after = await testServer(before.environment);
    for (const { api: former, checkpoint } of accounts) {
      const api = former.at(after.url);
      const again = {
        eventId: 'event 7',
        action: 'step.7',
        payload: { index: 7 },
        actor: { externalId: 'user 7', role: 'clerk' },
      };
      expect(await api.record([again, { action: 'new' }])).toMatchObject({ duplicateCount: 1, storedCount: 1 });
      expect(await provenLogs(api, { actions: ['step.7', 'new'] })).toHaveLength(2);
      expect(await isConsistent(api, checkpoint, await checkpointOf(api))).toBe(true);
      expect(await verify(api)).toMatchObject({ code: 0 });
    }
  },
  600_000,
);

onCitus('a table that an upgrade has added is distributed at the start', async () => {
  const url = await createDatabase();
  await runSql(url, "SELECT undistribute_table('rollups')");
  const server = await testServer({ DATABASE_URL: url });
  expect(await server.sql("SELECT 1 FROM pg_dist_partition WHERE logicalrelid = 'rollups'::regclass")).toHaveLength(1);
});

onCitus.each(readdirSync('test/releases').filter((name) => /^\d/.test(name)))(
  'a database that release %s has distributed is upgraded, and verifies',
  async (release) => {
    const read = (name) => readFileSync(`test/releases/${release}/${name}`, 'utf8');
    const facts = JSON.parse(read('facts.json'));
    const url = await createDatabase({ distributed: false });
    await runSql(url, read('database.sql'));
    await runSql(url, `ALTER DATABASE ${new URL(url).pathname.slice(1)} SET citus.enable_unsafe_triggers = on`);
    const tables = await runSql(
      url,
      `SELECT table_name AS name FROM information_schema.columns
        WHERE table_schema = 'public' AND column_name = 'account_id' ORDER BY table_name <> 'log_heads'`,
    );
    for (const { name } of tables) {
      const anchor = name === 'log_heads' ? 'none' : 'log_heads';
      await runSql(url, "SELECT create_distributed_table($1, 'account_id', colocate_with => $2)", [name, anchor]);
    }

    const server = await testServer({ DATABASE_URL: url, ...facts.settings });
    const admin = new Api(server.url, facts.settings.AUDITGRAPH_ADMIN_KEY);
    await eventually(async () => (await metric(server, 'migration_steps_unfinished')) === 0);
    expect((await admin.record(facts.records, facts.tenant)).duplicateCount).toBe(facts.records.length);
    expect(await admin.count({ search: 'angstrom' })).toBe(1);
    expect(await verify(admin)).toMatchObject({ code: 0 });
  },
);

offCitus('without Citus, --citus says so and changes nothing', async () => {
  const server = await testServer(NO_JOBS);
  await server.admin.record([{ action: 'kept' }]);
  await server.stop();
  const stored = await contents(server.environment.DATABASE_URL);
  const { code, stderr } = await migrate(server);
  expect(code).not.toBe(0);
  expect(stderr).toMatch(/--citus failed, and no table was changed: .*citus/);
  expect(await contents(server.environment.DATABASE_URL)).toEqual(stored);
});
