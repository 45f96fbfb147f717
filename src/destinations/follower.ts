import { LRUCache } from 'lru-cache';
import { onBehalfOf, type Sql } from '../database/database.js';
import { DatabaseUnavailable } from '../database/failure.js';
import { withPayloads } from '../evidence/payload-chunks.js';
import { HASHED_COLUMNS } from '../evidence/proofs.js';
import { EVIDENCE_SETTINGS } from '../evidence/settings.js';
import type { Services } from '../execution/services.js';
import type { DatabaseWork, Follower, FollowerBatch, FollowerId, FollowerKind } from '../followers/follower.js';
import { toExportedRecord } from '../formats/export/record.js';
import type { LogRow } from '../logs/tables.js';
import { addMilliseconds, type Instant } from '../values/time.js';
import { findNewCheckpoints } from './checkpoints.js';
import { type Answers, Delivery } from './delivery.js';
import { type Destination, findDestination, followedBy, FOLLOWER_KIND } from './destination.js';
import { afterBatch, afterFailure, setAsideCountOf, workOf } from './health.js';
import { RECEIVERS } from './receivers/index.js';
import type { LogEvent } from './receivers/receiver.js';
import { Sender } from './sender.js';
import { DELIVERIES } from './service.js';
import { DESTINATION_SETTINGS } from './settings.js';

async function eventsOf(sql: Sql, { logs }: FollowerBatch, includePayloads: boolean): Promise<LogEvent[]> {
  const events: LogEvent[] = [];
  for await (const chunk of withPayloads(sql, logs as LogRow[], includePayloads)) {
    events.push(...chunk.map((log) => toExportedRecord(log) as LogEvent));
  }
  return events;
}

/** Runs each destination as a follower. */
export function destinationFollowers({ get, openPool, settings }: Services): FollowerKind {
  const deliveries = get(DELIVERIES);
  const database = openPool('destinations', { size: 2 });
  const checkpointIntervalMs = settings.of(EVIDENCE_SETTINGS).intervalMs;
  /** The answers to each unfinished batch. They must outlast its follower, which is loaded again after a failure. */
  const unfinished = new LRUCache<string, Answers>({ max: 10_000 });

  async function find({ accountId, key }: FollowerId): Promise<{ sql: Sql; destination: Destination }> {
    const sql = onBehalfOf(database, { accountId });
    const destination = await findDestination(sql, accountId, Number(key));
    if (!destination) throw new Error('The destination has been deleted.');
    return { sql, destination };
  }

  async function load(id: FollowerId): Promise<Follower> {
    const { sql, destination } = await find(id);
    const { type, includePayloads, includeCheckpoints } = destination;
    const [sender, followed] = [new Sender(destination, deliveries), await followedBy(sql, destination)];
    // Each edit encrypts the secrets anew, so an edited destination starts without earlier answers.
    const version = destination.secrets.subarray(-16).toString('base64');
    let checkpointsAt: Instant | undefined = includeCheckpoints ? '' : undefined;

    async function deliver(batch: FollowerBatch, signal: AbortSignal): Promise<DatabaseWork> {
      const answers = unfinished.get(version) ?? (new Map() as Answers);
      unfinished.set(version, answers);
      const logs = await new Delivery(sender, answers, signal).run(await eventsOf(sql, batch, includePayloads));
      const isDue = checkpointsAt !== undefined && checkpointsAt <= batch.until;
      const checkpoints = isDue ? await findNewCheckpoints(sql, destination, followed.rights) : undefined;
      const signed = await new Delivery(sender, answers, signal).run(checkpoints?.events ?? []);
      if (checkpoints) checkpointsAt = checkpoints.hasMore ? '' : addMilliseconds(batch.until, checkpointIntervalMs);
      unfinished.delete(version);

      deliveries.logs.inc({ type, result: 'delivered' }, logs.deliveredCount);
      deliveries.logs.inc({ type, result: 'set_aside' }, setAsideCountOf(logs));
      const change = afterBatch(destination, batch, logs, answers.size > 0);
      // A report in the log would lead to a new checkpoint, which would be refused in turn.
      if (signed.refusals[0]) change.values.lastError = `A checkpoint was refused. ${signed.refusals[0].cause}`;
      // If the commit fails, the follower is loaded again, so this copy cannot stay wrong.
      Object.assign(destination, change.values);
      return workOf(destination, change, async (transaction) => checkpoints?.noteSent(transaction));
    }

    return {
      ...followed,
      columns: HASHED_COLUMNS,
      batchSize: sender.limits.eventsPerRequest,
      readsPayloads: includePayloads,
      repeatsBatches: true,
      restMs: () => (RECEIVERS[type].restIntervals ?? 0) * settings.pollIntervalMs,
      wakeAt: () => (destination.failingSince === null ? checkpointsAt : ''),
      deliver,
    };
  }

  return {
    name: FOLLOWER_KIND,
    load,
    async onFailure(id, error, retryAt) {
      if (error instanceof DatabaseUnavailable) return undefined;
      const { destination } = await find(id);
      return afterFailure(destination, error, retryAt, settings.of(DESTINATION_SETTINGS).lastingFailureMs);
    },
  };
}
