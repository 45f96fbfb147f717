import { type ReactNode, useState } from 'react';
import { useSession } from '../api/session.js';
import { useQuery } from '../api/use-load.js';
import { formatCount } from '../display/format.js';
import { AccountErasuresDocument, ErasurePreviewDocument, RequestErasureDocument } from '../generated/operations.js';
import { ExportButton } from '../listing/export.js';
import { Timestamp, useList } from '../settings/parts.js';
import { Field, FormDialog } from '../ui/form.js';
import { Await, ErrorMessage } from '../ui/states.js';
import { Text } from '../ui/text.js';
import { CancelButton } from './cancel-button.js';

function Preview({ actorId }: { actorId: string }): ReactNode {
  const load = useQuery(ErasurePreviewDocument, { actorId });
  return (
    <Await load={load} rows={3}>
      {({ erasureDelayHours: hours, previewErasure: { logCount, heldCount, mentionCount } }) => (
        <>
          <ul className="erasure-preview">
            <li>
              Logs that lose their actor, IP address, user agent and payloads: <b>{formatCount(logCount)}</b>
            </li>
            <li>
              Of those, logs that wait for the release of a legal hold: <b>{formatCount(heldCount)}</b>
            </li>
            <li>
              Logs that name the person where nothing can be erased: <b>{formatCount(mentionCount)}</b>
            </li>
          </ul>
          <p>
            {hours === null
              ? 'Erasure is off. The operator turns it on by setting AUDITGRAPH_ERASURE_DELAY_HOURS.'
              : `The request is logged now, and carried out after a delay of ${hours} h. After that it cannot be undone.`}
          </p>
        </>
      )}
    </Await>
  );
}

function Erase({ actorId, accountId }: { actorId: string; accountId: string }): ReactNode {
  const { api } = useSession();
  const [isOpen, setOpen] = useState(false);
  const erasures = useList(AccountErasuresDocument, accountId);
  if (erasures.error) return <ErrorMessage error={erasures.error} retry={erasures.reload} />;
  const erasure = erasures.data?.findLast(({ actor }) => actor?.id === actorId);
  if (erasure) {
    return (
      <>
        <p role="status">
          The erasure <Text className="strong" value={erasure.reference} />{' '}
          {erasure.state === 'HELD' ? (
            'is waiting for a legal hold.'
          ) : (
            <>
              is due <Timestamp time={erasure.dueAt} />.
            </>
          )}
        </p>
        <CancelButton erasure={erasure} onCancelled={erasures.reload} />
      </>
    );
  }
  return (
    <>
      <button type="button" disabled={!erasures.data} onClick={() => setOpen(true)}>
        Erase this person
      </button>
      {isOpen && (
        <FormDialog
          title="Erase this person"
          submit="Request erasure"
          danger
          onClose={() => setOpen(false)}
          onSubmit={(values) =>
            api
              .request(RequestErasureDocument, { input: { actorId, reference: values.text('reference') } })
              .then(erasures.reload)
          }
        >
          <Preview actorId={actorId} />
          <p className="hint">An erasure does not reach backups, archives, exported files or destinations.</p>
          <Field
            label="Reference"
            name="reference"
            hint="The ticket or case. It is kept, so do not name the person."
            required
          />
        </FormDialog>
      )}
    </>
  );
}

/** What a person can ask for: a copy of all their logs, and their erasure. `accountId` is left out if it is out of scope. */
export function PersonalData({ actorId, accountId }: { actorId: string; accountId?: string }): ReactNode {
  const session = useSession();
  const mayErase = accountId !== undefined && session.hasPermission('actors:erase');
  if (!mayErase && !session.hasPermission('logs:export')) return null;
  const kinds = session.readableKinds('AUDIT', 'REQUEST', 'AI', 'INTERNAL_AUDIT', 'LOG_ACCESS');
  return (
    <section className="heading personal-data">
      <h2>Personal data</h2>
      <div className="actions">
        <ExportButton
          filter={{ actorIds: [actorId], kinds }}
          label="Download all their logs"
          description="Every log of this actor, of every kind and from any time."
        />
        {mayErase && <Erase actorId={actorId} accountId={accountId} />}
      </div>
    </section>
  );
}
