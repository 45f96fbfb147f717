import type { ReactNode } from 'react';
import type { LogKind, LogOrderField, LogOrigin, LogRowFragment } from '../generated/operations.js';
import { ActorName, ResourceName } from '../names/cells.js';
import { ActorLink, ResourceLink } from '../subjects/links.js';
import { Badge, Text, ResultBadge } from '../ui/text.js';
import { formatBytes, formatCost, formatCount, formatDuration } from '../display/format.js';
import type { FacetName } from '../view/facets.js';

export interface Column {
  label: string;
  /** Sets the column's width and alignment, and whether it is hidden in a narrow table. */
  className: string;
  /** The field to sort by. If it is left out, the column is not sortable. */
  sort?: LogOrderField;
  cell: (log: LogRowFragment) => ReactNode;
}

const KIND_TAGS: Record<LogKind, string> = {
  AUDIT: 'Audit',
  REQUEST: 'HTTP',
  AI: 'AI',
  INTERNAL_AUDIT: 'Admin',
  LOG_ACCESS: 'Read',
};

export function KindTag({ kind }: { kind: LogKind }): ReactNode {
  return <span className={`tag kind ${kind.toLowerCase()}`}>{KIND_TAGS[kind]}</span>;
}

export function OriginTag({ origin }: { origin: LogOrigin }): ReactNode {
  return origin === 'SERVICE' ? (
    <span className="tag service" title="auditgraph wrote this log itself. An API caller cannot forge one.">
      Service
    </span>
  ) : (
    <span className="tag" title="A caller with an API key sent this log.">
      Sender
    </span>
  );
}

export function actorName({ recordedActor: actor }: Pick<LogRowFragment, 'recordedActor'>): string | undefined {
  return actor ? actor.name || actor.handle || actor.externalId : undefined;
}

function prefixedText(prefix: string | null | undefined, rest: string | null | undefined): ReactNode {
  return (
    <>
      <Text className="muted" value={prefix} /> <Text className="mono" value={rest} />
    </>
  );
}

function numericColumn<Value>(
  label: string,
  value: (log: LogRowFragment) => Value | null | undefined,
  format: (value: Value) => string,
  sort?: LogOrderField,
): Column {
  function cell(log: LogRowFragment): ReactNode {
    const found = value(log);
    return found == null ? null : format(found);
  }
  return { label, className: 'figure minor', sort, cell };
}

function statusOf({ http, outcome }: LogRowFragment): ReactNode {
  if (!http?.statusCode) return <ResultBadge value={outcome} />;
  return (
    <Badge tone={http.statusCode >= 500 ? 'bad' : http.statusCode >= 400 ? 'warn' : 'good'}>{http.statusCode}</Badge>
  );
}

const accessDetails = (log: LogRowFragment): { rowCount?: number; payloadsSelected?: boolean } => log.metadata ?? {};

const actor: Column = {
  label: 'Actor',
  className: 'actor',
  sort: 'ACTOR',
  cell: (log) =>
    log.recordedActor ? (
      <ActorLink log={log}>
        <ActorName log={log} recorded={actorName(log)} />
      </ActorLink>
    ) : (
      <i className="muted">{log.systemEvent ? 'System' : 'Unknown'}</i>
    ),
};
const action: Column = {
  label: 'Action',
  className: 'action',
  sort: 'ACTION',
  cell: (log) => <Text className="mono strong" value={log.action} />,
};
const taggedAction: Column = {
  ...action,
  className: 'action tagged',
  cell: (log) => (
    <>
      <KindTag kind={log.kind} /> {action.cell(log)}
    </>
  ),
};
const resource: Column = {
  label: 'Resource',
  className: 'wide',
  sort: 'RESOURCE_TYPE',
  cell: (log) =>
    log.resourceType || log.resourceId ? (
      <ResourceLink log={log}>
        <Text className="muted" value={log.resourceType} /> <ResourceName log={log} />
      </ResourceLink>
    ) : (
      prefixedText(log.http?.method, log.http?.path ?? log.ai?.model)
    ),
};
const outcome: Column = {
  label: 'Outcome',
  className: 'verdict',
  sort: 'OUTCOME',
  cell: (log) => <ResultBadge value={log.outcome} />,
};
const decision: Column = {
  label: 'Decision',
  className: 'verdict minor',
  sort: 'DECISION',
  cell: (log) => <ResultBadge value={log.authorization?.decision} />,
};
export const origin: Column = {
  label: 'Origin',
  className: 'verdict origin',
  cell: (log) => <OriginTag origin={log.origin} />,
};
const address: Column = {
  label: 'IP address',
  className: 'address minor',
  cell: (log) => <Text className="mono muted" value={log.ipAddress} />,
};
const duration = numericColumn('Duration', (log) => log.durationMs, formatDuration, 'DURATION');

export const ACCOUNT_COLUMN: Column = {
  label: 'Account',
  className: 'account minor',
  cell: (log) => <Text className="muted" value={log.account.name} />,
};

/** Each kind's tab label, the columns that follow the time column, and the filters offered. */
export const LAYOUTS: Record<LogKind | 'ALL', { label: string; columns: Column[]; facets: FacetName[] }> = {
  ALL: {
    label: 'All',
    columns: [actor, taggedAction, resource, outcome, address],
    facets: ['actor', 'action', 'resourceType', 'resource', 'outcome', 'decision', 'status', 'model', 'dlp', 'ip'],
  },
  AUDIT: {
    label: 'Audit',
    columns: [actor, action, resource, decision, outcome, address],
    facets: ['actor', 'action', 'resourceType', 'resource', 'outcome', 'decision', 'ip'],
  },
  REQUEST: {
    label: 'Requests',
    columns: [
      actor,
      {
        label: 'Request',
        className: 'wide',
        cell: ({ http, action }) => prefixedText(http?.method, http?.path ?? action),
      },
      { label: 'Status', className: 'verdict', cell: statusOf },
      duration,
      numericColumn('Size', (log) => log.http?.responseBytes, formatBytes),
      address,
    ],
    facets: ['actor', 'outcome', 'status', 'route', 'ip'],
  },
  AI: {
    label: 'AI',
    columns: [
      actor,
      { ...action, className: 'spare' },
      { label: 'Model', className: 'wide', cell: (log) => <Text className="mono" value={log.ai?.model} /> },
      numericColumn('Input', (log) => log.ai?.inputTokens, formatCount),
      numericColumn('Output', (log) => log.ai?.outputTokens, formatCount),
      { ...numericColumn('Cost', (log) => log.ai?.cost, formatCost, 'COST'), className: 'figure' },
      duration,
      { label: 'DLP', className: 'verdict minor', cell: (log) => <ResultBadge value={log.ai?.dlp?.action} /> },
      outcome,
    ],
    facets: ['actor', 'action', 'outcome', 'model', 'dlp', 'tool'],
  },
  INTERNAL_AUDIT: {
    label: 'Admin actions',
    columns: [actor, action, resource, origin, decision, outcome, address],
    facets: ['actor', 'action', 'resourceType', 'origin', 'outcome', 'decision', 'ip'],
  },
  LOG_ACCESS: {
    label: 'Log access',
    columns: [
      actor,
      { ...action, className: 'wide' },
      numericColumn('Rows', (log) => accessDetails(log).rowCount, formatCount),
      {
        label: 'Payloads',
        className: 'verdict',
        cell: (log) => accessDetails(log).payloadsSelected && <Badge tone="warn">Read</Badge>,
      },
      address,
    ],
    facets: ['actor', 'action', 'ip'],
  },
};
