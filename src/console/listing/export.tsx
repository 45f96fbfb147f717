import type { ReactNode } from 'react';
import { exportFileName, saveFile } from '../../web/save-file.js';
import { useSession } from '../api/session.js';
import type { LogFilter } from '../generated/operations.js';
import { DialogButton, Checkbox, Field, type FormValues } from '../ui/form.js';
import { Icon } from '../ui/icon.js';

interface ExportProps {
  filter: LogFilter;
  label?: string;
  /** Which logs the file holds, if they are not those of the page's filter. */
  description?: string;
}

export function ExportButton({ filter, label: text = 'Export', description }: ExportProps): ReactNode {
  const session = useSession();
  if (!session.hasPermission('logs:export')) return null;

  async function download(values: FormValues, signal: AbortSignal): Promise<void> {
    const [format, reference] = [values.text('format'), values.text('reference')];
    const options = { ...(values.checked('payloads') && { payloads: 'true' }), ...(reference && { reference }) };
    const file = await session.api.export({ format, filter: JSON.stringify(filter), ...options }, signal);
    saveFile(exportFileName('auditgraph', format === 'ocsf' ? 'ocsf.ndjson' : format), file);
  }

  const label = (
    <>
      <Icon name="download" /> {text}
    </>
  );
  return (
    <DialogButton label={label} title="Export logs" submit="Download" onSubmit={download}>
      <p>
        {description ?? 'Every log that matches the current filter, not only this page.'} The export is itself logged.
      </p>
      <Field label="Format">
        <select name="format">
          <option value="csv">CSV, for spreadsheets</option>
          <option value="json">JSON</option>
          <option value="ndjson">NDJSON, one log per line</option>
          <option value="ocsf">OCSF, for a SIEM</option>
        </select>
      </Field>
      <Field label="Reference" name="reference" hint="Optional: the incident, ticket or case." />
      {session.hasPermission('payloads:read') && <Checkbox label="Include payloads" name="payloads" />}
    </DialogButton>
  );
}
