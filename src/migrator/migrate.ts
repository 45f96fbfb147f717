import { setTimeout as sleep } from 'node:timers/promises';
import { type DataSource, type Migration, MigrationExecutor, QueryFailedError, type QueryRunner } from 'typeorm';
import type { ForwardOnly } from '../../migrations/forward-only.js';
import { SetupError } from '../config/environment.js';
import { describeConnectionFailure } from '../database/advice.js';
import { DatabaseUnavailable, LOCK_TIMEOUT, sqlState } from '../database/failure.js';
import { LOCK_SPACE, LOCKS } from '../database/locks.js';
import { messageOf } from '../values/invalid.js';
import type { Step } from './step.js';

export interface MigrateOptions {
  /** More set-up that only one process may do at a time. It runs after the migrations. */
  finishSetUp: () => Promise<void>;
  /** Called once for a migration that has to wait for another transaction to release a table. */
  onWait: (migration: string) => void;
}

const SHORT_LOCK_WAIT_MS = 200;
// Every tenth attempt waits longer than the second after which PostgreSQL cancels an autovacuum that is in the way.
const LONG_LOCK_WAIT_MS = 1500;
const RETRY_MS = 1000;
const DEADLOCK = '40P01';

const isLockConflict = (error: unknown): boolean =>
  error instanceof QueryFailedError && [LOCK_TIMEOUT, DEADLOCK].includes(sqlState(error.driverError) ?? '');

async function checkServer(dataSource: DataSource): Promise<void> {
  const [server] = await dataSource.query<{ version: number; encoding: string }[]>(
    "SELECT current_setting('server_version_num')::int AS version, current_setting('server_encoding') AS encoding",
  );
  if (!server || server.version < 150_000) throw new SetupError('DATABASE_URL must lead to PostgreSQL 15 or later.');
  if (server.encoding !== 'UTF8') {
    throw new SetupError(`DATABASE_URL leads to a database in ${server.encoding}. Create it with ENCODING 'UTF8'.`);
  }
}

async function refuseNewerDatabase(dataSource: DataSource): Promise<void> {
  const exists = await dataSource.query<unknown[]>("SELECT WHERE to_regclass('auditgraph_migrations') IS NOT NULL");
  if (exists.length === 0) return;
  const known = new Set(dataSource.migrations.map((migration) => migration.constructor.name));
  const applied = await dataSource.query<{ name: string }[]>('SELECT name FROM auditgraph_migrations');
  const unknown = applied.find(({ name }) => !known.has(name));
  if (unknown) {
    throw new SetupError(
      `A newer auditgraph has migrated this database (${unknown.name}). Upgrade auditgraph, or restore a backup.`,
    );
  }
}

/** SQL that lifts the database's own time limits, which a migration or the wait for one can easily exceed. */
export function liftTimeouts(extent: 'session' | 'transaction'): string {
  return `SELECT set_config(name, '0', ${extent === 'transaction'}) FROM pg_settings WHERE name IN ('statement_timeout',
    'lock_timeout', 'idle_in_transaction_session_timeout', 'idle_session_timeout', 'transaction_timeout')`;
}

async function beginWithoutTimeouts(dataSource: DataSource): Promise<QueryRunner> {
  const runner = dataSource.createQueryRunner();
  await runner.startTransaction('READ COMMITTED');
  await runner.query(liftTimeouts('transaction'));
  return runner;
}

/**
 * Takes the lock that lets one process at a time set the database up. A transaction holds it, because a session's lock
 * would outlive the process if this URL led to a pooler.
 *
 * An index build waits for every older snapshot, and a migration may be waiting for that build. So nobody may keep a
 * snapshot here: a statement without parameters leaves none behind, and a process that waits starts over regularly.
 */
async function takeSetUpLock(dataSource: DataSource): Promise<void> {
  for (;;) {
    const holder = await beginWithoutTimeouts(dataSource);
    try {
      await holder.query(`SET LOCAL lock_timeout = '3s'; SELECT pg_advisory_xact_lock(${LOCK_SPACE}, ${LOCKS.setUp})`);
      return;
    } catch (error) {
      if (!isLockConflict(error)) throw error;
      await holder.rollbackTransaction();
      await holder.release();
    }
  }
}

/**
 * Runs one migration in a transaction of its own. While it waits for a table's lock, the requests of running instances
 * queue up behind it. So it gives way after a short wait, and tries again until the table is free.
 */
async function apply(dataSource: DataSource, migration: Migration, onWait: MigrateOptions['onWait']): Promise<void> {
  for (let attempt = 1; ; attempt++) {
    const runner = await beginWithoutTimeouts(dataSource);
    try {
      await runner.query(`SET LOCAL lock_timeout = ${attempt % 10 === 0 ? LONG_LOCK_WAIT_MS : SHORT_LOCK_WAIT_MS}`);
      // Citus can create a function after it has altered a table only in this mode. Plain PostgreSQL ignores it.
      await runner.query("SET LOCAL citus.multi_shard_modify_mode = 'sequential'");
      await new MigrationExecutor(dataSource, runner).executeMigration(migration);
      return await runner.commitTransaction();
    } catch (error) {
      if (!isLockConflict(error)) throw error;
      await runner.rollbackTransaction();
    } finally {
      await runner.release();
    }
    if (attempt === 1) onWait(migration.name);
    await sleep(RETRY_MS);
  }
}

/** The background steps of all migrations, in the order in which they run. */
export function stepsOf(dataSource: DataSource): Step[] {
  // TypeORM orders migrations by the timestamp at the end of each class name.
  const timestampOf = (migration: object): number => Number(migration.constructor.name.slice(-13));
  return dataSource.migrations
    .toSorted((first, second) => timestampOf(first) - timestampOf(second))
    .flatMap((migration) => (migration as ForwardOnly).steps);
}

/** The migrations send no start-up parameters, so only the work after them reveals a pooler. */
function explainPooler(error: unknown): never {
  const cause = error instanceof DatabaseUnavailable ? messageOf(error.cause) : '';
  if (!cause.includes('unsupported startup parameter')) throw error;
  throw new SetupError(`DATABASE_URL leads to a pooler (${cause}), so set DATABASE_DIRECT_URL to PostgreSQL itself.`);
}

/**
 * Connects and brings the schema up to date under one lock, so that several instances can start at the same moment.
 * Returns the names of the migrations that ran. Their background steps are left to BackgroundSteps.
 */
export async function migrate(dataSource: DataSource, { finishSetUp, onWait }: MigrateOptions): Promise<string[]> {
  await dataSource.initialize().catch((error: unknown) => {
    throw new SetupError(`Cannot connect to PostgreSQL: ${describeConnectionFailure(error, 'DATABASE_URL')}`);
  });
  try {
    await checkServer(dataSource);
    await takeSetUpLock(dataSource);
    await refuseNewerDatabase(dataSource);
    const pending = await new MigrationExecutor(dataSource).getPendingMigrations();
    for (const migration of pending) await apply(dataSource, migration, onWait);
    await finishSetUp().catch(explainPooler);
    return pending.map((migration) => migration.name);
  } finally {
    // This frees the lock with its connection. From here on only the entities' metadata is used.
    await dataSource.destroy();
  }
}
