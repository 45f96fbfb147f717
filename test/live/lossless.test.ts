import { expect, test } from '@jest/globals';
import { createDatabase, runSql } from '../support/database.js';
import { monitor, recordUntilAcknowledged, seeded } from '../support/load.js';
import { serverProcess } from '../support/processes.js';

const WRITERS = 8;
const TOTAL = 20_000;
const BATCH = 20;

test('monitors get every acknowledged log once and in order, through disconnects, a kill and a cut LISTEN', async () => {
  const random = seeded(3);
  const DATABASE_URL = await createDatabase();
  const servers = await Promise.all([serverProcess({ DATABASE_URL }), serverProcess({ DATABASE_URL })]);
  const { admin } = servers[0];
  const tenants = [await admin.account(), await admin.account()];
  const anywhere = (api) => () => api.at(servers[Math.floor(random() * 2)].url);
  const start = await admin.cursor();
  const stay = () => 1 + Math.floor(random() * 1500);
  const monitors = [0, 0, 1, 1].map((index) => monitor(anywhere(tenants[index]), start, TOTAL / 2, stay));
  const platformMonitor = monitor(anywhere(admin), start, TOTAL, stay);

  let cuts = 0;
  const cutListen = async () => {
    const listeners =
      "FROM pg_stat_activity WHERE application_name = 'auditgraph listener' AND datname = current_database()";
    cuts += (await runSql(DATABASE_URL, `SELECT pg_terminate_backend(pid) ${listeners}`)).length;
  };
  const faults = {
    [TOTAL * 0.25]: cutListen,
    [TOTAL * 0.5]: () => servers[1].child.kill('SIGKILL'),
    [TOTAL * 0.75]: cutListen,
  };
  const acknowledged = [[], []];
  const write = async (writer) => {
    for (let sent = 0; sent < TOTAL / WRITERS; sent += BATCH) {
      const logs = Array.from({ length: BATCH }, (_, at) => ({
        action: 'a',
        eventId: `${writer} ${sent + at}`,
        occurredAt: Math.floor(random() * 1e12),
      }));
      acknowledged[writer % 2].push(...(await recordUntilAcknowledged(anywhere(tenants[writer % 2]), logs)));
      await faults[acknowledged[0].length + acknowledged[1].length]?.();
    }
  };
  await Promise.all(Array.from({ length: WRITERS }, (_, writer) => write(writer)));

  function expectWhole(logs, index) {
    const sequences = logs.map((log) => log.sequence);
    expect(sequences).toEqual(sequences.toSorted((a, b) => a - b));
    expect(logs.map((log) => log.id).sort()).toEqual(acknowledged[index].toSorted());
  }
  for (const [at, { logs, connections }] of (await Promise.all(monitors)).entries()) {
    expectWhole(logs, at >> 1);
    expect(connections).toBeGreaterThan(5);
  }
  const { logs } = await platformMonitor;
  tenants.forEach((tenant, index) =>
    expectWhole(
      logs.filter((log) => log.account.id === tenant.accountId),
      index,
    ),
  );
  expect(new Set(acknowledged.flat()).size).toBe(TOTAL);
  expect(await admin.count({ kinds: ['AUDIT'] })).toBe(TOTAL);
  expect(cuts).toBeGreaterThan(0);
  expect(servers[1].child.signalCode).toBe('SIGKILL');
}, 300_000);
