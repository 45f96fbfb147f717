import { type ReactNode, useState } from 'react';
import { escapeInvisible } from '../display/format.js';
import { isSameFilter } from '../filters/conditions.js';
import type { DestinationRowFragment, UpdateDestinationInput } from '../generated/operations.js';
import { Checkbox, Field, FormDialog, type FormValues } from '../ui/form.js';
import { ContentFields } from './content-fields.js';
import { CredentialFields, credentialsIn } from './credential-fields.js';
import { filterOf, SelectionFields, selectionOf } from './selection.js';

export type Update = (change: Omit<UpdateDestinationInput, 'id'>) => Promise<void>;

interface Props {
  /** The destination as it was when the dialog opened. */
  before: DestinationRowFragment;
  update: Update;
  onClose: () => void;
}

export function EditDialog({ before, update, onClose }: Props): ReactNode {
  const [selection, setSelection] = useState(selectionOf(before.filter));
  const [replacesCredentials, setReplacesCredentials] = useState(false);
  const filter = filterOf(selection);
  const isNewFilter = !isSameFilter(filter, before.filter);

  // Sending the filter, or payloads as true, gives the destination the editor's permissions. So only changes are sent.
  function save(values: FormValues): Promise<void> {
    const ifChanged = (name: 'includePayloads' | 'includeCheckpoints'): boolean | undefined =>
      values.checked(name) === before[name] ? undefined : values.checked(name);
    return update({
      name: values.text('name'),
      url: values.text('url') || undefined,
      credentials: replacesCredentials ? credentialsIn(values, before.type) : undefined,
      filter: isNewFilter ? filter : undefined,
      includePayloads: ifChanged('includePayloads'),
      includeCheckpoints: ifChanged('includeCheckpoints'),
    });
  }

  return (
    <FormDialog title={`Edit ${escapeInvisible(before.name)}`} submit="Save" onSubmit={save} onClose={onClose}>
      <div className="form roomy">
        <Field label="Name" name="name" defaultValue={before.name} required />
        <Field
          label="URL"
          name="url"
          placeholder={before.url}
          hint="Leave empty to keep it. A new host needs the credentials again."
        />
        <Checkbox
          label="Replace the credentials"
          hint="The stored ones are never shown. All of them are replaced, including headers and certificates."
          checked={replacesCredentials}
          onChange={({ target }) => setReplacesCredentials(target.checked)}
        />
        {replacesCredentials && <CredentialFields type={before.type} />}
        <hr />
        <SelectionFields value={selection} onChange={setSelection} />
        <ContentFields {...before} />
        <p className="hint">
          If you change which logs it gets, or switch payloads on, it reads with this key's permissions from then on.
        </p>
      </div>
    </FormDialog>
  );
}
