import type { ReactNode } from 'react';
import { humanize } from '../display/format.js';
import type { LogFilter } from '../generated/operations.js';
import { Checkbox } from '../ui/form.js';
import { IconButton } from '../ui/icon.js';
import { type Condition, CONDITION_NAMES, type ConditionName, CONDITIONS, TIME_CONDITIONS } from './conditions.js';

/** Turns typed text into a condition's value, or throws an error that says what is expected. */
function parse({ input }: Condition, text: string): unknown {
  if (input === 'text') return text.trim();
  if (input === 'json') {
    try {
      return JSON.parse(text);
    } catch {
      throw new Error('Enter a JSON object.');
    }
  }
  const items = text
    .split(',')
    .map((it) => it.trim())
    .filter(Boolean);
  if (items.length === 0) throw new Error('Enter a value, or remove the condition.');
  if (!input) return items;
  const numbers = input === 'number' ? [Number(text)] : items.map(Number);
  if (!numbers.every(Number.isFinite)) throw new Error('Enter only numbers.');
  return input === 'number' ? numbers[0] : numbers;
}

function ValueInput(props: { condition: Condition; value: unknown; onChange: (value: unknown) => void }): ReactNode {
  const { condition, value, onChange } = props;
  const { label, input, choices, example } = condition;
  if (choices) {
    const chosen = (value ?? []) as string[];
    return (
      <div className="choices" role="group" aria-label={label}>
        {choices.map((choice) => (
          <Checkbox
            key={choice}
            label={humanize(choice)}
            checked={chosen.includes(choice)}
            // The server ignores an empty list, which would select more logs than it seems to.
            required={chosen.length === 0}
            onChange={({ target }) =>
              onChange(choices.filter((it) => (it === choice ? target.checked : chosen.includes(it))))
            }
          />
        ))}
      </div>
    );
  }
  if (input === 'boolean') {
    return (
      <select
        aria-label={label}
        value={value ? 'yes' : 'no'}
        onChange={({ target }) => onChange(target.value === 'yes')}
      >
        <option value="yes">Yes</option>
        <option value="no">No</option>
      </select>
    );
  }
  function change(field: HTMLInputElement): void {
    try {
      onChange(parse(condition, field.value));
      field.setCustomValidity('');
    } catch (error) {
      field.setCustomValidity((error as Error).message);
    }
  }
  // The text is parsed only when it is edited, so an untouched value that contains a comma stays whole.
  const text = value == null ? '' : input === 'json' ? JSON.stringify(value) : [value].flat().map(String).join(', ');
  return (
    <input
      aria-label={label}
      required
      autoComplete="off"
      placeholder={example ?? (input ? undefined : 'Comma-separated')}
      defaultValue={text}
      onChange={({ target }) => change(target)}
    />
  );
}

/** Edits a filter as a list of conditions. A condition that has no value yet is null, which `tidyFilter` leaves out. */
export function FilterEditor({
  filter,
  offered = CONDITION_NAMES.filter((name) => !TIME_CONDITIONS.includes(name)),
  onChange,
}: {
  filter: LogFilter;
  /** The conditions that can be added. By default these are all except the times. */
  offered?: ConditionName[];
  onChange: (filter: LogFilter) => void;
}): ReactNode {
  const names = Object.keys(filter) as ConditionName[];
  const unused = offered.filter((name) => !names.includes(name));
  const set = (name: ConditionName, value: unknown): void => onChange({ ...filter, [name]: value });
  const remove = (name: ConditionName): void =>
    onChange(Object.fromEntries(Object.entries(filter).filter(([it]) => it !== name)));

  return (
    <fieldset>
      <legend>Logs that match</legend>
      {names.map((name) => (
        <div key={name} className="condition">
          <span>{CONDITIONS[name].label}</span>
          <ValueInput condition={CONDITIONS[name]} value={filter[name]} onChange={(value) => set(name, value)} />
          <IconButton
            icon="close"
            label={`Remove the condition ${CONDITIONS[name].label}`}
            onClick={() => remove(name)}
          />
        </div>
      ))}
      <div className="inline">
        <select
          aria-label="Add a condition"
          value=""
          onChange={({ target }) => {
            const name = target.value as ConditionName;
            set(name, CONDITIONS[name].input === 'boolean' ? true : null);
          }}
        >
          <option value="">Add a condition…</option>
          {unused.map((name) => (
            <option key={name} value={name}>
              {CONDITIONS[name].label}
            </option>
          ))}
        </select>
        <small>
          {names.length > 0
            ? 'A log must meet every condition, with any one of its values.'
            : 'Without a condition, every log matches.'}
        </small>
      </div>
    </fieldset>
  );
}
