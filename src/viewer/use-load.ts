import { useEffect, useRef, useState } from 'preact/hooks';

export interface Loaded<Data> {
  data?: Data;
  error?: unknown;
  retry: () => void;
}

/** Runs `load` whenever `key` changes, and not at all while it is undefined. The last result stays until the next. */
export function useLoad<Data>(key: string | undefined, load: (signal: AbortSignal) => Promise<Data>): Loaded<Data> {
  const [state, setState] = useState<{ data?: Data; error?: unknown }>({});
  const [attempt, setAttempt] = useState(0);
  const latest = useRef(load);
  latest.current = load;

  useEffect(() => {
    if (key === undefined) return;
    const controller = new AbortController();
    const { signal } = controller;
    latest.current(signal).then(
      (data) => signal.aborted || setState({ data }),
      (error: unknown) => signal.aborted || setState({ error }),
    );
    return () => controller.abort();
  }, [key, attempt]);

  function retry(): void {
    setState({});
    setAttempt(attempt + 1);
  }
  return { ...state, retry };
}
