import type { FastifyInstance } from 'fastify';
import type { ClassType } from 'type-graphql';
import type { ForwardOnly } from '../migrations/forward-only.js';
import type { SettingsGroup } from './config/environment.js';
import type { Sql } from './database/database.js';
import type { SchemaPart } from './execution/schema.js';
import type { Service, Services } from './execution/services.js';
import type { FollowerKind } from './followers/follower.js';
import type { Job } from './jobs/job.js';
import type { ServiceLog } from './recording/service-log.js';

/** Adds HTTP routes. `app` is a Fastify scope of its own, so hooks and body parsers that are set on it stay there. */
export type Routes = (app: FastifyInstance, services: Services) => Promise<void> | void;

/**
 * What one folder adds to the server. Each folder exports one from its feature.ts, and features.ts lists them all.
 * Every part is optional. CONTRIBUTING.md has a worked example.
 */
export interface Feature extends SchemaPart {
  /** The TypeORM entities of the feature's tables. */
  entities?: readonly ClassType[];
  /** The feature's classes in migrations/. Those of all features run together, in the order of their timestamps. */
  migrations?: readonly ClassType<ForwardOnly>[];
  /** Groups of environment variables. The server checks them all before it starts anything. */
  settings?: readonly SettingsGroup<unknown>[];
  /** Long-lived objects. They are created in this order, before any of the functions below is called. */
  services?: readonly Service<unknown>[];
  routes?: readonly Routes[];
  /** Work that is repeated in the background. */
  jobs?(services: Services): Job[];
  /** Kinds of consumers that read the log in order and resume where they left off. */
  followers?(services: Services): FollowerKind[];
  /** Ends the feature's work for an account, in the transaction that closes it. It can return logs to record there. */
  onAccountClosed?: (sql: Sql, accountId: number) => Promise<ServiceLog[] | void>;
  /** Registers metrics on `services.metrics`. Each job gets two metrics without this. */
  metrics?(services: Services): void;
  /**
   * Caches to clear after each administrative change that this instance makes. Other instances are not told, so a
   * cache must also expire by itself, as BriefCache does.
   */
  caches?(services: Services): { forget(): void }[];
}
