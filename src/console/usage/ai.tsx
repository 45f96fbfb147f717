import type { ReactNode } from 'react';
import { pointsOf } from '../charts/buckets.js';
import type { Series } from '../charts/time-chart.js';
import type { AiUsageQuery, LogRowFragment, SpendingFragment } from '../generated/operations.js';
import { actorName as actorOf } from '../listing/columns.js';
import { Link } from '../ui/location.js';
import { Text, ResultBadge } from '../ui/text.js';
import {
  formatCompact,
  formatCost,
  formatCount,
  formatEstimatedDuration,
  formatPercent,
  plural,
} from '../display/format.js';
import { formatDay, formatTime, useZone } from '../display/time.js';
import { ChartCard, linkedKey, Tile, TopList } from './parts.js';
import type { Usage } from './section.js';
import { TopActors } from './top-actors.js';

type SpendingRow = Omit<SpendingFragment, 'keys'>;

const TOKEN_SERIES: Series[] = [
  { name: 'input', label: 'Input', color: 'var(--chart-2)' },
  { name: 'cached', label: 'Cached input', color: 'var(--chart-1)' },
  { name: 'output', label: 'Output', color: 'var(--chart-3)' },
];
const COST_SERIES: Series[] = [{ name: 'cost', label: 'Cost', color: 'var(--chart-2)' }];
const DLP_SERIES: Series[] = [
  { name: 'REDACTED', label: 'Redacted', color: 'var(--chart-1)' },
  { name: 'WARNED', label: 'Warned', color: 'var(--chart-warn)' },
  { name: 'BLOCKED', label: 'Blocked', color: 'var(--chart-bad)' },
];

/** Unpriced calls are not free, so they are never shown as $0.00. */
const costOf = (row: SpendingRow): string => (row.unpricedCount === row.count ? 'Unknown' : formatCost(row.cost));
const METRICS = { Tokens: (row: SpendingRow) => formatCompact(row.inputTokens + row.outputTokens), Cost: costOf };

function Findings({ logs, logsHref }: { logs: LogRowFragment[] } & Pick<Usage<unknown>, 'logsHref'>): ReactNode {
  const zone = useZone();
  return (
    <section className="card">
      <h3 className="padded">Latest DLP findings</h3>
      <table aria-label="Latest DLP findings">
        <tbody>
          {logs.map((log) => (
            <tr key={log.id}>
              <td>
                <Link href={logsHref({ dlp: DLP_SERIES.map(({ name }) => name), log: log.id })}>
                  {formatDay(log.occurredAt, zone)} {formatTime(log.occurredAt, zone, 'clock')}
                </Link>
              </td>
              <td>
                <Text value={actorOf(log)} />
              </td>
              <td>
                <Text className="mono" value={log.ai?.dlp?.patterns.join(', ')} />
              </td>
              <td className="verdict">
                <ResultBadge value={log.ai?.dlp?.action} />
              </td>
            </tr>
          ))}
        </tbody>
      </table>
      {logs.length === 0 && <p className="hint padded">None in this view.</p>}
    </section>
  );
}

export function AiCalls(props: Usage<AiUsageQuery>): ReactNode {
  const { data, buckets, onZoom, logsHref, allHref } = props;
  const [total] = data.total;
  if (!total) return null;
  const points = pointsOf(
    buckets,
    data.overTime.map(({ bucket, inputTokens, cachedInputTokens: cached, outputTokens: output, cost }) => [
      bucket,
      { input: inputTokens - cached, cached, output, cost: Number(cost) },
    ]),
  );
  const findings = pointsOf(
    buckets,
    data.findings.map(({ bucket, keys, count }) => [bucket, { [String(keys[0])]: count }]),
  );
  const flagged = data.findings.reduce((sum, { count }) => sum + count, 0);
  return (
    <>
      <dl className="card tiles">
        <Tile
          label="Calls"
          value={formatCount(total.count)}
          note={total.durationP95Ms === null ? '' : `p95 ${formatEstimatedDuration(total.durationP95Ms)}`}
        />
        <Tile
          label="Tokens"
          value={METRICS.Tokens(total)}
          note={`${formatCompact(total.inputTokens)} in, ${formatCompact(total.outputTokens)} out`}
        />
        <Tile
          label="Cost"
          value={costOf(total)}
          note={
            total.unpricedCount > 0
              ? `Excludes ${plural(total.unpricedCount, 'unpriced call')}`
              : 'Every call is priced'
          }
        />
        <Tile
          label="DLP findings"
          value={formatCount(flagged)}
          note={`${formatPercent(flagged / total.count)} of calls`}
        />
      </dl>
      <div className="row">
        <ChartCard points={points} onZoom={onZoom} title="Tokens" series={TOKEN_SERIES} />
        <ChartCard points={points} onZoom={onZoom} title="Cost" series={COST_SERIES} format={formatCost} />
        <ChartCard points={findings} onZoom={onZoom} title="DLP findings" series={DLP_SERIES} />
      </div>
      <div className="row">
        <TopList
          title="Top models"
          unit="Calls"
          rows={data.models}
          metrics={METRICS}
          nameOf={linkedKey((model) => logsHref({ model }))}
          allHref={allHref('MODEL')}
        />
        <TopList
          title="Top tools"
          unit="Calls"
          rows={data.tools}
          nameOf={linkedKey((tool) => logsHref({ tool }))}
          allHref={allHref('TOOL')}
        />
      </div>
      <div className="row">
        <TopActors
          unit="Calls"
          rows={data.actors}
          metrics={METRICS}
          weightOf={(row) => Number(row.cost)}
          allHref={allHref('ACTOR_ID')}
        />
        <Findings logs={data.latestFindings.nodes} logsHref={logsHref} />
      </div>
    </>
  );
}
