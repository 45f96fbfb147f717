import { LIMITS } from '../config/limits.js';
import type { Sql } from '../database/database.js';
import type { Parameters, Statement, Statements } from '../database/statements.js';
import type { Column } from '../logs/fields.js';
import { LogRow } from '../logs/tables.js';
import { branchesOf, type LogView } from '../logs/view.js';
import { readRollups } from '../rollups/read.js';
import type { Total } from '../rollups/totals.js';
import { ACTOR_KEY, DIMENSIONS, type Measure, MEASURES, namesIn } from './expressions.js';
import type { Interval, LogDimension } from './types.js';

export interface StatsRequest {
  view: LogView;
  dimensions: readonly LogDimension[];
  metadataKeys: readonly string[];
  interval: Interval | undefined;
  timeZone: string;
  top: number | undefined;
  rankedBy: Measure;
  /** These include `rankedBy`. */
  measures: readonly Measure[];
  isApproximate: boolean;
  hasLabels: boolean;
  /** Keeps only the rows whose `rankedBy` compares so with a threshold. It cannot be combined with `interval`. */
  having?: { operator: '>' | '<'; threshold: string };
}

/**
 * A row has `bucket`, the keys as `key0`, `key1` and so on, and each measure under its name. Approximate percentiles come
 * as `sketch` and `subtractedSketch` instead. `route`, `first_actor` and `last_actor` describe its keys.
 */
export type StatsRow = Record<string, string | number | Buffer | null>;

/** The rows to aggregate, and the SQL of the measures on them. */
interface Source {
  /** Text that is the same for two sources only if `build` gives the same SQL. */
  shape: string;
  build: () => string;
  parameters: Parameters;
  measures: string[];
}

const TOOLS = 'LATERAL (SELECT DISTINCT unnest("aiToolsUsed") AS tool) tools';
const SKETCHES = ['sketch', 'subtractedSketch'].map((name) => `string_agg("${name}", '') AS "${name}"`);

function bucketOf(interval: Interval, timeZone: string): string {
  const unit = interval.toLowerCase();
  // date_bin is several times faster than date_trunc, and gives the same result in UTC. Its origin, 0001-01-01, was a
  // Monday.
  if (timeZone === 'UTC' && interval !== 'MONTH')
    return `date_bin('1 ${unit}', "occurredAt", '0001-01-01 00:00:00+00')`;
  // Some languages send 0001-01-01 to mean "no time". In some zones, its bucket would start before the year 1.
  return `greatest(date_trunc('${unit}', "occurredAt", :timeZone), '0001-01-01 00:00:00+00')`;
}

/** The selected keys, and the aggregates that describe them. */
export function keysOf({
  dimensions,
  metadataKeys,
  hasLabels,
}: Pick<StatsRequest, 'dimensions' | 'metadataKeys' | 'hasLabels'>): string[] {
  const keys = [
    ...dimensions.map((dimension) => DIMENSIONS[dimension]),
    ...metadataKeys.map((_, index) => `("metadata" ->> CAST(:metadataKey${index} AS text)) COLLATE ucs_basic`),
  ];
  const namesActors = hasLabels && dimensions.includes('ACTOR');
  return [
    ...keys.map((key, index) => `${key} AS key${index}`),
    ...(dimensions.includes('ROUTE') ? ['min("httpRoute") AS route'] : []),
    ...(namesActors ? [`min(${ACTOR_KEY}) AS first_actor`, `max(${ACTOR_KEY}) AS last_actor`] : []),
  ];
}

/** SQL for the logs of some branches of a view, with the columns that `expressions` name. */
export function selectLogs(
  statements: Statements,
  branches: readonly string[],
  expressions: readonly string[],
): string {
  const names = namesIn(expressions.join());
  const columns = names.map((name) => (name === 'tool' ? 'aiToolsUsed' : name) as Column);
  const select = statements.select(LogRow, 'log', columns.length > 0 ? columns : ['accountId']);
  const parts = branches.map((branch) => select.clone().where(branch).getQuery());
  // Citus can join to each branch, but not to their union.
  const logs = names.includes('tool') ? parts.map((part) => `SELECT * FROM (${part}) branch, ${TOOLS}`) : parts;
  return logs.join(' UNION ALL ');
}

function logSource(statements: Statements, request: StatsRequest): Source {
  const { view, interval, measures } = request;
  const { branches, parameters } = branchesOf(view);
  const read = [...keysOf(request), ...measures.map((it) => MEASURES[it].onLogs), interval ? '"occurredAt"' : ''];
  // PostgreSQL estimates one bucket for each distinct time in the table, and so would sort every log. It has no
  // statistics for a union, so an empty FALSE branch makes it expect few buckets and use a hash aggregate.
  const parts = interval && branches.length === 1 ? [...branches, 'FALSE'] : branches;
  return {
    shape: branches.join(';'),
    build: () => selectLogs(statements, parts, read),
    parameters,
    measures: measures.map((it) => `${MEASURES[it].onLogs} AS "${it}"`),
  };
}

/** Returns undefined if the rollups cannot answer the request. */
async function statsFromRollups(sql: Sql, request: StatsRequest): Promise<StatsRow[] | undefined> {
  const { view, interval, timeZone, measures, rankedBy, isApproximate } = request;
  // Sketches are evaluated after the query, so the query cannot rank by them.
  const bySketch = measures.filter((it) => isApproximate && MEASURES[it].fraction !== undefined && it !== rankedBy);
  const exact = measures.filter((it) => !bySketch.includes(it));
  if (exact.some((it) => !MEASURES[it].onRollups)) return undefined;

  const totals = exact.flatMap((it): Total | [] => MEASURES[it].total ?? []);
  const read = namesIn([...keysOf(request), ...exact.map((it) => MEASURES[it].onRollups)].join());
  const query = {
    view,
    groupedBy: read.filter((name) => !totals.includes(name as Total)),
    buckets: interval && { unit: interval.toLowerCase() as Lowercase<Interval>, timeZone },
  };
  const aggregates = [
    ...exact.map((it) => `${MEASURES[it].onRollups} AS "${it}"`),
    ...(bySketch.length > 0 ? SKETCHES : []),
  ];
  return readRollups(sql, query, bySketch.length > 0 ? [...totals, 'sketch'] : totals, ({ text, parameters }) =>
    sql.rows(
      statsStatement(sql.statements, request, { shape: text, build: () => text, parameters, measures: aggregates }),
    ),
  );
}

/** Builds the statistics query. It fetches one row more than the limit, so that exceeding the limit can be detected. */
function statsStatement(statements: Statements, request: StatsRequest, source: Source): Statement<StatsRow> {
  const { dimensions, metadataKeys, interval, timeZone, top, rankedBy, having } = request;
  const keys = [...dimensions, ...metadataKeys].map((_, index) => `key${index}`);
  const bucket = interval ? ['bucket'] : [];
  const ofGroup = [...keysOf(request), ...source.measures].join(', ');
  const selected = interval ? `${bucketOf(interval, timeZone)} AS bucket, ${ofGroup}` : ofGroup;
  const groupBy = bucket.length + keys.length > 0 ? `GROUP BY ${[...bucket, ...keys].join(', ')}` : '';
  const order = [...bucket, `"${rankedBy}" DESC NULLS LAST`, ...keys].join(', ');

  function build(): string {
    const groups = `SELECT ${selected} FROM (${source.build()}) logs ${groupBy}`;
    const rows = having
      ? `SELECT * FROM (${groups}) groups WHERE "${rankedBy}" ${having.operator} CAST(:threshold AS numeric)`
      : groups;
    const limit = LIMITS.statsRows + 1;
    if (top === undefined || keys.length === 0) return `${rows} ORDER BY ${order} LIMIT ${limit}`;
    if (!interval) return `${rows} ORDER BY ${order} LIMIT ${Math.min(top, limit)}`;

    // A measure that cannot be added up over buckets is computed again, in rows for the whole range that have no bucket.
    const wholeRange = `SELECT NULL, ${ofGroup} FROM (${source.build()}) logs GROUP BY ${keys.join(', ')}`;
    const [all, total] = MEASURES[rankedBy].isAdditive
      ? [rows, `sum("${rankedBy}")`]
      : [`(${rows}) UNION ALL (${wholeRange})`, `max("${rankedBy}") FILTER (WHERE bucket IS NULL)`];
    const withTotals = `SELECT *, ${total} OVER (PARTITION BY ${keys.join(', ')}) AS total FROM (${all}) buckets`;
    const rank = `dense_rank() OVER (ORDER BY total DESC NULLS LAST, ${keys.join(', ')})`;
    return `SELECT * FROM (SELECT *, ${rank} AS rank FROM (${withTotals}) summed) ranked
      WHERE rank <= ${top} AND bucket IS NOT NULL ORDER BY ${order} LIMIT ${limit}`;
  }
  const named = Object.fromEntries(metadataKeys.map((key, index) => [`metadataKey${index}`, key]));
  const shape = [selected, order, top, having?.operator, source.shape].join(';');
  return statements.cached(shape, { ...source.parameters, ...named, timeZone, threshold: having?.threshold }, build);
}

export async function findStats(sql: Sql, request: StatsRequest): Promise<StatsRow[]> {
  const { statements } = sql;
  return (
    (await statsFromRollups(sql, request)) ??
    sql.rows(statsStatement(statements, request, logSource(statements, request)))
  );
}
