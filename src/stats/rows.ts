import { accountIdOf } from '../directory/account.js';
import { actorIdOf, type ActorKey, actorKeyOf } from '../directory/actor.js';
import type { Loaders } from '../directory/loaders.js';
import { limitExceeded } from '../graphql/errors.js';
import { percentilesOf } from '../rollups/sketch.js';
import { type Measure, MEASURES } from './expressions.js';
import type { StatsRequest, StatsRow } from './query.js';
import type { LogDimension, LogStats } from './types.js';

type Value = StatsRow[string] | undefined;

/** Reads the text of ACTOR_KEY. */
function parseActor(text: Value): ActorKey | undefined {
  if (typeof text !== 'string') return undefined;
  const colon = text.indexOf(':');
  return actorKeyOf({ accountId: Number(text.slice(0, colon)), key: text.slice(colon + 1) });
}

/** The actor that a key stands for. An external ID stands for one only if no other actor of the row has it. */
function actorOf(row: StatsRow, dimension: LogDimension | undefined, key: Value): ActorKey | undefined {
  if (dimension === 'ACTOR_ID') return parseActor(key);
  return dimension === 'ACTOR' && row.first_actor === row.last_actor ? parseActor(row.first_actor) : undefined;
}

function measuresOf(row: StatsRow, measures: readonly Measure[]): Record<string, unknown> {
  const percentile =
    'sketch' in row && percentilesOf(row.sketch as Buffer | null, row.subtractedSketch as Buffer | null);
  function valueOf(measure: Measure): unknown {
    const [value, { fraction, isAdditive }] = [row[measure], MEASURES[measure]];
    if (percentile && fraction !== undefined) return percentile(fraction);
    if (measure === 'cost' || !isAdditive) return value;
    // PostgreSQL sums whole numbers without bound, and gives the result as text.
    if (Number.isSafeInteger(Number(value))) return Number(value);
    throw limitExceeded(`${measure}: the total, ${String(value)}, is beyond 2^53 - 1`);
  }
  return Object.fromEntries(measures.map((measure) => [measure, valueOf(measure)]));
}

async function loadNames(loaders: Loaders, rows: StatsRow[], dimensions: readonly LogDimension[]): Promise<void> {
  const accountColumn = `key${dimensions.indexOf('ACCOUNT')}`;
  const actors = rows.flatMap((row) => dimensions.flatMap((it, index) => actorOf(row, it, row[`key${index}`]) ?? []));
  await Promise.all([
    loaders.accounts.loadAll(rows.flatMap((row) => (accountColumn in row ? Number(row[accountColumn]) : []))),
    loaders.actors.loadAll(actors),
  ]);
}

/** Converts the rows of a statistics query to the API's shape. */
export async function toStats(
  loaders: Loaders,
  rows: StatsRow[],
  request: Pick<StatsRequest, 'dimensions' | 'metadataKeys' | 'measures' | 'hasLabels'>,
): Promise<LogStats[]> {
  const { dimensions, metadataKeys, measures, hasLabels } = request;
  if (hasLabels) await loadNames(loaders, rows, dimensions);
  // All rows of a route use the same spelling of its template, so that a series can be followed across buckets.
  const routes = new Map<unknown, string>();
  const routeColumn = `key${dimensions.indexOf('ROUTE')}`;
  for (const { route, [routeColumn]: key } of rows) {
    if (typeof route === 'string' && route <= (routes.get(key) ?? route)) routes.set(key, route);
  }

  function keyOf(value: Value, dimension: LogDimension | undefined): string | null {
    if (value == null) return null;
    if (dimension === 'ACCOUNT') return accountIdOf(Number(value));
    if (dimension === 'ACTOR_ID') return actorIdOf(parseActor(value) as ActorKey);
    return String(dimension === 'ROUTE' ? routes.get(value) : value);
  }

  function nameOf(row: StatsRow, index: number): string | null | undefined {
    const [dimension, value] = [dimensions[index], row[`key${index}`]];
    if (dimension === 'ACCOUNT') return loaders.accounts.peek(Number(value))?.name;
    const actor = actorOf(row, dimension, value);
    const profile = actor && loaders.actors.peek(actor);
    // An Actor.id means nothing to a person, unlike the key of ACTOR.
    return profile?.name || (dimension === 'ACTOR_ID' ? profile?.handle || actor?.externalId : undefined);
  }

  return rows.map((row) => {
    const keys = [...dimensions, ...metadataKeys].map((_, index) => keyOf(row[`key${index}`], dimensions[index]));
    const labels = hasLabels ? keys.map((key, index) => nameOf(row, index) || key) : undefined;
    return { bucket: row.bucket, keys, labels, ...measuresOf(row, measures) } as LogStats;
  });
}
