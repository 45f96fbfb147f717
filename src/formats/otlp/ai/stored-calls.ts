import type { Sql } from '../../../database/database.js';
import type { Query, Statements } from '../../../database/statements.js';
import { throwRetryable } from '../../../graphql/errors.js';
import { LogRow } from '../../../logs/tables.js';
import { finishInSlices } from '../../../values/slices.js';
import { findRepeats } from './repeats.js';
import { type CallReport, hasTokens } from './report.js';

/** Bounds the work for one request, if a sender puts everything in one endless trace. */
const MAX_EARLIER_LOGS = 10_000;

const COLUMNS = [
  'traceId',
  'event',
  'endedAt',
  'aiOperation',
  'aiToolsUsed',
  'aiModel',
  'aiInputTokens',
  'aiOutputTokens',
] as const;
const METADATA = {
  spanId: 'otel.span_id',
  parentId: 'otel.parent_span_id',
  scope: 'otel.scope.name',
  responseId: 'gen_ai.response.id',
};

type Row = Pick<LogRow, (typeof COLUMNS)[number]> & Partial<Record<keyof typeof METADATA, string | null>>;

export function aiLogsOfTraces(statements: Statements, accountId: number, traceIds: readonly string[]): Query<Row> {
  const query = statements.select(LogRow, 'log', COLUMNS);
  for (const [alias, key] of Object.entries(METADATA)) query.addSelect(`log.metadata ->> '${key}'`, alias);
  // The planner assumes that a new account is empty, and would read all its logs through an index on the account.
  // Adding zero hides those indexes. Citus needs the plain column, to choose the shard.
  const account = statements.distributed ? 'log.accountId' : 'log.accountId + 0';
  return query
    .where(`${account} = :accountId AND log.traceId = ANY(:traceIds) AND log.kind = 'AI'`, { accountId, traceIds })
    .limit(MAX_EARLIER_LOGS);
}

function reportOfRow(row: Row): CallReport {
  const isSpan = row.event === null && row.endedAt !== null;
  const usage = { model: row.aiModel, inputTokens: row.aiInputTokens, outputTokens: row.aiOutputTokens };
  return {
    traceId: row.traceId as string,
    spanId: (isSpan ? row.spanId : null) ?? undefined,
    parentId: (isSpan ? row.parentId : row.spanId) ?? undefined,
    isTool: !hasTokens(usage) && Boolean(row.aiToolsUsed?.length),
    usage: hasTokens(usage) ? usage : undefined,
    lacksOperation: row.aiOperation === null,
    scope: row.scope ?? '',
    responseId: row.responseId ?? undefined,
  };
}

/** Compares the model calls of a request with those that are already stored in the same traces. */
export class StoredCalls {
  /** For each trace that a request is storing calls of, the end of the last such request. */
  private readonly turns = new Map<string, Promise<unknown>>();

  constructor(private readonly sql: Sql) {}

  /**
   * Calls `store` with the indexes of the reports that repeat another's usage. Requests with calls in the same trace
   * take turns, because an SDK exports a span and its event at the same moment, and each must see the other's log.
   * `tenantIds` are the accounts of the customers that the calls name.
   */
  async withRepeats<Result>(
    accountId: number,
    tenantIds: readonly number[],
    reports: readonly (CallReport | undefined)[],
    store: (repeats: ReadonlySet<number>) => Promise<Result>,
  ): Promise<Result> {
    const traceIds = [...new Set(reports.flatMap((report) => (report?.usage ? report.traceId : [])))];
    if (traceIds.length === 0) return store(new Set());
    const keys = traceIds.map((traceId) => `${accountId} ${traceId}`);
    const turn = Promise.allSettled(new Set(keys.flatMap((key) => this.turns.get(key) ?? []))).then(async () => {
      const earlier: CallReport[] = [];
      for (const id of [accountId, ...tenantIds])
        earlier.push(...(await this.find(id, traceIds).catch(throwRetryable)));
      return store(await finishInSlices(findRepeats(reports, earlier)));
    });
    for (const key of keys) this.turns.set(key, turn);
    try {
      return await turn;
    } finally {
      for (const key of keys) if (this.turns.get(key) === turn) this.turns.delete(key);
    }
  }

  private async find(accountId: number, traceIds: string[]): Promise<CallReport[]> {
    return (await this.sql.rows(aiLogsOfTraces(this.sql.statements, accountId, traceIds))).map(reportOfRow);
  }
}
