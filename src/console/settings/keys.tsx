import { type ReactNode, useState } from 'react';
import { useSession } from '../api/session.js';
import {
  AccountKeysDocument,
  AccountRolesDocument,
  CreateApiKeyDocument,
  RevokeApiKeyDocument,
} from '../generated/operations.js';
import { Action, Dialog, Field, Form, type Values } from '../ui/form.js';
import { Await } from '../ui/states.js';
import { Badge, Code, Text } from '../ui/text.js';
import { visible } from '../display/format.js';
import { fromField, useZone } from '../display/time.js';
import { List, Section, type SectionProps, useList, When } from './parts.js';

function RoleField({ accountId }: { accountId: string }): ReactNode {
  return (
    <Await load={useList(AccountRolesDocument, accountId)} rows={1}>
      {(roles) => (
        <Field label="Role">
          <select name="role" defaultValue="writer">
            {roles.map(({ id, name }) => (
              <option key={id} value={name}>
                {visible(name)}
              </option>
            ))}
          </select>
        </Field>
      )}
    </Await>
  );
}

function statusOf({ revokedAt, expiresAt }: { revokedAt: string | null; expiresAt: string | null }): ReactNode {
  const ended = revokedAt ? 'Revoked' : expiresAt && Date.parse(expiresAt) <= Date.now() && 'Expired';
  return <Badge tone={ended ? 'plain' : 'good'}>{ended || 'Active'}</Badge>;
}

export function Keys({ account }: SectionProps): ReactNode {
  const { api } = useSession();
  const zone = useZone();
  const keys = useList(AccountKeysDocument, account.id);
  const [secret, setSecret] = useState<string>();

  async function create(values: Values): Promise<void> {
    const input = {
      accountId: account.id,
      name: values.text('name'),
      role: values.text('role'),
      expiresAt: fromField(values.text('expiresAt'), zone),
    };
    setSecret((await api.request(CreateApiKeyDocument, { input })).createApiKey.secret);
    keys.reload();
  }
  const action = (
    <Action
      label="New key"
      className="primary"
      title={`New key for ${visible(account.name)}`}
      submit="Create key"
      onSubmit={create}
    >
      <Field label="Name" name="name" hint="What it is for." required />
      <RoleField accountId={account.id} />
      <Field label={`Expires (${zone})`} name="expiresAt" type="datetime-local" hint="Empty: never." />
    </Action>
  );

  return (
    <Section title="API keys" about="Only a hash of each key is stored." action={action}>
      <List
        load={keys}
        none="This account has no keys yet."
        columns={{
          Name: ({ name }) => <Text value={name} />,
          Key: ({ redactedKey }) => <Text className="mono" value={redactedKey} />,
          Role: ({ role }) => <Text className="tag" value={role.name} />,
          Created: ({ createdAt }) => <When time={createdAt} />,
          Expires: ({ expiresAt }) => <When time={expiresAt} otherwise="Never" />,
          Status: statusOf,
        }}
        actions={({ id, name, revokedAt }) =>
          !revokedAt && (
            <Action
              label="Revoke"
              title={`Revoke ${visible(name)}?`}
              submit="Revoke key"
              danger
              onSubmit={() => api.request(RevokeApiKeyDocument, { id }).then(keys.reload)}
            >
              <p>The key, its sessions and its subscriptions stop working within seconds. This cannot be undone.</p>
            </Action>
          )
        }
      />
      {secret && (
        <Dialog title="Copy the new key" onClose={() => setSecret(undefined)}>
          <Form submit="Done" onSubmit={() => setSecret(undefined)}>
            <p>It is shown this once.</p>
            <Code text={secret} what="the key" />
          </Form>
        </Dialog>
      )}
    </Section>
  );
}
