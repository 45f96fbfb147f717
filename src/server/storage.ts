import { QueryFailedError } from 'typeorm';
import { createDataSource } from '../../ormconfig.js';
import { setUpPlatform } from '../admin/first-key.js';
import { SetupError } from '../config/environment.js';
import type { Settings } from '../config/settings.js';
import { distribute, isDistributed } from '../database/citus.js';
import { Database } from '../database/database.js';
import { EmbeddedPostgres } from '../database/embedded/embedded.js';
import { DatabaseUnavailable, sqlState } from '../database/failure.js';
import { migrate } from '../database/migrate.js';
import { Statements } from '../database/statements.js';
import { Accounts } from '../directory/accounts.js';
import { Recorder } from '../recording/recorder.js';
import { messageOf } from '../values/invalid.js';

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

/** By SQL state, what to do when a database that answers cannot be set up. */
const ADVICE: Record<string, string> = {
  '25006': 'DATABASE_URL must lead to a database that is not read-only.',
  '42501': 'The user in DATABASE_URL must own the database.',
  '42P01': 'DATABASE_URL and DATABASE_DIRECT_URL must lead to the same database.',
  '42P07': 'DATABASE_URL must lead to a database that nothing else uses.',
};

/** Names the setting behind a failure to open the database, where there is one. */
function withSetting(error: unknown, { databaseUrl, directUrl }: Settings): unknown {
  if (!databaseUrl) return error;
  // Migrations go by the direct URL.
  if (directUrl && error instanceof SetupError && error.message.startsWith('Cannot connect'))
    return new SetupError(error.message.replace('DATABASE_URL', 'DATABASE_DIRECT_URL'));
  if (error instanceof DatabaseUnavailable)
    return new SetupError(`Cannot use PostgreSQL: ${messageOf(error.cause)}. Check DATABASE_URL.`);
  const advice = ADVICE[sqlState(error instanceof QueryFailedError ? error.driverError : error) ?? ''];
  return advice ? new SetupError(`Cannot set up the database: ${messageOf(error)}. ${advice}`) : error;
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
      directUrl: to === url ? directUrl : undefined,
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
    throw withSetting(error, settings);
  }
}
