import { type KeyboardEvent, type ReactNode, use, useEffect, useEffectEvent, useId, useRef, useState } from 'react';
import { AccountsContext } from '../api/session.js';
import { useActorNames, useQuery } from '../api/use-load.js';
import { formatCount, humanize } from '../display/format.js';
import { FrequentValuesDocument, type LogKind } from '../generated/operations.js';
import { ErrorMessage, Skeleton } from '../ui/states.js';
import { Text } from '../ui/text.js';
import { type FacetName, FACETS } from './facets.js';
import type { View } from './view.js';

export interface FacetProps {
  name: FacetName;
  view: View;
  kinds: LogKind[];
}

/** Returns the function that labels a facet's values. */
export function useLabels(name: FacetName, needed: boolean): (value: string) => string {
  const { accounts } = use(AccountsContext);
  const actorName = useActorNames(needed && name === 'actor');
  if (name === 'actor') return actorName;
  if (name === 'account') return (id) => accounts.find((it) => it.id === id)?.name ?? id;
  return FACETS[name].choices ? humanize : (value) => value;
}

/** Lists a facet's most frequent values under the other active filters, with an input for any other value. */
export function Options({ name, view, kinds }: FacetProps): ReactNode {
  const { label, dimension, choices, example } = FACETS[name];
  const listId = useId();
  const [typed, setTyped] = useState('');
  const [movedTo, setMovedTo] = useState<number>();
  const chosen = view.parameters.getAll(name);
  const knownLabel = useLabels(name, true);
  const { data, error, loading, reload } = useQuery(
    FrequentValuesDocument,
    dimension && { filter: { ...view.filter(name), kinds }, dimension },
  );
  const rows = new Map(data?.logStats.flatMap((row) => (row.keys[0] ? [[row.keys[0], row]] : [])));
  function labelOf(value: string): string {
    // The statistics also name an actor or an account that is not among the first 1,000, which the console knows.
    const named = rows.get(value)?.labels[0];
    return named && named !== value ? named : knownLabel(value);
  }
  const text = typed.trim();
  const lowerText = text.toLowerCase();
  const values = [...new Set([...(choices ?? []), ...rows.keys(), ...chosen])].filter((value) =>
    `${value} ${labelOf(value)}`.toLowerCase().includes(lowerText),
  );

  // The typed text is the last option, so it is highlighted only if nothing matches or the user moves to it.
  const optionCount = values.length + (text ? 1 : 0);
  const exact = values.includes(text)
    ? values.indexOf(text)
    : values.findIndex((value) => labelOf(value).toLowerCase() === lowerText);
  const highlighted = movedTo ?? (text ? Math.max(exact, 0) : undefined);
  const highlightedId = highlighted === undefined ? undefined : `${listId}-${highlighted}`;
  useEffect(() => {
    if (highlightedId) document.getElementById(highlightedId)?.scrollIntoView({ block: 'nearest' });
  }, [highlightedId]);

  function type(next: string): void {
    setTyped(next);
    setMovedTo(undefined);
  }
  /** Adds a listed value, or else the typed text. */
  function add(value: string | undefined): void {
    const target = name === 'actor' && value === undefined && text.includes('@') && !rows.has(text) ? 'handle' : name;
    view.change({ [target]: [...new Set([...view.parameters.getAll(target), value ?? text])] });
    type('');
  }
  function addHighlighted(): void {
    if (highlighted !== undefined && highlighted < optionCount) add(values[highlighted]);
  }

  // An Enter that comes before the values waits for them. A quick typist would otherwise get the typed text.
  const isEnterWaiting = useRef(false);
  const finishWaiting = useEffectEvent(() => {
    if (isEnterWaiting.current) addHighlighted();
    isEnterWaiting.current = false;
  });
  useEffect(() => {
    if (!loading) finishWaiting();
  }, [loading]);

  function press(event: KeyboardEvent): void {
    if (event.nativeEvent.isComposing) return;
    isEnterWaiting.current = event.key === 'Enter' && loading && !data;
    if (event.key === 'Enter' && !isEnterWaiting.current) addHighlighted();
    const step = event.key === 'ArrowDown' ? 1 : event.key === 'ArrowUp' ? -1 : 0;
    if (step === 0 || optionCount === 0) return;
    event.preventDefault();
    setMovedTo(((highlighted ?? (step > 0 ? -1 : 0)) + step + optionCount) % optionCount);
  }

  const optionAt = (index: number): { id: string; className: string } => ({
    id: `${listId}-${index}`,
    className: index === highlighted ? 'option highlighted' : 'option',
  });
  const enterHint = (index: number): ReactNode => index === highlighted && <kbd aria-hidden>Enter</kbd>;

  return (
    <>
      {!choices && (
        <input
          aria-label={`${label} to filter by`}
          aria-controls={listId}
          aria-activedescendant={highlightedId}
          placeholder={example ?? 'Type a value'}
          autoFocus
          value={typed}
          onChange={(event) => type(event.target.value)}
          onKeyDown={press}
        />
      )}
      <div className="options" id={listId}>
        {values.map((value, index) => (
          <label key={value} {...optionAt(index)}>
            <input
              type="checkbox"
              checked={chosen.includes(value)}
              onChange={({ target }) =>
                view.change({ [name]: target.checked ? [...chosen, value] : chosen.filter((it) => it !== value) })
              }
            />
            <Text value={labelOf(value)} />
            {enterHint(index)}
            {rows.has(value) && <small>{formatCount(rows.get(value)?.count ?? 0)}</small>}
          </label>
        ))}
        {values.length === 0 && loading && <Skeleton rows={3} />}
        {text && (
          <button type="button" {...optionAt(values.length)} onClick={() => add(undefined)}>
            <span>Filter by “{text}”</span> {enterHint(values.length)}
          </button>
        )}
        {values.length === 0 && !text && !loading && <p className="hint">No values in this view.</p>}
        {error && <ErrorMessage error={error} retry={reload} />}
      </div>
    </>
  );
}
