import { type ReactNode, useState } from 'react';

interface Props {
  label: string;
  run: () => Promise<unknown>;
  /** Called without an error when the action starts, and with one if it fails. */
  onError: (error: Error | undefined) => void;
}

/** A button for an action that needs no confirmation. */
export function ActionButton({ label, run, onError }: Props): ReactNode {
  const [busy, setBusy] = useState(false);
  function start(): void {
    if (busy) return;
    setBusy(true);
    onError(undefined);
    void run()
      .catch(onError)
      .finally(() => setBusy(false));
  }
  // A button that is really disabled would lose the keyboard's focus.
  return (
    <button type="button" aria-disabled={busy} onClick={start}>
      {label}
    </button>
  );
}
