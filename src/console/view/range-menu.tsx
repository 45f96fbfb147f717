import type { ReactNode } from 'react';
import { Field, Form } from '../ui/form.js';
import { Icon } from '../ui/icon.js';
import type { ParameterChanges } from '../ui/location.js';
import { Menu } from '../ui/menu.js';
import { Notice } from '../ui/states.js';
import { escapeInvisible } from '../display/format.js';
import { startOfInputMinute, toDateTimeInput, endOfInputMinute, useZone } from '../display/time.js';
import { OFFERED_RANGES, periodLabel, rangeLabel } from './ranges.js';
import type { View } from './view.js';

function Ranges({ view }: { view: View }): ReactNode {
  const zone = useZone();
  const label = (
    <>
      <Icon name="clock" />
      {view.range ? rangeLabel(view.range) : periodLabel(view, zone)}
      <Icon name="down" />
    </>
  );
  return (
    <Menu label={label}>
      {(close) => {
        function choose(changes: ParameterChanges): void {
          view.change({ range: undefined, from: undefined, to: undefined, ...changes });
          close();
        }
        return (
          <>
            <div className="range-options">
              {OFFERED_RANGES.map((range) => (
                <button key={range} type="button" className="option" onClick={() => choose({ range })}>
                  <span>{rangeLabel(range)}</span>
                  {range === view.range && <Icon name="check" />}
                </button>
              ))}
            </div>
            <Form
              submit="Apply"
              onSubmit={(values) => {
                const [from, to] = [
                  startOfInputMinute(values.text('from'), zone),
                  endOfInputMinute(values.text('to'), zone),
                ];
                if (from && to && Date.parse(from) > Date.parse(to))
                  throw new Error('The range ends before it starts.');
                choose(from || to ? { from, to } : { range: 'all' });
              }}
            >
              <Field
                label={`From (${zone})`}
                name="from"
                type="datetime-local"
                defaultValue={toDateTimeInput(view.from, zone)}
              />
              <Field label="To" name="to" type="datetime-local" defaultValue={toDateTimeInput(view.to, zone)} />
            </Form>
          </>
        );
      }}
    </Menu>
  );
}

/** The menu of time ranges, with a notice if the one in the URL cannot be read. */
export function RangeMenu({ view }: { view: View }): ReactNode {
  return (
    <>
      <Ranges view={view} />
      {view.rangeProblem && (
        <div className="range-problem" role="alert">
          <Notice tone="warn">
            {escapeInvisible(view.rangeProblem)} This page shows “{rangeLabel(view.range ?? '')}” instead.
          </Notice>
        </div>
      )}
    </>
  );
}
