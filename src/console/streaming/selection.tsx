// Which logs a destination gets.
import type { ReactNode } from 'react';
import { useSession } from '../api/session.js';
import { isSameFilter, tidyFilter } from '../filters/conditions.js';
import { FilterEditor } from '../filters/filter-editor.js';
import type { LogFilter } from '../generated/operations.js';
import { Choice } from '../ui/form.js';

type Preset = 'all' | 'alerts' | 'named';

/** `filter` is used only without a preset, but is kept so that looking at a preset does not lose it. */
export interface Selection {
  choice: Preset | 'filter';
  filter: LogFilter;
}

const PRESETS: Record<Preset, LogFilter> = {
  all: {},
  alerts: { events: ['alert'], origins: ['SERVICE'] },
  // No log has this action, and a rule's alerts reach its destinations whatever their filters.
  named: { actions: ['none'] },
};

export const SELECTION_LABELS: Record<Selection['choice'], string> = {
  all: 'All logs',
  alerts: 'Only alerts',
  named: 'Only the alerts of rules that choose it',
  filter: 'Logs that match a filter',
};

export function selectionOf(filter: unknown): Selection {
  const preset = (Object.keys(PRESETS) as Preset[]).find((it) => isSameFilter(PRESETS[it], filter));
  return preset ? { choice: preset, filter: {} } : { choice: 'filter', filter: tidyFilter(filter) };
}

export function filterOf({ choice, filter }: Selection): LogFilter | null {
  const chosen = tidyFilter(choice === 'filter' ? filter : PRESETS[choice]);
  return Object.keys(chosen).length > 0 ? chosen : null;
}

export function SelectionFields({
  value,
  onChange,
}: {
  value: Selection;
  onChange: (value: Selection) => void;
}): ReactNode {
  const canReadAlerts = useSession().hasPermission('internal_audit:read');
  const hints: Partial<Record<Selection['choice'], string>> = {
    all: 'All that this key may read, except the logs of who read which logs.',
    alerts: canReadAlerts
      ? 'The start and the end of every alert.'
      : 'Alerts are part of the internal audit, which this key may not read, so none would be sent.',
  };
  return (
    <>
      <Choice
        label="Which logs"
        hint={hints[value.choice]}
        options={SELECTION_LABELS}
        value={value.choice}
        onChange={(choice) => onChange({ ...value, choice })}
      />
      {value.choice === 'filter' && (
        <FilterEditor filter={value.filter} onChange={(filter) => onChange({ ...value, filter })} />
      )}
    </>
  );
}
