import { useState } from 'react';
import { useSession } from '../api/session.js';
import { type LoadState, useLoad } from '../api/use-load.js';
import { type HistoryEntryFragment, type LogFilter, ResourceHistoryDocument } from '../generated/operations.js';

export interface History extends Omit<LoadState<unknown>, 'data'> {
  /** The logs of all the pages so far, newest first. Undefined until the first page has loaded. */
  entries: HistoryEntryFragment[] | undefined;
  /** Adds the next page. Undefined if there is none. */
  loadOlder: (() => void) | undefined;
}

/** Loads a resource's logs a page at a time, and keeps the earlier pages. It starts again when `now` changes. */
export function useHistory(filter: LogFilter, withChanges: boolean, now: number): History {
  const { api } = useSession();
  const identity = JSON.stringify([filter, now]);
  const [passed, setPassed] = useState<{ identity: string; after: string; entries: HistoryEntryFragment[] }>();
  const earlier = passed?.identity === identity ? passed : undefined;
  const after = earlier?.after;

  const { data, ...state } = useLoad(`${identity} ${after}`, async (signal) => {
    const { logs } = await api.request(ResourceHistoryDocument, { filter, after, withChanges }, signal);
    const next = logs.pageInfo.hasNextPage ? logs.pageInfo.endCursor : null;
    return { identity, next, entries: [...(earlier?.entries ?? []), ...logs.nodes] };
  });
  const current = data?.identity === identity ? data : undefined;
  const next = current?.next;
  return {
    ...state,
    // If a later page fails, the earlier ones stay in view.
    entries: current?.entries ?? earlier?.entries,
    loadOlder: next ? () => setPassed({ identity, after: next, entries: current.entries }) : undefined,
  };
}
