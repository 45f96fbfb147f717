import type { ComponentChildren } from 'preact';
import { useEffect, useRef, useState } from 'preact/hooks';
import { useOptions, useSession } from './context.js';
import { actionName, outcomeName } from './line.js';
import { Icon } from './parts.js';
import { Picker } from './picker.js';
import { type Choice, isFiltered, RANGES, type Selection } from './selection.js';
import { useSettled } from './use-settled.js';

const ACTORS =
  'query Actors($search: String) { actors(search: $search, first: 50) { nodes { id name handle externalId } } }';
const ACTIONS = 'query Actions { logStats(groupBy: [ACTION], top: 1000) { keys } }';
const RANGE_NAMES = [...(Object.keys(RANGES) as (keyof typeof RANGES)[]), 'customRange'] as const;
const OUTCOMES = ['SUCCESS', 'FAILURE', 'DENIED'] as const;

interface ActorNode {
  id: string;
  name: string | null;
  handle: string | null;
  externalId: string;
}

function Select<Value extends string>(props: {
  label: string;
  any: string;
  value: Value | undefined;
  options: [Value, string][];
  onChange: (value: Value | undefined) => void;
}): ComponentChildren {
  return (
    <div class={props.value ? 'control chosen' : 'control'}>
      <select
        aria-label={props.label}
        value={props.value ?? ''}
        onChange={(event) => props.onChange((event.currentTarget.value || undefined) as Value | undefined)}
      >
        <option value="">{props.any}</option>
        {props.options.map(([value, name]) => (
          <option key={value} value={value}>
            {name}
          </option>
        ))}
      </select>
      <Icon name="down" />
    </div>
  );
}

export function Filters(props: {
  selection: Selection;
  onChange: (update: (before: Selection) => Selection) => void;
}): ComponentChildren {
  const { selection, onChange } = props;
  const options = useOptions();
  const { texts } = options;
  const { connection } = useSession();
  const set = (changes: Selection): void => onChange((before) => ({ ...before, ...changes }));

  const searchBox = useRef<HTMLInputElement>(null);
  const [typed, setTyped] = useState('');
  const search = useSettled(typed.trim());
  useEffect(
    () => onChange((before) => ((before.search ?? '') === search ? before : { ...before, search })),
    [onChange, search],
  );

  function clear(): void {
    setTyped('');
    onChange(() => ({}));
    searchBox.current?.focus();
  }

  async function findActors(text: string, signal: AbortSignal): Promise<Choice[]> {
    const { actors } = await connection.query<{ actors: { nodes: ActorNode[] } }>(ACTORS, { search: text }, signal);
    return actors.nodes.map(({ id, name, handle, externalId }) => ({
      id,
      name: name || handle || externalId,
      hint: name ? (handle ?? externalId) : undefined,
    }));
  }

  // The actions are searched here, because the server does not know their labels.
  const actions = useRef<string[] | undefined>(undefined);
  async function findActions(text: string, signal: AbortSignal): Promise<Choice[]> {
    if (!actions.current || text === '') {
      const { logStats } = await connection.query<{ logStats: { keys: [string] }[] }>(ACTIONS, {}, signal);
      actions.current = logStats.map(({ keys }) => keys[0]);
    }
    return actions.current
      .map((id) => ({ id, name: actionName(id, options) }))
      .filter(({ id, name }) => `${name} ${id}`.toLowerCase().includes(text.toLowerCase()));
  }

  const day = (name: 'from' | 'to'): ComponentChildren => (
    <label class="day">
      {texts[name]}
      <input
        type="date"
        max="9999-12-31"
        defaultValue={selection[name]}
        onChange={(event) => set({ [name]: event.currentTarget.value })}
      />
    </label>
  );

  return (
    <div class="filters">
      <div class="control search">
        <Icon name="search" />
        <input
          ref={searchBox}
          type="search"
          aria-label={texts.search}
          placeholder={texts.search}
          value={typed}
          onInput={(event) => setTyped(event.currentTarget.value)}
        />
      </div>
      <Select
        label={texts.time}
        any={texts.anyTime}
        value={selection.range}
        options={RANGE_NAMES.map((name) => [name, texts[name]])}
        onChange={(range) => set({ range, from: undefined, to: undefined })}
      />
      <Picker
        label={texts.actor}
        any={texts.anyActor}
        value={selection.actor}
        find={findActors}
        onChange={(actor) => set({ actor })}
      />
      <Picker
        label={texts.action}
        any={texts.anyAction}
        value={selection.action}
        find={findActions}
        onChange={(action) => set({ action })}
      />
      <Select
        label={texts.outcome}
        any={texts.anyOutcome}
        value={selection.outcome}
        options={OUTCOMES.map((outcome) => [outcome, outcomeName(outcome, options)])}
        onChange={(outcome) => set({ outcome })}
      />
      {isFiltered(selection) && (
        <div class="extra">
          {selection.range === 'customRange' && day('from')}
          {selection.range === 'customRange' && day('to')}
          <button type="button" class="quiet" onClick={clear}>
            <Icon name="close" />
            {texts.clearFilters}
          </button>
        </div>
      )}
    </div>
  );
}
