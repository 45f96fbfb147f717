import { setTimeout as sleep } from 'node:timers/promises';
import pg from 'pg';
import { EmbeddedPostgres } from '../../dist/src/database/embedded/embedded.js';
import { ACCOUNTS, logGenerator, RARE } from './data.js';
import { ask, post } from './measure.js';
import { ADMIN_KEY, ROOT, startServer } from './programs.js';

/** The benchmark environment: an embedded PostgreSQL with durable commits, a server, and the tenant accounts. */
export class Testbed {
  tenants = [];
  /** More environment variables for the server. */
  settings = {};

  /** `root` is the checkout whose server runs. Default: this one. */
  constructor(directory, size, root = ROOT) {
    this.root = root;
    this.directory = directory;
    this.size = size;
    this.maker = logGenerator(size);
    this.postgres = new EmbeddedPostgres(directory);
  }

  async start() {
    this.databaseUrl = await this.postgres.start();
    this.client = new pg.Client(this.databaseUrl);
    await this.client.connect();
    await this.startServer();
    const { accounts } = await this.ask(ADMIN_KEY, '{ accounts(search: "Tenant") { nodes { id } } }');
    for (let index = 0; index < ACCOUNTS; index++)
      this.tenants.push(await this.tenant(`Tenant ${index}`, accounts.nodes[index]?.id));
    await this.auditReads(true);
  }

  async startServer() {
    this.server = await startServer(this.directory, this.databaseUrl, this.root, this.settings);
  }

  async stop() {
    await this.server?.stop();
    await this.client?.end();
    await this.postgres.stop();
  }

  ask(key, query, variables) {
    return ask(this.server, key, query, variables);
  }

  async sql(text, values) {
    return (await this.client.query(text, values)).rows;
  }

  /** Creates an admin key for a new or `existing` account. The result's `number` is the account's ID in the tables. */
  async tenant(name, existing) {
    const create = `mutation { createAccount(input: {name: "${name}"}) { account { id } } }`;
    const id = existing ?? (await this.ask(ADMIN_KEY, create)).createAccount.account.id;
    const { createApiKey } = await this.ask(
      ADMIN_KEY,
      `mutation { createApiKey(input: {accountId: "${id}", name: "k", role: "admin"}) { secret } }`,
    );
    const [{ number }] = await this.sql('SELECT max(id) AS number FROM accounts WHERE name = $1', [name]);
    return { id, number, key: createApiKey.secret };
  }

  async auditReads(on) {
    for (const { id } of this.tenants) {
      await this.ask(ADMIN_KEY, `mutation { updateAccount(input: {id: "${id}", auditReads: ${on}}) { __typename } }`);
    }
  }

  async stored() {
    return Number((await this.sql("SELECT sum(count) FROM log_counts WHERE kind <> 'LOG_ACCESS'"))[0].sum);
  }

  /** Records logs through /ingest until there are `total`, then lets the rollups and the tables settle. */
  async fillTo(total) {
    let left = total - (await this.stored());
    if (left <= 0) return;
    console.error(`Loading ${left.toLocaleString('en-US')} logs…`);
    const load = async () => {
      while (left > 0) {
        const account = this.maker.account();
        const count = Math.min(left, 500);
        left -= count;
        await this.ingest(
          this.tenants[account],
          Array.from({ length: count }, () => this.maker.make(account)),
        );
      }
    };
    await Promise.all([load(), load(), load()]);
    await this.ingest(this.tenants[0], [RARE]);
    await this.settle();
  }

  ingest({ key }, logs) {
    return post(`${this.server.url}/ingest?format=ndjson`, key, logs.map((log) => JSON.stringify(log)).join('\n'));
  }

  /** Waits until the server on a database has rolled up all its logs. */
  async caughtUp(databaseUrl = this.databaseUrl) {
    const client = new pg.Client(databaseUrl);
    await client.connect();
    const behind = `SELECT FROM log_heads LEFT JOIN rollup_positions USING (account_id) WHERE size > coalesce(next_sequence, 0)`;
    while ((await client.query(behind)).rowCount > 0) await sleep(50);
    await client.end();
  }

  async settle() {
    if (this.root === ROOT) await this.caughtUp();
    await this.sql('VACUUM ANALYZE');
    await this.sql('CHECKPOINT');
  }
}
