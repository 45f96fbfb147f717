import { useEffect, useEffectEvent, useState } from 'react';

/** Registers page-wide keyboard shortcuts, which are ignored while typing or while a dialog is open. */
export function useShortcuts(actions: Record<string, (() => void) | undefined>): void {
  const press = useEffectEvent((event: KeyboardEvent) => {
    const action = actions[event.key];
    const busy = (event.target as Element).closest('input, select, textarea') ?? document.querySelector('dialog');
    if (!action || busy || event.ctrlKey || event.metaKey || event.altKey) return;
    event.preventDefault();
    action();
  });
  useEffect(() => {
    const listener = (event: KeyboardEvent): void => press(event);
    addEventListener('keydown', listener);
    return () => removeEventListener('keydown', listener);
  }, []);
}

export function useStored(storage: Storage, name: string): [string | undefined, (value: string | undefined) => void] {
  const key = `auditgraph.${name}`;
  const [value, setValue] = useState(storage.getItem(key) || undefined);
  function store(next: string | undefined): void {
    if (next) storage.setItem(key, next);
    else storage.removeItem(key);
    setValue(next);
  }
  return [value, store];
}
