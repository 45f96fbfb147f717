import { useEffect, useEffectEvent, useState } from 'react';
import { type LoadState, useLoad } from './use-load.js';

/**
 * Like useLoad, but loads again every `intervalMs` while the tab is visible. The last data and the last error stay until
 * a load replaces them, so that a failed refresh neither blanks the page nor closes a form.
 */
export function usePolled<Data>(
  key: string,
  intervalMs: number,
  load: (signal: AbortSignal) => Promise<Data>,
): LoadState<Data> {
  const [last, setLast] = useState<{ key?: string; data?: Data; error?: Error }>({});
  const { loading, reload } = useLoad(key, async (signal) => {
    const result = await load(signal).then(
      (data) => ({ data, error: undefined }),
      (error: Error) => ({ error }),
    );
    if (!signal.aborted) setLast((before) => ({ ...(before.key === key && before), ...result, key }));
  });

  // A load that has never worked is not repeated, because each denied request is recorded in the internal audit.
  const hasWorked = last.key === key && last.data !== undefined;
  const refresh = useEffectEvent(() => hasWorked && !loading && !document.hidden && reload());
  useEffect(() => {
    const timer = setInterval(() => refresh(), intervalMs);
    return () => clearInterval(timer);
  }, [intervalMs]);

  return last.key === key ? { data: last.data, error: last.error, loading: false, reload } : { loading, reload };
}
