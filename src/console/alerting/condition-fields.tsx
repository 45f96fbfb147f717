// The fields that say when a rule fires.
import { type ReactNode, useState } from 'react';
import { useZone } from '../display/time.js';
import type { Interval, LogDimension, LogMeasure } from '../generated/operations.js';
import { Choice, Field } from '../ui/form.js';
import { IconButton } from '../ui/icon.js';
import type { Rule } from './rule.js';
import { DIMENSIONS, MEASURES, splitWindow } from './wording.js';

interface Props {
  rule: Rule;
  change: (changes: Partial<Rule>) => void;
}

const MEASURE_LABELS = Object.fromEntries(Object.entries(MEASURES).map(([name, { label }]) => [name, label]));
const SPANS: Record<Interval | 'window', string> = {
  window: 'A sliding window',
  MINUTE: 'The calendar minute',
  HOUR: 'The calendar hour',
  DAY: 'The calendar day',
  WEEK: 'The calendar week',
  MONTH: 'The calendar month',
};
const UNITS = { 1: 'Seconds', 60: 'Minutes', 3600: 'Hours' };
const MAX_DIMENSIONS = 5;

function WindowFields({ rule, change }: Props): ReactNode {
  // The unit is state, or typing 60 minutes on the way to 600 would turn into 1 hour.
  const [unit, setUnit] = useState(splitWindow(rule.windowSeconds ?? 0).unitSeconds);
  const count = (rule.windowSeconds ?? 0) / unit;
  return (
    <>
      <Field
        label="Window"
        type="number"
        required
        min={Math.ceil(10 / unit)}
        max={86_400 / unit}
        value={count || ''}
        onChange={({ target }) => change({ windowSeconds: Math.round(Number(target.value) * unit) })}
      />
      <Choice<string>
        label="Unit"
        options={UNITS}
        value={String(unit)}
        onChange={(chosen) => {
          setUnit(Number(chosen));
          change({ windowSeconds: Math.round(count * Number(chosen)) });
        }}
      />
    </>
  );
}

function GroupFields({ rule: { groupBy }, change }: Props): ReactNode {
  const unused = (Object.keys(DIMENSIONS) as LogDimension[]).filter((it) => !groupBy.includes(it));
  return (
    <fieldset>
      <legend>A separate alert for each</legend>
      <div className="inline">
        {groupBy.map((dimension) => (
          <span key={dimension} className="chip active">
            <span>{DIMENSIONS[dimension]}</span>
            <IconButton
              icon="close"
              label={`Do not group by ${DIMENSIONS[dimension]}`}
              onClick={() => change({ groupBy: groupBy.filter((it) => it !== dimension) })}
            />
          </span>
        ))}
        {groupBy.length < MAX_DIMENSIONS && (
          <select
            aria-label="Group by"
            value=""
            onChange={({ target }) => change({ groupBy: [...groupBy, target.value as LogDimension] })}
          >
            <option value="">Group by…</option>
            {unused.map((dimension) => (
              <option key={dimension} value={dimension}>
                {DIMENSIONS[dimension]}
              </option>
            ))}
          </select>
        )}
      </div>
    </fieldset>
  );
}

export function ConditionFields({ rule, change }: Props): ReactNode {
  const zone = useZone();
  function chooseSpan(span: Interval | 'window'): void {
    if (span === 'window') change({ period: null, windowSeconds: 300 });
    else change({ period: span, windowSeconds: null, timeZone: rule.period ? rule.timeZone : zone });
  }
  return (
    <>
      <div className="triple">
        <Choice<LogMeasure>
          label="Measure"
          options={MEASURE_LABELS}
          value={rule.measure}
          onChange={(measure) => change({ measure })}
        />
        <Choice
          label="Fires when"
          options={{ ABOVE: 'Above', BELOW: 'Below' }}
          value={rule.comparison}
          onChange={(comparison) => change({ comparison })}
        />
        <Field
          label="Threshold"
          type="number"
          min={0}
          step="any"
          required
          value={rule.threshold}
          onChange={({ target }) => change({ threshold: target.value })}
        />
        <Choice label="Counted in" options={SPANS} value={rule.period ?? 'window'} onChange={chooseSpan} />
        {rule.period ? (
          <Field
            label="Time zone"
            required
            value={rule.timeZone}
            onChange={({ target }) => change({ timeZone: target.value })}
          />
        ) : (
          <WindowFields rule={rule} change={change} />
        )}
      </div>
      <GroupFields rule={rule} change={change} />
      {rule.comparison === 'BELOW' && rule.groupBy.length > 0 && (
        <p className="hint">
          A group exists only while it has logs, so this rule does not notice one that falls silent.
        </p>
      )}
    </>
  );
}
