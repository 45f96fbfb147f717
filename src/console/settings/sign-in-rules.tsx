import type { ReactNode } from 'react';
import { isSsoEnabled } from '../../web/sso.js';
import { useSession } from '../api/session.js';
import { useLoad } from '../api/use-load.js';
import { escapeInvisible } from '../display/format.js';
import { CreateSignInRuleDocument, DeleteSignInRuleDocument, SignInRulesDocument } from '../generated/operations.js';
import { DialogButton, Field, type FormValues } from '../ui/form.js';
import { Text } from '../ui/text.js';
import { accountIn, List, Section, type SectionProps } from './parts.js';
import { RoleField } from './role-field.js';

export function SignInRules({ account }: SectionProps): ReactNode {
  const { api } = useSession();
  const { data: isEnabled } = useLoad('sso', isSsoEnabled);
  const rules = useLoad(
    account.id,
    async (signal) => accountIn(await api.request(SignInRulesDocument, { id: account.id }, signal)).signInRules,
  );

  async function create(values: FormValues): Promise<void> {
    const rule = { claim: values.text('claim'), value: values.text('value'), role: values.text('role') };
    await api.request(CreateSignInRuleDocument, { input: { accountId: account.id, ...rule } });
    rules.reload();
  }
  const action = (
    <DialogButton
      label="New rule"
      className="primary"
      title={`New sign-in rule for ${escapeInvisible(account.name)}`}
      submit="Create rule"
      onSubmit={create}
    >
      <Field
        label="Claim"
        name="claim"
        hint="One that people cannot edit themselves, such as groups, email or sub."
        required
      />
      <Field label="Value" name="value" hint="It must match exactly. A list must contain it." required />
      <RoleField accountId={account.id} initial="viewer" />
    </DialogButton>
  );

  return (
    <Section
      title="Sign-in rules"
      description="Whoever signs in with SSO and has a rule’s claim gets its role in this account."
      action={action}
    >
      {isEnabled === false && (
        <p className="hint">This server has no sign-in provider, so the rules have no effect yet.</p>
      )}
      <List
        load={rules}
        emptyText="This account has no sign-in rules yet."
        columns={{
          Claim: ({ claim }) => <Text className="mono" value={claim} />,
          Value: ({ value }) => <Text value={value} />,
          Role: ({ role }) => <Text className="tag" value={role.name} />,
        }}
        actions={({ id, value }) => (
          <DialogButton
            label="Delete"
            title={`Delete the rule for ${escapeInvisible(value)}?`}
            submit="Delete rule"
            danger
            onSubmit={() => api.request(DeleteSignInRuleDocument, { id }).then(rules.reload)}
          >
            <p>Everyone who signed in by this rule is signed out within seconds. That may include you.</p>
          </DialogButton>
        )}
      />
    </Section>
  );
}
