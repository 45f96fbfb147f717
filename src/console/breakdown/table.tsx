import type { ReactNode } from 'react';
import { useSession } from '../api/session.js';
import { escapeInvisible, formatCount } from '../display/format.js';
import { Icon } from '../ui/icon.js';
import { Link, type ParameterChanges } from '../ui/location.js';
import { Text } from '../ui/text.js';
import type { View } from '../view/view.js';
import { groupFilter } from './group-filter.js';
import { GroupName, hasOtherAccounts } from './group-name.js';
import { groupingLabel, nameOf } from './grouping.js';
import { ACTORS, type Column, COST, valueOf } from './measures.js';
import type { Comparison, Row } from './rows.js';
import type { Breakdown } from './use-breakdown.js';

export interface Order {
  column: Column;
  isAscending: boolean;
}

interface Props {
  view: View;
  breakdown: Breakdown;
  columns: Column[];
  order: Order;
  rows: Row[];
  isCountingActors: boolean;
  logsHref: (changes: ParameterChanges) => string;
}

function Heading({ view, order, column }: Pick<Props, 'view' | 'order'> & { column: Column }): ReactNode {
  const { name, measure, isChange } = column;
  const isSorted = order.column.name === name;
  const href = view.hrefWith({ sort: name, direction: isSorted && !order.isAscending ? 'ASC' : undefined });
  return (
    <th
      scope="col"
      className={isChange ? 'figure change' : 'figure'}
      aria-sort={isSorted ? (order.isAscending ? 'ascending' : 'descending') : undefined}
    >
      <Link href={href} aria-label={isChange ? `Change in ${measure.label.toLowerCase()}` : undefined}>
        {isChange ? 'Change' : measure.label}
        {isSorted && <Icon name={order.isAscending ? 'up' : 'down'} />}
      </Link>
    </th>
  );
}

function Value({ column, item, isPending }: { column: Column; item: Comparison; isPending: boolean }): ReactNode {
  const value = valueOf(column, item);
  const unpriced = column.measure === COST ? (item.current?.unpricedCount ?? 0) : 0;
  const missing = isPending ? '…' : unpriced > 0 || !item.current ? 'Unknown' : '–';
  return (
    <td className="figure" data-column={column.name}>
      <span>{value === undefined ? missing : column.measure.format(value)}</span>
      {unpriced > 0 && <small> {formatCount(unpriced)} unpriced</small>}
    </td>
  );
}

function Change({ column, item }: { column: Column; item: Comparison }): ReactNode {
  const { name, measure } = column;
  const change = valueOf(column, item);
  const before = item.earlier && measure.of(item.earlier);
  const unpriced = measure === COST ? (item.earlier?.unpricedCount ?? 0) : 0;
  const tone = !change ? 'plain' : measure.isLowerBetter ? (change > 0 ? 'bad' : 'good') : undefined;
  const text = change ? `${change > 0 ? '+' : '−'}${measure.formatChange?.(Math.abs(change))}` : 'No change';
  return (
    <td className="figure change" data-column={name}>
      <span className={tone}>{change === undefined ? '–' : text}</span>
      {before !== undefined && <small> was {measure.format(before)}</small>}
      {unpriced > 0 && <small> {formatCount(unpriced)} unpriced before</small>}
    </td>
  );
}

export function BreakdownTable({
  view,
  breakdown,
  columns,
  order,
  rows,
  isCountingActors,
  logsHref,
}: Props): ReactNode {
  const { grouping, earlier, table, metadataOf } = breakdown;
  const { by } = grouping;
  const withAccount = hasOtherAccounts(table.rows, useSession().viewer.account.id);

  const cells = (item: Comparison): ReactNode =>
    columns.map((column) =>
      column.isChange ? (
        <Change key={column.name} column={column} item={item} />
      ) : (
        <Value
          key={column.name}
          column={column}
          item={item}
          isPending={isCountingActors && column.measure === ACTORS}
        />
      ),
    );

  function logsCell(item: Comparison, filter: ParameterChanges | undefined, name: string): ReactNode {
    // A group that has logs only in the period before leads to those.
    const isEarlier = earlier && item.current?.count === 0;
    const label = isEarlier ? 'Earlier logs' : 'Logs';
    return (
      <td className="group-logs">
        {filter && (
          <Link
            href={logsHref({ ...filter, ...(isEarlier && { range: undefined, ...earlier }) })}
            aria-label={`${label} of ${escapeInvisible(name)}`}
          >
            {label}
          </Link>
        )}
      </td>
    );
  }

  return (
    <div className="card breakdown">
      <table aria-label="Breakdown">
        <thead>
          <tr>
            <th scope="col">
              <Text value={groupingLabel(grouping)} />
            </th>
            {columns.map((column) => (
              <Heading key={column.name} view={view} order={order} column={column} />
            ))}
            <td />
          </tr>
        </thead>
        <tbody className="total">
          <tr>
            <th scope="row">Total</th>
            {cells(table.total)}
            {logsCell(table.total, {}, 'all groups')}
          </tr>
        </tbody>
        <tbody className="groups">
          {rows.map((row) => (
            <tr key={row.identity}>
              <th scope="row">
                <GroupName by={by} group={row} withAccount={withAccount} />
              </th>
              {cells(row)}
              {logsCell(row, groupFilter(by, row, metadataOf, view.parameters), nameOf(by, row) ?? '')}
            </tr>
          ))}
        </tbody>
      </table>
    </div>
  );
}
