import pg from 'pg';
import { InvalidValue } from '../values/invalid.js';

/**
 * The database could not be reached, or the connection was lost. A commit in progress may or may not have taken effect.
 */
export class DatabaseUnavailable extends Error {}

/** The database is available, but every connection that the caller may use stayed busy. */
export class DatabaseBusy extends DatabaseUnavailable {}

/** The caller disconnected before its query finished. */
export class Cancelled extends Error {}

export function sqlState(error: unknown): string | undefined {
  return error instanceof pg.DatabaseError ? error.code : undefined;
}

export const DISK_FULL = '53100';
export const LOCK_TIMEOUT = '55P03';
export const STATEMENT_TIMEOUT = '57014';

// Lost connection, no resources, shutdown, timed-out transaction, read-only after a failover, lock timeout, I/O.
const UNAVAILABLE_STATES = /^(08|53|57P|25P03|25006|55P03|58)/;

/**
 * Whether the NOTIFY queue, which all databases of a server share, is full. The routine name identifies this error,
 * because its code is used for any limit and its message is localised.
 */
const isQueueFull = (error: unknown): boolean =>
  error instanceof pg.DatabaseError && error.code === '54000' && error.routine === 'PreCommit_Notify';

/** Classifies an error from pg. An error that PostgreSQL itself did not report counts as a connection failure. */
export function classify(error: unknown): unknown {
  const state = sqlState(error);
  if (state !== undefined && !UNAVAILABLE_STATES.test(state) && !isQueueFull(error)) return error;
  // These errors come from parsing a value, not from the connection.
  if (error instanceof TypeError || error instanceof InvalidValue)
    return new Error('A row could not be read', { cause: error });
  return new DatabaseUnavailable('The database is unavailable', { cause: error });
}

// A value that a column cannot hold, a violated check, or a row past one of PostgreSQL's size limits.
const CONTENT_STATES = /^(22|23502|23514|54)/;
// When Citus relays a worker's refusal of inserted rows, it drops the code and keeps only the message.
const CONTENT_MESSAGES = /violates (check|not-null) constraint|^index row .*(size|bytes)|^row is too big/;

/** Whether the values in a statement can be the reason why PostgreSQL refused it. */
export function isCausedByContent(error: unknown): boolean {
  if (error instanceof pg.DatabaseError && error.routine === 'ReportCopyError')
    return CONTENT_MESSAGES.test(error.message);
  return CONTENT_STATES.test(sqlState(error) ?? '');
}
