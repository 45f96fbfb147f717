import { isDeepStrictEqual } from 'node:util';
import type { Sql } from '../database/database.js';
import { inScope } from '../directory/caller.js';
import type { Checkpoints } from '../evidence/checkpoints.js';
import { chunkByPayloadBytes } from '../evidence/payload-chunks.js';
import { findHashedRows } from '../evidence/proofs.js';
import { signRemovals } from '../evidence/removals.js';
import type { ErasedPart } from '../evidence/tables.js';
import { LogHead, type LogRow } from '../logs/tables.js';
import type { Recorder } from '../recording/recorder.js';
import type { ServiceLog } from '../recording/service-log.js';
import { intactLogs } from '../retention/intact.js';
import { findActiveHolds, holdIdOf, isHeld, type LegalHold } from '../retention/legal-hold.js';
import { ifUnreferenced, removeProfiles } from '../retention/profiles.js';
import { StaleBatch } from '../retention/remove.js';
import { splitByDays } from '../rollups/store.js';
import { addMilliseconds, type Instant, millisecondsBetween, now } from '../values/time.js';
import { alertCopies, type Copy, manifestCopies, payloadCopies, sessionCopies } from './copies.js';
import { eraseRows } from './erase-rows.js';
import { Erasure, erasureIdOf, lockOpenErasure, type OpenErasure } from './erasure.js';
import { ERASABLE, IN_RANGE, rangesOf, rangeValues, reachOf, type SequenceRange } from './reach.js';
import { hasNamesake } from './survey.js';
import { Traces } from './traces.js';

export interface ErasureServices {
  reads: Sql;
  recorder: Recorder;
  checkpoints: Checkpoints;
}

// A batch blocks its account's appends, and its payloads are read to check them.
const BATCH_LOGS = 250;
const BATCH_BYTES = 16 * 1024 * 1024;

const ACTIONS: Record<ErasedPart, string> = { ERASED: 'erasure.erase', ERASED_PAYLOADS: 'erasure.erase_payloads' };

/** One pass over everything that an erasure covers. Each step commits by itself, and is safe to repeat after a kill. */
export class ErasureRun {
  private readonly heldBy = new Set<string>();
  private heldCount = 0;
  private damagedCount = 0;
  private waitUntil: Instant | undefined;

  constructor(
    private readonly services: ErasureServices,
    private readonly erasure: OpenErasure,
    private readonly time: Instant,
    private readonly signal?: AbortSignal,
  ) {}

  /** If some logs are still too young to be erased, this returns the time at which they all can be. */
  async run(): Promise<Instant | undefined> {
    const { reads } = this.services;
    const { target } = this.erasure;
    const { actor } = target;
    const { scope, owners, readers } = await reachOf(reads, target);
    const inside = new Traces(target, 'all');
    const outside = new Traces(target, (await hasNamesake(reads, target)) ? 'id' : 'actorFields');
    const tracesIn = (accountId: number): Traces => (inScope(scope, accountId) ? inside : outside);

    for (const id of readers) await this.removeCopies(id, sessionCopies(reads, id, actor, tracesIn(id)));
    for (const range of rangesOf(owners)) await this.eraseLogsIn(range);
    // These copies come last, because an alert can fire for as long as the logs have their actor.
    for (const id of readers) await this.eraseCopiesIn(id, tracesIn(id));

    if (this.damagedCount > 0) {
      throw new Error(
        `${this.damagedCount} of its logs do not match their hashes, and stay as evidence. Run: auditgraph verify`,
      );
    }
    if (this.waitUntil === undefined) await this.finish();
    return this.waitUntil;
  }

  private async eraseCopiesIn(accountId: number, traces: Traces): Promise<void> {
    const { reads } = this.services;
    await this.removeCopies(accountId, alertCopies(reads, accountId, traces));
    await this.removeCopies(accountId, manifestCopies(reads, accountId, traces));
    for (const range of rangesOf(await reads.rows(reads.statements.select(LogHead, 'head').where({ accountId })))) {
      for await (const found of payloadCopies(reads, range, this.erasure.target.actor, traces))
        await this.erase(range, 'ERASED_PAYLOADS', found);
    }
  }

  private async eraseLogsIn(range: SequenceRange): Promise<void> {
    const { target, dueAt } = this.erasure;
    const found = await this.services.reads.rows<{ sequence: number }>({
      text: `SELECT sequence FROM logs WHERE ${IN_RANGE} AND ${ERASABLE} ORDER BY sequence`,
      values: rangeValues(range, target, dueAt),
    });
    for (let at = 0; at < found.length; at += BATCH_LOGS) {
      await this.erase(
        range,
        'ERASED',
        found.slice(at, at + BATCH_LOGS).map((log) => log.sequence),
      );
    }
  }

  private async erase(
    { accountId, lastClockReset }: SequenceRange,
    part: ErasedPart,
    sequences: number[],
  ): Promise<void> {
    this.signal?.throwIfAborted();
    if (sequences.length === 0) return;
    const { reads, checkpoints } = this.services;
    const holds = await findActiveHolds(reads, accountId);
    // An alert can end at any time, and its keys hide nobody's tracks.
    const rows = (await findHashedRows(reads, accountId, sequences)).filter(
      (row) =>
        row.sequence < lastClockReset ||
        (part === 'ERASED_PAYLOADS' && row.event === 'alert') ||
        this.mayGo(row.recordedAt),
    );
    const unheld = rows.filter((row) => !this.noteIfHeld(holds, row.occurredAt));
    if (part === 'ERASED') this.heldCount += rows.length - unheld.length;
    for (const chosen of splitByDays(unheld).flatMap((logs) => [...chunkByPayloadBytes(logs, BATCH_BYTES)])) {
      // Without this check, whoever can edit a row could give it this actor, and get its erasure signed.
      const intact = (await intactLogs(reads, checkpoints.keyring.keys, accountId, chosen)).map((log) => log.row);
      this.damagedCount += chosen.length - intact.length;
      if (intact.length > 0) await this.eraseBatch(accountId, part, intact, holds);
    }
  }

  private async eraseBatch(accountId: number, part: ErasedPart, rows: LogRow[], holds: LegalHold[]): Promise<void> {
    const { recorder, checkpoints } = this.services;
    const [firstSequence, lastSequence] = [rows[0], rows.at(-1)].map((row) => row?.sequence) as [number, number];
    await checkpoints.covering(accountId, lastSequence + 1);
    const cutoff = addMilliseconds(
      rows
        .map((row) => row.recordedAt)
        .sort()
        .at(-1) as Instant,
      1,
    );
    const removals = signRemovals(checkpoints.keyring.signer(), { accountId, part, cutoff, removedAt: now() }, rows);
    await this.commit(accountId, holds, async (sql) => {
      await eraseRows(sql, { accountId, part, rows, removals, omitsSearchText: recorder.omitsSearchText() });
      return { action: ACTIONS[part], metadata: { count: rows.length, firstSequence, lastSequence } };
    });
  }

  private async removeCopies(accountId: number, pages: AsyncIterable<Copy[]>): Promise<void> {
    for await (const copies of pages) {
      this.signal?.throwIfAborted();
      if (copies.length === 0) continue;
      const holds = await findActiveHolds(this.services.reads, accountId);
      const due = copies.filter(({ recordedAt }) => recordedAt === undefined || this.mayGo(recordedAt));
      const unheld = due.filter(({ time }) => time === undefined || !this.noteIfHeld(holds, time));
      await this.commit(accountId, holds, async (sql) => {
        for (const { remove } of unheld) await remove(sql);
        return undefined;
      });
    }
  }

  /**
   * Whether what was recorded at this time may go now. Everything is kept for the whole delay. Otherwise someone could
   * act just before an erasure, and vanish at once.
   */
  private mayGo(recordedAt: Instant): boolean {
    const { requestedAt, dueAt } = this.erasure;
    if (recordedAt >= dueAt) return false;
    const oldEnoughAt = addMilliseconds(recordedAt, millisecondsBetween(requestedAt, dueAt));
    if (oldEnoughAt > this.time && oldEnoughAt > (this.waitUntil ?? '')) this.waitUntil = oldEnoughAt;
    return oldEnoughAt <= this.time;
  }

  private noteIfHeld(holds: readonly LegalHold[], time: Instant): boolean {
    const covering = holds.filter((hold) => isHeld([hold], time));
    for (const hold of covering) this.heldBy.add(holdIdOf(hold));
    return covering.length > 0;
  }

  private async finish(): Promise<void> {
    const { accountId, id, target, state: before } = this.erasure;
    const counts = { ...this.erasure.counts, heldCount: this.heldCount };
    const isDone = this.heldBy.size === 0;
    const profile = await ifUnreferenced(this.services.reads, target.actor);
    await this.commit(accountId, undefined, async (sql) => {
      await removeProfiles(sql, profile);
      const end = isDone
        ? { state: 'DONE' as const, completedAt: () => 'now()', target: null, signature: null }
        : { state: 'HELD' as const };
      await sql.rows(sql.statements.update(Erasure, { accountId, id }, { ...end, counts, heldBy: [...this.heldBy] }));
      if (isDone) return { action: 'erasure.complete', metadata: counts };
      return before === 'HELD' ? undefined : { action: 'erasure.hold', metadata: counts };
    });
  }

  /** Commits `work` with the log that it returns, unless the erasure has ended or the account's holds have changed. */
  private commit(
    accountId: number,
    holds: LegalHold[] | undefined,
    work: (sql: Sql) => Promise<ServiceLog | undefined>,
  ): Promise<void> {
    return this.services.recorder.change(accountId, async (sql) => {
      await lockOpenErasure(sql, this.erasure);
      // Holds change under the lock of the account's head, so this never misses one that a caller has had confirmed.
      if (holds && !isDeepStrictEqual(await findActiveHolds(sql, accountId), holds)) throw new StaleBatch();
      const log = await work(sql);
      const about = { event: 'erasure', resourceType: 'erasure', resourceId: erasureIdOf(this.erasure) };
      return { result: undefined, log: log && { ...log, ...about } };
    });
  }
}
