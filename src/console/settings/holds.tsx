import type { ReactNode } from 'react';
import { useSession } from '../api/session.js';
import { AccountHoldsDocument, PlaceLegalHoldDocument, ReleaseLegalHoldDocument } from '../generated/operations.js';
import { Action, Field, type Values } from '../ui/form.js';
import { Badge, Text } from '../ui/text.js';
import { visible } from '../display/format.js';
import { fromField, untilField, useZone } from '../display/time.js';
import { List, Section, type SectionProps, useList, When } from './parts.js';

export function Holds({ account }: SectionProps): ReactNode {
  const { api } = useSession();
  const zone = useZone();
  const holds = useList(AccountHoldsDocument, account.id);

  function place(values: Values): Promise<void> {
    const range = { from: fromField(values.text('from'), zone), to: untilField(values.text('to'), zone) };
    const input = { accountId: account.id, reference: values.text('reference'), ...range };
    return api.request(PlaceLegalHoldDocument, { input }).then(holds.reload);
  }
  const action = (
    <Action
      label="New hold"
      className="primary"
      title={`New hold on ${visible(account.name)}`}
      submit="Place hold"
      onSubmit={place}
    >
      <Field label="Reference" name="reference" hint="The incident, ticket or case." required />
      <Field label={`From (${zone})`} name="from" type="datetime-local" hint="Empty: from the first log." />
      <Field label="To" name="to" type="datetime-local" hint="Empty: future logs too." />
    </Action>
  );

  return (
    <Section
      title="Legal holds"
      about="While a hold stands, retention removes nothing that happened in its range."
      action={action}
    >
      <List
        load={holds}
        none="This account has no holds."
        columns={{
          Reference: ({ reference }) => <Text className="strong" value={reference} />,
          From: ({ from }) => <When time={from} otherwise="The first log" />,
          To: ({ to }) => <When time={to} otherwise="No end" />,
          Placed: ({ placedAt }) => <When time={placedAt} />,
          Released: ({ releasedAt }) => (releasedAt ? <When time={releasedAt} /> : <Badge tone="good">Standing</Badge>),
        }}
        actions={({ id, reference, releasedAt }) =>
          !releasedAt && (
            <Action
              label="Release"
              title={`Release ${visible(reference)}?`}
              submit="Release hold"
              danger
              onSubmit={() => api.request(ReleaseLegalHoldDocument, { id }).then(holds.reload)}
            >
              <p>Whatever this hold alone has kept past its retention will be deleted.</p>
            </Action>
          )
        }
      />
    </Section>
  );
}
