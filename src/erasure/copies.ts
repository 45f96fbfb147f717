// The places outside a person's own logs in which the service has noted who they are.
import { randomUUID } from 'node:crypto';
import { In } from 'typeorm';
import { Session } from '../access/session.js';
import { Alert } from '../alerts/alert.js';
import type { Sql } from '../database/database.js';
import type { ActorKey } from '../directory/actor.js';
import type { Manifest } from '../evidence/manifest.js';
import { ManifestRow } from '../evidence/tables.js';
import { isObject } from '../values/json.js';
import type { Instant } from '../values/time.js';
import { IN_RANGE, type SequenceRange } from './reach.js';
import type { Traces } from './traces.js';

const PAGE_SIZE = 250;

/** Something that names the person, and how to remove it. */
export interface Copy {
  /** A legal hold that covers this time keeps it. */
  time?: Instant;
  /** Set for the record of what a reader did, which is kept for the whole delay as a log is. */
  recordedAt?: Instant;
  remove: (sql: Sql) => Promise<unknown>;
}

function isActor(described: unknown, accountId: number, actor: ActorKey): boolean {
  if (accountId !== actor.accountId || !isObject(described)) return false;
  return described.type === actor.type && described.externalId === actor.externalId;
}

/** Yields an account's rows of a table in pages, in the order of their IDs. */
async function* pagesOf<Row extends Session | Alert | ManifestRow>(
  sql: Sql,
  entity: new () => Row,
  accountId: number,
): AsyncGenerator<Row[]> {
  for (let after: Row['id'] | undefined; ;) {
    const query = sql.statements.select(entity, 'row').where('row.accountId = :accountId', { accountId });
    if (after !== undefined) query.andWhere('row.id > :after', { after });
    const rows = (await sql.rows(query.orderBy('row.id').limit(PAGE_SIZE))) as Row[];
    yield rows;
    after = rows[PAGE_SIZE - 1]?.id;
    if (after === undefined) return;
  }
}

/** The person's own sessions, and those that are bound to their logs. A session is no evidence, so no hold keeps it. */
export async function* sessionCopies(
  sql: Sql,
  accountId: number,
  actor: ActorKey,
  traces: Traces,
): AsyncGenerator<Copy[]> {
  for await (const sessions of pagesOf(sql, Session, accountId)) {
    const ids = sessions
      .filter((it) => isActor(it.actor, accountId, actor) || traces.areInFilter(it.filter))
      .map((it) => it.id);
    if (ids.length > 0) yield [{ remove: (it) => it.rows(it.statements.delete(Session, { accountId, id: In(ids) })) }];
  }
}

/** The alert's values without the person, or undefined if it does not name them. */
function withoutPerson({ keys, labels, cause, groupHash }: Alert, traces: Traces): Partial<Alert> | undefined {
  const { groupBy, filter } = cause.condition;
  const named = keys.map((key, index) => traces.areInKey(groupBy[index], key));
  const [isInKeys, isInFilter] = [named.includes(true), traces.areInFilter(filter)];
  if (!isInKeys && !isInFilter) return undefined;
  const blank = (values: (string | null)[]): (string | null)[] => values.map((it, index) => (named[index] ? null : it));
  return {
    keys: blank(keys),
    labels: blank(labels),
    cause: {
      ...cause,
      group: blank(cause.group),
      condition: { ...cause.condition, filter: isInFilter ? null : filter },
    },
    // The hash of a group has no salt, so guesses of its keys could be tested against it.
    groupHash: isInKeys ? randomUUID() : groupHash,
  };
}

export async function* alertCopies(sql: Sql, accountId: number, traces: Traces): AsyncGenerator<Copy[]> {
  for await (const alerts of pagesOf(sql, Alert, accountId)) {
    yield alerts.flatMap((alert): Copy[] => {
      const values = withoutPerson(alert, traces);
      if (!values) return [];
      return [
        {
          time: alert.firedAt,
          remove: (it) => it.rows(it.statements.update(Alert, { accountId, id: alert.id }, values)),
        },
      ];
    });
  }
}

/** A manifest is signed, so it can only go as a whole. The log of its export keeps who exported, and the file's hash. */
export async function* manifestCopies(sql: Sql, accountId: number, traces: Traces): AsyncGenerator<Copy[]> {
  for await (const rows of pagesOf(sql, ManifestRow, accountId)) {
    yield rows.flatMap(({ id, createdAt, manifest }): Copy[] => {
      const { filter, sessionFilter } = JSON.parse(manifest) as Manifest;
      if (!traces.areInFilter(filter) && !traces.areInFilter(sessionFilter)) return [];
      return [
        {
          time: createdAt,
          recordedAt: createdAt,
          remove: (it) => it.rows(it.statements.delete(ManifestRow, { accountId, id })),
        },
      ];
    });
  }
}

// Of the service's own logs, these repeat a filter, an alert's keys or a session's actor. The changes of every other
// administrative action stay, or erasing an actor with a well-chosen ID would hide them.
const REPEATS_VALUES = `recorded_by_key_id IS NULL
  AND (kind = 'LOG_ACCESS' OR event IN ('export', 'alert') OR action = 'session.create')`;

interface RepeatedValues {
  sequence: number;
  arguments: unknown;
  groupBy: string[] | null;
  keys: unknown[] | null;
  changes: { field: string; newValue: unknown }[] | null;
}

/** Yields the sequences of the service's own logs whose payloads name the person. */
export async function* payloadCopies(
  sql: Sql,
  { accountId, start, end }: SequenceRange,
  actor: ActorKey,
  traces: Traces,
): AsyncGenerator<number[]> {
  const namesPerson = ({ arguments: given, groupBy, keys, changes }: RepeatedValues): boolean | undefined =>
    traces.areInArguments(given) ||
    keys?.some((key, index) => traces.areInKey(groupBy?.[index], key)) ||
    changes?.some(({ field, newValue }) =>
      field === 'actor' ? isActor(newValue, accountId, actor) : traces.areInFilter(newValue),
    );

  for (let from: number | undefined = start; from !== undefined;) {
    const rows: RepeatedValues[] = await sql.rows({
      text: `SELECT sequence, input_payload AS arguments, metadata -> 'groupBy' AS "groupBy", payload -> 'keys' AS keys, changes
        FROM logs JOIN log_payloads USING (account_id, sequence)
        WHERE ${IN_RANGE} AND ${REPEATS_VALUES} ORDER BY sequence LIMIT ${PAGE_SIZE}`,
      values: [accountId, from, end],
    });
    yield rows.filter(namesPerson).map((row) => row.sequence);
    const last = rows[PAGE_SIZE - 1];
    from = last && last.sequence + 1;
  }
}
