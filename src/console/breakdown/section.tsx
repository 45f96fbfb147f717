import type { ReactNode } from 'react';
import { Choice } from '../ui/form.js';
import { Empty, Notice } from '../ui/states.js';
import { Text } from '../ui/text.js';
import type { View } from '../view/view.js';
import { type BreakdownKind, type Grouping, GROUPING_LABELS } from './grouping.js';
import { MetadataKey } from './metadata-key.js';
import { Results } from './results.js';

const DEFAULT_GROUPING = { AI: 'ACTOR_ID', REQUEST: 'ROUTE' } as const;

const isGrouping = (name: string): name is Grouping['by'] => Object.hasOwn(GROUPING_LABELS, name);

/** Breaks one kind of log down by the dimension or the metadata key that the URL names. */
export function BreakdownSection({ view, kind }: { view: View; kind: BreakdownKind }): ReactNode {
  const asked = view.parameters.get('by') || DEFAULT_GROUPING[kind];
  const by = isGrouping(asked) ? asked : DEFAULT_GROUPING[kind];
  const key = view.parameters.get('key') ?? '';
  return (
    <>
      <div className="grouping">
        <Choice
          label="Group by"
          options={GROUPING_LABELS}
          value={by}
          onChange={(chosen) => view.change({ by: chosen, key: undefined, rows: undefined })}
        />
        {by === 'METADATA' && <MetadataKey view={view} kind={kind} chosen={key} />}
      </div>
      {by !== asked && (
        <Notice tone="warn">
          Logs cannot be grouped by “<Text value={asked} />
          ”. They are grouped by {GROUPING_LABELS[by].toLowerCase()} instead.
        </Notice>
      )}
      {by === 'METADATA' && !key ? (
        <div className="card">
          <Empty title="Choose a metadata key">
            <p>Any top-level key works, such as a feature or a team that your application records.</p>
          </Empty>
        </div>
      ) : (
        <Results view={view} kind={kind} grouping={{ by, key }} />
      )}
    </>
  );
}
