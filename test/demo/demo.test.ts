import { expect, test } from '@jest/globals';
import { startDemo } from '../../src/demo/run.js';
import { DAY, history } from '../../src/demo/traffic.js';
import { eventually } from '../evidence/support.js';
import { testServer } from '../support/server.js';

test('the demo fills its own account, keeps adding live logs, and is not duplicated by a second start', async () => {
  const { admin, services } = await testServer();
  const past = { to: new Date(Date.now() - 120_000).toISOString() };
  const stop = await startDemo(services, { days: 3 });
  const trickle = admin.subscribe(
    'subscription { logCreated(filter: { origins: [SENDER] }) { node { account { name } recordedByKeyId } } }',
  );
  const [{ node }] = await trickle.take(1);
  expect(node).toEqual({ account: { name: 'Demo (made-up data)' }, recordedByKeyId: expect.any(String) });
  await stop();

  const totals = async () =>
    (
      await admin.query(
        'query ($past: LogFilter) { logStats(filter: $past, groupBy: [KIND, ACCOUNT]) { keys count cost unpricedCount } }',
        { past },
      )
    ).logStats;
  const first = await totals();
  expect(first.map(({ keys }) => keys[0]).sort()).toEqual(['AI', 'AUDIT', 'INTERNAL_AUDIT', 'REQUEST']);
  const ai = first.find(({ keys }) => keys[0] === 'AI');
  expect([Number(ai.cost) > 0, ai.unpricedCount]).toEqual([true, 0]);
  expect(await admin.count({ dlpFlagged: true })).toBeGreaterThan(0);

  await (
    await startDemo(services, { days: 3 })
  )();
  expect(await totals()).toEqual(first);
  const { accounts } = await admin.query('{ accounts { nodes { id apiKeys { nodes { revokedAt } } } } }');
  expect(accounts.nodes).toHaveLength(2);
  const [, demo] = accounts.nodes;
  expect(new Set(first.map(({ keys }) => keys[1]))).toEqual(new Set([demo.id]));
  expect(demo.apiKeys.nodes).toEqual(Array(2).fill({ revokedAt: expect.any(String) }));
});

test('the demo has a firing alert, and a second start neither repeats its rules nor ends the alert', async () => {
  const { admin, services } = await testServer({
    AUDITGRAPH_POLL_INTERVAL_MS: '50',
    AUDITGRAPH_FOLLOWER_LEASE_MS: '1000',
  });
  const firing = async () =>
    (await admin.query('{ alerts(firing: true) { nodes { id ruleName } } }')).alerts.nodes.find(
      ({ ruleName }) => ruleName === 'Sensitive data in prompts',
    );
  const rules = async () =>
    (await admin.query('{ accounts { nodes { alertRules { nodes { id lastError } } } } }')).accounts.nodes[1].alertRules
      .nodes;

  const stop = await startDemo(services, { days: 1 });
  const alert = await eventually(firing);
  await stop();
  const first = await rules();
  expect(first).toEqual(Array(4).fill({ id: expect.any(String), lastError: null }));

  const stopAgain = await startDemo(services, { days: 1 });
  await stopAgain();
  expect([await rules(), await firing()]).toEqual([first, alert]);
});

test('a period gets the same logs however it is split', () => {
  const start = Date.parse('2026-03-02T07:00:00Z');
  const logs = (from, to) => [...history(start + from, start + to)].flat();
  const whole = logs(0, DAY);
  expect(whole.length).toBeGreaterThan(500);
  expect([...logs(0, DAY / 3 + 1234), ...logs(DAY / 3 + 1234, DAY)]).toEqual(whole);
  expect(new Set(whole.map((log) => log.eventId)).size).toBe(whole.length);
});
