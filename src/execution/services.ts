import type { GraphQLSchema } from 'graphql';
import type { Logger } from 'pino';
import type { Authenticator } from '../access/authenticator.js';
import type { AdminContext } from '../admin/change.js';
import type { Settings } from '../config/settings.js';
import type { Database, PoolOptions, Sql } from '../database/database.js';
import type { Accounts } from '../directory/accounts.js';
import type { Streams } from '../live/streams.js';
import type { BackgroundSteps } from '../migrator/background-steps.js';
import type { FailedLogins } from '../recording/failed-logins.js';
import type { Recorder } from '../recording/recorder.js';
import type { Metrics } from '../telemetry/metrics.js';
import type { Capacity } from './capacity.js';
import type { Gate } from './gate.js';
import type { SubscriptionMemory } from './subscription-memory.js';

/** A migrated database and its connection pools. The server and the commands that need the database share this. */
export interface Storage {
  /** The pool for callers' queries and for the reads of jobs. */
  reads: Database;
  /** The pool for appends and administrative changes. It is separate so that heavy queries cannot starve recording. */
  writes: Database;
  /** The pool for subscriptions, separate for the same reason. */
  live: Database;
  /** The URL that bypasses any pooler. */
  directUrl: string;
  accounts: Accounts;
  recorder: Recorder;
  /** The names of the migrations that this start ran. */
  migrated: string[];
  /** The parts of migrations that run while the server serves requests. */
  steps: BackgroundSteps;
  /** The first admin key, if this start generated it. */
  newAdminKey: string | undefined;
  /** Every open pool, by its name in the metrics. */
  pools: ReadonlyMap<string, Database>;
  /** Opens another pool, which `close` also closes. If `url` is omitted, the pool connects to the primary database. */
  openPool: (name: string, options: PoolOptions, url?: string) => Database;
  close(): Promise<void>;
}

/** The long-lived parts of one instance. */
export interface Services extends Storage, Pick<AdminContext, 'countLogs' | 'closeInFeatures'> {
  settings: Settings;
  logger: Logger;
  metrics: Metrics;
  schema: GraphQLSchema;
  /** For statistics and exports: the replica if there is one, otherwise `reads`. It can lag behind the primary. */
  analytics: Sql;
  /** For the small lookups that precede every request, so that they never wait behind queries or appends. */
  credentials: Sql;
  authenticator: Authenticator;
  failedLogins: FailedLogins;
  gate: Gate;
  capacity: Capacity;
  subscriptionMemory: SubscriptionMemory;
  streams: Streams;
  /** Aborted when the shutdown begins, before the requests in progress are drained. */
  stopping: AbortSignal;
  /** This instance's value of a service that a feature has declared. */
  get: <Value>(service: Service<Value>) => Value;
  /** Clears the caches that the features have declared. */
  forgetCaches: () => void;
}

/** A long-lived object of a feature, which its resolvers, routes and jobs share. They reach it with `get`. */
export interface Service<Value> {
  name: string;
  /** Runs once at start-up. It may `get` the services that are listed before it. If it throws, the start fails. */
  create(services: Services): Value | Promise<Value>;
}

export function defineService<Value>(name: string, create: Service<Value>['create']): Service<Value> {
  return { name, create };
}
