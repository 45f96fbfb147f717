import type { Command } from 'commander';
import { parse } from 'graphql';
import {
  MEASURE_FIELDS,
  type MeasureField,
  measuresFor,
  SORTABLE,
  type SortField,
  statsOperation,
} from '../stats/operation.js';
import type { LogDimension, LogStats } from '../stats/types.js';
import { addFilterOptions, filterOf, type FilterOptions } from './filter-options.js';
import { formatOption, oneOf, positiveInteger, severalOf } from './options.js';
import { Remote } from './remote.js';
import { type Column, type RowFormat, RowPrinter } from './rows.js';

interface StatsOptions extends FilterOptions {
  format: RowFormat;
  by?: string[];
  interval?: string;
  timeZone?: string;
  sort: SortField;
  top?: number;
  measures?: MeasureField[];
  approximate?: boolean;
}

type Row = Record<string, unknown>;

const METADATA = 'metadata.';
const INTERVALS = ['MINUTE', 'HOUR', 'DAY', 'WEEK', 'MONTH'];

/** What --by calls each dimension. `actor` is the one that keeps two customers' users with the same ID apart. */
const NAMES = {
  ...{ ACCOUNT: 'account', ACTOR_ID: 'actor', ACTOR: 'actorExternalId', ACTOR_ROLE: 'actorRole', KIND: 'kind' },
  ...{ EVENT: 'event', ACTION: 'action', OUTCOME: 'outcome', OUTCOME_CODE: 'outcomeCode', DECISION: 'decision' },
  ...{ RESOURCE_TYPE: 'resourceType', RESOURCE_ID: 'resource', IP_ADDRESS: 'ip', HOST: 'host', METHOD: 'method' },
  ...{ ROUTE: 'route', STATUS_CODE: 'status', STATUS_CLASS: 'statusClass', ORGANIZATION: 'organization' },
  ...{ PROJECT: 'project', GATEWAY: 'gateway', TOKEN: 'token', PROVIDER: 'provider', MODEL: 'model' },
  ...{ AI_OPERATION: 'aiOperation', TOOL: 'tool', DLP_ACTION: 'dlpAction', USER_AGENT: 'userAgent' },
} satisfies Record<LogDimension, string>;
const DIMENSIONS = new Map(Object.entries(NAMES).map(([dimension, name]) => [name, dimension]));
/** These have IDs as their keys, so rows have both a name and an ID. */
const NAMED = ['account', 'actor'];

function groups(value: string, earlier: string[] = []): string[] {
  const names = [...DIMENSIONS.keys(), `${METADATA}KEY`];
  return [...earlier, ...value.split(',').map((it) => (it.startsWith(METADATA) ? it : oneOf(names, it)))];
}

/** A table is for reading, so it has cents for a cost of a dollar or more, and four digits for a smaller one. */
function readable(measure: MeasureField, value: unknown): unknown {
  if (value == null || measure.endsWith('At')) return value;
  const number = Number(value);
  if (measure !== 'cost') return number.toLocaleString('en-US', { maximumFractionDigits: 1 });
  const digits = number > 0 && number < 1 ? { maximumSignificantDigits: 4, minimumSignificantDigits: 2 } : {};
  return number.toLocaleString('en-US', { style: 'currency', currency: 'USD', ...digits });
}

/** The start of a bucket as a clock in the time zone shows it. Swedish is the locale that writes times as ISO does. */
const localTime = (time: unknown, timeZone = 'UTC'): string =>
  new Date(time as string).toLocaleString('sv', { timeZone, dateStyle: 'short', timeStyle: 'short' });

async function printStats(options: StatsOptions): Promise<void> {
  const { format, by = [], interval, timeZone, sort, top, approximate } = options;
  const remote = new Remote();
  const given = await filterOf(options, remote);
  const filter = timeZone ? (await import('../stats/local-days.js')).withLocalDays(given, timeZone) : given;
  const measures = measuresFor(sort, options.measures);
  const [tags, dimensions] = [by.filter((it) => it.startsWith(METADATA)), by.filter((it) => DIMENSIONS.has(it))];
  const { logStats } = await remote.graphql<{ logStats: LogStats[] }, object>(parse(statsOperation(measures)), {
    ...{ filter, interval, timeZone, top, topBy: SORTABLE[sort], approximate },
    groupBy: dimensions.map((it) => DIMENSIONS.get(it)),
    groupByMetadata: tags.map((it) => it.slice(METADATA.length)),
  });

  const rows = logStats.map(({ bucket, keys, labels = [], ...totals }): Row => {
    const group = by.flatMap((name) => {
      const at = [...dimensions, ...tags].indexOf(name);
      return [[name, labels[at]], ...(NAMED.includes(name) ? [[`${name}Id`, keys[at]]] : [])];
    });
    return { ...(interval && { bucket }), ...(Object.fromEntries(group) as Row), ...totals };
  });
  const isTable = format === 'table';
  const groupNames = by.flatMap((name) => (NAMED.includes(name) && !isTable ? [name, `${name}Id`] : name));
  const columns: Column<Row>[] = [
    ...(interval
      ? [{ name: 'bucket', of: ({ bucket }: Row) => (isTable ? localTime(bucket, timeZone) : bucket) }]
      : []),
    ...groupNames.map((name) => ({ name, of: (row: Row) => row[name] })),
    ...measures.map((name) => ({
      name,
      isNumber: !name.endsWith('At'),
      of: (row: Row) => (isTable ? readable(name, row[name]) : row[name]),
    })),
  ];
  await new RowPrinter(format, columns).print(rows);
  if (rows.length === 0) console.error('No logs match.');
}

export function addStatsCommand(program: Command): void {
  const sortable = Object.keys(SORTABLE);
  addFilterOptions(
    program.command('stats').description('print totals of the logs that match, such as the cost by actor'),
  )
    .option('-b, --by <groups>', `what to group by: ${[...DIMENSIONS.keys()].join(', ')} or ${METADATA}KEY`, groups)
    .option('-i, --interval <interval>', `split by ${INTERVALS.join(', ').toLowerCase()}`, (it) => oneOf(INTERVALS, it))
    .option('--time-zone <zone>', 'the IANA zone of the intervals and of dates (default: UTC)')
    .option('--sort <measure>', `highest first: ${sortable.join(', ')}`, (it) => oneOf(sortable, it), 'count')
    .option('-n, --top <count>', 'keep only this many groups', positiveInteger)
    .option('--measures <measures>', `${MEASURE_FIELDS.join(', ')} (default: the first two)`, severalOf(MEASURE_FIELDS))
    .option('--approximate', 'allow percentiles to be off by 1%, which is much faster')
    .addOption(formatOption())
    .action(printStats);
}
