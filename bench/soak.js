// node bench/soak.js [--kills 100] [--minutes 10]
// Kills the server repeatedly under load, then keeps one server under mixed load and watches its memory. It fails
// unless every acknowledged log is stored once, a subscriber receives each once, the checks in soak/ hold for a
// destination, an alert rule and the rollups, and `verify` passes. `--kills 8 --minutes 0` is a quick trial.
import assert from 'node:assert/strict';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { parseArgs } from 'node:util';
import { createClient } from 'graphql-ws';
import WebSocket from 'ws';
import { PAGE } from './scenarios/pages.js';
import { startAlerts } from './soak/alerts.js';
import { startRollups } from './soak/rollups.js';
import { until } from './soak/until.js';
import { startWebhook } from './soak/webhook.js';
import { median } from './support/measure.js';
import { command } from './support/programs.js';
import { Testbed } from './support/testbed.js';

const { values } = parseArgs({
  options: { kills: { type: 'string', default: '100' }, minutes: { type: 'string', default: '10' } },
});
const RECORD = 'mutation ($logs: [LogInput!]!) { recordLogs(logs: $logs) { rejectedCount } }';
const EVENTS = 'subscription ($after: String) { logCreated(after: $after) { cursor node { sequence eventId } } }';

const testbed = new Testbed(mkdtempSync(path.join(tmpdir(), 'auditgraph-soak-')), 1_000_000);
// With the default lease, the next kill would come before a new server had taken over the destination and the rule.
testbed.settings = { AUDITGRAPH_FOLLOWER_LEASE_MS: '1000' };
await testbed.start();
const { key, number } = testbed.tenants[0];
let running = true;
let acknowledged = 0;
let sent = 0;

/** Retries after a lost connection. An error in a response ends the run. */
async function withRetries(work) {
  for (;;) {
    try {
      return await work();
    } catch (error) {
      if (!/^E(CONN|PIPE)/.test(error.code)) throw error;
      await sleep(50);
    }
  }
}

async function repeat(pause, work) {
  while (running) await withRetries(work()).then(() => sleep(pause));
}

function write() {
  const logs = Array.from({ length: 5 }, () => ({ ...testbed.maker.make(0), eventId: String(sent++) }));
  return async () => {
    assert.equal((await testbed.ask(key, RECORD, { logs })).recordLogs.rejectedCount, 0);
    acknowledged += logs.length;
  };
}

async function monitor(after) {
  const seen = new Set();
  let last = -1;
  while (running || seen.size < sent) {
    const url = `${testbed.server.url.replace('http', 'ws')}/graphql`;
    const client = createClient({
      url,
      webSocketImpl: WebSocket,
      retryAttempts: 0,
      connectionParams: { authorization: `Bearer ${key}` },
    });
    const finished = setInterval(() => !running && seen.size === sent && client.terminate(), 100);
    try {
      for await (const { data } of client.iterate({ query: EVENTS, variables: { after } })) {
        const { sequence, eventId } = data.logCreated.node;
        assert.ok(sequence > last && !seen.has(eventId), `log ${sequence} came twice or out of order`);
        [last, after] = [sequence, data.logCreated.cursor];
        if (eventId) seen.add(eventId);
      }
    } catch (error) {
      if (error instanceof assert.AssertionError || Array.isArray(error)) throw error;
      await sleep(50);
    } finally {
      clearInterval(finished);
    }
  }
  return seen.size;
}

/** The kills take turns: one comes during writes alone, and then one as soon as each part has made progress. */
async function killRepeatedly(parts) {
  const partAt = (kill) => [undefined, ...parts][kill % (parts.length + 1)];
  let before;
  for (let kill = 0; kill < Number(values.kills); kill++) {
    const target = acknowledged + 20 + ((kill * 37) % 100);
    while (acknowledged < target) await sleep(1);
    const part = partAt(kill);
    if (part) {
      part.beforeKill?.();
      await until(`${part.name} to go on after a kill`, async () => (await part.progress()) > before, 5);
    }
    await testbed.server.stop('SIGKILL');
    before = await partAt(kill + 1)?.progress();
    await testbed.startServer();
  }
}

/** Returns the median of the server's peak memory in each fifth of the time. */
async function watchMemory(minutes) {
  const peaks = [];
  for (let sample = 0; sample < 60; sample++) peaks.push(await sleep(minutes * 1000).then(testbed.server.peakMemory));
  return [0, 1, 2, 3, 4].map((fifth) => Math.round(median(peaks.slice(fifth * 12, (fifth + 1) * 12))));
}

async function drive(parts) {
  await killRepeatedly(parts);
  const memory = Number(values.minutes) > 0 ? await watchMemory(Number(values.minutes)) : undefined;
  running = false;
  return memory;
}

let webhook;
try {
  webhook = await startWebhook(testbed);
  const alerts = await startAlerts(testbed);
  // The alerts are checked first, because the webhook must also get the logs of their ends.
  const parts = [alerts, webhook, startRollups(testbed)];
  const [memory, delivered] = await Promise.all([
    drive(parts),
    monitor((await testbed.ask(key, '{ eventCursor }')).eventCursor),
    ...Array.from({ length: 4 }, () => repeat(50, write)),
    repeat(500, alerts.burst),
    repeat(20, () => () => testbed.ask(key, PAGE)),
    repeat(200, () => () => testbed.ask(key, PAGE, { filter: { search: `user${sent % 300}` } })),
    repeat(2000, () => () => testbed.ask(key, '{ logStats(groupBy: [MODEL], interval: DAY) { count cost } }')),
  ]);
  const [stored] = await testbed.sql(
    'SELECT count(event_id)::int AS events, count(*) = max(sequence) + 1 AS gapless FROM logs WHERE account_id = $1',
    [number],
  );
  assert.deepEqual({ ...stored, delivered }, { events: acknowledged, gapless: true, delivered: acknowledged });
  console.log(`${values.kills} kills, ${acknowledged} logs: each stored once and delivered once to the subscriber.`);
  for (const part of parts) console.log(await part.check());
  await command(['verify'], testbed.server);
  console.log('verify passes for every account.');
  if (memory) {
    console.log(`Resident memory in each fifth of ${values.minutes} minutes: ${memory.join(', ')} MB.`);
    assert.ok(memory[4] <= memory[1] * 1.15, 'memory grew by more than 15% after warming up');
  }
} finally {
  webhook?.close();
  await testbed.stop();
  rmSync(testbed.directory, { recursive: true });
}
