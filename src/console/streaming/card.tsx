import { type ReactNode, useState } from 'react';
import { useSession } from '../api/session.js';
import { escapeInvisible, formatDuration, humanize } from '../display/format.js';
import { startOfInputMinute, useZone } from '../display/time.js';
import { describeFilter } from '../filters/conditions.js';
import {
  DeleteDestinationDocument,
  type DestinationRowFragment,
  TestDestinationDocument,
  UpdateDestinationDocument,
} from '../generated/operations.js';
import { ActionButton } from '../ui/action-button.js';
import { DialogButton, Field } from '../ui/form.js';
import { ErrorMessage, Notice } from '../ui/states.js';
import { Badge, Tags, Text } from '../ui/text.js';
import { EditDialog, type Update } from './edit-dialog.js';
import { Health } from './health.js';
import { RECEIVERS } from './receivers.js';
import { SELECTION_LABELS, selectionOf } from './selection.js';

const TONES = { ACTIVE: 'good', FAILING: 'bad', PAUSED: 'plain' } as const;

function ContentTags({ destination }: { destination: DestinationRowFragment }): ReactNode {
  const { filter, format, includePayloads, includeCheckpoints } = destination;
  const { choice } = selectionOf(filter);
  const more = [
    format === 'OCSF' && 'OCSF',
    includePayloads && 'With payloads',
    includeCheckpoints && 'With checkpoints',
  ];
  const selected = choice === 'filter' ? describeFilter(filter) : [SELECTION_LABELS[choice]];
  return <Tags texts={[...selected, ...more.filter((it) => it !== false)]} />;
}

interface Props {
  destination: DestinationRowFragment;
  onChanged: (signingSecret: string | null) => void;
}

export function DestinationCard({ destination, onChanged }: Props): ReactNode {
  const { api } = useSession();
  const zone = useZone();
  const [editing, setEditing] = useState<DestinationRowFragment>();
  const [error, setError] = useState<Error>();
  const [testMs, setTestMs] = useState<number>();
  const { id, type, state } = destination;
  const name = escapeInvisible(destination.name);

  function showError(failure: Error | undefined): void {
    setError(failure);
    setTestMs(undefined);
  }
  const update: Update = async (change) => {
    const { updateDestination } = await api.request(UpdateDestinationDocument, { input: { id, ...change } });
    showError(undefined);
    onChanged(updateDestination.signingSecret);
  };
  async function test(): Promise<void> {
    const result = (await api.request(TestDestinationDocument, { id })).testDestination;
    if (!result.ok) throw new Error(`The test failed. ${result.error}`);
    setTestMs(result.durationMs);
  }

  return (
    <article className="card item" aria-label={name}>
      <header>
        <div>
          <h2>
            <Text value={destination.name} /> <Badge tone={TONES[state]}>{humanize(state)}</Badge>
          </h2>
          <p className="muted">
            {RECEIVERS[type].label} · <Text className="mono" value={destination.url} />
          </p>
        </div>
        <div className="actions">
          <ActionButton label="Test" run={test} onError={showError} />
          <ActionButton
            label={state === 'PAUSED' ? 'Resume' : 'Pause'}
            run={() => update({ paused: state !== 'PAUSED' })}
            onError={showError}
          />
          <DialogButton
            label="Replay"
            title={`Replay logs to ${name}`}
            submit="Replay"
            onSubmit={(values) => update({ replayFrom: startOfInputMinute(values.text('from'), zone) })}
          >
            <p>
              The receiver gets every matching log that was recorded since then, including those that it already has.
              Each log keeps its ID.
            </p>
            <Field label={`From (${zone})`} name="from" type="datetime-local" required />
          </DialogButton>
          <button type="button" onClick={() => setEditing(destination)}>
            Edit
          </button>
          {type === 'WEBHOOK' && (
            <DialogButton
              label="Rotate secret"
              title={`Rotate the secret of ${name}?`}
              submit="Rotate secret"
              onSubmit={() => update({ rotateSecret: true })}
            >
              <p>Calls are signed with both the new and the former secret for a day, and then only with the new one.</p>
            </DialogButton>
          )}
          <DialogButton
            label="Delete"
            title={`Delete ${name}?`}
            submit="Delete destination"
            danger
            onSubmit={() => api.request(DeleteDestinationDocument, { id }).then(() => onChanged(null))}
          >
            <p>
              Nothing more is sent, and its credentials are deleted. This cannot be undone. To stop only for a while,
              pause it.
            </p>
          </DialogButton>
        </div>
      </header>
      <ContentTags destination={destination} />
      <Health destination={destination} />
      {error && <ErrorMessage error={error} />}
      <div role="status">
        {testMs !== undefined && (
          <Notice tone="good">The receiver accepted a test event in {formatDuration(testMs)}.</Notice>
        )}
      </div>
      {editing && <EditDialog before={editing} update={update} onClose={() => setEditing(undefined)} />}
    </article>
  );
}
