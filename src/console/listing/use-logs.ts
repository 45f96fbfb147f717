import { useEffect, useEffectEvent, useState } from 'react';
import { mergeArrivals } from '../../web/arrivals.js';
import { useSession } from '../api/session.js';
import { type LoadState, useLoad } from '../api/use-load.js';
import {
  LiveStartDocument,
  type LogFilter,
  type LogOrderField,
  LogPageDocument,
  type LogPageQuery,
  type LogPageQueryVariables,
  type LogRowFragment,
} from '../generated/operations.js';
import type { View } from '../view/view.js';
import { type LiveState, type LiveStart, MAX_ARRIVALS, useLive } from './use-live.js';

const PAGE_SIZE = 50;
const CATCH_UP_MS = 3000;

export interface LogListing {
  variables: LogPageQueryVariables;
  page: LoadState<LogPageQuery['logs']>;
  /** The page's logs, merged with the live arrivals that belong on it. */
  rows: LogRowFragment[];
  /** The arrivals that are shown and counted. */
  arrivals: LogRowFragment[];
  /** Undefined if live updates do not apply: in another sort order, on a later page, or in a range that has ended. */
  live?: LiveState & { paused: boolean; pendingCount: number; toggle: () => void };
}

function variablesOf({ parameters }: View, filter: LogFilter): LogPageQueryVariables {
  const field = (parameters.get('sort') ?? 'OCCURRED_AT') as LogOrderField;
  const [after, before] = [parameters.get('after') ?? undefined, parameters.get('before')];
  return {
    filter,
    orderBy: { field, direction: parameters.get('direction') === 'ASC' ? 'ASC' : 'DESC' },
    ...(before ? { last: PAGE_SIZE, before } : { first: PAGE_SIZE, after }),
  };
}

export function useLogs(view: View, filter: LogFilter): LogListing {
  const { api } = useSession();
  const variables = variablesOf(view, filter);
  const { orderBy, after, before } = variables;
  const ended = view.to !== undefined && Date.parse(view.to) < view.now;
  const isLive = orderBy.field === 'OCCURRED_AT' && orderBy.direction === 'DESC' && !after && !before && !ended;

  const page = useLoad(JSON.stringify([variables, view.now]), async (signal) => {
    // The cursor is fetched first, in its own request, so that no log can fall between it and the page.
    const cursor = isLive ? (await api.request(LiveStartDocument, {}, signal)).eventCursor : undefined;
    const { logs } = await api.request(LogPageDocument, variables, signal);
    const start: LiveStart | undefined = cursor ? { filter, cursor, rows: logs.nodes } : undefined;
    return { ...logs, start };
  });
  const start = page.data?.start;
  const live = useLive(start);

  const [pause, setPause] = useState<{ start: LiveStart | undefined; shown: number }>();
  const arrivals = pause ? live.arrivals.slice(0, pause.start === start ? pause.shown : 0) : live.arrivals;
  const toggle = (): void => setPause(pause ? undefined : { start, shown: arrivals.length });

  const refresh = useEffectEvent(view.refresh);
  const full = arrivals.length === MAX_ARRIVALS && !pause;
  useEffect(() => {
    if (!full) return;
    const timer = setTimeout(() => refresh(), CATCH_UP_MS);
    return () => clearTimeout(timer);
  }, [full]);

  return {
    variables,
    page,
    rows: page.data ? mergeArrivals(page.data.nodes, page.data.pageInfo.hasNextPage, arrivals) : [],
    arrivals,
    live:
      isLive && !page.error
        ? { ...live, paused: Boolean(pause), pendingCount: live.arrivals.length - arrivals.length, toggle }
        : undefined,
  };
}
