import { useMemo } from 'react';
import type { Api } from '../api/client.js';
import { useSession } from '../api/session.js';
import { type LoadState, useLoad } from '../api/use-load.js';
import { useZone } from '../display/time.js';
import {
  BreakdownActorsDocument,
  BreakdownDocument,
  type BreakdownQueryVariables,
  FirstMatchDocument,
  type LogFilter,
} from '../generated/operations.js';
import { type Period, periodBefore } from '../view/ranges.js';
import type { View } from '../view/view.js';
import { type BreakdownKind, groupArguments, type Grouping, identityOf } from './grouping.js';
import { MAX_GROUPS, type Row, type Table, tableOf, withActors } from './rows.js';

/** A loaded breakdown. It has its own grouping and periods, because it stays on screen while the next one loads. */
export interface Breakdown {
  grouping: Grouping;
  period: Period;
  earlier: Period | undefined;
  variables: BreakdownQueryVariables;
  table: Table;
  /** Returns the `metadata` filter for a value of the grouping's key. */
  metadataOf: (value: string) => object;
}

/** Returns the number, boolean, list or object that a text spells, and otherwise the text. */
function parsed(text: string): unknown {
  try {
    const value: unknown = JSON.parse(text);
    return value === null || typeof value === 'string' ? text : value;
  } catch {
    return text;
  }
}

/**
 * Statistics give the number 7 and the string "7" the same key, but a filter tells them apart. If any value could be
 * either, one lookup finds out which of the two the sender uses for this key.
 */
async function metadataFilterFor(
  api: Api,
  { key, rows, filter }: { key: string; rows: Row[]; filter: LogFilter },
  signal: AbortSignal,
): Promise<Breakdown['metadataOf']> {
  const containing = (value: unknown): object => ({ ...(filter.metadata as object | undefined), [key]: value });
  const ambiguous = rows.map(({ keys: [value] }) => value).find((value) => value && parsed(value) !== value);
  if (!ambiguous) return containing;
  const asText = { ...filter, metadata: containing(ambiguous) };
  const { logs } = await api.request(FirstMatchDocument, { filter: asText, direction: 'DESC' }, signal);
  return logs.nodes.length > 0 ? containing : (value) => containing(parsed(value));
}

async function loadActors(api: Api, breakdown: Breakdown, signal: AbortSignal): Promise<Table> {
  const { by } = breakdown.grouping;
  const { filter, groupBy, groupByMetadata, top, topBy } = breakdown.variables;
  const variables = { filter, groupBy, groupByMetadata, top, topBy, perGroup: by !== 'ACTOR_ID' };
  const { total, groups } = await api.request(BreakdownActorsDocument, variables, signal);
  const counts = new Map(groups?.map(({ keys, actorCount }) => [identityOf(by, keys), actorCount]));
  const countOf = (row: Row): number | undefined => (groups ? counts.get(row.identity) : Number(row.keys[0] !== null));
  return withActors(breakdown.table, total[0]?.actorCount ?? 0, countOf);
}

/**
 * Loads both periods in one request. Distinct actors follow in a second one, because with most groupings the rollups
 * cannot count them, and the other figures would have to wait for a scan of the logs.
 */
export function useBreakdown(
  view: View,
  kind: BreakdownKind,
  grouping: Grouping,
): { load: LoadState<Breakdown>; actors: LoadState<unknown> } {
  const { api } = useSession();
  const period = { from: view.from, to: view.to };
  const earlier = periodBefore(period, view.now, useZone());
  const filter = { ...view.filter(), kinds: [kind] };
  const variables: BreakdownQueryVariables = {
    filter,
    earlier: earlier && { ...filter, ...earlier },
    compare: earlier !== undefined,
    ...groupArguments(grouping),
    top: MAX_GROUPS,
    topBy: kind === 'AI' ? 'COST' : 'COUNT',
    isAi: kind === 'AI',
  };

  const key = JSON.stringify([variables, view.now]);
  const load = useLoad(key, async (signal): Promise<Breakdown> => {
    const table = tableOf(grouping.by, await api.request(BreakdownDocument, variables, signal));
    const bothPeriods = { ...filter, from: (earlier ?? period).from };
    const rows = grouping.by === 'METADATA' ? table.rows : [];
    const metadataOf = await metadataFilterFor(api, { key: grouping.key, rows, filter: bothPeriods }, signal);
    return { grouping, period, earlier, variables, table, metadataOf };
  });

  const loaded = load.data;
  const actors = useLoad(loaded && !load.loading ? key : undefined, async (signal) => ({
    of: loaded,
    table: loaded && (await loadActors(api, loaded, signal)),
  }));
  const counted = actors.data?.of === loaded ? actors.data?.table : undefined;
  const data = useMemo(() => (loaded && counted ? { ...loaded, table: counted } : loaded), [loaded, counted]);
  return { load: { ...load, data }, actors };
}
