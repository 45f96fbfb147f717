import { EventEmitter } from 'node:events';
import { isDeepStrictEqual } from 'node:util';
import type { EvidenceSettings } from '../config/evidence.js';
import type { Sql } from '../database/database.js';
import { DatabaseUnavailable } from '../database/failure.js';
import { LOCKS } from '../database/migrate.js';
import { accountIdOf } from '../directory/account.js';
import type { Checkpoints } from '../evidence/checkpoints.js';
import { exclusively } from '../evidence/job.js';
import { byWeight } from '../evidence/payload-chunks.js';
import { findHashedRows } from '../evidence/proofs.js';
import { signRemovals } from '../evidence/removals.js';
import type { RemovedPart } from '../evidence/tables.js';
import { entryOf } from '../logs/entry.js';
import { LogHead, type LogRow } from '../logs/tables.js';
import { leafHash } from '../merkle/hash.js';
import type { Recorder } from '../recording/recorder.js';
import { type Instant, now as present } from '../values/time.js';
import { Archive, ArchiveFailure } from './archive.js';
import { dueLogs } from './due.js';
import { isHeld } from './legal-hold.js';
import { Overtaken, remove, removeManifests } from './remove.js';
import { findRules, type Rule, type Rules } from './rules.js';
import { storeOf } from './stores.js';

// Bounds both an archive file and the time for which a batch holds up its account's appends.
const BATCH_BYTES = 16 * 1024 * 1024;
const ATTEMPTS = 3;
const ACTIONS: Record<RemovedPart, string> = { LOGS: 'retention.purge', PAYLOADS: 'retention.purge_payloads' };

export interface PurgeOptions {
  /** The clock. Default: the present. */
  now?: Instant;
  /** Only counts. */
  dryRun?: boolean;
  /** Default: all. */
  accountId?: number;
  /** Stops it after the batch under way. */
  signal?: AbortSignal;
}

export interface Tally {
  count: number;
  firstSequence?: number;
  lastSequence?: number;
}

/** What a purge did in one account, or would do. */
export interface Outcome extends Record<RemovedPart, Tally> {
  accountId: number;
  /** Due, and kept by a legal hold. */
  held: number;
  /** Due, and kept as evidence because they do not match their leaf hashes. */
  damaged: number;
  /** What ended the account's purge early. */
  error?: unknown;
}

interface Run extends PurgeOptions {
  now: Instant;
  head: LogHead;
  rules: Rules;
  outcome: Outcome;
}

/** Removes what has outlived its account's settings. */
export class Retention extends EventEmitter<{ removed: [RemovedPart, number] }> {
  private readonly archive: Archive | undefined;

  constructor(
    private readonly storage: { reads: Sql; recorder: Recorder; directUrl: string },
    private readonly checkpoints: Checkpoints,
    { archive, archivePayloads }: EvidenceSettings,
  ) {
    super();
    this.archive = archive && new Archive(storage.reads, checkpoints, storeOf(archive), archivePayloads);
  }

  /** The outcomes of the accounts that had anything due. Undefined where another purge is under way. */
  purge(options: PurgeOptions = {}): Promise<Outcome[] | undefined> {
    const run = (): Promise<Outcome[]> => this.purgeAll({ ...options, now: options.now ?? present() });
    return options.dryRun ? run() : exclusively(this.storage.directUrl, LOCKS.retention, run);
  }

  private async purgeAll(options: PurgeOptions & { now: Instant }): Promise<Outcome[]> {
    const { reads } = this.storage;
    if (!options.dryRun) this.checkpoints.keyring.signer();
    const query = reads.statements.select(LogHead, 'head').orderBy('head.accountId');
    if (options.accountId !== undefined) query.where('head.accountId = :id', { id: options.accountId });
    const outcomes: Outcome[] = [];
    for (const head of await reads.rows<LogHead>(query)) {
      if (options.signal?.aborted) break;
      const outcome = await this.purgeAccount(head, options);
      const { LOGS, PAYLOADS, held, damaged, error } = outcome;
      if (LOGS.count + PAYLOADS.count + held + damaged > 0 || error) outcomes.push(outcome);
      // One account's damage is no reason to keep the logs of the others, but these would fail for every one.
      if (error instanceof DatabaseUnavailable || error instanceof ArchiveFailure) break;
    }
    return outcomes;
  }

  private async purgeAccount(head: LogHead, options: PurgeOptions & { now: Instant }): Promise<Outcome> {
    const { accountId } = head;
    const removed = { accountId, LOGS: { count: 0 }, PAYLOADS: { count: 0 } };
    for (let attempt = 1; ; attempt++) {
      const outcome: Outcome = { ...removed, held: 0, damaged: 0 };
      try {
        const rules = await findRules(this.storage.reads, accountId, options.now);
        await this.applyRules({ ...options, head, outcome, rules });
        return outcome;
      } catch (error) {
        if (options.signal?.aborted) return outcome;
        if (!(error instanceof Overtaken) || attempt === ATTEMPTS) return { ...outcome, error };
      }
    }
  }

  private async applyRules(run: Run): Promise<void> {
    const { head, rules, dryRun } = run;
    if (rules.LOGS) await this.purgePart(run, 'LOGS', rules.LOGS);
    if (rules.PAYLOADS) await this.purgePart(run, 'PAYLOADS', rules.PAYLOADS);
    if (rules.LOGS && rules.holds.length === 0 && !dryRun) {
      await removeManifests(this.storage.reads, head.accountId, rules.LOGS.cutoff);
    }
  }

  private async purgePart(run: Run, part: RemovedPart, rule: Rule): Promise<void> {
    const { reads } = this.storage;
    const { head, rules, outcome } = run;
    // What is due as a whole log has been dealt with.
    const from = (part === 'PAYLOADS' && rules.LOGS?.cutoff) || '';
    for await (const page of dueLogs(reads, head, part, rule.cutoff)) {
      run.signal?.throwIfAborted();
      const due = page.filter((log) => log.recordedAt >= from);
      const free = due.filter((log) => !isHeld(rules.holds, log.occurredAt)).map((log) => log.sequence);
      outcome.held += due.length - free.length;
      const rows = await findHashedRows(reads, head.accountId, free);
      // Else whoever can edit a row could backdate it, and have retention sign for its removal.
      const sound = rows.filter(
        (row) => row.recordedAt < rule.cutoff && leafHash(entryOf(row).entry).equals(row.leafHash),
      );
      outcome.damaged += rows.length - sound.length;
      for (const logs of byWeight(sound, BATCH_BYTES)) {
        if (!run.dryRun) await this.purgeBatch(run, part, rule, logs);
        outcome[part].count += logs.length;
        outcome[part].firstSequence ??= logs[0]?.sequence;
        outcome[part].lastSequence = logs.at(-1)?.sequence;
      }
    }
  }

  private async purgeBatch(
    { head, now, rules, signal }: Run,
    part: RemovedPart,
    rule: Rule,
    logs: LogRow[],
  ): Promise<void> {
    const { accountId } = head;
    const [first, last] = [logs[0], logs.at(-1)] as [LogRow, LogRow];
    // The tree is built from the logs, so it must have them before they go.
    await this.checkpoints.covering(accountId, last.sequence + 1);
    const facts = { accountId, part, cutoff: rule.cutoff, removedAt: now };
    const batch = { accountId, part, logs, removals: signRemovals(this.checkpoints.keyring.signer(), facts, logs) };
    const range = {
      firstSequence: first.sequence,
      lastSequence: last.sequence,
      firstRecordedAt: first.recordedAt,
      lastRecordedAt: last.recordedAt,
      ...rule,
    };
    const archive = await this.archive?.write(batch, { part, ...range }, signal);

    await this.storage.recorder.change(accountId, async (sql) => {
      // Holds and settings change under the same lock, so one that has been answered for is never missed.
      if (!isDeepStrictEqual(await findRules(sql, accountId, now), rules)) throw new Overtaken();
      await remove(sql, batch);
      const about = { event: 'retention', resourceType: 'account', resourceId: accountIdOf(accountId) };
      return {
        result: undefined,
        log: { action: ACTIONS[part], ...about, metadata: { count: logs.length, ...range, archive } },
      };
    });
    this.emit('removed', part, logs.length);
  }
}
