import { SEARCH_EXTRA } from '../../../migrations/1798100000000-filter-index.js';
import { onlyRow, type Sql } from '../../database/database.js';
import { type Account, accountIdOf } from '../../directory/account.js';
import { type Caller, forbidden } from '../../directory/caller.js';
import { LogKind } from '../../logs/enums.js';
import { fullSearchTextOf } from '../../logs/lookup.js';
import { LogRow } from '../../logs/tables.js';
import { kindsFor } from '../../logs/view.js';
import { filledBelow } from '../../migrator/backfill.js';
import type { BackgroundSteps } from '../../migrator/background-steps.js';
import { RollupCheck } from '../../rollups/check.js';
import { demandExport, type EvidenceServices, type ExportReader, reauthenticate } from '../export.js';
import { withPayloads } from '../payload-chunks.js';
import { catchRefusal, SigningRefusal } from '../refusal.js';
import { BLOCK_SIZE, findRemovals } from '../removals.js';
import { SubtreeRow } from '../tables.js';
import { type DumpedRow, lineText, pack, type StartLine } from './lines.js';
import { findStrays } from './strays.js';

type Snapshot = Pick<StartLine, 'size' | 'note' | 'counts' | 'lowestSequence' | 'sequencePastEnd'> & { purges: number };

export interface DumpOptions {
  payloads: boolean;
  /** Whether an empty `searchText` is sent as it is stored. Earlier releases of `verify` need the words in full. */
  compact: boolean;
  /** The first sequence to send. Above 0, the checks whose cost follows the whole log are left out. */
  from: number;
}

const PAGE_SIZE = 2 * BLOCK_SIZE;
const PURGES = `SELECT count(*) AS purges FROM log_removals
  WHERE account_id = $1 AND part = 'LOGS' AND first_sequence >= $2`;

// PostgreSQL keeps every digit of a number, but JSON.parse does not. Only numbers of over 15 digits can lose any.
const LONG_NUMBERS = `CASE WHEN CAST(log.metadata AS text) ~ '[0-9.]{16}' THEN CAST(log.metadata AS text) END`;

// This is a single statement, so that concurrent appends and purges cannot make its results inconsistent.
const SNAPSHOT = `
  WITH head AS (SELECT coalesce(max(size), 0) AS size FROM log_heads WHERE account_id = $1)
  SELECT size, (${PURGES}) AS purges,
    (SELECT note FROM log_checkpoints WHERE account_id = $1) AS note,
    (SELECT min(sequence) FROM logs WHERE account_id = $1) AS "lowestSequence",
    (SELECT min(sequence) FROM logs WHERE account_id = $1 AND sequence >= head.size) AS "sequencePastEnd",
    (SELECT coalesce(json_agg(json_build_object('actorAccountId', actor_account_id, 'kind', kind, 'count', count)), '[]')
      FROM log_counts WHERE account_id = $1) AS counts
  FROM head`;

/** Verification reads every log of an account, so it requires the same permissions as an export of all kinds. */
export function demandVerify(caller: Caller, payloads: boolean): void {
  demandExport(caller, payloads);
  if (caller.boundFilter) throw forbidden('Verifying reads every log, so a session with a filter cannot do it.');
  kindsFor(caller, Object.values(LogKind));
}

async function* pageLines(
  sql: Sql,
  range: { id: number; start: number; end: number },
  { payloads: withContent, compact }: DumpOptions,
  rollups: RollupCheck | undefined,
): AsyncGenerator<string> {
  const { statements } = sql;
  const { id, start, end } = range;
  // The content hash has no salt, so guesses of a payload could be tested against it. No check needs it.
  const columns = statements.properties(LogRow).filter((name) => name !== 'contentHash');
  const logs = statements.cached<DumpedRow>('logs to verify', range, () =>
    statements
      .select(LogRow, 'log', columns)
      .addSelect(LONG_NUMBERS, 'metadataText')
      .where('log.accountId = :id AND log.sequence >= :start AND log.sequence < :end')
      .getQuery(),
  );
  const rows = await sql.rows(logs);
  await rollups?.add(rows);
  if (!compact) for (const row of rows) row.searchText = fullSearchTextOf(row);
  for await (const chunk of withPayloads(sql, rows, withContent)) {
    yield chunk
      .map(({ row, payloads }) => lineText({ type: 'log', row: pack(row), payloads: payloads && pack(payloads) }))
      .join('');
  }
  const nodes = statements.cached('subtrees to verify', range, () =>
    statements.select(SubtreeRow, 'row').where('row.accountId = :id AND row.size > :start AND row.size <= :end'),
  );
  // Removal records are read last, so that they include anything that a purge removed during the statements above.
  const [removals, subtrees] = await Promise.all([findRemovals(sql, id, [start, end - 1]), sql.rows(nodes)]);
  yield lineText({ type: 'page', end, removals: removals.map(pack), subtrees: subtrees.map(pack) });
}

/**
 * Streams everything that is stored of an account's log, unchanged. The client does the verification, so it does not
 * have to trust this server.
 */
export async function* dumpLog(
  { reads, recorder, checkpoints, steps }: EvidenceServices & { steps: BackgroundSteps },
  reader: ExportReader,
  account: Account,
  options: DumpOptions,
): AsyncGenerator<string> {
  const { id } = account;
  const { payloads, from } = options;
  const strays = from === 0 ? await findStrays(reads, account) : [];
  const signed = await checkpoints.covering(id).catch(catchRefusal);
  const { purges, ...snapshot } = await onlyRow<Snapshot>(reads, { text: SNAPSHOT, values: [id, from] });
  // What this process remembers comes first, because the table of steps can be edited along with the logs.
  const filled = steps.isFinal(SEARCH_EXTRA) ? Infinity : await filledBelow(reads, SEARCH_EXTRA, id);
  const searchExtraBelow = Math.min(snapshot.size, filled);
  const refusal = signed instanceof SigningRefusal ? signed.message : undefined;
  // This line contains no logs, so it can be sent before the read is logged. It has to be, because some of the damage
  // that it reports also prevents logging the read.
  yield lineText({
    type: 'start',
    accountId: id,
    keys: checkpoints.keyring.published,
    refusal,
    payloads,
    strays,
    searchExtraBelow,
    ...snapshot,
  });

  const { caller, origin } = reader;
  const resourceId = accountIdOf(id);
  const stored = snapshot.counts.reduce((sum, { count }) => sum + count, 0);
  const rowCount = from === 0 ? stored : Math.max(0, Math.min(stored, snapshot.size - from));
  const read = { field: 'GET /evidence', arguments: { account: resourceId }, payloadsSelected: payloads, rowCount };
  const metadata = { payloads, size: snapshot.size, ...(from > 0 && { from }) };
  await Promise.all([
    recorder.audit({
      caller,
      origin,
      event: 'export',
      action: 'export.verify',
      resourceType: 'account',
      resourceId,
      metadata,
    }),
    recorder.auditReads(caller, origin, 'logs.verify', [read]),
  ]);

  // The server checks the rollups itself. It also answers the queries that read them, so no trust is added.
  const rollups = from === 0 ? await RollupCheck.start(reads, id) : undefined;
  for (let start = from, end; start < snapshot.size; start = end) {
    // A page ends at a multiple of its size, so that it never touches more than two blocks of removal records.
    end = Math.min(start - (start % PAGE_SIZE) + PAGE_SIZE, snapshot.size);
    demandVerify(await reauthenticate(reader), payloads);
    yield* pageLines(reads, { id, start, end }, options, rollups);
  }
  const rollupProblems = await rollups?.finish(snapshot.size);
  const after = await onlyRow<{ purges: number }>(reads, { text: PURGES, values: [id, from] });
  yield lineText({ type: 'end', purgedMeanwhile: after.purges !== purges, rollupProblems });
}
