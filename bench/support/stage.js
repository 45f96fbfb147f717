import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import pg from 'pg';
import { EmbeddedPostgres } from '../../dist/src/database/embedded/embedded.js';
import { ACCOUNTS, logMaker, RARE } from './data.js';
import { ask, post } from './measure.js';

export const MAIN = path.join(import.meta.dirname, '../../dist/src/cli/main.js');
export const ADMIN_KEY = 'the-admin-key-of-the-benchmarks-0123456789';

/** Starts a Node program that prints its address. */
export async function startProgram(args, environment) {
  const env = { PATH: process.env.PATH, NODE_ENV: 'production', GRAPHILE_ENV: 'production', ...environment };
  const child = spawn(process.execPath, args, { env, stdio: ['ignore', 'pipe', 'inherit'] });
  const exited = once(child, 'exit');
  const url = await new Promise((resolve, reject) => {
    child.stdout.on('data', (text) => /running at/.test(text) && resolve(/running at (\S+)/.exec(text)[1]));
    exited.then(() => reject(new Error(`${args[0]} exited`)));
  });
  return {
    url,
    stop: (signal) => (child.kill(signal), exited),
    /** The most resident memory, in MB, since the last call. Linux only. */
    peakMemory() {
      const peak = Number(/VmHWM:\s+(\d+)/.exec(readFileSync(`/proc/${child.pid}/status`, 'utf8'))[1]) * 1024e-6;
      writeFileSync(`/proc/${child.pid}/clear_refs`, '5');
      return peak;
    },
  };
}

/** An embedded PostgreSQL with durable commits, a server on it, and the accounts. */
export class Stage {
  tenants = [];

  constructor(directory, size) {
    this.directory = directory;
    this.size = size;
    this.maker = logMaker(size);
    this.postgres = new EmbeddedPostgres(directory);
  }

  async start() {
    this.databaseUrl = await this.postgres.start();
    this.client = new pg.Client(this.databaseUrl);
    await this.client.connect();
    this.environment = {
      PORT: '0',
      DATABASE_URL: this.databaseUrl,
      AUDITGRAPH_ADMIN_KEY: ADMIN_KEY,
      AUDITGRAPH_DATA_DIR: this.directory,
    };
    await this.startServer();
    const { accounts } = await this.ask(ADMIN_KEY, '{ accounts(search: "Tenant") { nodes { id } } }');
    for (let index = 0; index < ACCOUNTS; index++)
      this.tenants.push(await this.tenant(`Tenant ${index}`, accounts.nodes[index]?.id));
    await this.auditReads(true);
  }

  async startServer() {
    const flags = process.env.BENCH_SERVER_FLAGS?.split(' ') ?? [];
    this.server = await startProgram([...flags, MAIN, 'serve'], this.environment);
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

  /** A new account, or an existing one, with a new admin key. `number` is its ID in the tables. */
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

  /** Records logs through /ingest until there are this many, and lets PostgreSQL catch up on its housekeeping. */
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

  async settle() {
    await this.sql('VACUUM ANALYZE');
    await this.sql('CHECKPOINT');
  }
}
