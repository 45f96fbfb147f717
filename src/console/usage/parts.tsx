import type { ReactNode } from 'react';
import { type ChartProps, Legend, TimeChart } from '../charts/time-chart.js';
import { Link } from '../ui/location.js';
import { Text } from '../ui/text.js';
import { formatCount } from '../display/format.js';

export function Tile({ label, value, note }: { label: string; value: string; note?: string }): ReactNode {
  return (
    <div className="tile">
      <dt>{label}</dt>
      <dd>{value}</dd>
      <dd className="hint">{note}</dd>
    </div>
  );
}

export function ChartCard(props: ChartProps): ReactNode {
  return (
    <section className="card plot">
      <header>
        <h3>{props.title}</h3>
        {props.series.length > 1 && <Legend series={props.series} />}
      </header>
      <TimeChart {...props} />
    </section>
  );
}

export interface TopListProps<Row> {
  title: string;
  rows: Row[];
  /** The heading of the `count` column, such as "Requests". */
  unit: string;
  /** Additional columns, by heading. By default there are none. */
  metrics?: Record<string, (row: Row) => string>;
  nameOf: (row: Row) => ReactNode;
  /** The value that the rows are ranked by, which sets the length of their bars. By default it is `count`. */
  weightOf?: (row: Row) => number;
  /** The URL of the breakdown that has all the rows. */
  allHref: string;
}

/** Names a row by its key, with a link to the URL that lists its logs. */
export function linkedKey(hrefOf: (key: string) => string): (row: { keys: (string | null)[] }) => ReactNode {
  return ({ keys: [key] }) =>
    key ? (
      <Link href={hrefOf(key)}>
        <Text value={key} />
      </Link>
    ) : (
      <i className="muted">Not given</i>
    );
}

export function TopList<Row extends { keys: (string | null)[]; count: number }>(props: TopListProps<Row>): ReactNode {
  const { title, rows, unit, metrics = {}, nameOf, weightOf = (row) => row.count, allHref } = props;
  const maxWeight = Math.max(0, ...rows.map(weightOf)) || 1;
  return (
    <section className="card">
      <table className="top-list" aria-label={title}>
        <thead>
          <tr>
            <th>
              <h3>{title}</h3>
              <Link href={allHref} aria-label={`See all, beyond the ${title.toLowerCase()}`}>
                See all
              </Link>
            </th>
            {[unit, ...Object.keys(metrics)].map((label) => (
              <th key={label} className="figure">
                {label}
              </th>
            ))}
          </tr>
        </thead>
        <tbody>
          {rows.map((row) => (
            <tr key={JSON.stringify(row.keys)}>
              <td className="ranked">
                <span className="share" style={{ width: `calc((100% - 16px) * ${weightOf(row) / maxWeight})` }} />
                {nameOf(row)}
              </td>
              <td className="figure">{formatCount(row.count)}</td>
              {Object.entries(metrics).map(([label, metric]) => (
                <td key={label} className="figure">
                  {metric(row)}
                </td>
              ))}
            </tr>
          ))}
        </tbody>
      </table>
      {rows.length === 0 && <p className="hint padded">None in this view.</p>}
    </section>
  );
}
