import { randomUUID } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import { type Database, firstRow, onBehalfOf, type Sql } from '../database/database.js';
import { newRequestController, type Requester } from '../database/fair-share.js';
import type { Values } from '../database/statements.js';
import type { Recorder } from '../recording/recorder.js';
import type { FailureLog } from '../telemetry/failure-log.js';
import { addMilliseconds, type Instant, millisecondsBetween, now } from '../values/time.js';
import type { BatchSlots } from './batch-slots.js';
import { Cursor } from './cursor.js';
import {
  type DatabaseWork,
  type Follower,
  type FollowerBatch,
  type FollowerId,
  type FollowerKind,
  RetryLater,
} from './follower.js';
import type { Lease } from './lease.js';
import { type Interest, interestOf } from './news.js';
import type { Poll } from './poller.js';
import { BatchReader, type Reading } from './reader.js';
import { findFollower, FollowerRow, idOf } from './store.js';

export interface WorkerServices {
  database: Database;
  recorder: Recorder;
  lease: Lease;
  batchSlots: BatchSlots;
  failureLog: Pick<FailureLog, 'failed' | 'succeeded'>;
  /** The pause after a first failure. */
  retryMs: number;
}

export const CLAIM_COLUMNS = ['accountId', 'kind', 'key', 'revision', 'owner'] as const;
/** What an instance must know of a follower to take it over. */
export type Claim = Pick<FollowerRow, (typeof CLAIM_COLUMNS)[number]>;

/** The follower was changed, deleted or taken over, so this worker must end. */
class Superseded extends Error {}

const MAX_RETRY_MS = 300_000;
const SLOW_BATCH_MS = 2000;

/** Runs one follower on this instance, until it is stopped or superseded. */
export class Worker {
  readonly ended: Promise<void>;
  /** The row's revision as this worker last saw or set it. */
  private revision: string;
  /** The revisions before and after the latest claim. A reader of the row may have seen either. */
  private claimed: string[];
  private readonly id: FollowerId;
  private readonly stopping = newRequestController();
  private readonly requester: Requester;
  private readonly sql: Sql;
  private readonly batchReader: BatchReader;
  private interest: Interest | undefined;
  private poll: Poll | undefined;
  /** Whether a matching log may lie between the follower's place and the latest poll. */
  private hasNews = true;
  private wakeAt: Instant | undefined;
  /** Set while the worker waits for a poll. */
  private waiting: { cursor: Cursor; wake: () => void } | undefined;
  /** No log that is waiting was recorded before this time. It is undefined while none waits. */
  private waitingSince: Instant | undefined;
  private failures = 0;
  private wasSlow = false;

  constructor(
    row: Claim,
    readonly kind: FollowerKind,
    private readonly services: WorkerServices,
  ) {
    this.id = idOf(row);
    this.revision = row.revision;
    this.claimed = [row.revision];
    this.requester = { accountId: row.accountId, signal: this.stopping.signal };
    this.sql = onBehalfOf(services.database, this.requester);
    this.batchReader = new BatchReader(this.sql);
    this.ended = this.run();
  }

  get lagSeconds(): number {
    return this.waitingSince ? Math.max(0, millisecondsBetween(this.waitingSince, now()) / 1000) : 0;
  }

  /** Whether a row with this revision is still this worker's to run. */
  isAt(revision: string | undefined): boolean {
    return this.claimed.some((it) => it === revision);
  }

  notify(poll: Poll): void {
    const { interest, waiting } = this;
    this.poll = poll;
    this.hasNews ||= !interest || poll.hasNews(interest);
    if (!waiting) return;
    // An idle follower is moved on here, because waking thousands of them at every poll would take noticeable time.
    const isIdle = !this.hasNews && !this.isDue(poll.idleUntil) && poll.generation === waiting.cursor.generation;
    if (isIdle) waiting.cursor.skipTo(poll);
    if (!isIdle || waiting.cursor.shouldBeSaved) this.wake();
  }

  stop(): void {
    this.stopping.abort();
    this.wake();
  }

  private wake(): void {
    this.waiting?.wake();
    this.waiting = undefined;
  }

  private isDue(time: Instant): boolean {
    return this.wakeAt !== undefined && this.wakeAt <= time;
  }

  private pause(milliseconds: number): Promise<void> {
    return sleep(milliseconds, undefined, { signal: this.stopping.signal, ref: false }).catch(() => {});
  }

  private async run(): Promise<void> {
    const { signal } = this.stopping;
    const { failureLog, retryMs } = this.services;
    while (!signal.aborted) {
      try {
        await this.follow(await this.claim());
      } catch (error) {
        if (error instanceof Superseded || signal.aborted) return;
        failureLog.failed(error);
        // The jitter keeps followers that failed together from retrying together.
        const backoffMs = Math.min(retryMs * 2 ** this.failures++, MAX_RETRY_MS) * (1 - Math.random() / 2);
        const pauseMs = Math.max(backoffMs, error instanceof RetryLater ? error.retryAfterMs : 0);
        // If this cannot be stored, the database is at fault, and the next attempt reports that.
        const noted = this.noteFailure(error, addMilliseconds(now(), pauseMs)).catch(() => {});
        await Promise.all([noted, this.pause(pauseMs)]);
      }
    }
  }

  private async noteFailure(error: unknown, retryAt: Instant): Promise<void> {
    const work = await this.kind.onFailure?.(this.id, error, retryAt);
    if (work) await this.commit({ revision: this.revision }, work);
  }

  /**
   * Takes the follower over, and returns its row. This is repeated after every failure: if a commit's outcome
   * is unknown, the update either waits for that commit or makes it fail, so the place that it returns is certain.
   */
  private async claim(): Promise<FollowerRow> {
    const revision = randomUUID();
    this.claimed = [this.revision, revision];
    const row = await this.update(this.sql, { owner: this.services.lease.owner, revision });
    this.revision = revision;
    // A follower that starts at the beginning has a position in 1970, which says nothing of its oldest log.
    this.waitingSince ??= row.positionTime.startsWith('1970') ? now() : row.positionTime;
    return row;
  }

  private async follow(row: FollowerRow): Promise<void> {
    this.hasNews = true;
    const follower = await this.kind.load(this.id);
    this.interest = interestOf(follower);
    this.wakeAt = follower.wakeAt?.();

    const cursor = new Cursor(row);
    for (let handled: Poll | undefined; !this.stopping.signal.aborted;) {
      const { poll } = this;
      // A poll from before a repair of the log clock cannot be used with a place from after it.
      if (!poll || poll === handled || poll.generation < cursor.generation) {
        await new Promise<void>((wake) => (this.waiting = { cursor, wake }));
        continue;
      }
      if (poll.generation > cursor.generation) cursor.noteRepair(poll);

      if (!this.hasNews && !this.isDue(poll.idleUntil)) {
        handled = poll;
        cursor.skipTo(poll);
      } else if (await this.takeBatch(follower, cursor, poll)) {
        handled = poll;
        const restMs = follower.restMs?.();
        if (restMs) await this.pause(restMs);
      }

      if (cursor.shouldBeSaved) {
        await this.update(this.sql, cursor.columnsAt(cursor.place));
        cursor.noteStored(cursor.place);
      }
    }
  }

  /** Reads and handles one batch, and moves the cursor past it. Returns whether this poll has nothing more to give. */
  private async takeBatch(follower: Follower, cursor: Cursor, poll: Poll): Promise<boolean> {
    this.hasNews = false;
    this.waitingSince ??= cursor.place.position.value;
    const reading = await this.services.batchSlots.run({
      requester: this.requester,
      isSlow: this.wasSlow || this.failures > 0,
      readsPayloads: follower.readsPayloads ?? false,
      size: cursor.pendingLogs,
      read: (size) => this.batchReader.read(follower, cursor.place, poll, size),
      handle: (read) => this.handle(follower, cursor, read),
    });
    if (!reading?.isCaughtUp) this.hasNews = true;
    if (!reading) return true;

    cursor.place = reading.next;
    if (reading.isCaughtUp) this.waitingSince = undefined;
    this.failures = 0;
    this.services.failureLog.succeeded();
    return reading.isCaughtUp;
  }

  private async handle(follower: Follower, cursor: Cursor, reading: Reading): Promise<void> {
    const batch: FollowerBatch = cursor.isRewound ? { ...reading.batch, gap: 'rewound' } : reading.batch;
    if (batch.logs.length === 0 && !batch.gap && !this.isDue(batch.until)) return;
    this.waitingSince = batch.logs[0]?.recordedAt;
    const startedAt = performance.now();
    const work = (await this.deliver(follower, batch)) ?? {
      apply: async (sql: Sql) => follower.apply?.(sql, batch),
      applyAndRecord:
        follower.applyAndRecord && (async (sql: Sql) => (await follower.applyAndRecord?.(sql, batch)) ?? []),
    };
    this.wasSlow = performance.now() - startedAt > SLOW_BATCH_MS;
    await this.commit(cursor.columnsAt(reading.next), work);
    cursor.noteStored(reading.next);
    [cursor.isRewound, cursor.pendingLogs] = [false, undefined];
    this.wakeAt = follower.wakeAt?.();
  }

  private async deliver(follower: Follower, batch: FollowerBatch): Promise<DatabaseWork | void> {
    if (!follower.deliver) return;
    // A delivery cannot be rolled back, so the revision is checked beforehand as well as by the commit.
    const row = follower.repeatsBatches
      ? await this.update(this.sql, { pendingLogs: batch.logs.length || null })
      : await findFollower(this.sql, this.id);
    if (row?.revision !== this.revision || !this.services.lease.isHeld) throw new Superseded();
    return follower.deliver(batch, this.stopping.signal);
  }

  /** This ignores the stop signal, so that a shutdown does not repeat a delivery that has completed. */
  private async commit(values: Values<FollowerRow>, work: DatabaseWork): Promise<void> {
    const { database, recorder } = this.services;
    const { accountId } = this.id;
    const apply = async (sql: Sql): Promise<void> => {
      await this.update(sql, values);
      await work.apply?.(sql);
    };
    if (!work.applyAndRecord) return database.transaction(apply, '', { accountId });
    // This locks the account's head before the follower's row, as administrative changes do, so they cannot deadlock.
    await recorder.change(accountId, async (sql) => {
      await apply(sql);
      const logs = await work.applyAndRecord?.(sql);
      return { result: undefined, log: logs?.length ? logs : undefined };
    });
  }

  private async update(sql: Sql, values: Values<FollowerRow>): Promise<FollowerRow> {
    const row = await firstRow(
      sql,
      sql.statements.update(FollowerRow, { ...this.id, revision: this.revision }, values),
    );
    if (!row) throw new Superseded();
    return row;
  }
}
