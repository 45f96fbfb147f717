import { useEffect, useState } from 'react';
import { useSession } from '../api/session.js';
import { LiveLogsDocument, type LogFilter, type LogRowFragment } from '../generated/operations.js';

/** Past this many arrivals the page is read anew, which bounds the table however fast logs come. */
export const MAX_ARRIVALS = 250;
const RENDER_MS = 200;

/** A page, and the cursor that was taken before it was read. */
export interface LiveStart {
  filter: LogFilter;
  cursor: string;
  rows: LogRowFragment[];
}

export interface Live {
  /** The logs recorded since the page was read, in the order of arrival. */
  arrivals: LogRowFragment[];
  connected: boolean;
  error?: Error;
}

const WAITING: Live = { arrivals: [], connected: false };

/**
 * Follows the log from where a page left off. Arrivals come whole from the subscription and cause no query: each
 * query leaves a LOG_ACCESS log, and a view of those would else refresh itself for ever.
 */
export function useLive(start: LiveStart | undefined): Live {
  const { api } = useSession();
  const [state, setState] = useState<{ of?: LiveStart; live: Live }>({ live: WAITING });

  useEffect(() => {
    if (!start) return;
    // The page can hold what followed the cursor, and a resume across accounts can repeat a log.
    const seen = new Set(start.rows.map(({ id }) => id));
    let after = start.cursor;
    let live = WAITING;
    let timer: number | undefined;

    function update(changes: Partial<Live>): void {
      live = { ...live, ...changes };
      timer ??= window.setTimeout(() => {
        timer = undefined;
        setState({ of: start, live });
      }, RENDER_MS);
    }
    let ended = false;
    const stop = api.subscribe(LiveLogsDocument, () => ({ filter: start.filter, after }), {
      next({ logCreated: { cursor, node } }) {
        after = cursor;
        if (ended || seen.has(node.id)) return;
        seen.add(node.id);
        update({ arrivals: [...live.arrivals, node] });
        if (live.arrivals.length === MAX_ARRIVALS) end();
      },
      connected: (connected) => ended || update({ connected }),
      failed: (error) => ended || update({ error, connected: false }),
    });
    function end(): void {
      ended = true;
      stop();
    }
    return () => {
      end();
      clearTimeout(timer);
    };
  }, [api, start]);

  return start && state.of === start ? state.live : WAITING;
}
