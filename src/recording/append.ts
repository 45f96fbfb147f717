import type { Sql, Transaction } from '../database/database.js';
import type { Statement, Statements } from '../database/statements.js';
import { Actor } from '../directory/actor.js';
import { Role } from '../directory/role.js';
import { closeEntry } from '../logs/entry.js';
import { LogCount, LogHead, LogPayloads, LogRow } from '../logs/tables.js';
import { leafHashHex } from '../merkle/hash.js';
import { withMembers } from '../values/json.js';
import { fromMicroseconds, type Instant } from '../values/time.js';
import { dailyLimitErrorOf, type DailyLimitReached, resetIfNewDay } from './daily-limit.js';
import type { Draft } from './draft.js';
import { ExistingLogs, type Match } from './existing-logs.js';
import { rolesWithinLimit } from './named-roles.js';
import { MERGE_PROFILE, Profiles } from './profiles.js';

/** Notified, without a payload, by every transaction that appends. */
export const APPENDED_CHANNEL = 'auditgraph_appended';

/** `sequence` is that of the new log, or of the existing log that has the eventId. */
export type Appended =
  | { status: 'STORED'; sequence: number }
  | { status: 'DUPLICATE' | 'CONFLICT'; sequence: number; match: Match; isFormatOne: boolean };

/** The drafts of one call, all of one account. They are stored together or not at all. */
export interface Call {
  accountId: number;
  drafts: readonly Draft[];
  /** Null if the account has no limit, and for the service's own logs. */
  dailyBytesLimit: number | null;
}

const HEAD = ['accountId', 'size', 'lastRecordedAt', 'usageDay', 'usageBytes'] as const;
const HEAD_TO_READ = [...HEAD, 'formatOneSize'] as const;
export type Head = Pick<LogHead, (typeof HEAD_TO_READ)[number]>;

/**
 * Returns SQL, without parameters, that locks heads and selects them. `skipLocked` omits heads that are already locked.
 */
export function lockHeads(statements: Statements, accountIds: readonly number[], skipLocked = false): string {
  const { text } = statements.cached('heads', {}, () => statements.select(LogHead, 'head', HEAD_TO_READ).getQuery());
  return `${text} WHERE account_id IN (${accountIds.map(Number).join(', ')}) FOR UPDATE${skipLocked ? ' SKIP LOCKED' : ''}`;
}

/**
 * Assigns the transaction its time, and keeps the settled time from passing it. It runs after the heads are locked,
 * because locking can take long.
 */
export const BEGIN_APPEND = `SELECT begin_append() AS time,
  CAST(floor(extract(epoch FROM clock_timestamp()) / 86400) AS integer) AS day`;

export interface AppendTime {
  /** The time according to the log clock, in microseconds since 1970. */
  time: number;
  /** The UTC day, counted from 1970. It comes from the system clock, because the log clock can stand still. */
  day: number;
}

const LARGE_BATCH = 200;
const NOTIFY = `SELECT pg_notify('${APPENDED_CHANNEL}', '')`;

export const SET_HEAD = `ON CONFLICT (account_id) DO UPDATE SET size = excluded.size,
  last_recorded_at = excluded.last_recorded_at, usage_day = excluded.usage_day, usage_bytes = excluded.usage_bytes`;
export const ADD_COUNTS =
  'ON CONFLICT (account_id, actor_account_id, kind) DO UPDATE SET count = log_counts.count + excluded.count';

export function countLog(counts: Map<string, LogCount>, { accountId, actorAccountId, kind }: Draft): void {
  const key = `${accountId}:${actorAccountId}:${kind}`;
  counts.set(key, { accountId, actorAccountId, kind, count: (counts.get(key)?.count ?? 0) + 1 });
}

/** The writes of an append. Each takes its rows as a JSON array, in the parameter that `parameter` names. */
function inserts(statements: Statements, parameter: (index: number) => string): string[] {
  return [
    statements.insertFromJson(LogRow, parameter(0)),
    statements.insertFromJson(LogPayloads, parameter(1)),
    `${statements.insertFromJson(LogHead, parameter(2), HEAD)} ${SET_HEAD}`,
    `${statements.insertFromJson(LogCount, parameter(3))} ${ADD_COUNTS}`,
    `${statements.insertFromJson(Actor, parameter(4))} ${MERGE_PROFILE}`,
    `${statements.insertFromJson(Role, parameter(5), ['accountId', 'name', 'type'])} ON CONFLICT DO NOTHING`,
  ];
}

function writesOf(statements: Statements, values: string[]): Statement[] {
  if (statements.distributed) {
    // Citus cannot run them as parts of one statement.
    const each = inserts(statements, () => '$1').map((text, index) => ({ text, values: [values[index]] }));
    return [...each.filter((write) => write.values[0] !== '[]'), { text: NOTIFY }];
  }
  const { text } = statements.cached('append', {}, () => {
    const parts = inserts(statements, (index) => `$${index + 1}`).map((it, index) => `write${index} AS (${it})`);
    return `WITH ${parts.join(', ')} ${NOTIFY}`;
  });
  return [{ text, values, prepare: true }];
}

/** Accumulates the rows that one transaction writes. */
class AppendBatch {
  private readonly logs: string[] = [];
  private readonly payloads: string[] = [];
  private readonly counts = new Map<string, LogCount>();
  private readonly changedHeads = new Set<Head>();
  private readonly profiles = new Profiles();

  constructor(private readonly time: Instant) {}

  add(draft: Draft, head: Head): number {
    const { accountId, payloads, profile } = draft;
    const sequence = head.size++;
    const recordedAt =
      head.lastRecordedAt !== null && head.lastRecordedAt > this.time ? head.lastRecordedAt : this.time;
    head.lastRecordedAt = recordedAt;
    if (draft.fromSender) head.usageBytes += draft.bytes;
    this.changedHeads.add(head);

    const leafHash = leafHashHex(closeEntry(draft.entry, recordedAt, sequence));
    const placed = `"sequence":${sequence},"recordedAt":"${recordedAt}","leafHash":"\\\\x${leafHash}"`;
    this.logs.push(withMembers(draft.columns, placed));
    if (payloads) this.payloads.push(withMembers(payloads, `"accountId":${accountId},"sequence":${sequence}`));

    countLog(this.counts, draft);
    if (profile) this.profiles.add(profile, recordedAt);
    return sequence;
  }

  /** Returns the INSERT of the logs added so far, and removes them so that `writes` omits them. */
  firstLogs(statements: Statements): Statement {
    return {
      text: statements.insertFromJson(LogRow, '$1'),
      values: [`[${this.logs.splice(0).join()}]`],
      prepare: true,
    };
  }

  async writes(sql: Sql): Promise<Statement[]> {
    if (this.changedHeads.size === 0) return [];
    const [actors, roles] = [this.profiles.actors, await rolesWithinLimit(sql, this.profiles.roles)];
    const others = [[...this.changedHeads], [...this.counts.values()], actors, roles].map((rows) =>
      JSON.stringify(rows),
    );
    return writesOf(sql.statements, [`[${this.logs.join()}]`, `[${this.payloads.join()}]`, ...others]);
  }
}

/**
 * Writes logs. The only other function that does so is `appendAtOnce`. The transaction must hold the head of each call's
 * account, and this must be its last step. Returns, for each call, its results or the reason why it was refused.
 */
export async function append(
  sql: Transaction,
  heads: readonly Head[],
  { time, day }: AppendTime,
  calls: readonly Call[],
): Promise<(Appended[] | DailyLimitReached)[]> {
  const all = calls.flatMap((call) => call.drafts);
  const existing = await ExistingLogs.find(sql, all);
  const headOf = new Map(heads.map((head) => [head.accountId, head]));
  const batch = new AppendBatch(fromMicroseconds(BigInt(time)));
  // PostgreSQL takes about as long to insert the first fifth of a large batch as hashing the rest takes here.
  const sendAheadAt = all.length >= LARGE_BATCH ? all[Math.floor(all.length / 5)] : undefined;

  function appendOne(draft: Draft, head: Head): Appended {
    if (draft === sendAheadAt) sql.sendAhead(batch.firstLogs(sql.statements));
    const match = existing.matchOf(draft, head.formatOneSize);
    if (match) {
      const { contentHash, sequence } = match.log;
      const status = contentHash && contentHash === draft.contentHash ? 'DUPLICATE' : 'CONFLICT';
      return { status, sequence, match, isFormatOne: sequence < head.formatOneSize };
    }
    const sequence = batch.add(draft, head);
    existing.add(draft, sequence);
    return { status: 'STORED', sequence };
  }

  const results = calls.map(({ accountId, drafts, dailyBytesLimit }) => {
    const head = headOf.get(accountId);
    if (!head) throw new Error(`Account ${accountId} has no log head`);
    resetIfNewDay(head, day);
    const bytes = drafts.reduce(
      (sum, draft) => (existing.matchOf(draft, head.formatOneSize) ? sum : sum + draft.bytes),
      0,
    );
    return dailyLimitErrorOf(head, dailyBytesLimit, bytes) ?? drafts.map((draft) => appendOne(draft, head));
  });
  sql.finishWith(await batch.writes(sql));
  return results;
}
