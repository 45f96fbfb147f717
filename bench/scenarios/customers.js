import { createRecorder } from '../../dist/src/client/package.js';
import { interleavedMedians, report, seconds } from '../support/measure.js';
import { ADMIN_KEY } from '../support/programs.js';

const CUSTOMERS = 10_000;
const LOGS = 30_000;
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

export async function customers(testbed, { rounds }) {
  const key = await applicationKey(testbed);
  let made = 0;
  async function rate(customers, count = LOGS) {
    // The other side's rollups must not run during this side's time.
    await testbed.caughtUp();
    const recorder = createRecorder({ url: testbed.server.url, key });
    const elapsed = await seconds(async () => {
      for (let left = count; left > 0; left--) recorder.record(sample(made++, customers));
      const { delivered } = await recorder.close({ timeoutMs: 600_000 });
      if (delivered !== count) throw new Error(`Only ${delivered} of ${count} logs were delivered.`);
    });
    return count / elapsed;
  }
  const provisioning = await rate(CUSTOMERS, CUSTOMERS);
  const [many, one] = await interleavedMedians(rounds, [() => rate(CUSTOMERS), () => rate(1)]);
  report('One recorder for 10,000 customers, against one customer', many, one, '/s', { atLeast: 0.5 });
  report('The same, when each log creates its customer', provisioning, one, '/s');
}
