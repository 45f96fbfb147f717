import { type ReactNode, useEffect, useState } from 'react';
import { useSession } from '../api/session.js';
import { useLoad } from '../api/use-load.js';
import { plural } from '../display/format.js';
import { tidyFilter } from '../filters/conditions.js';
import { PreviewAlertRuleDocument } from '../generated/operations.js';
import { Timestamp } from '../settings/parts.js';
import { Await } from '../ui/states.js';
import { Text } from '../ui/text.js';
import { rollingRange } from '../view/ranges.js';
import type { Rule } from './rule.js';
import { describeGroup, describeRule, describeValue } from './wording.js';

const OFFERED_RANGES = ['1h', '24h', '7d', '30d'];
const TYPING_PAUSE_MS = 600;
const SHOWN_FIRINGS = 5;
/** previewAlertRule stops after this many. */
const MAX_FIRINGS = 1000;

/** Returns `text` once it has stopped changing. Each preview records a LOG_ACCESS log, so not each keystroke has one. */
function useSettled(text: string): string {
  const [settled, setSettled] = useState(text);
  useEffect(() => {
    const timer = setTimeout(() => setSettled(text), TYPING_PAUSE_MS);
    return () => clearTimeout(timer);
  }, [text]);
  return settled;
}

function summaryOf(count: number): string {
  if (count === 0) return 'It would not have fired.';
  const times = count === 1 ? 'once' : plural(count, 'time');
  if (count >= MAX_FIRINGS) return `It would have fired at least ${times}.`;
  return `It would have fired ${times}${count > SHOWN_FIRINGS ? '. The latest:' : ':'}`;
}

/** Says a rule in a sentence, and shows when it would have fired. */
export function Preview({ accountId, rule }: { accountId: string; rule: Rule }): ReactNode {
  const { api } = useSession();
  const [range, setRange] = useState('24h');
  const current = JSON.stringify({ ...rule, name: 'Preview', filter: tidyFilter(rule.filter), destinationIds: [] });
  const settled = useSettled(current);
  const isComplete = rule.threshold !== '' && rule.windowSeconds !== 0;
  const load = useLoad(isComplete ? `${range} ${settled}` : undefined, async (signal) => {
    const previewed = JSON.parse(settled) as Rule;
    const from = Date.now() - (rollingRange(range)?.ms ?? 0);
    const data = await api.request(
      PreviewAlertRuleDocument,
      { accountId, rule: previewed, from: new Date(from).toISOString() },
      signal,
    );
    return { firings: data.previewAlertRule, measure: previewed.measure };
  });
  if (!isComplete) return null;

  return (
    <section className="preview" aria-label="Preview">
      <header>
        <h3>{describeRule(rule)}</h3>
        <select aria-label="Preview range" value={range} onChange={({ target }) => setRange(target.value)}>
          {OFFERED_RANGES.map((it) => (
            <option key={it} value={it}>
              {rollingRange(it)?.label}
            </option>
          ))}
        </select>
      </header>
      <Await load={{ ...load, loading: load.loading || settled !== current }} rows={1}>
        {({ firings, measure }) => (
          <>
            <p role="status">{summaryOf(firings.length)}</p>
            <ul>
              {firings
                .slice(-SHOWN_FIRINGS)
                .reverse()
                .map(({ firedAt, labels, value }, index) => (
                  <li key={index}>
                    <Timestamp time={firedAt} />
                    <Text value={describeGroup(labels)} />
                    <span>{describeValue(value, measure)}</span>
                  </li>
                ))}
            </ul>
          </>
        )}
      </Await>
    </section>
  );
}
