import { expect, test } from '@jest/globals';
import { Webhook } from 'standardwebhooks';
import { eventually } from '../evidence/support.js';
import { createDatabase, runSql } from '../support/database.js';
import { recordUntilAcknowledged } from '../support/load.js';
import { metric } from '../support/metrics.js';
import { serverProcess } from '../support/processes.js';
import { destination, QUICK, receiver } from './support.js';

const LOGS = 20_000;

test('through kills, and a receiver that fails, hangs and answers 429, no log is missing and the order is kept', async () => {
  const first = await serverProcess({
    ...QUICK,
    DATABASE_URL: await createDatabase(),
    AUDITGRAPH_DELIVERY_TIMEOUT_MS: '1500',
  });
  const { environment } = first;
  let instances = [first, await serverProcess(environment)];
  const tenants = [await first.admin.account(), await first.admin.account(), await first.admin.account()];
  const rule =
    'input: { name: "r", filter: { actions: ["load"] }, groupBy: [ACCOUNT], threshold: 5000, windowSeconds: 3600 }';
  await first.admin.query(`mutation { createAlertRule(${rule}) { __typename } }`);

  /** Kills the instance that is sending, before it learns that its call was accepted. */
  let replacing = Promise.resolve();
  let kills = 0;
  async function killSender() {
    await replacing;
    const counts = await Promise.all(instances.map((it) => metric(it, 'followers{kind="destination"}')));
    const sender = instances[Math.max(0, counts.indexOf(1))];
    instances = instances.filter((it) => it !== sender);
    sender.child.kill('SIGKILL');
    kills++;
    replacing = serverProcess(environment).then((next) => void instances.push(next));
  }
  const faults = { 2: 500, 4: 'hang', 6: [429, { 'retry-after': '1' }], 7: 503 };
  const unsigned = [];
  const target = await receiver(async (call) => {
    try {
      new Webhook(hook.signingSecret).verify(call.body, call.headers);
    } catch {
      unsigned.push(call.headers);
    }
    const turn = target.calls.length % 15;
    if (turn === 10 && kills < 3) await killSender();
    return faults[turn] ?? 200;
  });
  const hook = await destination(first.admin, { url: target.url });

  let sent = 0;
  async function write(tenant) {
    while (sent < LOGS) {
      const logs = Array.from({ length: 100 }, () => ({ action: 'load', eventId: `event ${sent++}` }));
      await recordUntilAcknowledged(() => tenant.at(instances.at(-1).url), logs);
    }
  }
  await Promise.all(tenants.map(write));
  const stored = await runSql(
    environment.DATABASE_URL,
    "SELECT event_id FROM logs WHERE action = 'load' ORDER BY recorded_at, account_id, sequence",
  );
  const received = () => [...new Set(target.events().map(({ eventId }) => eventId))];
  await target.until(() => received().length >= LOGS);
  await replacing;

  expect(received()).toEqual(stored.map((row) => row.event_id));
  expect([stored.length, kills, unsigned]).toEqual([LOGS, 3, []]);
  // A call that came again had the same ID and the same content, so a receiver that remembers IDs has each log once.
  const byId = new Map(target.calls.map((call) => [call.headers['webhook-id'], call]));
  expect([...byId.values()].flatMap(({ events }) => events)).toHaveLength(LOGS);
  expect(target.events().length).toBeGreaterThan(LOGS);

  const admin = first.admin.at(instances[0].url);
  const { logStats } = await admin.query(
    '{ logStats(filter: { actions: ["load"] }, groupBy: [ACCOUNT]) { keys count } }',
  );
  const busy = logStats.flatMap(({ keys, count }) => (count > 5000 ? keys : [])).sort();
  const fired = async () =>
    (await admin.logs({ events: ['alert'] }, { payloads: true })).map(
      ({ action, payload }) => `${action} ${payload.keys}`,
    );
  await eventually(async () => (await fired()).length >= busy.length);
  expect((await fired()).sort()).toEqual(busy.map((id) => `alert.fire ${id}`));
}, 400_000);
