import { EventEmitter, once } from 'node:events';
import { writeFileSync } from 'node:fs';
import { createServer } from 'node:http';
import path from 'node:path';
import { json } from 'node:stream/consumers';
import { setTimeout as sleep } from 'node:timers/promises';
import { ACCOUNTS } from '../support/data.js';
import { idle, interleavedMedians, median, percentile, report, seconds, warmUp } from '../support/measure.js';
import { command } from '../support/programs.js';
import { recordingRate } from './writes.js';

const CREATE = 'mutation ($input: CreateDestinationInput!) { createDestination(input: $input) { destination { id } } }';
const CREATE_RULE = 'mutation ($input: AlertRuleInput!) { createAlertRule(input: $input) { __typename } }';
const EACH = 1000 / ACCOUNTS;

/** A webhook that parses each call, and notes how long after its `recordedAt` each log has arrived. */
async function startReceiver() {
  const [calls, delays] = [new EventEmitter(), []];
  const server = createServer(async (request, response) => {
    const { data } = await json(request);
    for (const { recordedAt } of data) delays.push(Date.now() - Date.parse(recordedAt));
    response.end();
    calls.emit('call');
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  return {
    url: `http://127.0.0.1:${server.address().port}`,
    /** Waits for this many logs, and returns their delays. */
    async take(count) {
      while (delays.length < count) await once(calls, 'call');
      return delays.splice(0);
    },
    close: () => server.close().closeAllConnections(),
  };
}

async function addWebhook(testbed, { key }, { url }, more) {
  const input = { name: 'Webhook', type: 'WEBHOOK', url, filter: { origins: ['SENDER'] }, ...more };
  const { id } = (await testbed.ask(key, CREATE, { input })).createDestination.destination;
  return () => testbed.ask(key, `mutation { deleteDestination(id: "${id}") { deletedId } }`);
}

async function backlog(testbed, receiver, rounds) {
  const count = 50_000;
  const file = path.join(testbed.directory, 'backlog.ndjson');
  const [imports, drains] = [[], []];
  for (let round = 0; round < rounds; round++) {
    const tenant = await testbed.tenant('Backlog');
    const lines = Array.from({ length: count }, () => JSON.stringify(testbed.maker.make(ACCOUNTS + round)));
    writeFileSync(file, lines.join('\n'));
    imports.push(count / (await command(['import', file], testbed.server, tenant.key)).seconds);
    await testbed.caughtUp();
    let remove;
    const elapsed = await seconds(async () => {
      remove = await addWebhook(testbed, tenant, receiver, { from: '2000-01-01', includePayloads: true });
      await receiver.take(count);
    });
    drains.push(count / elapsed);
    await remove();
  }
  report('A webhook drains a backlog, against import', median(drains), median(imports), '/s', { atLeast: 1 });
}

async function delay(testbed, receiver) {
  const tenant = await testbed.tenant('Delay');
  const remove = await addWebhook(testbed, tenant, receiver);
  const write = () => testbed.ingest(tenant, [testbed.maker.make(ACCOUNTS)]);
  await write().then(() => receiver.take(1));
  const writes = [];
  for (let left = 2000; left > 0; left--, await sleep(10)) writes.push(write());
  await Promise.all(writes);
  const p99 = percentile(await receiver.take(writes.length), 0.99);
  await remove();
  report('p99 from recordedAt to a webhook, against the limit', p99, 1000, 'ms', { atMost: 1 });
}

/** Pauses or resumes all followers, and waits until the server runs that many and they have caught up. */
async function runFollowers(testbed, count) {
  await testbed.sql('UPDATE followers SET paused = $1', [count === 0]);
  for (; ; await sleep(200)) {
    const metrics = await (await fetch(`${testbed.server.url}/metrics`)).text();
    const sum = (pattern) => Array.from(metrics.matchAll(pattern)).reduce((total, [, it]) => total + Number(it), 0);
    if (sum(/^auditgraph_followers\S* (.*)/gm) === count && sum(/^auditgraph_follower_lag\S* (.*)/gm) === 0) break;
  }
  await testbed.caughtUp();
  await idle(testbed.server);
}

/** They all belong to the accounts that are recording, and their filters match none of those logs. */
async function idleFollowers(testbed, receiver, { rounds, duration }) {
  for (const tenant of testbed.tenants) {
    for (let index = 0; index < EACH; index++) {
      await addWebhook(testbed, tenant, receiver, { filter: { actions: [`export.${index}.*`] } });
      const filter = { actions: [`login.${index}`], outcomes: ['FAILURE'] };
      const input = { name: 'Rule', filter, groupBy: ['IP_ADDRESS'], threshold: '10', windowSeconds: 300 };
      await testbed.ask(tenant.key, CREATE_RULE, { input });
    }
  }
  const side =
    (count) =>
    (length = duration * 2) =>
      runFollowers(testbed, count).then(() => recordingRate(testbed, length));
  await warmUp([side(2000)]);
  const rates = await interleavedMedians(rounds, [side(2000), side(0)]);
  report('One log a call with 1,000 idle destinations and 1,000 rules, against none', ...rates, '/s', { atLeast: 0.9 });
  await testbed.sql('DELETE FROM followers; DELETE FROM destinations; DELETE FROM alert_rules');
}

export async function destinations(testbed, options) {
  const receiver = await startReceiver();
  try {
    await backlog(testbed, receiver, Math.min(options.rounds, 3));
    await delay(testbed, receiver);
    await idleFollowers(testbed, receiver, options);
  } finally {
    receiver.close();
  }
}
