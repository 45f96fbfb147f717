import type { GraphQLResolveInfo } from 'graphql';
import type { Connection, PageArgs } from '../graphql/connection.js';
import { paginate } from '../graphql/paging.js';
import { nodeSelection, selectionOf } from '../graphql/selection.js';
import type { LogsContext } from './context.js';
import { type Log, logIdOf } from './log.js';
import { toNodes } from './nodes.js';
import { type LogPosition, NEWEST_FIRST, type Ordering } from './order.js';
import { demandPayloads, planOf } from './plan.js';
import { countLogs, findLogs, type PartialRow } from './queries.js';
import type { LogKey } from './tables.js';
import { fullViewOf, type LogView, searchableView } from './view.js';

export async function pageOfLogs(
  context: LogsContext,
  view: LogView,
  ordering: Ordering,
  args: PageArgs,
  info: GraphQLResolveInfo,
  parentId?: string,
): Promise<Connection<Log>> {
  const selection = selectionOf(info);
  const plan = planOf(nodeSelection(selection));
  demandPayloads(context.caller, plan);
  // Nested pages are batched into one statement, which would be slow to plan if each of them had a join.
  const withActors = plan.selection.has('actor') && parentId === undefined;
  const page = await paginate<PartialRow, LogPosition, Log>(
    {
      fetch: (window) => findLogs(context.sql, view, ordering, window, plan.columns, withActors),
      // A nested count is repeated for each node, and an index finds one node's logs faster than the rollups would.
      count: () =>
        (parentId === undefined ? context.countLogs : countLogs)(
          context.sql,
          searchableView(context.sql.statements, view),
        ),
      toNodes: (rows) => toNodes(context, rows, plan),
      cursorOf: (row) => ordering.cursorOf(row),
      parseCursor: (field, cursor) => ordering.parseCursor(field, cursor),
    },
    args,
    selection,
  );
  const field = `${info.parentType.name}.${info.fieldName}`;
  const read = context.trail.note(field, args, plan.payloads.length > 0);
  read.rowCount += page.nodes.length;
  if (parentId) (read.of ??= []).push(parentId);
  return page;
}

/** Returns one log, or undefined if it is outside the caller's scope or of a kind that the caller may not read. */
export async function findVisibleLog(
  context: LogsContext,
  key: LogKey,
  info: GraphQLResolveInfo,
): Promise<Log | undefined> {
  const plan = planOf(selectionOf(info));
  demandPayloads(context.caller, plan);
  const view = fullViewOf(context.caller, context.scope);
  const { conditions } = view;
  // The primary key finds the log, so a session's filter must not be looked up in an index.
  conditions.lookup = { terms: [], conditions: [], hasPrefix: false };
  conditions.add(
    `${conditions.oneOf('accountId', [key.accountId])} AND ${conditions.oneOf('sequence', [key.sequence])}`,
  );
  const rows = await findLogs(context.sql, view, NEWEST_FIRST, { limit: 1 }, plan.columns, plan.selection.has('actor'));
  context.trail.note('Query.node', { id: logIdOf(key) }, plan.payloads.length > 0).rowCount += rows.length;
  return (await toNodes(context, rows, plan))[0];
}
