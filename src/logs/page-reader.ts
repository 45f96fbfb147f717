import type { Sql } from '../database/database.js';
import { Conditions } from './conditions.js';
import { FilteredPage } from './filtered-page.js';
import { lookupOf } from './index-hints.js';
import type { Segment } from './order.js';
import { type PageRequest, wholePage } from './page-statements.js';
import type { PartialRow } from './tables.js';

/** Reading in steps fetches the keys of the skipped logs. PostgreSQL skips a larger number, which bounds the memory. */
const MAX_FETCHED_OFFSET = 2000;

/** Reads a page in the way that suits its filter and its ordering. */
export function readPage(sql: Sql, request: PageRequest): Promise<PartialRow[]> {
  const { view, ordering, window } = request;
  const readWhole = (): Promise<PartialRow[]> => sql.rows(wholePage(sql.statements, request));
  if (view.conditions.namesEventIds || view.lacksFilterIndex) return readWhole();
  if ((window.offset ?? 0) > MAX_FETCHED_OFFSET) return readWhole();
  // LOG_ACCESS logs are neither in the filter index nor in those by duration and cost.
  const hasAccessLogs = view.kinds.includes('LOG_ACCESS');
  const segments = hasAccessLogs ? undefined : ordering.segmentsOf(window);
  const lookup = ordering.isIndexed ? lookupOf(view) : undefined;
  if ((segments ?? lookup) && window.offset) return readAfterOffset(sql, request, window.offset);
  if (segments) return readSegments(sql, request, segments);
  if (!lookup) return readWhole();
  return hasAccessLogs ? readWithAccessLogs(sql, request) : new FilteredPage(sql, request, lookup).read();
}

/** Reads a page of the ordinary logs and one of the LOG_ACCESS logs, and merges them. */
async function readWithAccessLogs(sql: Sql, request: PageRequest): Promise<PartialRow[]> {
  const { view, ordering, window } = request;
  const parts = [view.kinds.filter((kind) => kind !== 'LOG_ACCESS'), ['LOG_ACCESS' as const]];
  const rows = await Promise.all(parts.map((kinds) => readPage(sql, { ...request, view: { ...view, kinds } })));
  const direction = window.backward ? -1 : 1;
  return rows
    .flat()
    .sort((first, second) => direction * ordering.compareByTime(first, second))
    .slice(0, window.limit);
}

/** Fetches only the keys of the skipped logs, and goes on from the last of them. */
async function readAfterOffset(sql: Sql, request: PageRequest, offset: number): Promise<PartialRow[]> {
  const window = { ...request.window, offset: 0 };
  const skipped = await readPage(sql, {
    ...request,
    window: { ...window, limit: offset },
    columns: [],
    withActors: false,
  });
  const last = skipped[offset - 1];
  if (!last) return [];
  return readPage(sql, { ...request, window: { ...window, after: { position: request.ordering.positionOf(last) } } });
}

async function readSegments(sql: Sql, request: PageRequest, segments: Segment[]): Promise<PartialRow[]> {
  const { limit } = request.window;
  let rows: PartialRow[] = [];
  for (const { ordering, condition, window } of segments) {
    const bounds = new Conditions('segment');
    bounds.add(condition);
    const part = { ...request, ordering, window, bounds };
    rows = rows.concat(await (ordering.isIndexed ? readPage(sql, part) : sql.rows(wholePage(sql.statements, part))));
    if (rows.length >= limit) break;
  }
  return rows.slice(0, limit);
}
