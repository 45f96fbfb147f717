import { type ReactNode, useState } from 'react';
import { useSession } from '../api/session.js';
import { usePolled } from '../api/use-polled.js';
import { DestinationsDocument } from '../generated/operations.js';
import {
  AccountSelect,
  ownOrOtherAccount,
  useAccountVariables,
  useChosenAccountId,
} from '../settings/account-select.js';
import { Dialog, Form } from '../ui/form.js';
import { Empty, ErrorMessage, Skeleton } from '../ui/states.js';
import { Code } from '../ui/text.js';
import { AddDialog } from './add-dialog.js';
import { DestinationCard } from './card.js';

const REFRESH_MS = 3000;

export function DestinationsPage(): ReactNode {
  const { api } = useSession();
  const variables = useAccountVariables(useChosenAccountId());
  const {
    data: account,
    error,
    reload,
  } = usePolled(variables.id, REFRESH_MS, async (signal) =>
    ownOrOtherAccount(await api.request(DestinationsDocument, variables, signal)),
  );
  const [adding, setAdding] = useState(false);
  const [secret, setSecret] = useState<string>();

  function changed(signingSecret: string | null): void {
    if (signingSecret) setSecret(signingSecret);
    reload();
  }

  return (
    <div className="stack monitoring">
      <header className="heading">
        <h1>Destinations</h1>
        <div className="actions">
          <AccountSelect known={account} />
          <button type="button" className="primary" disabled={!account} onClick={() => setAdding(true)}>
            New destination
          </button>
        </div>
      </header>
      {error && <ErrorMessage error={error} retry={reload} />}
      {!account && !error && <Skeleton />}
      {account?.destinations.nodes.length === 0 && (
        <div className="card">
          <Empty title="This account has no destinations">
            <p>Send its logs to a webhook, Splunk, Datadog, OpenTelemetry, syslog, an S3 bucket or Slack.</p>
          </Empty>
        </div>
      )}
      {account?.destinations.nodes.map((destination) => (
        <DestinationCard key={destination.id} destination={destination} onChanged={changed} />
      ))}
      {adding && account && <AddDialog account={account} onAdded={changed} onClose={() => setAdding(false)} />}
      {secret && (
        <Dialog title="Copy the signing secret" onClose={() => setSecret(undefined)}>
          <Form submit="Done" onSubmit={() => setSecret(undefined)}>
            <p>The receiver uses it to check that a call comes from auditgraph. It is shown only once.</p>
            <Code text={secret} what="the secret" />
          </Form>
        </Dialog>
      )}
    </div>
  );
}
