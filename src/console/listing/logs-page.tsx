import type { ReactNode } from 'react';
import { AlertOnThis } from '../alerting/alert-on-this.js';
import { useSession } from '../api/session.js';
import { type LogKind, LogPageDocument } from '../generated/operations.js';
import { Link, Tabs } from '../ui/location.js';
import { ErrorMessage, Skeleton } from '../ui/states.js';
import { FacetBar } from '../view/facet-bar.js';
import { GraphiqlLink } from '../view/graphiql-link.js';
import { useView, type View } from '../view/view.js';
import { ACCOUNT_COLUMN, type Column, LAYOUTS } from './columns.js';
import { ExportButton } from './export.js';
import { Histogram } from './histogram.js';
import { LogTable, Pager } from './log-table.js';
import { NoLogs } from './no-logs.js';
import { OpenLog } from './open-log.js';
import { Toolbar } from './toolbar.js';
import { type LogListing, useLogs } from './use-logs.js';

function Results({
  view,
  logs,
  kinds,
  columns,
}: {
  view: View;
  logs: LogListing;
  kinds: LogKind[];
  columns: Column[];
}): ReactNode {
  const { data, error, loading } = logs.page;
  if (error) {
    return (
      <ErrorMessage error={error} retry={view.refresh}>
        {location.search && (
          <Link className="button" href={location.pathname}>
            Reset the view
          </Link>
        )}
      </ErrorMessage>
    );
  }
  const waiting = !data || (loading && logs.rows.length === 0);
  const isEmpty = !waiting && logs.rows.length === 0 && !logs.variables.after && !logs.variables.before;
  return (
    <>
      {logs.live?.error && (
        <ErrorMessage error={new Error(`Live updates have stopped. ${logs.live.error.message}`)} retry={view.refresh} />
      )}
      <div className="card results">
        {/* The histogram is hidden rather than unmounted, so that its counts load together with the page. */}
        <div hidden={isEmpty}>
          <Histogram view={view} logs={logs} />
        </div>
        {waiting ? (
          <Skeleton rows={12} />
        ) : isEmpty ? (
          <NoLogs view={view} kinds={kinds} />
        ) : (
          <LogTable view={view} logs={logs} columns={columns} />
        )}
      </div>
      {!waiting && !isEmpty && <Pager view={view} logs={logs} />}
    </>
  );
}

/** `withAllTab` adds a first tab that shows all of `kinds`. Without it, there is only one tab per kind. */
export function LogsPage({
  title,
  kinds,
  withAllTab,
}: {
  title: string;
  kinds: LogKind[];
  withAllTab?: boolean;
}): ReactNode {
  const { viewer } = useSession();
  const view = useView(withAllTab ? '24h' : '30d');
  const tabs: (LogKind | 'ALL')[] = withAllTab && kinds.length > 1 ? ['ALL', ...kinds] : kinds;
  const tab = tabs.find((it) => it === view.parameters.get('kind')) ?? tabs[0] ?? 'ALL';
  const filter = { kinds: tab === 'ALL' ? kinds : [tab], ...view.filter() };
  const logs = useLogs(view, filter);
  const { columns, facets } = LAYOUTS[tab];
  const hasOtherAccounts = logs.rows.some((log) => log.account.id !== viewer.account.id);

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
            <AlertOnThis filter={filter} />
            <ExportButton filter={filter} />
          </div>
        </header>
        <Toolbar view={view} logs={logs} />
        <FacetBar view={view} kinds={tab === 'ALL' ? kinds : [tab]} offered={facets} />
        <Results
          view={view}
          logs={logs}
          kinds={kinds}
          columns={hasOtherAccounts ? [...columns, ACCOUNT_COLUMN] : columns}
        />
      </div>
      <OpenLog view={view} rows={logs.rows} />
    </div>
  );
}
