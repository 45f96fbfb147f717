// Replays a rule over past logs. Asking the database at each second would take too long, so it is asked once for each
// group's totals by second, and the window slides over those.
import type Big from 'big.js';
import { setImmediate } from 'node:timers/promises';
import { formatCount, LIMITS } from '../config/limits.js';
import { onlyRow, type Sql } from '../database/database.js';
import { limitExceeded } from '../graphql/errors.js';
import { branchesOf, type LogView } from '../logs/view.js';
import { keysOf, selectLogs, type StatsRow } from '../stats/query.js';
import { fromMicroseconds, type Instant } from '../values/time.js';
import { addOccurredBound, periodSql, spanAt } from './counted-logs.js';
import type { Condition } from './rule.js';
import { tallyOf } from './tally.js';

/** The logs of one group that start and stop counting at the same times, which are in seconds since 1970. */
type Part = StatsRow & { enters: number; leaves: number; part: unknown };

export interface Firing {
  /** A row that has the group's keys. */
  row: StatsRow;
  value: Big;
  firedAt: Instant;
}

const secondsOf = (time: Instant): number => Math.floor(Date.parse(time) / 1000);
const epoch = (time: string): string => `floor(extract(epoch FROM ${time}))`;

async function findParts(sql: Sql, view: LogView, condition: Condition): Promise<Part[]> {
  const { groupBy: dimensions, measure, windowSeconds, period, timeZone } = condition;
  const { partSql } = tallyOf(measure);
  const keys = keysOf({ dimensions, metadataKeys: [], hasLabels: true });
  const end = period
    ? epoch(periodSql(period, '"occurredAt"', ':timeZone').to)
    : `${epoch('"occurredAt"')} + 1 + :windowSeconds`;
  // A long period is replayed by the minute, which takes far fewer rows.
  const step =
    period && period !== 'MINUTE'
      ? `date_bin('1 minute', "occurredAt", '0001-01-01 00:00:00+00')`
      : epoch('"occurredAt"');
  const selected = [
    ...keys,
    `CAST(${end} AS bigint) AS leaves`,
    `CAST(${epoch('max("occurredAt")')} + 1 AS bigint) AS enters`,
    `${partSql} AS part`,
  ];
  const groups = [...dimensions.map((_, index) => `key${index}`), 'leaves', step];
  const { branches, parameters } = branchesOf(view);
  const logs = selectLogs(sql.statements, branches, selected);
  const parts = `SELECT ${selected.join(', ')} FROM (${logs}) logs GROUP BY ${groups.join(', ')} LIMIT ${LIMITS.previewedValues + 1}`;
  const run = <Row>(text: string): { text: string; rowType?: Row } =>
    sql.statements.cached<Row>(text, { ...parameters, timeZone, windowSeconds }, () => text);

  const tooMany = limitExceeded(
    `from: the preview would need over ${formatCount(LIMITS.previewedValues)} values. Choose a later time.`,
  );
  // A part of these measures is a list, which can be long, so the lists are measured before they are fetched.
  if (partSql.startsWith('array_agg')) {
    const size = `SELECT coalesce(sum(cardinality(part)), 0) AS size FROM (${parts}) parts`;
    if ((await onlyRow(sql, run<{ size: number }>(size))).size > LIMITS.previewedValues) throw tooMany;
  }
  const rows = await sql.rows(run<Part>(parts));
  if (rows.length > LIMITS.previewedValues) throw tooMany;
  return rows;
}

/** The times from `start` to `end` at which one group begins to meet the condition. */
function* firingsOf(parts: readonly Part[], condition: Condition, start: number, end: number): Generator<Firing> {
  const { measure, comparison, threshold, groupBy, period } = condition;
  const tally = tallyOf(measure).start();
  const changes = parts
    .flatMap((part) =>
      part.enters < part.leaves
        ? [
            { at: part.enters, sign: 1 as const, part },
            { at: part.leaves, sign: -1 as const, part },
          ]
        : [],
    )
    .sort((first, second) => first.at - second.at);
  let [next, present, isFiring] = [0, 0, false];
  for (let time = start; time <= end; time = changes[next]?.at ?? Infinity) {
    for (let change; (change = changes[next]) && change.at <= time; next++) {
      tally.change(change.part.part, change.sign);
      present += change.sign;
      // A budget's alert ends with its period.
      if (period && change.sign < 0) isFiring = false;
    }
    const value = present > 0 || groupBy.length === 0 ? tally.value() : undefined;
    const holds = value?.cmp(threshold) === (comparison === 'ABOVE' ? 1 : -1);
    if (value && holds && !isFiring)
      yield { row: parts[0] ?? {}, value, firedAt: fromMicroseconds(BigInt(time) * 1_000_000n) };
    isFiring = holds;
  }
}

/** When a rule would have fired between two times, oldest first, had each log been recorded as it occurred. */
export async function preview(
  sql: Sql,
  view: LogView,
  condition: Condition,
  from: Instant,
  to: Instant,
): Promise<Firing[]> {
  addOccurredBound(view, 'from', (await spanAt(sql, condition, `${from.slice(0, 19)}.000000Z`)).from);
  addOccurredBound(view, 'to', to);
  const groups = new Map<string, Part[]>(condition.groupBy.length === 0 ? [['[]', []]] : []);
  for (const part of await findParts(sql, view, condition)) {
    const key = JSON.stringify(condition.groupBy.map((_, index) => part[`key${index}`]));
    if (!groups.get(key)?.push(part)) groups.set(key, [part]);
  }
  const firings: Firing[] = [];
  for (const [index, parts] of [...groups.values()].entries()) {
    for (const firing of firingsOf(parts, condition, secondsOf(from), secondsOf(to) + 1)) firings.push(firing);
    if (index % 100 === 99) await setImmediate();
  }
  return firings.sort((a, b) => Date.parse(a.firedAt) - Date.parse(b.firedAt)).slice(0, LIMITS.previewedAlerts);
}
