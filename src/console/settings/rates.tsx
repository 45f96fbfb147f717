import type { ReactNode } from 'react';
import { useSession } from '../api/session.js';
import { useLoad } from '../api/use-load.js';
import { AccountRatesDocument, type RateRowFragment, SetModelRateDocument } from '../generated/operations.js';
import { Action, Field, type Values } from '../ui/form.js';
import { Text } from '../ui/text.js';
import { visible } from '../display/format.js';
import { fromField, useZone } from '../display/time.js';
import { accountIn, List, Section, type SectionProps, When } from './parts.js';

function Prices({ rate }: { rate?: RateRowFragment }): ReactNode {
  const price = (name: keyof RateRowFragment): object => ({
    name,
    inputMode: 'decimal',
    defaultValue: rate?.[name] ?? '',
  });
  return (
    <fieldset className="columns">
      <legend>US dollars per million tokens</legend>
      <Field label="Input" {...price('inputPerMillion')} required />
      <Field label="Output" {...price('outputPerMillion')} required />
      <Field label="Cache read" {...price('cachedInputPerMillion')} placeholder="As input" />
      <Field label="Cache write" {...price('cacheWritePerMillion')} placeholder="As input" />
    </fieldset>
  );
}

const dollars = (price: string | null): ReactNode =>
  price === null ? <span className="muted">As input</span> : `$${price}`;

export function Rates({ account: { id } }: SectionProps): ReactNode {
  const session = useSession();
  const { api } = session;
  const zone = useZone();
  const manages = session.may('settings:manage');
  const rates = useLoad(id, async (signal) => {
    const { modelRates } = accountIn(await api.request(AccountRatesDocument, { id }, signal));
    return modelRates.map((rate) => ({ ...rate, id: `${rate.effectiveFrom} ${rate.model}` }));
  });

  function save(values: Values, rate?: RateRowFragment): Promise<void> {
    const input = {
      accountId: id,
      model: rate?.model ?? values.text('model'),
      effectiveFrom: rate ? rate.effectiveFrom : fromField(values.text('effectiveFrom'), zone),
      inputPerMillion: values.text('inputPerMillion'),
      outputPerMillion: values.text('outputPerMillion'),
      cachedInputPerMillion: values.text('cachedInputPerMillion') || null,
      cacheWritePerMillion: values.text('cacheWritePerMillion') || null,
    };
    return api.request(SetModelRateDocument, { input }).then(rates.reload);
  }
  const action = manages && (
    <Action
      label="New rate"
      className="primary"
      title="New model rate"
      submit="Set rate"
      onSubmit={(values) => save(values)}
    >
      <Field label="Model" name="model" hint="Exactly as logs name it." required />
      <Prices />
      <Field label={`From (${zone})`} name="effectiveFrom" type="datetime-local" hint="Empty: for all time." />
    </Action>
  );

  return (
    <Section
      title="Model rates"
      about="US dollars per million tokens, here and in the accounts below. Stored logs keep their cost."
      action={action}
    >
      <List
        load={rates}
        none="This account has no rates of its own. Calls are priced by those of the accounts above, or else by list prices."
        columns={{
          Model: ({ model }) => <Text className="mono strong" value={model} />,
          Input: (rate) => dollars(rate.inputPerMillion),
          'Cache read': (rate) => dollars(rate.cachedInputPerMillion),
          'Cache write': (rate) => dollars(rate.cacheWritePerMillion),
          Output: (rate) => dollars(rate.outputPerMillion),
          From: ({ effectiveFrom }) => <When time={effectiveFrom} otherwise="All time" />,
        }}
        actions={(rate) =>
          manages && (
            <Action
              label="Edit"
              title={`Rate of ${visible(rate.model)}`}
              submit="Save"
              onSubmit={(values) => save(values, rate)}
            >
              <Prices rate={rate} />
            </Action>
          )
        }
      />
    </Section>
  );
}
