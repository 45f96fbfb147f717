import type { ReactNode } from 'react';
import { useSession } from '../api/session.js';
import { DetailPanel } from '../detail/panel.js';
import { type LogKind, LogPageDocument } from '../generated/operations.js';
import { useShortcuts } from '../ui/browser.js';
import { Link, navigate, Tabs, urlWith } from '../ui/location.js';
import { Problem, Skeleton } from '../ui/states.js';
import { FacetBar } from '../view/facet-bar.js';
import { GraphiqlLink } from '../view/graphiql-link.js';
import { useView, type View } from '../view/view.js';
import { ACCOUNT_COLUMN, type Column, LAYOUTS } from './columns.js';
import { Export } from './export.js';
import { Histogram } from './histogram.js';
import { LogTable, Pager } from './log-table.js';
import { NoLogs } from './no-logs.js';
import { Toolbar } from './toolbar.js';
import { type Logs, useLogs } from './use-logs.js';

const focusRow = (id: string): void => document.getElementById(`row-${id}`)?.focus();

/** The open log, and the keys that move through the table. With a log open, moving opens the next. */
function OpenLog({ view, logs: { rows } }: { view: View; logs: Logs }): ReactNode {
  const opened = view.parameters.get('log');

  function stepper(by: number): (() => void) | undefined {
    const from = rows.findIndex(({ id }) => (opened ? id === opened : `row-${id}` === document.activeElement?.id));
    const next = rows[from < 0 ? 0 : from + by];
    if (!next) return undefined;
    return () => {
      if (opened) navigate(urlWith(location.href, { log: next.id }), { replace: true });
      focusRow(next.id);
    };
  }
  function close(): void {
    if (!opened) return;
    navigate(urlWith(location.href, { log: undefined }));
    focusRow(opened);
  }
  useShortcuts({ j: () => stepper(1)?.(), k: () => stepper(-1)?.(), Escape: close });

  return opened && <DetailPanel id={opened} view={view} onClose={close} onPrevious={stepper(-1)} onNext={stepper(1)} />;
}

function Results({
  view,
  logs,
  kinds,
  columns,
}: {
  view: View;
  logs: Logs;
  kinds: LogKind[];
  columns: Column[];
}): ReactNode {
  const { data, error, loading } = logs.page;
  if (error) {
    return (
      <Problem error={error} retry={view.refresh}>
        {location.search && (
          <Link className="button" href={location.pathname}>
            Reset the view
          </Link>
        )}
      </Problem>
    );
  }
  const waiting = !data || (loading && logs.rows.length === 0);
  const none = !waiting && logs.rows.length === 0 && !logs.variables.after && !logs.variables.before;
  return (
    <>
      {logs.live?.error && (
        <Problem error={new Error(`Live updates have stopped. ${logs.live.error.message}`)} retry={view.refresh} />
      )}
      <div className="card results">
        {/* Hidden and not removed, so that its counts are from the same moment as the page. */}
        <div hidden={none}>
          <Histogram view={view} logs={logs} />
        </div>
        {waiting ? (
          <Skeleton rows={12} />
        ) : none ? (
          <NoLogs view={view} kinds={kinds} />
        ) : (
          <LogTable view={view} logs={logs} columns={columns} />
        )}
      </div>
      {!waiting && !none && <Pager view={view} logs={logs} />}
    </>
  );
}

/** `together` adds a first tab with all of `kinds`. */
export function LogsPage({
  title,
  kinds,
  together,
}: {
  title: string;
  kinds: LogKind[];
  together?: boolean;
}): ReactNode {
  const { viewer } = useSession();
  const view = useView(together ? '24h' : '30d');
  const tabs: (LogKind | 'ALL')[] = together && kinds.length > 1 ? ['ALL', ...kinds] : kinds;
  const tab = tabs.find((it) => it === view.parameters.get('kind')) ?? tabs[0] ?? 'ALL';
  const filter = { kinds: tab === 'ALL' ? kinds : [tab], ...view.filter() };
  const logs = useLogs(view, filter);
  const { columns, facets } = LAYOUTS[tab];
  const foreign = logs.rows.some((log) => log.account.id !== viewer.account.id);

  return (
    <div className="split">
      <div className="stack">
        <header className="heading">
          <h1>{title}</h1>
          <Tabs
            label="Kinds"
            tabs={tabs.map((it) => ({
              label: LAYOUTS[it].label,
              href: view.hrefWith({ kind: it === tabs[0] ? undefined : it }),
              current: it === tab,
            }))}
          />
          <div className="actions">
            <GraphiqlLink document={LogPageDocument} variables={logs.variables} />
            <Export filter={filter} />
          </div>
        </header>
        <Toolbar view={view} logs={logs} />
        <FacetBar view={view} kinds={tab === 'ALL' ? kinds : [tab]} offered={facets} />
        <Results view={view} logs={logs} kinds={kinds} columns={foreign ? [...columns, ACCOUNT_COLUMN] : columns} />
      </div>
      <OpenLog view={view} logs={logs} />
    </div>
  );
}
