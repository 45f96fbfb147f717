import type { ReactNode } from 'react';
import { AlertDestinations, FieldName } from '../names/fields.js';
import { ActorLink, ResourceLink } from '../subjects/links.js';
import { Icon } from '../ui/icon.js';
import { Link } from '../ui/location.js';
import { CopyButton, Json, Text } from '../ui/text.js';
import { formatCount, humanize } from '../display/format.js';
import { formatExact, useZone } from '../display/time.js';
import type { FacetName } from '../view/facets.js';
import type { View } from '../view/view.js';
import type { DetailedLog } from './detailed-log.js';

type Value = string | number | boolean | string[] | null | undefined;
type Group = Record<string, Value>;

/** Maps each field that the table can be filtered by to its facet. */
const FACET_OF: Record<string, FacetName> = {
  action: 'action',
  outcome: 'outcome',
  origin: 'origin',
  resourceType: 'resourceType',
  resourceId: 'resource',
  externalId: 'actor',
  handle: 'handle',
  ipAddress: 'ip',
  decision: 'decision',
  route: 'route',
  statusCode: 'status',
  model: 'model',
  dlpResult: 'dlp',
  requestId: 'request',
  traceId: 'trace',
};
const LABELS: Record<string, string> = { cacheWrite1hTokens: 'One-hour cache write tokens' };
const ENUMS = ['kind', 'origin', 'outcome', 'type', 'decision', 'costSource', 'dlpResult'];

function groupsOf(log: DetailedLog): Record<string, Group | null> {
  const pick = (...names: (keyof DetailedLog)[]): Group =>
    Object.fromEntries(names.map((name) => [name, log[name] as Value]));
  const { dlp, usageDetails, ...ai } = log.ai ?? {};
  const { account, actorAccount } = log;
  return {
    Event: {
      ...pick('action', 'event', 'outcome', 'outcomeCode', 'errorMessage', 'resourceType', 'resourceId'),
      ...pick('occurredAt', 'endedAt', 'durationMs'),
    },
    Actor: { ...log.recordedActor, ...pick('ipAddress', 'userAgent', 'tokenId', 'systemEvent') },
    Authorization: log.authorization,
    HTTP: log.http,
    'AI call': { ...ai, dlpResult: dlp?.action, dlpPatterns: dlp?.patterns },
    'Usage details': usageDetails ?? null,
    Context: {
      account: account.name,
      actingAccount: actorAccount.id === account.id ? null : actorAccount.name,
      ...pick('requestId', 'traceId', 'organizationId', 'projectId', 'gatewayId'),
    },
    Record: {
      ...pick('id', 'kind', 'origin', 'sequence', 'eventId', 'recordedAt'),
      recordedBy: log.recordedByKeyId ?? 'This service',
    },
  };
}

/** Formats a value exactly, unlike the table, which rounds. */
function display(name: string, value: NonNullable<Value>, zone: string): string {
  if (typeof value === 'boolean') return value ? 'Yes' : 'No';
  if (typeof value === 'number') return formatCount(value) + (name.endsWith('Ms') ? ' ms' : '');
  if (Array.isArray(value)) return value.join(', ');
  if (name.endsWith('At')) return formatExact(value, zone);
  return name === 'cost' ? `$${value}` : ENUMS.includes(name) ? humanize(value) : value;
}

function Row(props: { log: DetailedLog; name: string; value: NonNullable<Value>; view: View }): ReactNode {
  const { log, name, value, view } = props;
  const zone = useZone();
  const label = LABELS[name] ?? humanize(name.replace(/Ms$/, ''));
  const facet = FACET_OF[name];
  const PageLink = name === 'resourceId' ? ResourceLink : name === 'externalId' ? ActorLink : undefined;
  const text = <Text value={display(name, value, zone)} />;
  return (
    <div>
      <dt>{label}</dt>
      <dd>
        <FieldName log={log} field={name} />
        {PageLink ? <PageLink log={log}>{text}</PageLink> : text}
        <span className="tools">
          {facet && (
            <Link
              className="button quiet square"
              href={view.hrefWith({ [facet]: String(value) })}
              aria-label={`Filter by this ${label}`}
              title="Filter by this value"
            >
              <Icon name="filter" />
            </Link>
          )}
          <CopyButton text={String(value)} what={label} />
        </span>
      </dd>
    </div>
  );
}

/** Lists every field of the log that has a value. */
export function Fields({ log, view }: { log: DetailedLog; view: View }): ReactNode {
  const sections = Object.entries(groupsOf(log)).map(([title, group]) => {
    const rows = Object.entries(group ?? {}).flatMap(([name, value]) =>
      value == null || (Array.isArray(value) && value.length === 0) ? (
        []
      ) : (
        <Row key={name} log={log} name={name} value={value} view={view} />
      ),
    );
    return (
      rows.length > 0 && (
        <section key={title}>
          <h3>{title}</h3>
          <dl>{rows}</dl>
        </section>
      )
    );
  });
  return (
    <>
      {sections}
      {log.metadata !== null && (
        <section>
          <h3>Metadata</h3>
          <AlertDestinations log={log} />
          <Json value={log.metadata} />
        </section>
      )}
    </>
  );
}
