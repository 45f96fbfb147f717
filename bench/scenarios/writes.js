import { writeFileSync } from 'node:fs';
import path from 'node:path';
import { lookupsOf } from '../../dist/src/logs/lookup.js';
import { ACCOUNTS } from '../support/data.js';
import { interleavedMedians, median, report, seconds, send, throughput, warmUp } from '../support/measure.js';
import { command } from '../support/programs.js';

const RECORD = 'mutation ($logs: [LogInput!]!) { recordLogs(logs: $logs) { results { id } } }';
const CREATE = 'mutation ($log: LogInput!) { createLog(input: {log: $log}) { log { id } } }';
const HASH = Buffer.alloc(32).toString('base64');

const sample = (call) => ({
  action: 'document.update',
  resourceType: 'document',
  resourceId: `document_${call % 50_000}`,
  ipAddress: `10.0.0.${call % 200}`,
  requestId: `request-${call}`,
});

async function cpuMicrosecondsPerCall(server, side, duration) {
  const before = server.processorSeconds();
  const calls = (await side()) * duration;
  return ((server.processorSeconds() - before) * 1e6) / calls;
}

/** Measures how many calls a second the server takes, each with one log. */
export function recordingRate(testbed, duration) {
  return throughput(32, duration, (call) => {
    const logs = [{ ...sample(call), actor: { externalId: `writer-${call % 500}` } }];
    return send(testbed.server, testbed.tenants[call % ACCOUNTS].key, RECORD, { logs });
  });
}

export async function singleWrites(testbed, { peer, rounds, duration }) {
  const ours = (length = duration) => recordingRate(testbed, length);

  // PostGraphile's client has to supply the columns that auditgraph derives. Its rows go in separate accounts.
  let sequence = Date.now() * 1000;
  const theirs = (length = duration) =>
    throughput(32, length, (call) => {
      const row = { ...sample(call), actorType: 'USER', actorExternalId: `writer-${call % 500}` };
      const [accountId, now] = [1_000_000 + (call % ACCOUNTS), new Date().toISOString()];
      const log = {
        ...{ ...row, ...lookupsOf(row), accountId, actorAccountId: accountId, sequence: String(sequence++) },
        ...{ kind: 'AUDIT', outcome: 'SUCCESS', occurredAt: now, recordedAt: now, personalSalt: HASH, leafHash: HASH },
        ...{ systemEvent: false, hasHttp: false, hasAi: false, payloadBytes: 0 },
      };
      return send(peer, undefined, CREATE, { log });
    });
  await warmUp([ours, theirs]);
  const rates = await interleavedMedians(rounds, [ours, theirs]);
  report("One log a call, against PostGraphile's create mutation", ...rates, '/s', { atLeast: 1.6 });
  const costs = await interleavedMedians(rounds, [
    () => cpuMicrosecondsPerCall(testbed.server, ours, duration),
    () => cpuMicrosecondsPerCall(peer, theirs, duration),
  ]);
  report("The server's processor time for such a call, against PostGraphile's", ...costs, 'µs');
}

/** Times COPY on exactly the rows that the import stored, read from a prepared file into another account. */
async function timeCopy(testbed, from, to) {
  let total = 0;
  for (const table of ['logs', 'log_payloads']) {
    const columns = await testbed.sql(
      'SELECT column_name FROM information_schema.columns WHERE table_name = $1 ORDER BY ordinal_position',
      [table],
    );
    const selected = columns.map(({ column_name: name }) => (name.endsWith('account_id') ? to : name));
    const [{ file }] = await testbed.sql("SELECT current_setting('data_directory') || '/bench.copy' AS file");
    await testbed.sql(
      `COPY (SELECT ${selected} FROM ${table} WHERE account_id = ${from} ORDER BY sequence) TO '${file}'`,
    );
    await testbed.sql('CHECKPOINT');
    total += await seconds(() => testbed.sql(`COPY ${table} FROM '${file}'`));
  }
  return total;
}

export async function bulkImport(testbed, { rounds }) {
  const count = Math.min(testbed.size / 10, 100_000);
  const file = path.join(testbed.directory, 'import.ndjson');
  const [imports, copies] = [[], []];
  for (let round = 0; round < rounds; round++) {
    const tenant = await testbed.tenant('Import');
    writeFileSync(
      file,
      Array.from({ length: count }, () => JSON.stringify(testbed.maker.make(ACCOUNTS + round))).join('\n'),
    );
    await testbed.sql('CHECKPOINT');
    imports.push(count / (await command(['import', file], testbed.server, tenant.key)).seconds);
    copies.push(count / (await timeCopy(testbed, tenant.number, 2_000_000 + tenant.number)));
  }
  report('auditgraph import, against COPY', median(imports), median(copies), '/s', { atLeast: 0.5 });
}
