import type { Command } from 'commander';
import { counted } from '../config/limits.js';
import { CommandFailure } from './failure.js';
import { addFilterOptions, filterOf, type FilterOptions } from './filter-options.js';
import { ListLogsDocument, type LogFieldsFragment } from './generated/operations.js';
import { formatOption, positiveInteger } from './options.js';
import { pagesOf, Remote } from './remote.js';
import { type Column, columnsAt, type RowFormat, RowPrinter } from './rows.js';

interface LogsOptions extends FilterOptions {
  format: RowFormat;
  limit: number;
  all?: boolean;
  oldestFirst?: boolean;
  payloads?: boolean;
}

const PAGE_SIZE = 500;
// A log with its payloads can have 4 MiB, and a response 64 MiB.
const PAGE_SIZE_WITH_PAYLOADS = 15;

const joined = (parts: unknown[], separator = ' '): string | undefined =>
  parts.filter(Boolean).join(separator) || undefined;

const TABLE: Column<LogFieldsFragment>[] = [
  { name: 'time', of: (log) => log.occurredAt.replace(/\.\d+/, '') },
  // No text of a sender's comes before this column, so its mark cannot be forged.
  { name: 'kind', of: (log) => joined([log.kind, log.origin === 'SERVICE' && '(service)']) },
  { name: 'outcome', of: (log) => log.outcome },
  { name: 'account', of: (log) => log.account.name },
  { name: 'actor', of: ({ recordedActor: actor }) => actor?.handle ?? actor?.name ?? actor?.externalId },
  { name: 'action', of: (log) => log.action },
  { name: 'resource', of: (log) => joined([log.resourceType, log.resourceId], ':') },
  { name: 'address', of: (log) => log.ipAddress },
  {
    name: 'details',
    of: ({ http, ai }) => joined([http?.method, http?.path, http?.statusCode, ai?.model, ai?.cost && `$${ai.cost}`]),
  },
];

const CSV = columnsAt<LogFieldsFragment>([
  ...['id', 'occurredAt', 'kind', 'origin', 'account.id', 'account.name', 'action', 'outcome', 'outcomeCode'],
  ...['recordedActor.externalId', 'recordedActor.name', 'recordedActor.handle', 'resourceType', 'resourceId'],
  ...[
    'ipAddress',
    'userAgent',
    'requestId',
    'durationMs#',
    'http.method',
    'http.route',
    'http.path',
    'http.statusCode#',
  ],
  ...['ai.model', 'ai.inputTokens#', 'ai.outputTokens#', 'ai.cost#', 'errorMessage', 'metadata'],
]);

async function printLogs(options: LogsOptions): Promise<void> {
  const { format, all, limit, oldestFirst, payloads = false } = options;
  if (payloads && format !== 'ndjson') throw new CommandFailure('--payloads needs --format ndjson.', 2);
  const remote = new Remote();
  const orderBy = { direction: oldestFirst ? 'ASC' : 'DESC' } as const;
  const variables = { filter: await filterOf(options, remote), orderBy, payloads };
  const printer = new RowPrinter(format, format === 'csv' ? CSV : TABLE);
  let [printed, hasMore] = [0, false];
  const pages = pagesOf(async (after) => {
    const first = Math.min(payloads ? PAGE_SIZE_WITH_PAYLOADS : PAGE_SIZE, all ? Infinity : limit - printed);
    const { logs } = await remote.graphql(ListLogsDocument, { ...variables, first, after });
    hasMore = logs.pageInfo.hasNextPage;
    return logs;
  });
  for await (const logs of pages) {
    await printer.print(logs);
    printed += logs.length;
    if (!all && printed >= limit) break;
  }
  if (printed === 0) console.error('No logs match.');
  if (hasMore) console.error(`Printed ${counted(printed)}, and more match. Use --limit or --all to get them.`);
}

export function addLogsCommand(program: Command): void {
  addFilterOptions(program.command('logs').description('print the logs that match, newest first'))
    .option('-n, --limit <count>', 'how many logs to print', positiveInteger, 50)
    .option('--all', 'print every log that matches')
    .option('--oldest-first', 'reverse the order')
    .option('--payloads', 'with --format ndjson: include the payloads; needs payloads:read')
    .addOption(formatOption())
    .action(printLogs);
}
