import type { ReactNode } from 'react';
import { useSession } from '../api/session.js';
import { useLoad } from '../api/use-load.js';
import { humanize } from '../display/format.js';
import { PersonalData } from '../privacy/personal-data.js';
import { ActorProfileDocument, type LogFilter, type LogKind, type ProfileFragment } from '../generated/operations.js';
import { LAYOUTS, origin } from '../listing/columns.js';
import { ExportButton } from '../listing/export.js';
import { Histogram } from '../listing/histogram.js';
import { LogTable, Pager } from '../listing/log-table.js';
import { OpenLog } from '../listing/open-log.js';
import { Toolbar } from '../listing/toolbar.js';
import { type LogListing, useLogs } from '../listing/use-logs.js';
import { Link, Tabs } from '../ui/location.js';
import { Empty, ErrorMessage, Skeleton } from '../ui/states.js';
import { Text } from '../ui/text.js';
import { FacetBar } from '../view/facet-bar.js';
import { NO_FILTERS, useView, type View } from '../view/view.js';
import { ActorFigures } from './actor-figures.js';
import { ActorHabits } from './actor-habits.js';
import { DaySelect } from './day-select.js';

type Tab = LogKind | 'ALL';

function Identity({ actor }: { actor: ProfileFragment | null | undefined }): ReactNode {
  return (
    <div className="identity">
      <h1>{actor ? <Text value={actor.name || actor.handle || actor.externalId} /> : 'Actor'}</h1>
      <p className="muted">
        {actor && (
          <>
            <span className="tag">{humanize(actor.type)}</span>
            <Text className="mono" value={actor.externalId} />
            <Text value={actor.handle} />
            <span>
              in <Text value={actor.account.name} />
            </span>
          </>
        )}
      </p>
    </div>
  );
}

function Activity({ view, logs, tab }: { view: View; logs: LogListing; tab: Tab }): ReactNode {
  const { data, error, loading } = logs.page;
  if (error) return <ErrorMessage error={error} retry={view.refresh} />;
  const waiting = !data || (loading && logs.rows.length === 0);
  if (!waiting && logs.rows.length === 0) {
    return (
      <div className="card">
        <Empty title="This actor has no logs in this view">
          <Link className="button" href={view.hrefWith({ ...NO_FILTERS, range: 'all', from: '', to: '' })}>
            Show all time, without filters
          </Link>
        </Empty>
      </div>
    );
  }
  const columns = LAYOUTS[tab].columns.filter(({ className }) => className !== 'actor');
  // A sender can imitate the service's logs, so these are never listed without their origin.
  if (tab === 'ALL' && logs.rows.some(({ kind }) => kind === 'INTERNAL_AUDIT')) columns.splice(-1, 0, origin);
  return (
    <>
      {logs.live?.error && (
        <ErrorMessage error={new Error(`Live updates have stopped. ${logs.live.error.message}`)} retry={view.refresh} />
      )}
      <div className="card results activity">
        <Histogram view={view} logs={logs} />
      </div>
      <ActorHabits view={view} filter={logs.variables.filter} />
      <div className="card results">
        {waiting ? <Skeleton rows={8} /> : <LogTable view={view} logs={logs} columns={columns} />}
      </div>
      {!waiting && <Pager view={view} logs={logs} />}
    </>
  );
}

/** What one actor did, when and from where. `id` is an Actor.id, which also names the account and the type. */
export function ActorPage({ id, kinds: allKinds }: { id: string; kinds: LogKind[] }): ReactNode {
  const session = useSession();
  const urlView = useView('30d');
  const view: View = { ...urlView, filter: (without) => ({ ...urlView.filter(without), actorIds: [id] }) };
  const tabs: Tab[] = [...(allKinds.length > 1 ? ['ALL' as const] : []), ...allKinds];
  tabs.push(...session.readableKinds('LOG_ACCESS'));
  const tab = tabs.find((it) => it === view.parameters.get('kind')) ?? tabs[0] ?? 'ALL';
  const kinds = tab === 'ALL' ? allKinds : [tab];
  const filter = { kinds, ...view.filter() };
  const logs = useLogs(view, filter);

  // Reads have no index by actor, so they are searched only when their tab is open.
  const ever: LogFilter = { actorIds: [id], kinds: tab === 'LOG_ACCESS' ? [...allKinds, tab] : allKinds };
  const mayReadActors = session.applicationKinds.length > 0;
  const profile = useLoad(JSON.stringify([ever, view.now]), (signal) =>
    session.api.request(ActorProfileDocument, { id, filter: ever, mayReadActors }, signal),
  );
  // An actor of another account cannot be fetched by its ID, but a log of what it did here describes it.
  const { node, newest } = profile.data ?? {};
  const actor = node?.__typename === 'Actor' ? node : newest?.nodes[0]?.actor;

  if (profile.error || (profile.data && !profile.loading && !actor)) {
    return (
      <div className="stack">
        <h1>Actor</h1>
        {profile.error ? (
          <ErrorMessage error={profile.error} retry={view.refresh} />
        ) : (
          <Empty title="Actor not found">
            <p>It does not exist or was erased, or this key lacks permission to read its logs.</p>
          </Empty>
        )}
      </div>
    );
  }
  return (
    <div className="split">
      <div className="stack">
        <header className="heading">
          <Identity actor={actor} />
          <Tabs
            label="Kinds"
            tabs={tabs.map((it) => ({
              label: LAYOUTS[it].label,
              href: view.hrefWith({ kind: it === tabs[0] ? undefined : it }),
              current: it === tab,
            }))}
          />
          <div className="actions">
            <DaySelect view={view} />
            <ExportButton filter={filter} />
          </div>
        </header>
        <Toolbar view={view} logs={logs} />
        <FacetBar view={view} kinds={kinds} offered={['action', 'outcome', 'ip']} />
        <ActorFigures profile={profile.data} filter={filter} now={view.now} />
        <Activity view={view} logs={logs} tab={tab} />
        {actor && <PersonalData actorId={id} accountId={node ? actor.account.id : undefined} />}
      </div>
      <OpenLog view={view} rows={logs.rows} />
    </div>
  );
}
