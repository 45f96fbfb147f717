import type { ReactNode } from 'react';
import { formatAge, formatCount } from '../display/format.js';
import { formatTime, useZone } from '../display/time.js';
import type { DestinationRowFragment } from '../generated/operations.js';
import { Timestamp } from '../settings/parts.js';
import { Notice } from '../ui/states.js';
import { Text } from '../ui/text.js';

export function Health({ destination }: { destination: DestinationRowFragment }): ReactNode {
  const zone = useZone();
  const { state, lagSeconds, deliveredCount, setAsideCount, lastDeliveredAt } = destination;
  const { lastError, failingSince, nextAttemptAt, lastGapAt } = destination;
  const facts = {
    Lag: lagSeconds < 1 ? 'Up to date' : formatAge(lagSeconds),
    Delivered: formatCount(deliveredCount),
    'Set aside': formatCount(setAsideCount),
    'Last delivery': <Timestamp time={lastDeliveredAt} fallback="Never" />,
  };
  return (
    <>
      <dl className="health">
        {Object.entries(facts).map(([label, value]) => (
          <div key={label}>
            <dt>{label}</dt>
            <dd>{value}</dd>
          </div>
        ))}
      </dl>
      {lastError && (
        <Notice tone="bad">
          <Text className="strong" value={lastError} />
          <br />
          {failingSince && (
            <>
              It has been failing since <Timestamp time={failingSince} />.{' '}
            </>
          )}
          {state === 'FAILING' &&
            nextAttemptAt &&
            `The next attempt is at ${formatTime(nextAttemptAt, zone, 'seconds')}. `}
          {failingSince && 'No log is skipped.'}
        </Notice>
      )}
      {setAsideCount > 0 && (
        <Notice tone="warn">
          The receiver refused some logs, so they were set aside. The <code>destination.set_aside</code> logs in the
          internal audit list them, and a replay sends them again.
        </Notice>
      )}
      {lastGapAt && (
        <Notice tone="warn">
          <span className="strong">The receiver may be missing logs.</span> Retention removed logs before this
          destination had reached them, most recently on <Timestamp time={lastGapAt} />. A replay cannot bring them
          back.
        </Notice>
      )}
    </>
  );
}
