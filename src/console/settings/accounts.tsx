import { type ReactNode, use, useState } from 'react';
import { AccountsContext, useSession } from '../api/session.js';
import { useQuery } from '../api/use-load.js';
import {
  type AccountKind,
  AccountsDocument,
  CreateAccountDocument,
  UpdateAccountDocument,
} from '../generated/operations.js';
import { Action, Field } from '../ui/form.js';
import { Link, urlWith } from '../ui/location.js';
import { CopyButton, Text } from '../ui/text.js';
import { formatCount, inWords, visible } from '../display/format.js';
import { List, Section, type SectionProps, When } from './parts.js';

const SHOWN = 100;

export function Accounts({ account, onChanged }: SectionProps): ReactNode {
  const session = useSession();
  const everywhere = use(AccountsContext);
  const [search, setSearch] = useState('');
  const load = useQuery(AccountsDocument, { search, first: SHOWN });
  const total = load.data?.accounts.totalCount ?? 0;
  const manages = session.may('access:manage');
  const reload = (): void => [load.reload, everywhere.reload, onChanged].forEach((it) => it());

  const create = manages && account.kind !== 'TENANT' && (
    <Action
      label="New account"
      className="primary"
      title={`New account below ${visible(account.name)}`}
      submit="Create account"
      onSubmit={(values) => {
        const input = { name: values.text('name'), kind: values.text('kind') as AccountKind, parentId: account.id };
        return session.api.request(CreateAccountDocument, { input }).then(reload);
      }}
    >
      <Field label="Name" name="name" required />
      <Field label="Kind">
        <select name="kind">
          <option value="TENANT">Tenant</option>
          {account.kind === 'PLATFORM' && <option value="PARTNER">Partner, which can have tenants</option>}
        </select>
      </Field>
    </Action>
  );
  const action = (
    <>
      <input
        type="search"
        aria-label="Find an account"
        placeholder="Find an account"
        onChange={({ target }) => setSearch(target.value)}
      />
      {create}
    </>
  );

  return (
    <Section title="Accounts" about="Each has its own log, keys and settings." action={action}>
      <List
        load={{ ...load, data: load.data?.accounts.nodes }}
        none="No account has such a name."
        columns={{
          Name: ({ id, name }) => (
            <Link href={urlWith('/settings/retention', { account: id })}>
              <Text value={name} />
            </Link>
          ),
          Kind: ({ kind }) => inWords(kind),
          Below: ({ parent }) => <Text value={parent?.name} />,
          Created: ({ createdAt }) => <When time={createdAt} />,
          ID: ({ id }) => (
            <>
              <code>{id}</code> <CopyButton text={id} what="the ID" />
            </>
          ),
        }}
        actions={({ id, name }) =>
          manages && (
            <Action
              label="Rename"
              title="Rename the account"
              submit="Save"
              onSubmit={(values) =>
                session.api.request(UpdateAccountDocument, { input: { id, name: values.text('name') } }).then(reload)
              }
            >
              <Field label="Name" name="name" defaultValue={name} required />
            </Action>
          )
        }
      />
      {total > SHOWN && (
        <p className="hint">{`These are the first ${SHOWN} of ${formatCount(total)}. Search by name for the others.`}</p>
      )}
    </Section>
  );
}
