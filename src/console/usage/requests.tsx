import type { ReactNode } from 'react';
import { pointsOf } from '../charts/buckets.js';
import { byOutcome, OUTCOME_SERIES, type Series } from '../charts/time-chart.js';
import type { RequestUsageQuery } from '../generated/operations.js';
import { formatBytes, formatCount, formatDuration, formatEstimatedDuration, formatPercent } from '../display/format.js';
import { ChartCard, linkedKey, Tile, TopList } from './parts.js';
import type { Usage } from './section.js';
import { TopActors } from './top-actors.js';

type Group = RequestUsageQuery['routes'][number];

const LATENCY_SERIES: Series[] = [
  { name: 'p50', label: 'Median', color: 'var(--chart-1)' },
  { name: 'p95', label: 'p95', color: 'var(--chart-2)' },
  { name: 'p99', label: 'p99', color: 'var(--chart-3)' },
];
const latency = (ms: number | null): string => (ms === null ? '–' : formatEstimatedDuration(ms));
const METRICS = {
  Failed: (row: Group) => formatPercent(row.failureCount / row.count),
  p95: (row: Group) => latency(row.durationP95Ms),
};

export function Requests(props: Usage<RequestUsageQuery>): ReactNode {
  const { data, buckets, onZoom, logsHref, allHref } = props;
  const [total] = data.total;
  if (!total) return null;
  const points = pointsOf(
    buckets,
    data.overTime.map((row) => [
      row.bucket,
      { ...byOutcome(row), p50: row.durationP50Ms, p95: row.durationP95Ms, p99: row.durationP99Ms },
    ]),
  );
  const chart = { points, onZoom };
  return (
    <>
      <dl className="card tiles">
        <Tile label="Requests" value={formatCount(total.count)} note={`${formatBytes(total.responseBytes)} served`} />
        <Tile
          label="Failed"
          value={formatPercent(total.failureCount / total.count)}
          note={`${formatCount(total.failureCount)} in total`}
        />
        <Tile
          label="Denied"
          value={formatPercent(total.deniedCount / total.count)}
          note={`${formatCount(total.deniedCount)} in total`}
        />
        <Tile
          label="Median latency"
          value={latency(total.durationP50Ms)}
          note={`p95 ${latency(total.durationP95Ms)}`}
        />
      </dl>
      <div className="row">
        <ChartCard {...chart} title="Requests" series={OUTCOME_SERIES} />
        <ChartCard {...chart} title="Errors" series={OUTCOME_SERIES.slice(1)} />
        <ChartCard {...chart} title="Latency" series={LATENCY_SERIES} format={formatDuration} lines />
      </div>
      <div className="row">
        <TopList
          title="Top routes"
          unit="Requests"
          rows={data.routes}
          metrics={METRICS}
          nameOf={linkedKey((route) => logsHref({ route }))}
          allHref={allHref('ROUTE')}
        />
        <TopActors unit="Requests" rows={data.actors} metrics={METRICS} allHref={allHref('ACTOR_ID')} />
      </div>
    </>
  );
}
