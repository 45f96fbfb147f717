// npm run bench -- [--size 1000000] [--rounds 3] [--seconds 5] [--only pages,search] [--directory DIR] [--against COMMIT]
// docs/performance.md has the method and the figures. With --directory, the loaded data is kept and used again.
// --against also compares import, verify and export with another commit. With --only '', nothing else runs.
import { execFileSync, spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { parseArgs } from 'node:util';
import { consolePages } from './scenarios/console.js';
import { customers } from './scenarios/customers.js';
import { delivery } from './scenarios/delivery.js';
import { destinations } from './scenarios/destinations.js';
import { fairness } from './scenarios/fairness.js';
import { accessFlood, filters, search } from './scenarios/filters.js';
import { pages } from './scenarios/pages.js';
import { lastPage, sizeIndependentLatencies } from './scenarios/queries.js';
import { againstCommit } from './scenarios/release.js';
import { statistics } from './scenarios/statistics.js';
import { bulkImport, singleWrites } from './scenarios/writes.js';
import { buildCommit } from './support/other-commit.js';
import { report } from './support/measure.js';
import { startProgram } from './support/programs.js';
import { Testbed } from './support/testbed.js';

// PostGraphile needs Node 22, so this script restarts under it and both servers run on the same version.
if (parseInt(process.versions.node) < 22) {
  const node = String(execFileSync(process.execPath, [path.join(import.meta.dirname, '../scripts/node22.js')])).trim();
  process.exit(spawnSync(node, process.argv.slice(1), { stdio: 'inherit' }).status ?? 1);
}

// The scenarios that add rows come last, so that they do not affect the others. bulkImport is the very last, because it
// leaves copies of logs that belong to no account.
const SCENARIOS = {
  pages,
  lastPage,
  filters,
  search,
  statistics,
  consolePages,
  fairness,
  delivery,
  accessFlood,
  singleWrites,
  customers,
  destinations,
  bulkImport,
};
const option = (fallback) => ({ type: 'string', default: fallback });
const { values } = parseArgs({
  options: {
    size: option('1000000'),
    rounds: option('3'),
    seconds: option('5'),
    only: option(Object.keys(SCENARIOS).join()),
    directory: option(),
    against: option(),
  },
});
const chosen = values.only.split(',').filter(Boolean);
const unknown = chosen.find((name) => !SCENARIOS[name]);
if (unknown) throw new Error(`--only: there is no ${unknown}. There are: ${Object.keys(SCENARIOS).join(', ')}`);

async function load(testbed) {
  if ((await testbed.stored()) >= testbed.size) return;
  await testbed.fillTo(testbed.size / 10);
  const small = await sizeIndependentLatencies(testbed);
  await testbed.fillTo(testbed.size);
  const large = await sizeIndependentLatencies(testbed);
  report('The first page, against a tenth of the data', large[0], small[0], 'ms', { atMost: 1.5 });
  report('totalCount by kinds, against a tenth of the data', large[1], small[1], 'ms', { atMost: 1.5 });
  const sizes = await testbed.sql(`SELECT pg_total_relation_size(name) AS bytes, pg_indexes_size(name) AS indexes
    FROM unnest(CAST('{logs, log_payloads, rollups}' AS regclass[])) name`);
  const perLog = (rows, column) => rows.reduce((sum, row) => sum + Number(row[column]), 0) / testbed.size;
  const bytes = perLog(sizes, 'bytes');
  report('Bytes for a log, with its payloads and rollups, against the limit', bytes, 1200, 'B', { atMost: 1 });
  report('Of those, the bytes in indexes', perLog(sizes, 'indexes'), bytes, 'B');
  report('Of those, the bytes in rollups', perLog(sizes.slice(2), 'bytes'), bytes, 'B');
}

const testbed = new Testbed(
  values.directory ?? mkdtempSync(path.join(os.tmpdir(), 'auditgraph-bench-')),
  Number(values.size),
);
let peer;
try {
  await testbed.start();
  const [{ server_version: version }] = await testbed.sql('SHOW server_version');
  console.log(
    `${testbed.size} logs. ${os.cpus().length} cores of ${os.cpus()[0].model}, Node ${process.version}, PostgreSQL ${version}.\n`,
  );
  console.log('| Work | auditgraph | The other | Ratio | Goal | |\n| --- | --- | --- | --- | --- | --- |');
  if (values.against) {
    await againstCommit(testbed, {
      rounds: Number(values.rounds),
      otherRoot: buildCommit(values.against, testbed.directory),
    });
  }
  if (chosen.length > 0) await load(testbed);
  const memory = { load: testbed.server.peakMemory() };
  // The view lets PostGraphile (the peer) use the same partial indexes as auditgraph.
  await testbed.sql("CREATE OR REPLACE VIEW entries AS SELECT * FROM logs WHERE kind <> 'LOG_ACCESS'");
  peer = await startProgram([path.join(import.meta.dirname, 'peer/postgraphile.js')], {
    DATABASE_URL: testbed.databaseUrl,
    GRAPHILE_ENV: 'production',
  });
  for (const name of chosen) {
    await SCENARIOS[name](testbed, { peer, rounds: Number(values.rounds), duration: Number(values.seconds) });
    memory[name] = testbed.server.peakMemory();
  }
  const [peakScenario, peak] = Object.entries(memory).sort((a, b) => b[1] - a[1])[0];
  report(`The server's peak memory (in ${peakScenario}), against the limit`, peak, 400, 'MB', { atMost: 1 });
} finally {
  await peer?.stop();
  await testbed.stop();
  if (!values.directory) rmSync(testbed.directory, { recursive: true });
}
