import { textCell } from '../../values/csv.js';
import type { Period } from '../view/ranges.js';
import { actorOf, type Grouping, groupingLabel, nameOf } from './grouping.js';
import { type Column, COST, valueOf } from './measures.js';
import type { Row } from './rows.js';

type Field = [heading: string, cell: (row: Row) => string | number | null | undefined];

// Nine decimals keep the cost of a single token, and drop the noise of subtracting floating-point numbers.
const NUMBER = new Intl.NumberFormat('en-US', {
  useGrouping: false,
  maximumFractionDigits: 9,
  signDisplay: 'negative',
});

function cellOf(value: ReturnType<Field[1]>): string {
  if (value == null) return '';
  return typeof value === 'number' ? NUMBER.format(value) : textCell(value);
}

function nameFields(grouping: Grouping): Field[] {
  const { by } = grouping;
  const name: Field = [groupingLabel(grouping), (row) => nameOf(by, row)];
  if (by === 'ACCOUNT') return [name, ['accountId', (row) => row.keys[0]]];
  if (by !== 'ACTOR_ID') return [name];
  const details = ['externalId', 'account', 'accountId'] as const;
  return [name, ...details.map((it): Field => [it, (row) => actorOf(row)[it]]), ['actorId', (row) => actorOf(row).id]];
}

function measureFields(column: Column): Field[] {
  const { name, measure, isChange } = column;
  const value: Field = [name, (row) => valueOf(column, row)];
  if (!isChange) return measure === COST ? [value, ['unpricedCount', (row) => row.current?.unpricedCount]] : [value];
  const before: Field = [`${measure.name}Before`, ({ earlier }) => earlier && measure.of(earlier)];
  return measure === COST
    ? [before, ['unpricedCountBefore', (row) => row.earlier?.unpricedCount], value]
    : [before, value];
}

/** Writes every row with unrounded numbers. Each row names its periods, so the file can be understood by itself. */
export function breakdownCsv(
  { grouping, period, earlier }: { grouping: Grouping; period: Period; earlier: Period | undefined },
  columns: Column[],
  rows: Row[],
): string {
  const times = {
    from: period.from,
    to: period.to,
    ...(earlier && { fromBefore: earlier.from, toBefore: earlier.to }),
  };
  const fields = [
    ...nameFields(grouping),
    ...columns.flatMap(measureFields),
    ...Object.entries(times).map(([heading, time]): Field => [heading, () => time]),
  ];
  const lines = [fields.map(([heading]) => heading), ...rows.map((row) => fields.map(([, cell]) => cell(row)))];
  // Without the byte order mark, Excel does not read the file as UTF-8.
  return `\ufeff${lines.map((line) => `${line.map(cellOf).join(',')}\r\n`).join('')}`;
}
