import type { ReactNode } from 'react';
import { PERMISSIONS, useSession } from '../api/session.js';
import {
  AccountRolesDocument,
  CreateRoleDocument,
  DeleteRoleDocument,
  type RoleRowFragment,
  UpdateRoleDocument,
} from '../generated/operations.js';
import { Action, Check, Field, type Values } from '../ui/form.js';
import { Text } from '../ui/text.js';
import { visible } from '../display/format.js';
import { List, Section, type SectionProps, useList } from './parts.js';

// Only the system role admin can have access:manage.
const GRANTABLE = Object.entries(PERMISSIONS).filter(([name]) => name !== 'access:manage');

function RoleFields({ role }: { role?: RoleRowFragment }): ReactNode {
  const others = role?.permissions.filter((it) => !Object.hasOwn(PERMISSIONS, it));
  return (
    <>
      <Field label="Name" name="name" defaultValue={role?.name} required />
      <fieldset>
        <legend>Permissions</legend>
        {GRANTABLE.map(([name, label]) => (
          <Check
            key={name}
            label={label}
            name="permission"
            value={name}
            defaultChecked={role?.permissions.includes(name)}
          />
        ))}
      </fieldset>
      <Field
        label="Your application’s own permissions"
        name="others"
        defaultValue={others?.join(', ')}
        hint="Such as invoices:refund, parted by commas. They grant nothing here."
      />
    </>
  );
}

function roleFrom(values: Values): { name: string; permissions: string[] } {
  return { name: values.text('name'), permissions: [...values.all('permission'), ...values.list('others')] };
}

export function Roles({ account }: SectionProps): ReactNode {
  const session = useSession();
  const { api } = session;
  const roles = useList(AccountRolesDocument, account.id);
  const manages = session.may('access:manage');
  const action = manages && (
    <Action
      label="New role"
      className="primary"
      title={`New role for ${visible(account.name)}`}
      submit="Create role"
      onSubmit={(values) =>
        api.request(CreateRoleDocument, { input: { accountId: account.id, ...roleFrom(values) } }).then(roles.reload)
      }
    >
      <RoleFields />
    </Action>
  );

  function actions(role: RoleRowFragment): ReactNode {
    const { id, name, owner } = role;
    if (!owner) return <span className="muted">System role</span>;
    if (!manages) return null;
    return (
      <>
        <Action
          label="Edit"
          title="Edit the role"
          submit="Save"
          onSubmit={(values) =>
            api.request(UpdateRoleDocument, { input: { id, ...roleFrom(values) } }).then(roles.reload)
          }
        >
          <RoleFields role={role} />
        </Action>
        <Action
          label="Delete"
          title={`Delete ${visible(name)}?`}
          submit="Delete role"
          danger
          onSubmit={() => api.request(DeleteRoleDocument, { id }).then(roles.reload)}
        >
          <p>A role can be deleted once no working key has it. Logs keep its name.</p>
        </Action>
      </>
    );
  }

  return (
    <Section
      title="Roles"
      about="What a key may do. A role that a log names is added without permissions."
      action={action}
    >
      <List
        load={roles}
        none="There are no roles."
        columns={{
          Name: ({ name }) => <Text className="strong" value={name} />,
          Permissions: ({ permissions }) => (
            <div className="tags">
              {permissions.map((permission) => (
                <Text key={permission} className="tag mono" value={permission} />
              ))}
              {permissions.length === 0 && <span className="muted">None</span>}
            </div>
          ),
        }}
        actions={actions}
      />
    </Section>
  );
}
