import type { ReactNode } from 'react';
import { Changes } from '../detail/payloads.js';
import { formatDay, formatTime, useZone } from '../display/time.js';
import type { HistoryEntryFragment } from '../generated/operations.js';
import { actorName, KindTag, OriginTag } from '../listing/columns.js';
import { Link, urlWith, useUrl } from '../ui/location.js';
import { ResultBadge, Text } from '../ui/text.js';
import { ActorLink } from './links.js';

/** One log in a resource's history: when, what, by whom, and each value before and after. */
export function HistoryEntry({ log, withType }: { log: HistoryEntryFragment; withType: boolean }): ReactNode {
  const url = useUrl();
  const zone = useZone();
  return (
    <li aria-current={log.id === url.searchParams.get('log') || undefined}>
      <header>
        <Link href={urlWith(url, { log: log.id })} id={`row-${log.id}`} title={log.occurredAt}>
          {formatDay(log.occurredAt, zone)} {formatTime(log.occurredAt, zone, 'seconds')}
        </Link>
        <KindTag kind={log.kind} />
        {log.kind === 'INTERNAL_AUDIT' && <OriginTag origin={log.origin} />}
        <Text className="mono strong" value={log.action} />
        {withType && <Text className="tag" value={log.resourceType} />}
        {log.recordedActor ? (
          <ActorLink log={log}>
            <Text value={actorName(log)} />
          </ActorLink>
        ) : (
          <i className="muted">{log.systemEvent ? 'System' : 'Unknown'}</i>
        )}
        <Text className="mono muted" value={log.ipAddress} />
        {log.outcome !== 'SUCCESS' && <ResultBadge value={log.outcome} />}
      </header>
      {log.changes && log.changes.length > 0 && <Changes changes={log.changes} />}
      {log.payloadsExpired && (
        <p className="hint">Retention or an erasure has removed any changes that this log had.</p>
      )}
    </li>
  );
}
