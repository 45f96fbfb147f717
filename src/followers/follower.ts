import type { Sql } from '../database/database.js';
import type { Rights } from '../directory/caller.js';
import type { Maybe } from '../graphql/fields.js';
import type { Column } from '../logs/fields.js';
import type { LogFilter } from '../logs/filter-input.js';
import type { PartialRow } from '../logs/queries.js';
import type { ServiceLog } from '../recording/service-log.js';
import type { Instant } from '../values/time.js';

/** Identifies a follower. `key` tells it from the others of its kind in the account. */
export interface FollowerId {
  accountId: number;
  kind: string;
  key: string;
}

/** A family of followers, such as destinations. A feature declares it, and adds its followers with `createFollower`. */
export interface FollowerKind {
  /** A unique name in snake_case. It is stored, and is the label of the followers' metrics. */
  name: string;
  /** Describes one follower. It is called each time that the follower starts, and again after a failure or a change. */
  load(id: FollowerId): Follower | Promise<Follower>;
  /** Called after each failure, with the time of the next attempt. What it returns is committed like a batch's work. */
  onFailure?(id: FollowerId, error: unknown, retryAt: Instant): Promise<DatabaseWork | undefined>;
}

/** A handler can throw this to ask for a longer pause than the usual one. */
export class RetryLater extends Error {
  constructor(
    message: string,
    readonly retryAfterMs = 0,
  ) {
    super(message);
  }
}

/** Work in the database, of which only one of the two is needed. */
export type DatabaseWork = {
  apply?(sql: Sql): Promise<void>;
  applyAndRecord?(sql: Sql): Promise<ServiceLog[]>;
};

/** Which logs a follower gets. */
export interface FollowedLogs {
  /** The follower sees what a caller with this account and these permissions would see. */
  rights: Rights;
  filter?: Maybe<LogFilter>;
  /** The logs that match this are followed too, whatever `filter` says. */
  orFilter?: LogFilter;
}

/**
 * A named consumer of the log that resumes where it left off. It gets the matching logs in the order of subscriptions,
 * one batch at a time, on one instance. If a handler throws, the same logs come again after a growing pause.
 * Its reads leave no LOG_ACCESS log, so a feature that passes logs on must record that itself.
 */
export interface Follower extends FollowedLogs {
  /** The columns that the handlers read. The account, the sequence and recordedAt are always there. */
  columns: readonly Column[];
  /** Set if the handlers fetch the logs' payloads, which then count towards the memory of a batch. */
  readsPayloads?: boolean;
  /** The most logs in one batch. If it is left out, it is 500. A batch also ends at about 1 MiB. */
  batchSize?: number;
  /** If this is true, a batch that comes again has the same logs as before, even on another instance. It costs a write. */
  repeatsBatches?: boolean;
  /** How long to wait after catching up, so that batches are fewer and larger. If it is left out, there is no wait. */
  restMs?(): number;
  /** The time at which the follower wants a batch, even an empty one. It is asked again after each batch. */
  wakeAt?(): Instant | undefined;
  /**
   * Work outside the database. It runs before the position moves and outside any transaction, so it happens at least
   * once for each log. It must end soon after `signal` is aborted, because the shutdown waits for it. It can return the
   * work in the database that follows from it, instead of the follower having the two handlers below.
   */
  deliver?(batch: FollowerBatch, signal: AbortSignal): Promise<DatabaseWork | void>;
  /**
   * Work in the database. It commits together with the position, so it happens exactly once for each log. The one
   * exception is announced by a batch whose `gap` is `rewound`.
   */
  apply?(sql: Sql, batch: FollowerBatch): Promise<void>;
  /**
   * Like `apply`, and the logs that it returns are recorded in the follower's account by the same commit. Appends to
   * that account wait while this runs. A follower whose filter matches its own logs would never come to rest.
   */
  applyAndRecord?(sql: Sql, batch: FollowerBatch): Promise<ServiceLog[]>;
}

export interface FollowerBatch {
  /** This is empty only if there is a `gap`, or if `wakeAt` has passed. */
  logs: readonly PartialRow[];
  /** Every matching log that was recorded before this time has now been handed over. */
  until: Instant;
  /**
   * Set when the logs do not simply follow those of the last batch. `purged`: retention has removed logs in the
   * follower's scope that it had not reached. `rewound`: the log clock was set back by hand and then repaired, so the
   * follower has gone back to be sure of missing nothing, and gets some logs a second time.
   */
  gap?: 'purged' | 'rewound';
  /** Set if the purged logs reach beyond this batch, so that the next batch has the same gap. */
  gapGoesOn?: boolean;
}
