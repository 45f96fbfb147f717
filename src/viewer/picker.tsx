import type { ComponentChildren } from 'preact';
import { useEffect, useId, useRef, useState } from 'preact/hooks';
import { escapeInvisible } from '../web/text.js';
import { useOptions } from './context.js';
import { Icon, Text } from './parts.js';
import type { Choice } from './selection.js';
import { useLoad } from './use-load.js';
import { useSettled } from './use-settled.js';

interface PickerProps {
  label: string;
  /** The name of choosing nothing. */
  any: string;
  value: Choice | undefined;
  find: (text: string, signal: AbortSignal) => Promise<Choice[]>;
  onChange: (choice: Choice | undefined) => void;
}

/** A combobox, as in the ARIA Authoring Practices, for choosing one of too many values to list. */
export function Picker({ label, any, value, find, onChange }: PickerProps): ComponentChildren {
  const { texts, locale } = useOptions();
  const id = useId();
  const list = useRef<HTMLUListElement>(null);
  const [isOpen, setOpen] = useState(false);
  const [typed, setTyped] = useState('');
  const [position, setPosition] = useState(0);
  const text = useSettled(typed.trim());
  const { data, error } = useLoad(isOpen ? text : undefined, async (signal) => ({
    text,
    choices: (await find(text, signal)).sort((a, b) => a.name.localeCompare(b.name, locale)),
  }));

  // Choices that were found for other text are not offered, because Enter would take the wrong one.
  const found = data?.text === typed.trim() ? data.choices : undefined;
  const choices = [...(typed.trim() ? [] : [undefined]), ...(found ?? [])];
  const active = Math.max(0, Math.min(position, choices.length - 1));
  useEffect(() => void list.current?.children[active]?.scrollIntoView({ block: 'nearest' }), [active]);

  function close(): void {
    setOpen(false);
    setTyped('');
    setPosition(0);
  }

  function choose(choice: Choice | undefined): void {
    close();
    if (choice?.id !== value?.id) onChange(choice);
  }

  function onKeyDown(event: KeyboardEvent): void {
    const step = { ArrowDown: 1, ArrowUp: -1 }[event.key];
    if (event.isComposing) return;
    if (!isOpen && (step || event.key === 'Enter')) setOpen(true);
    else if (step) setPosition((active + step + choices.length) % (choices.length || 1));
    else if (event.key === 'Enter' && choices.length > 0) choose(choices[active]);
    else if (event.key === 'Escape' && isOpen) close();
    else return;
    event.preventDefault();
  }

  const note = error ? texts.errorOther : !found ? texts.loading : choices.length === 0 && texts.noOptions;
  const chosen = value && escapeInvisible(value.name);
  return (
    <div class={value ? 'control chosen' : 'control'}>
      <input
        role="combobox"
        aria-label={label}
        aria-autocomplete="list"
        aria-expanded={isOpen}
        aria-controls={id}
        aria-activedescendant={isOpen && choices.length > 0 ? `${id}-${active}` : undefined}
        autocomplete="off"
        spellcheck={false}
        placeholder={chosen ?? any}
        value={isOpen ? typed : (chosen ?? '')}
        onFocus={(event) => event.currentTarget.select()}
        onClick={() => (isOpen ? typed || close() : setOpen(true))}
        onBlur={close}
        onKeyDown={onKeyDown}
        onInput={(event) => {
          setTyped(event.currentTarget.value);
          setPosition(0);
          setOpen(true);
        }}
      />
      <Icon name="down" />
      {/* Pressing the mouse here would otherwise take the focus from the input, and close the list before the click. */}
      <div class="popup" hidden={!isOpen} onMouseDown={(event) => event.preventDefault()}>
        <ul id={id} ref={list} role="listbox" aria-label={label} tabIndex={-1}>
          {choices.map((choice, at) => (
            <li
              key={choice?.id}
              id={`${id}-${at}`}
              role="option"
              aria-selected={at === active}
              onClick={() => choose(choice)}
            >
              <Text value={choice?.name ?? any} />
              {choice?.hint && <Text class="hint" value={choice.hint} />}
            </li>
          ))}
        </ul>
        {isOpen && note && <p role="status">{note}</p>}
      </div>
    </div>
  );
}
