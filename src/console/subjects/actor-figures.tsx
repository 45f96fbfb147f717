import type { ReactNode } from 'react';
import { useSession } from '../api/session.js';
import { useLoad } from '../api/use-load.js';
import { formatCompact, formatCost, formatCount, plural } from '../display/format.js';
import { formatDay, formatTime, useZone } from '../display/time.js';
import { type ActorProfileQuery, ActorSpendingDocument, type LogFilter } from '../generated/operations.js';
import { ErrorMessage } from '../ui/states.js';

const LOADING = '…';

function Figure({ label, value, note }: { label: string; value: string; note?: string }): ReactNode {
  return (
    <div>
      <dt>{label}</dt>
      <dd>{value}</dd>
      <dd className="hint">{note}</dd>
    </div>
  );
}

function Seen({ label, logs }: { label: string; logs: ActorProfileQuery['oldest'] | undefined }): ReactNode {
  const zone = useZone();
  const time = logs?.nodes[0]?.occurredAt;
  const value = time ? `${formatDay(time, zone)} ${formatTime(time, zone, 'clock')}` : logs ? 'Never' : LOADING;
  return <Figure label={label} value={value} note="Over all time" />;
}

interface Props {
  profile: ActorProfileQuery | undefined;
  filter: LogFilter;
  /** The cost is loaded again when this changes. */
  now: number;
}

/** When an actor was first and last seen and, if the view includes AI logs, what its calls cost. */
export function ActorFigures({ profile, filter, now }: Props): ReactNode {
  const { api } = useSession();
  const hasAi = filter.kinds?.includes('AI');
  const { data, error, loading, reload } = useLoad(hasAi ? JSON.stringify([filter, now]) : undefined, (signal) =>
    api.request(ActorSpendingDocument, { filter: { ...filter, kinds: ['AI'] } }, signal),
  );
  const total = loading ? undefined : data?.logStats[0];
  // Unpriced calls are not free, so they are never shown as $0.00.
  const cost = total && (total.count > 0 && total.unpricedCount === total.count ? 'Unknown' : formatCost(total.cost));
  return (
    <>
      <dl className="card figures">
        <Seen label="First seen" logs={profile?.oldest} />
        <Seen label="Last seen" logs={profile?.newest} />
        {hasAi && !error && (
          <>
            <Figure
              label="AI calls"
              value={total ? formatCount(total.count) : LOADING}
              note={total && `${formatCompact(total.inputTokens + total.outputTokens)} tokens in this view`}
            />
            <Figure
              label="AI cost"
              value={cost ?? LOADING}
              note={total?.unpricedCount ? `Excludes ${plural(total.unpricedCount, 'unpriced call')}` : 'In this view'}
            />
          </>
        )}
      </dl>
      {error && <ErrorMessage error={error} retry={reload} />}
    </>
  );
}
