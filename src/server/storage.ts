import { QueryFailedError } from 'typeorm';
import { SEARCH_EXTRA } from '../../migrations/1798100000000-filter-index.js';
import { createDataSource } from '../../ormconfig.js';
import { setUpPlatform } from '../admin/first-key.js';
import { ignoreInGit } from '../config/data-directory.js';
import { SetupError } from '../config/environment.js';
import type { Settings } from '../config/settings.js';
import { describeConnectionFailure } from '../database/advice.js';
import { distribute, distributeNewTables, isDistributed } from '../database/citus.js';
import { Database, type PoolOptions } from '../database/database.js';
import { EmbeddedPostgres } from '../database/embedded/embedded.js';
import { DatabaseUnavailable, sqlState } from '../database/failure.js';
import { Statements } from '../database/statements.js';
import { Accounts } from '../directory/accounts.js';
import type { Storage } from '../execution/services.js';
import type { Feature } from '../feature.js';
import { BackgroundSteps } from '../migrator/background-steps.js';
import { migrate, stepsOf } from '../migrator/migrate.js';
import { Recorder } from '../recording/recorder.js';
import { messageOf } from '../values/invalid.js';
import { runEveryStep } from '../values/steps.js';

// Administrative changes share half of these connections, and appends have the rest.
const WRITE_POOL = { size: 8, shared: 4, statementMs: 10_000, timeoutIsOutage: true };
// One connection is left for following the log clock, which every subscription waits for.
const LIVE_POOL = { size: 4, shared: 3 };

export interface StorageOptions {
  /** The features whose tables are used. Default: all. */
  features?: readonly Feature[];
  /** Uses an embedded PostgreSQL that a running server has started, and leaves it running. */
  shareEmbedded?: boolean;
  /** Distributes the tables with Citus. */
  citus?: boolean;
}

/** By SQL state, what to do when a database that answers cannot be set up. */
const ADVICE: Record<string, string> = {
  '25006': 'DATABASE_URL must lead to a database that is not read-only.',
  '3F000': 'The schema in search_path must exist, so create it first with CREATE SCHEMA.',
  '42501': 'The user in DATABASE_URL must own the database.',
  '42P01': 'DATABASE_URL and DATABASE_DIRECT_URL must lead to the same database.',
  '42P07': 'DATABASE_URL must lead to a database that nothing else uses.',
};

/** Names the setting behind a failure to open the database, where there is one. */
function withSetting(error: unknown, { databaseUrl, directUrl }: Settings): unknown {
  if (!databaseUrl) return error;
  // Migrations connect by the direct URL.
  if (directUrl && error instanceof SetupError && error.message.startsWith('Cannot connect'))
    return new SetupError(error.message.replace('DATABASE_URL', 'DATABASE_DIRECT_URL'));
  if (error instanceof DatabaseUnavailable)
    return new SetupError(`Cannot use PostgreSQL: ${describeConnectionFailure(error.cause, 'DATABASE_URL')}`);
  const advice = ADVICE[sqlState(error instanceof QueryFailedError ? error.driverError : error) ?? ''];
  return advice ? new SetupError(`Cannot set up the database: ${messageOf(error)}. ${advice}`) : error;
}

export async function openStorage(
  settings: Settings,
  { features, shareEmbedded = false, citus = false }: StorageOptions = {},
): Promise<Storage> {
  ignoreInGit(settings.dataDirectory);
  const embedded = new EmbeddedPostgres(settings.dataDirectory);
  const url =
    settings.databaseUrl ?? (shareEmbedded ? await embedded.urlInUse() : undefined) ?? (await embedded.start());
  const directUrl = settings.directUrl ?? url;
  const statements = new Statements(createDataSource(directUrl, features));

  const pools = new Map<string, Database>();
  function openPool(name: string, options: PoolOptions, to = url): Database {
    const { preparedStatements } = settings;
    const database = new Database(statements, {
      ...options,
      url: to,
      preparedStatements,
      pooled: url !== directUrl,
      directUrl: to === url ? directUrl : undefined,
    });
    pools.set(name, database);
    return database;
  }
  const close = (): Promise<void> =>
    runEveryStep([...Array.from(pools.values(), (database) => () => database.close()), () => embedded.stop()]);

  try {
    const writes = openPool('writes', WRITE_POOL);
    const accounts = new Accounts(writes);
    const recorder = new Recorder(writes, accounts, settings.maxTenants);
    let newAdminKey: string | undefined;
    const migrated = await migrate(statements.dataSource, {
      async finishSetUp() {
        newAdminKey = await setUpPlatform(writes, recorder, settings);
        await (citus ? distribute : distributeNewTables)(statements.dataSource);
      },
      onWait: (name) => console.error(`The migration ${name} is waiting for another transaction to release a table.`),
    });
    statements.distributed = await isDistributed(writes);
    const [reads, live] = [openPool('reads', { size: settings.poolSize }), openPool('live', LIVE_POOL)];
    const steps = new BackgroundSteps(stepsOf(statements.dataSource), reads, directUrl);
    statements.hasIndex = (name) => steps.hasBuilt(name);
    recorder.omitsSearchText = () => steps.isFinal(SEARCH_EXTRA);
    // A new database has no logs, so its steps take no time, and it starts with all its indexes.
    const isNewDatabase = migrated.length === statements.dataSource.migrations.length;
    await (isNewDatabase ? steps.run(new AbortController().signal, { isNewDatabase }) : steps.refresh());
    return { reads, writes, live, directUrl, accounts, recorder, migrated, steps, newAdminKey, pools, openPool, close };
  } catch (error) {
    await close();
    throw withSetting(error, settings);
  }
}
