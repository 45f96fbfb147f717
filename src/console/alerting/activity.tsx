import { type ReactNode, useState } from 'react';
import { useSession } from '../api/session.js';
import { useLoad } from '../api/use-load.js';
import { formatAge } from '../display/format.js';
import { type AlertRowFragment, AlertsDocument } from '../generated/operations.js';
import { Section, Timestamp } from '../settings/parts.js';
import { Icon } from '../ui/icon.js';
import { Link, urlWith, useUrl } from '../ui/location.js';
import { Await } from '../ui/states.js';
import { Badge, Text } from '../ui/text.js';
import { Heading } from './heading.js';
import { PageButtons, usePages } from './pages.js';
import { useAlertChanges } from './use-alert-changes.js';
import { describeGroup, describeValue } from './wording.js';

const PAGE_SIZE = 25;

export function AlertState({ alert: { firedAt, resolvedAt } }: { alert: AlertRowFragment }): ReactNode {
  if (!resolvedAt) return <Badge tone="bad">Firing</Badge>;
  return <Badge tone="plain">Resolved after {formatAge((Date.parse(resolvedAt) - Date.parse(firedAt)) / 1000)}</Badge>;
}

/** A rule's measure can change once an alert has resolved, so only a firing alert's value is known to have its unit. */
export function valueOf({ value, rule, resolvedAt }: AlertRowFragment): string {
  return describeValue(value, resolvedAt ? undefined : rule?.measure);
}

function Row({ alert }: { alert: AlertRowFragment }): ReactNode {
  const { viewer } = useSession();
  return (
    <li>
      <Link href={urlWith(useUrl(), { alert: alert.id })}>
        <span>
          <Text className="strong" value={alert.ruleName} />{' '}
          <Text className="mono" value={describeGroup(alert.labels)} />{' '}
          {alert.account.id !== viewer.account.id && <Text className="tag" value={alert.account.name} />}
        </span>
        <span className="muted">Fired with {valueOf(alert)}</span>
        <Timestamp time={alert.firedAt} />
        <AlertState alert={alert} />
      </Link>
    </li>
  );
}

/** It loads again when `version` changes, and not at all while that is undefined. */
function AlertList({ firing, version }: { firing: boolean; version: number | undefined }): ReactNode {
  const { api } = useSession();
  const pages = usePages();
  const { after } = pages;
  const load = useLoad(
    version === undefined ? undefined : `${version} ${after}`,
    async (signal) => (await api.request(AlertsDocument, { firing, first: PAGE_SIZE, after }, signal)).alerts,
  );
  const emptyText = after ? 'There are no older alerts.' : firing ? 'Nothing is firing.' : 'No alert has resolved yet.';
  const label = firing ? 'Firing' : 'History';
  return (
    <Section
      title={label}
      description={
        firing
          ? 'An alert stays open while its rule holds. Open one to see the logs behind it.'
          : 'Alerts that have resolved, newest first.'
      }
    >
      <div className="card">
        <Await load={load} rows={2}>
          {({ nodes }) =>
            nodes.length === 0 ? (
              <p className="hint padded">{emptyText}</p>
            ) : (
              <ul className="alerts" aria-label={label}>
                {nodes.map((alert) => (
                  <Row key={alert.id} alert={alert} />
                ))}
              </ul>
            )
          }
        </Await>
      </div>
      <PageButtons label={`${label} paging`} pages={pages} pageInfo={load.data?.pageInfo} loading={load.loading} />
    </Section>
  );
}

/** The alerts of every account in the viewer's scope. */
export function Activity(): ReactNode {
  const changes = useAlertChanges();
  const [refreshes, setRefreshes] = useState(0);
  const version = changes.version === undefined ? undefined : changes.version + refreshes;
  return (
    <div className="stack monitoring">
      <Heading>
        {changes.isLive ? (
          <span className="inline muted">
            <i className="dot on" /> Live
          </span>
        ) : (
          <button type="button" onClick={() => setRefreshes(refreshes + 1)}>
            <Icon name="refresh" /> Refresh
          </button>
        )}
      </Heading>
      <AlertList firing version={version} />
      <AlertList firing={false} version={version} />
    </div>
  );
}
