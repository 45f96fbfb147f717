import { type ReactNode, useState } from 'react';
import { CONDITION_NAMES, type ConditionName, CONDITIONS, describeValue } from '../filters/conditions.js';
import { FilterEditor } from '../filters/filter-editor.js';
import type { LogFilter } from '../generated/operations.js';
import { FormDialog } from '../ui/form.js';
import { Icon, IconButton } from '../ui/icon.js';
import { Text } from '../ui/text.js';
import { conditionsIn, otherConditionsIn, parametersOf, SET_BY_PAGE } from './conditions.js';
import type { View } from './view.js';

function FilterDialog({ view, onClose }: { view: View; onClose: () => void }): ReactNode {
  const inUrl = conditionsIn(view.parameters);
  const [filter, setFilter] = useState<LogFilter>(inUrl);
  // A page can fix a field, as an actor's page fixes the actor. A condition on that field would have no effect.
  const fixed = [...SET_BY_PAGE, ...Object.keys(view.filter()).filter((name) => !(name in inUrl))];
  return (
    <FormDialog title="Filters" submit="Apply" onClose={onClose} onSubmit={() => view.change(parametersOf(filter))}>
      <div className="form roomy">
        <FilterEditor
          filter={filter}
          offered={CONDITION_NAMES.filter((name) => !fixed.includes(name))}
          onChange={setFilter}
        />
      </div>
    </FormDialog>
  );
}

/** A chip for each condition that has no facet, and the button that edits all conditions. */
export function MoreFilters({ view }: { view: View }): ReactNode {
  const [open, setOpen] = useState(false);
  const conditions = Object.entries(otherConditionsIn(view.parameters)) as [ConditionName, unknown][];
  return (
    <>
      {conditions.map(([name, value]) => (
        <div key={name} className="chip active">
          <div className="menu">
            <button type="button" onClick={() => setOpen(true)}>
              {CONDITIONS[name].label} <Text value={describeValue(name, value)} />
            </button>
          </div>
          <IconButton
            icon="close"
            label={`Remove the ${CONDITIONS[name].label} filter`}
            onClick={() => view.change({ [name]: undefined })}
          />
        </div>
      ))}
      <div className="chip">
        <button type="button" onClick={() => setOpen(true)}>
          <Icon name="filter" /> More filters
        </button>
      </div>
      {open && <FilterDialog view={view} onClose={() => setOpen(false)} />}
    </>
  );
}
