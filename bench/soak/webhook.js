import assert from 'node:assert/strict';
import { once } from 'node:events';
import { createServer } from 'node:http';
import { json } from 'node:stream/consumers';
import { ADMIN_KEY } from '../support/programs.js';
import { until } from './until.js';

const CREATE = 'mutation ($input: CreateDestinationInput!) { createDestination(input: $input) { __typename } }';
const STORED = `SELECT array_agg(sequence::int ORDER BY sequence) AS sequences FROM logs
  WHERE account_id = $1 AND kind <> 'LOG_ACCESS'`;

/** Adds a destination for all accounts, whose receiver must get every log at least once, and each account's in order. */
export async function startWebhook(testbed) {
  /** For each account, its sequences in the order in which they first arrived. */
  const received = new Map();
  let [holdsNextCall, unanswered] = [false, 0];
  const server = createServer(async (request, response) => {
    const body = await json(request).catch(() => undefined);
    if (!body) return response.destroy();
    // A call that is held until a kill counts for nothing, so its logs are missing unless the server sends them again.
    if (holdsNextCall) {
      holdsNextCall = false;
      unanswered++;
      return;
    }
    for (const { accountId, sequence } of body.data) {
      if (!received.has(accountId)) received.set(accountId, new Set());
      received.get(accountId).add(sequence);
    }
    response.end();
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const input = { name: 'Soak', type: 'WEBHOOK', url: `http://127.0.0.1:${server.address().port}`, from: '2000-01-01' };
  await testbed.ask(ADMIN_KEY, CREATE, { input });

  async function check() {
    const { viewer } = await testbed.ask(ADMIN_KEY, '{ viewer { account { id } } }');
    const [platform] = await testbed.sql("SELECT id AS number FROM accounts WHERE kind = 'PLATFORM'");
    let total = 0;
    for (const { id, number } of [{ ...viewer.account, ...platform }, ...testbed.tenants]) {
      const stored = (await testbed.sql(STORED, [number]))[0].sequences ?? [];
      if (stored.length === 0) continue;
      await until(`the webhook to get the last log of account ${number}`, () => received.get(id)?.has(stored.at(-1)));
      const arrived = [...received.get(id)];
      const wrong = stored.findIndex((sequence, index) => arrived[index] !== sequence);
      assert.ok(wrong < 0, `the webhook got log ${arrived[wrong]} of account ${number} in place of ${stored[wrong]}`);
      total += stored.length;
    }
    return `The webhook got all ${total} logs, each account's in order, although ${unanswered} calls went unanswered.`;
  }
  return {
    name: 'the destination',
    beforeKill: () => (holdsNextCall = true),
    progress: () => unanswered,
    check,
    close: () => server.close().closeAllConnections(),
  };
}
