import { setTimeout as sleep } from 'node:timers/promises';
import type { Logger } from 'pino';
import type { Counter } from 'prom-client';
import type { Settings } from '../config/settings.js';
import type { Database, PoolOptions } from '../database/database.js';
import { accountIdOf } from '../directory/account.js';
import type { Job } from '../jobs/job.js';
import type { Recorder } from '../recording/recorder.js';
import { FailureLog } from '../telemetry/failure-log.js';
import type { Metrics } from '../telemetry/metrics.js';
import { BatchSlots } from './batch-slots.js';
import type { FollowerId, FollowerKind } from './follower.js';
import { Lease } from './lease.js';
import { Poller } from './poller.js';
import { FOLLOWER_SETTINGS } from './settings.js';
import { FollowerRow } from './store.js';
import { type Claim, CLAIM_COLUMNS, Worker } from './worker.js';

interface FollowerServices {
  openPool: (name: string, options: PoolOptions) => Database;
  recorder: Recorder;
  logger: Logger;
  metrics: Metrics;
  settings: Settings;
}

// The workers share three connections. The other two are left for the lease and the poll, which all depend on.
const POOL = { size: 5, shared: 3 };
const RENEWALS_PER_LEASE = 5;
// Followers get no notifications, so they poll more often than subscriptions do.
const POLLS_PER_INTERVAL = 4;
const RESTART_WAIT_MS = 100;

const keyOf = ({ accountId, kind, key }: FollowerId): string => `${kind} ${accountId} ${key}`;

/** Keeps a worker running for each follower that this instance owns or can take over. */
class Supervisor {
  private readonly workers = new Map<string, Worker>();
  private readonly batchSlots = new BatchSlots();
  private readonly database: Database;
  private readonly lease: Lease;
  private readonly poller: Poller;
  private readonly failures: Counter;

  constructor(
    private readonly kinds: readonly FollowerKind[],
    private readonly services: FollowerServices,
    leaseMs: number,
  ) {
    this.database = services.openPool('followers', POOL);
    this.lease = new Lease(this.database, leaseMs, () => this.workers.forEach((worker) => worker.stop()));
    this.poller = new Poller(this.database);

    const { metrics } = services;
    this.failures = metrics.counter('follower_failures_total', 'Batches that a follower must try again.', ['kind']);
    for (const { name } of kinds) this.failures.inc({ kind: name }, 0);
    const byKind = (name: string, help: string, measure: (workers: Worker[]) => number): void => {
      metrics.gauge(name, help, {
        labels: ['kind'],
        collect: (gauge) => {
          const all = [...this.workers.values()];
          for (const kind of kinds) gauge.set({ kind: kind.name }, measure(all.filter((it) => it.kind === kind)));
        },
      });
    };
    byKind('followers', 'The followers that this instance runs.', (workers) => workers.length);
    byKind(
      'follower_lag_seconds',
      "The age of the oldest log that waits for one of this instance's followers.",
      (workers) => workers.reduce((most, worker) => Math.max(most, worker.lagSeconds), 0),
    );
  }

  /** Renews the lease, stops the workers that are out of date, and starts one for each follower that has none. */
  async reconcile(): Promise<void> {
    const query = this.database.statements.select(FollowerRow, 'follower', CLAIM_COLUMNS).where('NOT follower.paused');
    // The followers are read before the leases. An instance takes a lease before it takes a follower, so an owner that
    // is missing from the leases has really gone.
    const rows = new Map((await this.database.rows(query)).map((row) => [keyOf(row), row]));
    const alive = await this.lease.renew();

    const outdated = [...this.workers].flatMap(([key, worker]) => (worker.isAt(rows.get(key)?.revision) ? [] : worker));
    for (const worker of outdated) worker.stop();
    // Most end at once, and their followers can then start again in this round.
    if (outdated.length > 0)
      await Promise.race([Promise.all(outdated.map(({ ended }) => ended)), sleep(RESTART_WAIT_MS)]);
    for (const [key, row] of rows) {
      const kind = this.kinds.find(({ name }) => name === row.kind);
      const isOwnedElsewhere = row.owner !== null && row.owner !== this.lease.owner && alive.has(row.owner);
      if (kind && !isOwnedElsewhere && !this.workers.has(key)) this.start(row, kind);
    }
  }

  async poll(): Promise<void> {
    if (this.workers.size === 0) return this.poller.reset();
    const poll = await this.poller.poll();
    for (const worker of this.workers.values()) worker.notify(poll);
  }

  async stop(): Promise<void> {
    for (const worker of this.workers.values()) worker.stop();
    await Promise.all(Array.from(this.workers.values(), (worker) => worker.ended));
    await this.lease.release();
  }

  private start(row: Claim, kind: FollowerKind): void {
    const { recorder, logger, settings } = this.services;
    const log = new FailureLog(
      logger.child({ account: accountIdOf(row.accountId), key: row.key }),
      `A ${kind.name} follower`,
    );
    const worker = new Worker(row, kind, {
      database: this.database,
      recorder,
      lease: this.lease,
      batchSlots: this.batchSlots,
      retryMs: settings.pollIntervalMs,
      failureLog: {
        succeeded: () => log.succeeded(),
        failed: (error) => {
          this.failures.inc({ kind: kind.name });
          log.failed(error);
        },
      },
    });
    this.workers.set(keyOf(row), worker);
    void worker.ended.then(() => this.workers.delete(keyOf(row)));
  }
}

/** The two jobs that run the followers of these kinds. Without any kind there are none. */
export function followerJobs(kinds: readonly FollowerKind[], services: FollowerServices): Job[] {
  if (kinds.length === 0) return [];
  const { leaseMs } = services.settings.of(FOLLOWER_SETTINGS);
  const supervisor = new Supervisor(kinds, services, leaseMs);
  return [
    {
      name: 'follower_lease',
      intervalMs: leaseMs / RENEWALS_PER_LEASE,
      firstDelayMs: 0,
      onEveryInstance: true,
      run: () => supervisor.reconcile(),
      atShutdown: () => supervisor.stop(),
    },
    {
      name: 'follower_poll',
      intervalMs: services.settings.pollIntervalMs / POLLS_PER_INTERVAL,
      onEveryInstance: true,
      run: () => supervisor.poll(),
    },
  ];
}
