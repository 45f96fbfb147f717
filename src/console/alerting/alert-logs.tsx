import type { ReactNode } from 'react';
import { useQuery } from '../api/use-load.js';
import { useZone } from '../display/time.js';
import { AlertLogsDocument, type AlertRowFragment, type LogRowFragment } from '../generated/operations.js';
import { LAYOUTS } from '../listing/columns.js';
import { LogRows, timeClassOf } from '../listing/log-table.js';
import { OpenLog } from '../listing/open-log.js';
import { Timestamp } from '../settings/parts.js';
import { ActorLink } from '../subjects/links.js';
import { Icon } from '../ui/icon.js';
import { Link, type ParameterChanges, urlWith, useUrl } from '../ui/location.js';
import { Await, Empty } from '../ui/states.js';
import { Text } from '../ui/text.js';
import { useView } from '../view/view.js';
import { AlertState, valueOf } from './activity.js';
import { PageButtons, usePages } from './pages.js';
import { describeGroup, describeRule } from './wording.js';

function Summary({ alert, rows }: { alert: AlertRowFragment; rows: LogRowFragment[] }): ReactNode {
  const { rule, account } = alert;
  // A rule's dimensions can change later, so only a log can tell that a key is the ID of an actor.
  const byActor = rows.find(({ actor }) => actor && alert.keys.includes(actor.id));
  const group = <Text className="strong" value={describeGroup(alert.labels)} />;
  return (
    <div className="card item">
      <h1>
        <Text value={alert.ruleName} /> <AlertState alert={alert} />
      </h1>
      <p>
        It fired on <Timestamp time={alert.firedAt} /> with {valueOf(alert)}
        {alert.labels.length > 0 && <>, for {byActor ? <ActorLink log={byActor}>{group}</ActorLink> : group}</>}.
      </p>
      <p className="muted">
        {rule ? `Its rule is now: ${describeRule(rule)}. ` : 'Its rule has been deleted. '}
        <Link href={urlWith('/alerts/rules', { account: account.id })}>
          Rules of <Text value={account.name} />
        </Link>
      </p>
    </div>
  );
}

function Logs({ rows }: { rows: LogRowFragment[] }): ReactNode {
  const zone = useZone();
  const [first] = rows;
  if (!first) {
    return (
      <Empty title="No logs are behind this alert">
        <p>Either it fired because logs were missing, or retention has removed them.</p>
      </Empty>
    );
  }
  const { columns } = LAYOUTS[rows.every(({ kind }) => kind === first.kind) ? first.kind : 'ALL'];
  return (
    <table className="logs" aria-label="The logs behind the alert">
      <thead>
        <tr>
          {[{ label: 'Time', className: timeClassOf(rows, zone) }, ...columns].map(({ label, className }) => (
            <th key={label} className={className}>
              {label}
            </th>
          ))}
        </tr>
      </thead>
      <LogRows rows={rows} columns={columns} />
    </table>
  );
}

/** One alert, and the logs that made it fire. */
export function AlertLogs({ id }: { id: string }): ReactNode {
  const url = useUrl();
  const view = useView('all');
  const pages = usePages();
  const load = useQuery(AlertLogsDocument, { id, after: pages.after });
  const alert = load.data?.node?.__typename === 'Alert' ? load.data.node : undefined;
  const rows = alert?.logs.nodes ?? [];

  // These logs cannot be filtered, so a filter in the detail panel leads to the page that lists the open log's kind.
  const kind = rows.find((log) => log.id === url.searchParams.get('log'))?.kind;
  const listing = kind === 'INTERNAL_AUDIT' || kind === 'LOG_ACCESS' ? '/internal-audit' : '/';
  const hrefWith = (changes: ParameterChanges): string => urlWith(listing, { kind, range: 'all', ...changes });

  return (
    <div className="split">
      <div className="stack monitoring">
        <Link className="inline" href={urlWith(url, { alert: undefined, log: undefined })}>
          <Icon name="left" /> All alerts
        </Link>
        <Await load={load}>
          {() =>
            alert ? (
              <div className="stack">
                <Summary alert={alert} rows={rows} />
                <div className="card results">
                  <Logs rows={rows} />
                </div>
              </div>
            ) : (
              <Empty title="Alert not found">
                <p>Retention may have removed it, or this key lacks permission to read its logs.</p>
              </Empty>
            )
          }
        </Await>
        <PageButtons label="Paging" pages={pages} pageInfo={alert?.logs.pageInfo} loading={load.loading} />
      </div>
      <OpenLog view={{ ...view, hrefWith }} rows={rows} />
    </div>
  );
}
