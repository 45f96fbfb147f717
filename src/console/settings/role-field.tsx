import type { ReactNode } from 'react';
import { escapeInvisible } from '../display/format.js';
import { AccountRolesDocument } from '../generated/operations.js';
import { Field } from '../ui/form.js';
import { Await } from '../ui/states.js';
import { useList } from './parts.js';

export function RoleField({ accountId, initial }: { accountId: string; initial: string }): ReactNode {
  return (
    <Await load={useList(AccountRolesDocument, accountId)} rows={1}>
      {(roles) => (
        <Field label="Role">
          <select name="role" defaultValue={initial}>
            {roles.map(({ id, name }) => (
              <option key={id} value={name}>
                {escapeInvisible(name)}
              </option>
            ))}
          </select>
        </Field>
      )}
    </Await>
  );
}
