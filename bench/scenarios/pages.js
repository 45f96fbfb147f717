import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import path from 'node:path';
import pg from 'pg';
import { readSettings } from '../../dist/src/config/settings.js';
import { toStatement } from '../../dist/src/database/statements.js';
import { ask, interleavedMedians, report, send, throughput, warmUp } from '../support/measure.js';
import { settingsFor } from '../support/programs.js';

const FIELDS =
  'sequence action outcome occurredAt resourceType resourceId ipAddress actor { name handle role { name } } account { name }';
const PAGE_INFO = 'pageInfo { hasNextPage endCursor }';
export const PAGE = `query ($filter: LogFilter, $after: String, $first: Int = 50) {
  logs(filter: $filter, first: $first, after: $after) { nodes { ${FIELDS} } ${PAGE_INFO} }
}`;
const PEER_PAGE = `query ($account: Int!, $after: Cursor) {
  logs: allEntries(condition: {accountId: $account}, orderBy: [OCCURRED_AT_DESC, SEQUENCE_DESC], first: 50, after: $after) {
    nodes { ${FIELDS} } ${PAGE_INFO}
  }
}`;
const PAGES_EACH = 10;

// PostGraphile formats big integers and times differently and shows no system role, so both results are normalized.
const comparable = ({ nodes }) =>
  nodes.map(({ sequence, occurredAt, actor, ...log }) => ({
    ...log,
    sequence: Number(sequence),
    occurredAt: Date.parse(occurredAt),
    actor: actor && { ...actor, role: actor.role?.name === 'admin' ? null : actor.role },
  }));

/**
 * Walks each account's first pages on both servers and checks that they agree. Returns a function that picks a tenant
 * and both servers' cursors for each call.
 */
async function cursors(testbed, peer) {
  const positions = [];
  for (const tenant of testbed.tenants) {
    let position = { tenant };
    for (let page = 0; page < PAGES_EACH; page++) {
      positions.push(position);
      const ours = (await testbed.ask(tenant.key, PAGE, { after: position.ours })).logs;
      const theirs = (await ask(peer, undefined, PEER_PAGE, { account: tenant.number, after: position.theirs })).logs;
      assert.deepEqual(comparable(ours), comparable(theirs));
      if (!ours.pageInfo.hasNextPage) break;
      position = { tenant, ours: ours.pageInfo.endCursor, theirs: theirs.pageInfo.endCursor };
    }
  }
  return (call) => positions[(call * 37) % positions.length];
}

/** Measures pages per second for pgbench running one page's SQL. Returns undefined if pgbench is not on PATH. */
async function pgbenchRate(testbed, { tenant, ours }, duration) {
  const { startServer } = await import('../../dist/src/server/server.js');
  const server = await startServer(readSettings(settingsFor(testbed.directory, testbed.databaseUrl)));
  const { reads } = server.services;
  const rows = reads.rows.bind(reads);
  const script = [];
  const literal = (value) =>
    pg.escapeLiteral(Array.isArray(value) ? `{${value.map((it) => JSON.stringify(it))}}` : String(value));
  reads.rows = (query) => {
    const { text, values = [] } = toStatement(query);
    script.push(`${text.replace(/\$(\d+)/g, (_, number) => literal(values[number - 1]))};`);
    return rows(query);
  };
  await ask(server, tenant.key, PAGE, { after: ours });
  reads.rows = rows;
  await server.stop();
  const file = path.join(testbed.directory, 'page.sql');
  // pgbench reads a colon as the start of a variable.
  writeFileSync(
    file,
    script.join('\n').replace(/'[^']*:[^']*'/g, (text) => `U&${text.replaceAll(':', '\\003A')}`),
  );
  const { stdout } = spawnSync('pgbench', [
    '-n',
    '-M',
    'prepared',
    '-c',
    '16',
    '-j',
    '2',
    '-T',
    duration,
    '-f',
    file,
    testbed.databaseUrl,
  ]);
  return Number(/tps = ([\d.]+)/.exec(stdout)?.[1]) || undefined;
}

export async function pages(testbed, { peer, rounds, duration }) {
  const positionFor = await cursors(testbed, peer);
  const ours =
    (audited) =>
    async (length = duration) => {
      await testbed.auditReads(audited);
      return throughput(16, length, (call) =>
        send(testbed.server, positionFor(call).tenant.key, PAGE, { after: positionFor(call).ours }),
      );
    };
  const theirs = (length = duration) =>
    throughput(16, length, (call) =>
      send(peer, undefined, PEER_PAGE, { account: positionFor(call).tenant.number, after: positionFor(call).theirs }),
    );
  await warmUp([ours(true), theirs]);
  // Switching auditReads adds logs, but only at the head of each account's list.
  const [off, peers, on] = await interleavedMedians(rounds, [ours(false), theirs, ours(true)]);
  report('Page of 50, auditReads off, against PostGraphile', off, peers, '/s', { atLeast: 1.5 });
  report('Page of 50, auditReads on, against PostGraphile', on, peers, '/s', { atLeast: 1.4 });
  const alone = await pgbenchRate(testbed, positionFor(1), duration);
  if (alone) report('Page of 50, auditReads off, against pgbench on its SQL', off, alone, '/s');
}
