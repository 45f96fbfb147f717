// Upgrades a large database that another commit has made, while logs are recorded and read, and then verifies it.
// Usage: npm run build && node bench/upgrade.js COMMIT [N = 1000000] [a data directory that COMMIT has already filled]
import assert from 'node:assert/strict';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { PAGE } from './scenarios/pages.js';
import { percentile, seconds } from './support/measure.js';
import { buildCommit } from './support/other-commit.js';
import { ADMIN_KEY, command, startServer } from './support/programs.js';
import { Testbed } from './support/testbed.js';

const [commit, size = 1_000_000, filled] = process.argv.slice(2);
if (!commit) throw new Error('Name the commit to upgrade from');
const directory = filled ?? mkdtempSync(path.join(tmpdir(), 'auditgraph-bench-'));
const testbed = new Testbed(directory, Number(size), buildCommit(commit, directory));

const RECORD = 'mutation ($logs: [LogInput!]!) { recordLogs(logs: $logs) { storedCount } }';
const COUNT = '{ logStats(filter: { kinds: [AUDIT] }, groupBy: [ACTION]) { count } }';
const PAUSE_MS = 20;
const times = { write: [], page: [], statistics: [] };
let isUpgrading = true;

/** Any failed request ends the benchmark with its error. */
async function repeat(name, pauseMs, work) {
  for (let turn = 0; isUpgrading; turn++) {
    times[name].push((await seconds(() => work(turn))) * 1000);
    await sleep(pauseMs);
  }
}

async function load({ key }) {
  const count = async () => (await testbed.ask(key, COUNT)).logStats.reduce((sum, row) => sum + row.count, 0);
  const before = await count();
  const log = (turn) => ({ action: 'upgrade.write', resourceId: `write-${turn}`, metadata: { city: 'São Paulo' } });
  await Promise.all([
    repeat('write', PAUSE_MS, (turn) => testbed.ask(key, RECORD, { logs: [log(turn)] })),
    repeat('page', PAUSE_MS * 5, async () => {
      const filter = { resourceIds: [`write-${times.write.length - 1}`] };
      if (times.write.length > 0) assert.equal((await testbed.ask(key, PAGE, { filter })).logs.nodes.length, 1);
    }),
    repeat('statistics', PAUSE_MS * 100, async () => {
      const [least, found] = [times.write.length, (await count()) - before];
      assert.ok(found >= least && found <= times.write.length + 1, `${found} of ${least} new logs were counted`);
    }),
  ]);
}

async function upgrade() {
  const previous = testbed.server;
  try {
    testbed.server = await startServer(directory, testbed.databaseUrl);
    // The previous release finishes the requests that it has.
    await previous.stop();
    const pending = async () => !/auditgraph_migration_steps_unfinished 0/.test(await metricsOf(testbed.server));
    while (await pending()) await sleep(1000);
    const backlog = async () =>
      Number(/^auditgraph_rollup_backlog_logs (\d+)/m.exec(await metricsOf(testbed.server))[1]);
    while ((await backlog()) > 5000) await sleep(1000);
  } finally {
    isUpgrading = false;
  }
}

const metricsOf = async ({ url }) =>
  (await fetch(`${url}/metrics`, { headers: { authorization: `Bearer ${ADMIN_KEY}` } })).text();

try {
  await testbed.start();
  await testbed.fillTo(testbed.size);
  const elapsed = await seconds(() => Promise.all([load(testbed.tenants[0]), upgrade()]));
  console.log(`${await testbed.stored()} logs were upgraded in ${Math.round(elapsed)} s, and no request failed.`);
  for (const [name, all] of Object.entries(times)) {
    const [median, slowest] = [0.5, 1].map((fraction) => Math.round(percentile(all, fraction)));
    console.log(`${name}: ${all.length} requests, with a median of ${median} ms and at most ${slowest} ms`);
  }
  const verified = await command(['verify'], testbed.server);
  console.log(
    `verify passed for ${verified.output.match(/: OK/g).length} accounts in ${Math.round(verified.seconds)} s.`,
  );
} finally {
  await testbed.stop();
  if (!filled) rmSync(directory, { recursive: true });
}
