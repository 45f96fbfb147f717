import { createDataSource } from '../../ormconfig.js';
import { setUpPlatform } from '../admin/first-key.js';
import type { Settings } from '../config/settings.js';
import { distribute, isDistributed } from '../database/citus.js';
import { Database } from '../database/database.js';
import { EmbeddedPostgres } from '../database/embedded/embedded.js';
import { migrate } from '../database/migrate.js';
import { Statements } from '../database/statements.js';
import { Accounts } from '../directory/accounts.js';
import { Recorder } from '../recording/recorder.js';

/** A migrated database, and the pools that lead to it. */
export interface Storage {
  /** For callers' queries. */
  reads: Database;
  /** For appends, so that heavy queries cannot starve recording. */
  writes: Database;
  /** For subscriptions, for the same reason. */
  live: Database;
  url: string;
  /** Leads past any pooler. */
  directUrl: string;
  accounts: Accounts;
  recorder: Recorder;
  /** The migrations that this start ran. */
  migrated: string[];
  /** The first admin key, if this start generated it. */
  newAdminKey: string | undefined;
  /** Opens one more pool, which `close` also closes. */
  pool(url: string, size: number, statementMs?: number): Database;
  close(): Promise<void>;
}

const WRITE_CONNECTIONS = 8;
const WRITE_STATEMENT_MS = 10_000;
const LIVE_CONNECTIONS = 4;

export interface StorageOptions {
  /** Uses an embedded PostgreSQL that a running server has started, and leaves it running. */
  shareEmbedded?: boolean;
  /** Distributes the tables with Citus. */
  citus?: boolean;
}

export async function openStorage(
  settings: Settings,
  { shareEmbedded = false, citus = false }: StorageOptions = {},
): Promise<Storage> {
  const embedded = new EmbeddedPostgres(settings.dataDirectory);
  const url =
    settings.databaseUrl ?? (shareEmbedded ? await embedded.urlInUse() : undefined) ?? (await embedded.start());
  const directUrl = settings.directUrl ?? url;
  const statements = new Statements(createDataSource(directUrl));

  const pools: Database[] = [];
  function pool(to: string, size: number, statementMs?: number): Database {
    const { preparedStatements } = settings;
    const database = new Database(statements, {
      url: to,
      size,
      statementMs,
      preparedStatements,
      pooled: url !== directUrl,
    });
    pools.push(database);
    return database;
  }
  async function close(): Promise<void> {
    await Promise.all(pools.map((database) => database.close()));
    await embedded.stop();
  }

  try {
    const writes = pool(url, WRITE_CONNECTIONS, WRITE_STATEMENT_MS);
    const accounts = new Accounts(writes);
    const recorder = new Recorder(writes, accounts);
    let newAdminKey: string | undefined;
    const migrated = await migrate(statements.dataSource, async () => {
      newAdminKey = await setUpPlatform(writes, recorder, settings);
      if (citus) await distribute(statements.dataSource);
    });
    statements.distributed = await isDistributed(writes);
    const [reads, live] = [pool(url, settings.poolSize), pool(url, LIVE_CONNECTIONS)];
    return { reads, writes, live, url, directUrl, accounts, recorder, migrated, newAdminKey, pool, close };
  } catch (error) {
    await close();
    throw error;
  }
}
