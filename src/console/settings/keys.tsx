import { type ReactNode, useState } from 'react';
import { useSession } from '../api/session.js';
import { AccountKeysDocument, CreateApiKeyDocument, RevokeApiKeyDocument } from '../generated/operations.js';
import { DialogButton, Dialog, Field, Form, type FormValues } from '../ui/form.js';
import { Badge, Code, Text } from '../ui/text.js';
import { escapeInvisible } from '../display/format.js';
import { startOfInputMinute, useZone } from '../display/time.js';
import { List, Section, type SectionProps, useList, Timestamp } from './parts.js';
import { RoleField } from './role-field.js';

function statusOf({ revokedAt, expiresAt }: { revokedAt: string | null; expiresAt: string | null }): ReactNode {
  const ended = revokedAt ? 'Revoked' : expiresAt && Date.parse(expiresAt) <= Date.now() && 'Expired';
  return <Badge tone={ended ? 'plain' : 'good'}>{ended || 'Active'}</Badge>;
}

export function Keys({ account }: SectionProps): ReactNode {
  const { api } = useSession();
  const zone = useZone();
  const keys = useList(AccountKeysDocument, account.id);
  const [secret, setSecret] = useState<string>();

  async function create(values: FormValues): Promise<void> {
    const input = {
      accountId: account.id,
      name: values.text('name'),
      role: values.text('role'),
      expiresAt: startOfInputMinute(values.text('expiresAt'), zone),
    };
    setSecret((await api.request(CreateApiKeyDocument, { input })).createApiKey.secret);
    keys.reload();
  }
  const action = (
    <DialogButton
      label="New key"
      className="primary"
      title={`New key for ${escapeInvisible(account.name)}`}
      submit="Create key"
      onSubmit={create}
    >
      <Field label="Name" name="name" hint="What it is for." required />
      <RoleField accountId={account.id} initial="writer" />
      <Field
        label={`Expires (${zone})`}
        name="expiresAt"
        type="datetime-local"
        hint="Leave empty for a key that never expires."
      />
    </DialogButton>
  );

  return (
    <Section title="API keys" description="Only a hash of each key is stored." action={action}>
      <List
        load={keys}
        emptyText="This account has no keys yet."
        columns={{
          Name: ({ name }) => <Text value={name} />,
          Key: ({ redactedKey }) => <Text className="mono" value={redactedKey} />,
          Role: ({ role }) => <Text className="tag" value={role.name} />,
          Created: ({ createdAt }) => <Timestamp time={createdAt} />,
          Expires: ({ expiresAt }) => <Timestamp time={expiresAt} fallback="Never" />,
          Status: statusOf,
        }}
        actions={({ id, name, revokedAt }) =>
          !revokedAt && (
            <DialogButton
              label="Revoke"
              title={`Revoke ${escapeInvisible(name)}?`}
              submit="Revoke key"
              danger
              onSubmit={() => api.request(RevokeApiKeyDocument, { id }).then(keys.reload)}
            >
              <p>The key, its sessions and its subscriptions stop working within seconds. This cannot be undone.</p>
            </DialogButton>
          )
        }
      />
      {secret && (
        <Dialog title="Copy the new key" onClose={() => setSecret(undefined)}>
          <Form submit="Done" onSubmit={() => setSecret(undefined)}>
            <p>The key is shown only once.</p>
            <Code text={secret} what="the key" />
          </Form>
        </Dialog>
      )}
    </Section>
  );
}
