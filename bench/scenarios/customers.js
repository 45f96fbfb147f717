import { createRecorder } from '../../dist/src/client/package.js';
import { idle, interleavedMedians, report, throughput } from '../support/measure.js';
import { ADMIN_KEY } from '../support/programs.js';

const CUSTOMERS = 10_000;
const BATCH = CUSTOMERS;
const USERS = 5;

/** A log as the middleware makes it. Consecutive logs are for different customers, which is the worst order. */
const sample = (number, customers) => ({
  account: { externalId: `customer-${(number * 7919) % customers}` },
  actor: { externalId: `user-${Math.floor(number / CUSTOMERS) % USERS}`, name: 'A user', role: 'member' },
  action: 'document.update',
  resourceType: 'document',
  resourceId: `document_${number % 50_000}`,
  ipAddress: `10.0.0.${number % 200}`,
  http: { method: 'PATCH', route: '/documents/:id', path: `/documents/${number % 50_000}`, statusCode: 200 },
});

async function applicationKey(testbed) {
  const create = 'mutation { createAccount(input: {name: "Application", kind: PARTNER}) { account { id } } }';
  const { id } = (await testbed.ask(ADMIN_KEY, create)).createAccount.account;
  const key = `mutation { createApiKey(input: {accountId: "${id}", name: "k", role: "admin"}) { secret } }`;
  return (await testbed.ask(ADMIN_KEY, key)).createApiKey.secret;
}

export async function customers(testbed, { rounds, duration }) {
  const { server } = testbed;
  const recorder = createRecorder({ url: server.url, key: await applicationKey(testbed) });
  let made = 0;
  async function rate(customers, seconds) {
    await idle(server);
    const batches = await throughput(1, seconds, async () => {
      for (let left = BATCH; left > 0; left--) recorder.record(sample(made++, customers));
      const { delivered } = await recorder.flush({ timeoutMs: 600_000 });
      if (delivered !== made) throw new Error(`Only ${delivered} of ${made} logs were delivered.`);
    });
    return batches * BATCH;
  }
  // A run of no length sends one batch, in which each log creates its customer.
  const provisioning = await rate(CUSTOMERS, 0.001);
  // The runs are long, so that they include the rollups and the checkpoints that each customer causes.
  const [one, many] = await interleavedMedians(rounds, [
    () => rate(1, duration * 4),
    () => rate(CUSTOMERS, duration * 12),
  ]);
  await recorder.close();
  report('One recorder for 10,000 customers, against one customer', many, one, '/s', { atLeast: 0.5 });
  report('The same, when each log creates its customer', provisioning, one, '/s');
}
