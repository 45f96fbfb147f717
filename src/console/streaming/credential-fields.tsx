import { type ReactNode, useState } from 'react';
import { useSession } from '../api/session.js';
import type { DestinationType } from '../generated/operations.js';
import { Checkbox, Field, type FormValues } from '../ui/form.js';
import { Icon, IconButton } from '../ui/icon.js';
import { RECEIVERS, TLS_CREDENTIALS } from './receivers.js';

/** Reads what CredentialFields has collected. An empty field is left out, so that the server's default applies. */
export function credentialsIn(values: FormValues, type: DestinationType): Record<string, unknown> {
  const credentials: Record<string, unknown> = {};
  for (const field of [...RECEIVERS[type].credentials, ...TLS_CREDENTIALS]) {
    const text = values.text(field.name);
    if (text) credentials[field.name] = field.type === 'number' ? Number(text) : text;
  }
  const headers = values.all('headerName').map((name, index) => [name.trim(), values.all('headerValue')[index]]);
  if (headers.length > 0) credentials.headers = Object.fromEntries(headers);
  if (values.checked('useServerRole')) credentials.useServerRole = true;
  return credentials;
}

function HeaderFields(): ReactNode {
  const [rows, setRows] = useState<number[]>([]);
  return (
    <fieldset>
      <legend>Headers</legend>
      {rows.map((row) => (
        <div key={row} className="condition">
          <input name="headerName" aria-label="Header name" placeholder="Authorization" autoComplete="off" required />
          <input
            name="headerValue"
            aria-label="Header value"
            placeholder="Bearer …"
            type="password"
            autoComplete="new-password"
            required
          />
          <IconButton icon="close" label="Remove the header" onClick={() => setRows(rows.filter((it) => it !== row))} />
        </div>
      ))}
      <div className="inline">
        <button type="button" onClick={() => setRows([...rows, (rows.at(-1) ?? 0) + 1])}>
          <Icon name="plus" /> Add a header
        </button>
        <small>Only if the receiver needs one, such as a token.</small>
      </div>
    </fieldset>
  );
}

export function CredentialFields({ type }: { type: DestinationType }): ReactNode {
  const session = useSession();
  const [usesRole, setUsesRole] = useState(false);
  const { credentials, hasHeaders } = RECEIVERS[type];
  const mayUseRole =
    type === 'S3' && session.viewer.account.kind === 'PLATFORM' && session.hasPermission('access:manage');
  return (
    <>
      {mayUseRole && (
        <Checkbox
          label="Use the server's IAM role"
          name="useServerRole"
          hint="The server must have AUDITGRAPH_S3_USE_IAM_ROLE set."
          checked={usesRole}
          onChange={({ target }) => setUsesRole(target.checked)}
        />
      )}
      {credentials
        .filter(({ name }) => !usesRole || name === 'region')
        .map(({ label, ...field }) => (
          <Field
            key={field.name}
            {...field}
            label={field.required ? label : `${label} (optional)`}
            // Browsers ignore "off" for passwords, and would fill in the console's own key.
            autoComplete={field.type === 'password' ? 'new-password' : 'off'}
          />
        ))}
      {hasHeaders && <HeaderFields />}
      <details>
        <summary>Advanced: TLS certificates</summary>
        <div className="form">
          {TLS_CREDENTIALS.map(({ name, label, hint }) => (
            <Field key={name} label={label} hint={hint}>
              <textarea name={name} rows={3} placeholder="-----BEGIN …" autoComplete="off" spellCheck={false} />
            </Field>
          ))}
        </div>
      </details>
    </>
  );
}
