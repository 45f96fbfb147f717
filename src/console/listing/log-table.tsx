import type { ReactNode } from 'react';
import type { LogOrderField, LogRowFragment } from '../generated/operations.js';
import { Icon } from '../ui/icon.js';
import { Link, navigate, urlWith, useUrl } from '../ui/location.js';
import { formatDay, formatTime, useZone } from '../display/time.js';
import type { View } from '../view/view.js';
import type { Column } from './columns.js';
import type { LogListing } from './use-logs.js';

interface Props {
  view: View;
  logs: LogListing;
}

const HIGHEST_FIRST: LogOrderField[] = ['OCCURRED_AT', 'DURATION', 'COST'];

function Heading({ view, logs, column }: Props & { column: Omit<Column, 'cell'> }): ReactNode {
  const { label, className, sort } = column;
  if (!sort) return <th className={className}>{label}</th>;
  const { field, direction } = logs.variables.orderBy;
  const sorted = field === sort;
  const ascending = sorted ? direction === 'DESC' : !HIGHEST_FIRST.includes(sort);
  const href = view.hrefWith({
    sort: sort === 'OCCURRED_AT' ? undefined : sort,
    direction: ascending ? 'ASC' : undefined,
  });
  return (
    <th className={className} aria-sort={sorted ? (ascending ? 'descending' : 'ascending') : undefined}>
      <Link href={href}>
        {label}
        {sorted && <Icon name={ascending ? 'down' : 'up'} />}
      </Link>
    </th>
  );
}

/** The class of the time column, which is wider if a row shows its year. */
export function timeClassOf(rows: LogRowFragment[], zone: string): string {
  return rows.some((log) => formatDay(log.occurredAt, zone).includes(',')) ? 'time long' : 'time';
}

/** The body of a table of logs. A click on a row opens its log. */
export function LogRows(props: { rows: LogRowFragment[]; columns: Column[]; arrivals?: LogRowFragment[] }): ReactNode {
  const { rows, columns } = props;
  const url = useUrl();
  const zone = useZone();
  const openLogId = url.searchParams.get('log');
  const arrived = new Set(props.arrivals);
  return (
    <tbody>
      {rows.map((log) => {
        const href = urlWith(url, { log: log.id });
        return (
          <tr
            key={log.id}
            className={arrived.has(log) ? 'arrived' : undefined}
            aria-current={log.id === openLogId || undefined}
            // Selecting text to copy it does not open the log.
            onClick={({ target }) => (target as Element).closest('a') || getSelection()?.toString() || navigate(href)}
          >
            <td className="time">
              <Link href={href} id={`row-${log.id}`} title={log.occurredAt}>
                <span className="muted">{formatDay(log.occurredAt, zone)}</span>{' '}
                {formatTime(log.occurredAt, zone, 'seconds')}
                <span className="muted">{log.occurredAt.slice(19, 23)}</span>
              </Link>
            </td>
            {columns.map(({ label, className, cell }) => (
              <td key={label} className={className}>
                {cell(log)}
              </td>
            ))}
          </tr>
        );
      })}
    </tbody>
  );
}

export function LogTable({ view, logs, columns }: Props & { columns: Column[] }): ReactNode {
  const time = { label: 'Time', className: timeClassOf(logs.rows, useZone()), sort: 'OCCURRED_AT' } as const;
  return (
    <table className="logs" aria-label="Logs" aria-busy={logs.page.loading}>
      <thead>
        <tr>
          {[time, ...columns].map((column) => (
            <Heading key={column.label} view={view} logs={logs} column={column} />
          ))}
        </tr>
      </thead>
      <LogRows rows={logs.rows} columns={columns} arrivals={logs.arrivals} />
    </table>
  );
}

export function Pager({ view, logs }: Props): ReactNode {
  const { hasNextPage, hasPreviousPage, startCursor, endCursor } = logs.page.data?.pageInfo ?? {};
  const { after, before } = logs.variables;
  function goToPage(changes: Record<string, string | undefined>): void {
    view.change(changes);
    scrollTo(0, 0);
  }
  return (
    <nav className="pager" aria-label="Paging">
      <p className="hint">
        <kbd>j</kbd> <kbd>k</kbd> move <kbd>Enter</kbd> open <kbd>/</kbd> search <kbd>p</kbd> pause <kbd>?</kbd> help
      </p>
      <button disabled={!after && !before} onClick={() => goToPage({})}>
        First page
      </button>
      <button
        disabled={!hasPreviousPage || logs.page.loading}
        onClick={() => goToPage({ before: startCursor ?? undefined })}
      >
        <Icon name="left" /> Previous
      </button>
      <button disabled={!hasNextPage || logs.page.loading} onClick={() => goToPage({ after: endCursor ?? undefined })}>
        Next <Icon name="right" />
      </button>
    </nav>
  );
}
