// What a destination's row and the account's log say about its deliveries.
import type { Sql } from '../database/database.js';
import type { Values } from '../database/statements.js';
import { scopeOf } from '../directory/caller.js';
import { rightsOf } from '../followers/followed-logs.js';
import type { DatabaseWork, FollowerBatch } from '../followers/follower.js';
import { changeFollower } from '../followers/store.js';
import { type Position, positionAt, wasPurged } from '../live/position.js';
import type { ServiceLog } from '../recording/service-log.js';
import { type Instant, millisecondsBetween, now } from '../values/time.js';
import type { Delivery } from './delivery.js';
import { Destination, destinationIdOf, followerIdOf } from './destination.js';
import { DeliveryFailure } from './failure.js';
import type { LogEvent } from './receivers/receiver.js';

export const SET_ASIDE_ACTION = 'destination.set_aside';
// So many IDs fit in a log's metadata.
const IDS_PER_LOG = 250;

/** A change to a destination's row, and the logs that go with it. */
export interface HealthChange {
  values: Values<Destination>;
  logs: ServiceLog[];
}

function deliveryLog(destination: Destination, action: string, metadata: object, errorMessage?: string): ServiceLog {
  const resource = { resourceType: 'destination', resourceId: destinationIdOf(destination) };
  const outcome = errorMessage === undefined ? 'SUCCESS' : 'FAILURE';
  return {
    event: 'delivery',
    action,
    ...resource,
    outcome,
    errorMessage,
    metadata: { name: destination.name, ...metadata },
  };
}

/** The account's head is locked only if there is something to record. */
export function workOf(
  { accountId, id }: Destination,
  change: HealthChange,
  more?: (sql: Sql) => Promise<unknown>,
): DatabaseWork {
  async function apply(sql: Sql): Promise<void> {
    if (Object.keys(change.values).length > 0)
      await sql.rows(sql.statements.update(Destination, { accountId, id }, change.values));
    await more?.(sql);
  }
  return { apply, applyAndRecord: change.logs.length > 0 ? () => Promise.resolve(change.logs) : undefined };
}

/** A report that is itself refused gets no report, which could be refused in turn, and so on without end. */
const isReport = ({ action, recordedByKeyId }: LogEvent): boolean =>
  action === SET_ASIDE_ACTION && recordedByKeyId == null;

function setAsideLogs(destination: Destination, { refusals }: Delivery): ServiceLog[] {
  const reported = refusals.filter(({ events }) => !events.every(isReport));
  const logIds = reported.flatMap(({ events }) => events.map(({ id }) => id));
  const isExact = reported.every(({ events, count }) => events.length === count);
  return Array.from({ length: Math.ceil(logIds.length / IDS_PER_LOG) }, (_, part) => {
    const metadata = {
      [isExact ? 'logIds' : 'amongLogIds']: logIds.slice(part * IDS_PER_LOG, (part + 1) * IDS_PER_LOG),
    };
    return deliveryLog(destination, SET_ASIDE_ACTION, metadata, reported[0]?.cause);
  });
}

export const setAsideCountOf = ({ refusals }: Delivery): number => refusals.reduce((sum, { count }) => sum + count, 0);

/** Starting before the oldest log that is kept is no loss, unless retention has overtaken the `present` position too. */
export async function isExpectedGap(
  sql: Sql,
  destination: Destination,
  since: Instant,
  present?: Position,
): Promise<boolean> {
  const scope = await scopeOf(sql, await rightsOf(sql, destination));
  return (await wasPurged(sql, scope, positionAt(since))) && !(present && (await wasPurged(sql, scope, present)));
}

/** `hasAnswered` says whether the receiver was called at all, which a batch without events does not need. */
export function afterBatch(
  destination: Destination,
  batch: FollowerBatch,
  delivery: Delivery,
  hasAnswered: boolean,
): HealthChange {
  const { failingSince, isFailureLogged, isInGap, deliveredCount, setAsideCount } = destination;
  const { values, logs }: HealthChange = { values: {}, logs: setAsideLogs(destination, delivery) };
  // A failure also ends when nothing waits any more, such as one that a missing key had caused.
  if (hasAnswered || failingSince !== null) {
    Object.assign(values, { nextAttemptAt: null, failingSince: null, isFailureLogged: false });
    values.lastError = delivery.refusals[0]?.cause ?? null;
    values.deliveredCount = deliveredCount + delivery.deliveredCount;
    values.setAsideCount = setAsideCount + setAsideCountOf(delivery);
    if (delivery.deliveredCount > 0) values.lastDeliveredAt = now();
    if (isFailureLogged) logs.push(deliveryLog(destination, 'destination.recover', { failingSince }));
  }
  const hasGap = batch.gap === 'purged';
  if (Boolean(batch.gapGoesOn) !== isInGap) values.isInGap = !isInGap;
  if (hasGap && !isInGap) {
    values.lastGapAt = now();
    const metadata = { resumedAt: batch.logs[0]?.recordedAt ?? batch.until };
    logs.push(
      deliveryLog(
        destination,
        'destination.gap',
        metadata,
        'Retention removed logs that the destination had not reached.',
      ),
    );
  }
  return { values, logs };
}

/** A failure is logged only once it has lasted, so that a receiver's restart does not fill the log. */
export function afterFailure(
  destination: Destination,
  error: unknown,
  retryAt: Instant,
  lastingMs: number,
): DatabaseWork {
  const isGone = error instanceof DeliveryFailure && error.kind === 'gone';
  const lastError =
    error instanceof DeliveryFailure
      ? error.message
      : 'The server could not read or note the logs. Its own log has the cause.';
  const failingSince = destination.failingSince ?? now();
  const isLasting = isGone || millisecondsBetween(failingSince, now()) >= lastingMs;
  const isFailureLogged = destination.isFailureLogged || isLasting;
  const log = deliveryLog(destination, 'destination.fail', { failingSince, paused: isGone }, lastError);
  const change = {
    values: { lastError, failingSince, isFailureLogged, nextAttemptAt: isGone ? null : retryAt },
    logs: isGone || (isLasting && !destination.isFailureLogged) ? [log] : [],
  };
  const pause = (sql: Sql): Promise<void> => changeFollower(sql, followerIdOf(destination), { paused: true });
  return workOf(destination, change, isGone ? pause : undefined);
}
