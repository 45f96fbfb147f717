import type { ComponentChildren } from 'preact';
import { useState } from 'preact/hooks';
import type { LogFilter } from '../client/generated/types.js';
import { exportFileName, saveFile } from '../web/save-file.js';
import { useOptions, useSession } from './context.js';
import { Icon, Problem } from './parts.js';

/** Saves every log that matches the filter, and not only those that are loaded. */
export function Export({ filter }: { filter: LogFilter }): ComponentChildren {
  const { texts } = useOptions();
  const { connection } = useSession();
  const [state, setState] = useState<{ isRunning?: boolean; error?: unknown }>({});

  async function download(format: string): Promise<void> {
    if (state.isRunning) return;
    setState({ isRunning: true });
    try {
      const response = await connection.fetch(
        `/export?${new URLSearchParams({ format, filter: JSON.stringify(filter) })}`,
      );
      // An interrupted download fails here, so a part of a file is never saved.
      saveFile(exportFileName('audit-log', format), await response.blob());
      setState({});
    } catch (error) {
      setState({ error });
    }
  }

  const button = (format: string, label: string): ComponentChildren => (
    <button
      type="button"
      class="quiet"
      aria-label={label}
      aria-disabled={state.isRunning}
      onClick={() => void download(format)}
    >
      <Icon name="download" />
      {format.toUpperCase()}
    </button>
  );
  return (
    <>
      <div class="export">
        <span role="status">{state.isRunning ? texts.exporting : texts.export}</span>
        {button('csv', texts.exportCsv)}
        {button('json', texts.exportJson)}
      </div>
      {state.error !== undefined && <Problem error={state.error} />}
    </>
  );
}
