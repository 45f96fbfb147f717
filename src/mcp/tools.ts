// Each tool is a GraphQL query, so it has the same scope, limits and LOG_ACCESS logs as any other.
import type { CallToolResult } from '@modelcontextprotocol/server';
import type { ExecutionResult, GraphQLInputType, GraphQLSchema } from 'graphql';
import { z } from 'zod';
import { withLocalDays } from '../stats/local-days.js';
import { MEASURE_FIELDS, measuresFor, SORTABLE, type SortField, statsOperation } from '../stats/operation.js';
import type { Json } from '../values/json.js';
import { answer, bounded } from './answers.js';
import { inputOf } from './inputs.js';
import { GET_LOG, LIST_ALERTS, SEARCH_LOGS } from './queries.js';

/** Runs a query with the credential of the present request. */
export type Run = (source: string, variables: Record<string, unknown>) => Promise<ExecutionResult>;

interface Tool<Input extends z.ZodObject = z.ZodObject> {
  name: string;
  title: string;
  description: string;
  inputSchema: Input;
  call: (input: z.infer<Input>, run: Run) => Promise<CallToolResult>;
}

interface Page {
  nodes: object[];
  pageInfo: { hasNextPage: boolean; endCursor: string | null };
}

const ITEM_BYTES = 2000;
const ROW_BYTES = 1000;
const WHOLE_LOG_BYTES = 30_000;

const defineTool = <Input extends z.ZodObject>(tool: Tool<Input>): Tool => tool;
const pageSize = (usual: number, most: number): z.ZodDefault<z.ZodInt> => z.int().min(1).max(most).default(usual);
const cursor = z
  .string()
  .optional()
  .describe('The nextCursor of the previous answer. Keep the other arguments the same.');

/** The library turns what is thrown here into a result with `isError`, from which a model can correct its call. */
async function dataOf<Data>(running: Promise<ExecutionResult>): Promise<Data> {
  const { data, errors: [error] = [] } = await running;
  if (error) throw new Error(`${String(error.extensions.code)}: ${error.message}`);
  return data as Data;
}

const itemsOf = ({ nodes }: Page): Json[] => nodes.map((node) => bounded(node, ITEM_BYTES));
const nextOf = ({ pageInfo }: Page): object => ({ nextCursor: pageInfo.hasNextPage ? pageInfo.endCursor : null });

export function toolsFor(schema: GraphQLSchema): Tool[] {
  const typed = (name: string): z.ZodType => inputOf(schema.getType(name) as GraphQLInputType);
  const filter = typed('LogFilter').optional();

  const searchLogs = defineTool({
    name: 'search_logs',
    title: 'Search logs',
    description:
      'Lists the logs that match a filter, newest first, a page at a time. To count or add up, use log_statistics.',
    inputSchema: z.strictObject({ filter, orderBy: typed('LogOrder').optional(), limit: pageSize(20, 50), cursor }),
    async call(input, run) {
      const { logs } = await dataOf<{ logs: Page }>(run(SEARCH_LOGS, input));
      return answer({ logs: itemsOf(logs) }, nextOf(logs));
    },
  });

  const getLog = defineTool({
    name: 'get_log',
    title: 'Get a log',
    description: 'Gets one log in detail, and a page of the other logs of its request or trace, oldest first.',
    inputSchema: z.strictObject({
      id: z.string().describe("The log's id, from search_logs."),
      changes: z.boolean().default(false).describe('Adds the old and new values of fields. Needs log_changes:read.'),
      payloads: z.boolean().default(false).describe('Adds bodies, prompts, answers and changes. Needs payloads:read.'),
      limit: pageSize(20, 50).describe('How many related logs to return.'),
      cursor,
    }),
    async call(input, run) {
      const variables = { ...input, changes: input.changes || input.payloads };
      const { node } = await dataOf<{ node: { related?: Page } | null }>(run(GET_LOG, variables));
      const { related, ...log } = node ?? {};
      if (!related) throw new Error('NOT_FOUND: This credential can read no log with that ID.');
      return answer({ log: bounded(log, WHOLE_LOG_BYTES), related: itemsOf(related) }, nextOf(related));
    },
  });

  const logStatistics = defineTool({
    name: 'log_statistics',
    title: 'Add up logs',
    description:
      'Gives exact totals, such as counts, AI cost in US dollars, failures, latency and distinct actors, for each group and ' +
      'time bucket. To compare this month with last, filter from the start of last month and use the interval MONTH.',
    inputSchema: z.strictObject({
      filter,
      groupBy: z
        .array(typed('LogDimension'))
        .optional()
        .describe(
          "Use ACTOR_ID for users and ACCOUNT for customers. A row's `keys` are for filters, and its `labels` are names.",
        ),
      groupByMetadata: z
        .array(z.string())
        .optional()
        .describe('Top-level metadata keys to group by, after those of groupBy.'),
      interval: typed('Interval').optional().describe('Splits the totals by time. Empty buckets are left out.'),
      timeZone: z
        .string()
        .default('UTC')
        .describe('The IANA time zone of the buckets, and of the dates in the filter.'),
      measures: z.array(z.enum(MEASURE_FIELDS)).optional().describe('Default: count and failureCount.'),
      sortBy: z
        .enum(Object.keys(SORTABLE) as SortField[])
        .default('count')
        .describe('Orders the rows of a bucket, highest first.'),
      top: z
        .int()
        .min(1)
        .optional()
        .describe('Keeps only the groups that rank highest by sortBy over the whole range.'),
      approximate: z.boolean().default(false).describe('Allows percentiles to be off by 1%, which is much faster.'),
      limit: pageSize(50, 100),
      offset: z.int().min(0).default(0).describe('The nextOffset of the previous answer.'),
    }),
    async call({ measures, sortBy, limit, offset, ...variables }, run) {
      const inZone = withLocalDays(variables.filter ?? {}, variables.timeZone);
      const query = statsOperation(measuresFor(sortBy, measures));
      const { logStats } = await dataOf<{ logStats: object[] }>(
        run(query, { ...variables, filter: inZone, topBy: SORTABLE[sortBy] }),
      );
      const rows = logStats.slice(offset, offset + limit).map((row) => bounded(row, ROW_BYTES));
      return answer(
        { rows },
        { rowCount: logStats.length, nextOffset: offset + limit < logStats.length ? offset + limit : null },
      );
    },
  });

  const listAlerts = defineTool({
    name: 'list_alerts',
    title: 'List alerts',
    description: 'Lists alerts with their rules, newest first. Needs log_alerts:manage.',
    inputSchema: z.strictObject({
      firing: z
        .boolean()
        .optional()
        .describe('True for only those that are firing, and false for those that have resolved.'),
      limit: pageSize(20, 50),
      cursor,
    }),
    async call(input, run) {
      const { alerts } = await dataOf<{ alerts: Page }>(run(LIST_ALERTS, input));
      return answer({ alerts: itemsOf(alerts) }, nextOf(alerts));
    },
  });

  return [searchLogs, getLog, logStatistics, listAlerts];
}
