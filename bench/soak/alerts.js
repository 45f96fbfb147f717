import assert from 'node:assert/strict';
import { ADMIN_KEY } from '../support/programs.js';
import { until } from './until.js';

const CREATE = 'mutation ($input: AlertRuleInput!) { createAlertRule(input: $input) { __typename } }';
const RECORD = 'mutation ($logs: [LogInput!]!) { recordLogs(logs: $logs) { rejectedCount } }';
const ALERTS = `query ($after: String) {
  alerts(first: 1000, after: $after) { nodes { id keys } pageInfo { hasNextPage endCursor } }
}`;
const ACTION = 'soak.burst';
const THRESHOLD = 2;

/** Adds a rule that has one group for each burst of logs, so that the alerts which must fire are known in advance. */
export async function startAlerts(testbed) {
  const rule = { filter: { actions: [ACTION] }, groupBy: ['RESOURCE_ID'], threshold: THRESHOLD, windowSeconds: 10 };
  await testbed.ask(ADMIN_KEY, CREATE, { input: { name: 'Soak', ...rule } });
  const expected = [];
  let bursts = 0;

  /** Returns a call that can be repeated. Every fourth burst only reaches the threshold, and so must not fire. */
  function burst() {
    const resourceId = `burst-${bursts++}`;
    const fires = bursts % 4 !== 0;
    if (fires) expected.push(resourceId);
    const logs = Array.from({ length: THRESHOLD + Number(fires) }, (_, index) => {
      return { action: ACTION, resourceId, eventId: `${resourceId}-${index}` };
    });
    // The first tenant belongs to the subscriber, which counts its logs.
    const { key } = testbed.tenants[1 + (bursts % 3)];
    return async () => assert.equal((await testbed.ask(key, RECORD, { logs })).recordLogs.rejectedCount, 0);
  }

  const count = async (what) => (await testbed.sql(`SELECT count(${what})::int FROM alerts`))[0].count;

  async function allAlerts(after) {
    const { nodes, pageInfo } = (await testbed.ask(ADMIN_KEY, ALERTS, { after })).alerts;
    return pageInfo.hasNextPage ? [...nodes, ...(await allAlerts(pageInfo.endCursor))] : nodes;
  }

  async function check() {
    await until(`${expected.length} alerts to resolve`, async () => (await count('resolved_at')) >= expected.length);
    const alerts = await allAlerts();
    assert.deepEqual(alerts.map(({ keys }) => keys[0]).sort(), expected.toSorted());
    const logs = await testbed.sql("SELECT resource_id || ' ' || action AS line FROM logs WHERE action LIKE 'alert.%'");
    assert.deepEqual(
      logs.map(({ line }) => line).sort(),
      alerts.flatMap(({ id }) => [`${id} alert.fire`, `${id} alert.resolve`]).sort(),
    );
    return `${alerts.length} alerts each fired once and resolved once, and ${bursts - alerts.length} smaller bursts raised none.`;
  }
  return { name: 'the alert rule', progress: () => count('*'), burst, check };
}
