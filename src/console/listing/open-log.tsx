import type { ReactNode } from 'react';
import { DetailPanel } from '../detail/panel.js';
import { useShortcuts } from '../ui/browser.js';
import { navigate, urlWith } from '../ui/location.js';
import type { View } from '../view/view.js';

const focusRow = (id: string): void => document.getElementById(`row-${id}`)?.focus();

/** Shows the open log and handles the keys that move through the table. While a log is open, moving opens the next. */
export function OpenLog({ view, rows }: { view: View; rows: readonly { id: string }[] }): ReactNode {
  const openLogId = view.parameters.get('log');

  function moveHandler(by: number): (() => void) | undefined {
    const from = rows.findIndex(({ id }) =>
      openLogId ? id === openLogId : `row-${id}` === document.activeElement?.id,
    );
    const next = rows[from < 0 ? 0 : from + by];
    if (!next) return undefined;
    return () => {
      if (openLogId) navigate(urlWith(location.href, { log: next.id }), { replace: true });
      focusRow(next.id);
    };
  }
  function close(): void {
    if (!openLogId) return;
    navigate(urlWith(location.href, { log: undefined }));
    focusRow(openLogId);
  }
  useShortcuts({ j: () => moveHandler(1)?.(), k: () => moveHandler(-1)?.(), Escape: close });

  return (
    openLogId && (
      <DetailPanel id={openLogId} view={view} onClose={close} onPrevious={moveHandler(-1)} onNext={moveHandler(1)} />
    )
  );
}
