// The places outside a person's own logs in which the service has noted who they are.
import { randomUUID } from 'node:crypto';
import { In } from 'typeorm';
import { Session } from '../access/session.js';
import { Alert } from '../alerts/alert.js';
import type { Sql } from '../database/database.js';
import type { ActorKey } from '../directory/actor.js';
import type { Manifest } from '../evidence/manifest.js';
import { ManifestRow } from '../evidence/tables.js';
import type { Instant } from '../values/time.js';
import { IN_RANGE, type SequenceRange } from './reach.js';
import type { Traces } from './traces.js';

const PAGE_SIZE = 250;

/** Something that names the person, and how to remove it. A legal hold that covers `time` keeps it. */
export interface Copy {
  time?: Instant;
  remove: (sql: Sql) => Promise<unknown>;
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
export async function* sessionCopies(sql: Sql, actor: ActorKey, traces: Traces): AsyncGenerator<Copy[]> {
  const { accountId, type, externalId } = actor;
  for await (const sessions of pagesOf(sql, Session, accountId)) {
    const isOwn = ({ actor: holder }: Session): boolean => holder?.type === type && holder.externalId === externalId;
    const ids = sessions.filter((it) => isOwn(it) || traces.areIn(it.filter)).map((it) => it.id);
    if (ids.length > 0) yield [{ remove: (it) => it.rows(it.statements.delete(Session, { accountId, id: In(ids) })) }];
  }
}

function withoutPerson({ keys, labels, cause }: Alert, traces: Traces): Partial<Alert> {
  const blank = (values: (string | null)[]): (string | null)[] =>
    values.map((value, index) => (traces.areIn(keys[index]) ? null : value));
  const filter = traces.areIn(cause.condition.filter) ? null : cause.condition.filter;
  return {
    keys: blank(keys),
    labels: blank(labels),
    cause: { ...cause, group: blank(cause.group), condition: { ...cause.condition, filter } },
    // The hash of a group has no salt, so guesses of its keys could be tested against it.
    ...(traces.areIn(keys) && { groupHash: randomUUID() }),
  };
}

export async function* alertCopies(sql: Sql, accountId: number, traces: Traces): AsyncGenerator<Copy[]> {
  for await (const alerts of pagesOf(sql, Alert, accountId)) {
    yield alerts
      .filter(({ keys, cause }) => traces.areIn([keys, cause.condition.filter]))
      .map((alert) => ({
        time: alert.firedAt,
        remove: (it) => it.rows(it.statements.update(Alert, { accountId, id: alert.id }, withoutPerson(alert, traces))),
      }));
  }
}

/** A manifest is signed, so it can only go as a whole. The log of its export keeps who exported, and the file's hash. */
export async function* manifestCopies(sql: Sql, accountId: number, traces: Traces): AsyncGenerator<Copy[]> {
  for await (const rows of pagesOf(sql, ManifestRow, accountId)) {
    yield rows.flatMap(({ id, createdAt, manifest }): Copy[] => {
      const { filter, sessionFilter } = JSON.parse(manifest) as Manifest;
      if (!traces.areIn([filter, sessionFilter])) return [];
      return [{ time: createdAt, remove: (it) => it.rows(it.statements.delete(ManifestRow, { accountId, id })) }];
    });
  }
}

// Of the service's own logs, these repeat a filter, an alert's keys or a session's actor. The changes of every other
// administrative action stay, or erasing an actor with a well-chosen ID would hide them.
const REPEATS_VALUES = `recorded_by_key_id IS NULL AND (kind = 'LOG_ACCESS' OR event IN ('export', 'alert')
  OR action = 'session.create' AND account_id = $4)`;

/** Yields the sequences of the service's own logs whose payloads name the person. */
export async function* payloadCopies(
  sql: Sql,
  { accountId, start, end }: SequenceRange,
  actor: ActorKey,
  traces: Traces,
): AsyncGenerator<number[]> {
  for (let from: number | undefined = start; from !== undefined;) {
    const rows: { sequence: number; payloads: unknown }[] = await sql.rows({
      text: `SELECT sequence, json_build_array(input_payload, payload -> 'keys', changes) AS payloads
        FROM logs JOIN log_payloads USING (account_id, sequence)
        WHERE ${IN_RANGE} AND ${REPEATS_VALUES} ORDER BY sequence LIMIT ${PAGE_SIZE}`,
      values: [accountId, from, end, actor.accountId],
    });
    yield rows.filter((row) => traces.areIn(row.payloads)).map((row) => row.sequence);
    const last = rows[PAGE_SIZE - 1];
    from = last && last.sequence + 1;
  }
}
