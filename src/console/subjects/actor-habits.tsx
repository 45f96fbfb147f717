import { type ReactNode, useState } from 'react';
import { useSession } from '../api/session.js';
import { useLoad } from '../api/use-load.js';
import { formatCount } from '../display/format.js';
import { formatDay, formatTime, useZone } from '../display/time.js';
import { ActorHabitsDocument, type HabitFragment, type LogFilter } from '../generated/operations.js';
import { Link } from '../ui/location.js';
import { ErrorMessage, Skeleton } from '../ui/states.js';
import { Text } from '../ui/text.js';
import type { View } from '../view/view.js';

// The rare address is often the one that matters, so far more rows are loaded than are shown at first.
const LOADED_ROWS = 200;
const SHOWN_ROWS = 5;

interface ListProps {
  title: string;
  /** Undefined until they have loaded. */
  rows: HabitFragment[] | undefined;
  /** Returns the URL that narrows the page to a value. Without it, the values are not links. */
  hrefOf?: (value: string) => string;
}

function Row({ row, hrefOf }: { row: HabitFragment } & Pick<ListProps, 'hrefOf'>): ReactNode {
  const zone = useZone();
  const [key] = row.keys;
  const last = row.lastOccurredAt;
  const text = key ? <Text className="mono" value={key} /> : <i className="muted">Not given</i>;
  return (
    <tr>
      <td>{key && hrefOf ? <Link href={hrefOf(key)}>{text}</Link> : text}</td>
      <td>{formatCount(row.count)}</td>
      <td className="muted">{last && `${formatDay(last, zone)} ${formatTime(last, zone, 'clock')}`}</td>
    </tr>
  );
}

function HabitList({ title, rows, hrefOf }: ListProps): ReactNode {
  const [expanded, setExpanded] = useState(false);
  return (
    <section className="card habits">
      <table aria-label={title}>
        <thead>
          <tr>
            <th>
              <h2>{title}</h2>
            </th>
            <th>Logs</th>
            <th>Last seen</th>
          </tr>
        </thead>
        <tbody>
          {rows?.slice(0, expanded ? undefined : SHOWN_ROWS).map((row) => (
            <Row key={JSON.stringify(row.keys)} row={row} hrefOf={hrefOf} />
          ))}
        </tbody>
      </table>
      {!rows && <Skeleton rows={2} />}
      {rows && rows.length > SHOWN_ROWS && (
        <button type="button" className="quiet" onClick={() => setExpanded(!expanded)}>
          {expanded
            ? 'Show fewer'
            : rows.length < LOADED_ROWS
              ? `Show all ${rows.length}`
              : `Show the ${LOADED_ROWS} most frequent`}
        </button>
      )}
    </section>
  );
}

/** An actor's addresses, user agents and actions. No rollup has them by actor, so nothing else waits for them. */
export function ActorHabits({ view, filter }: { view: View; filter: LogFilter }): ReactNode {
  const { api } = useSession();
  const { data, error, loading, reload } = useLoad(JSON.stringify([filter, view.now]), (signal) =>
    api.request(ActorHabitsDocument, { filter, top: LOADED_ROWS }, signal),
  );
  if (error) return <ErrorMessage error={error} retry={reload} />;
  return (
    <div className="habit-lists" aria-busy={loading}>
      <HabitList title="Addresses" rows={data?.addresses} hrefOf={(ip) => view.hrefWith({ ip })} />
      <HabitList title="User agents" rows={data?.userAgents} />
      <HabitList title="Actions" rows={data?.actions} hrefOf={(action) => view.hrefWith({ action })} />
    </div>
  );
}
