import { type ReactNode, useState } from 'react';
import { useSession } from '../api/session.js';
import { escapeInvisible } from '../display/format.js';
import { startOfInputMinute, useZone } from '../display/time.js';
import {
  type AccountNameFragment,
  CreateDestinationDocument,
  type DeliveryFormat,
  type DestinationType,
} from '../generated/operations.js';
import { Choice, Field, FormDialog, type FormValues } from '../ui/form.js';
import { ContentFields } from './content-fields.js';
import { CredentialFields, credentialsIn } from './credential-fields.js';
import { RECEIVERS } from './receivers.js';
import { filterOf, type Selection, SelectionFields } from './selection.js';

const TYPES = Object.fromEntries(Object.entries(RECEIVERS).map(([type, { label }]) => [type, label]));
const FORMATS: Record<DeliveryFormat, string> = { NATIVE: "auditgraph's own JSON", OCSF: 'OCSF, for a SIEM' };

interface Props {
  account: AccountNameFragment;
  onAdded: (signingSecret: string | null) => void;
  onClose: () => void;
}

export function AddDialog({ account, onAdded, onClose }: Props): ReactNode {
  const session = useSession();
  const zone = useZone();
  const [type, setType] = useState<DestinationType>('WEBHOOK');
  const [format, setFormat] = useState<DeliveryFormat>('NATIVE');
  const [chosen, setChosen] = useState<Selection>();
  const isSlack = type === 'SLACK';
  const selection = chosen ?? { choice: isSlack ? 'alerts' : 'all', filter: {} };
  const { url } = RECEIVERS[type];

  async function add(values: FormValues): Promise<void> {
    const input = {
      accountId: account.id,
      name: values.text('name'),
      type,
      url: values.text('url'),
      credentials: credentialsIn(values, type),
      format: isSlack ? 'NATIVE' : format,
      filter: filterOf(selection),
      includePayloads: values.checked('includePayloads'),
      includeCheckpoints: values.checked('includeCheckpoints'),
      from: startOfInputMinute(values.text('from'), zone),
    };
    onAdded((await session.api.request(CreateDestinationDocument, { input })).createDestination.signingSecret);
  }

  return (
    <FormDialog
      title={`New destination for ${escapeInvisible(account.name)}`}
      submit="Add destination"
      onSubmit={add}
      onClose={onClose}
    >
      <div className="form roomy">
        <div className="pair">
          <Field label="Name" name="name" required />
          <Choice<DestinationType> label="Type" options={TYPES} value={type} onChange={setType} />
        </div>
        <Field label="URL" name="url" placeholder={url.example} hint={url.hint} required />
        {/* The keys clear these fields when the type changes, so that one receiver's secret is not sent to another. */}
        <CredentialFields key={`credentials ${type}`} type={type} />
        <hr />
        <SelectionFields value={selection} onChange={setChosen} />
        <div className="pair">
          {!isSlack && <Choice label="Format" options={FORMATS} value={format} onChange={setFormat} />}
          <Field label={`Start from (${zone})`} name="from" type="datetime-local" hint="Leave empty to start now." />
        </div>
        <ContentFields
          key={type}
          type={type}
          includePayloads={isSlack && session.hasPermission('payloads:read')}
          includeCheckpoints={false}
        />
      </div>
    </FormDialog>
  );
}
