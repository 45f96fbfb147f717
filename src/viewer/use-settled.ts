import { useEffect, useState } from 'preact/hooks';

const TYPING_PAUSE_MS = 250;

/** Follows typed text once the typing has paused, because every search is a query and is itself logged. */
export function useSettled(text: string): string {
  const [settled, setSettled] = useState(text);
  useEffect(() => {
    const timer = setTimeout(() => setSettled(text), text === '' ? 0 : TYPING_PAUSE_MS);
    return () => clearTimeout(timer);
  }, [text]);
  return settled;
}
