import { accountIdOf } from '../../directory/account.js';
import { HASH_BYTES } from '../../merkle/hash.js';
import type { Verifier } from '../../merkle/keys.js';
import { type CheckpointNote, isCheckpointOf, parseCheckpoints } from '../../merkle/note.js';
import type { TreeFrontier } from '../../merkle/tree.js';
import type { Instant } from '../../values/time.js';
import { keysOf } from '../keyring.js';
import { cutoffsOf, erasureTest, isSigned, leavesOf } from '../removals.js';
import type { Removal } from '../tables.js';
import { Findings } from './findings.js';
import { bytesOf, type EndLine, type Line, type LogLine, type PageLine, type StartLine } from './lines.js';
import { awaitsBackfill, findLogProblem } from './log-check.js';
import { type NamedCheckpoint, TreeCheck } from './tree-check.js';

export interface Expectations {
  accountId: string;
  /** The trusted keys. If the list is empty, the key that the server sends is trusted. */
  keys: readonly Verifier[];
  /** Checkpoints of this account that were saved earlier. */
  saved: readonly CheckpointNote[];
  /** The tree of the logs that were checked earlier. The lines must then start at its size. Default: no logs. */
  from?: TreeFrontier;
}

/** The data that is kept for a log until its page is complete. */
interface PendingLog {
  leaf: Buffer;
  recordedAt: Instant;
  lacksPayloads: boolean;
  isErased: boolean;
  problem: string | undefined;
}

const NO_LEAF = Buffer.alloc(HASH_BYTES);
// Real pages are far smaller. Without a limit, one line could keep the check busy for ever.
const MAX_PAGE_SIZE = 65_536;

/** Verifies the lines of GET /evidence for one account. Only one page is held in memory at a time. */
export class Verification {
  readonly findings = new Findings();
  readonly totals = {
    logs: 0,
    removedLogs: 0,
    expiredPayloads: 0,
    erasedLogs: 0,
    erasedPayloads: 0,
    awaitingBackfill: 0,
  };
  /** The server's checkpoint, if its signature is valid. */
  readonly checkpoint: CheckpointNote | undefined;
  /** False until the stream has ended normally. */
  complete = false;
  countsChecked = false;
  rollupsSkipped = false;

  /** Whether the server's key is trusted, and every checkpoint is signed with that key or a former one. */
  signaturesValid: boolean;
  readonly tree: TreeCheck;

  private readonly keys: readonly Verifier[];
  private readonly isWholeLog: boolean;
  private readonly page = new Map<number, PendingLog>();
  private readonly counts = new Map<string, number>();

  constructor(
    readonly start: StartLine,
    { accountId, keys, saved, from }: Expectations,
  ) {
    const { findings } = this;
    const serverKeys = keysOf(start.keys);
    const isTrusted = keys.length === 0 || keys.some((key) => key.text === serverKeys[0].text);
    this.keys = isTrusted ? [...keys, ...serverKeys] : keys;
    this.signaturesValid = isTrusted;
    this.isWholeLog = !from?.size;
    if (!isTrusted) findings.add(`the server has another key than the one given: ${serverKeys[0].text}`);
    if (accountIdOf(start.accountId) !== accountId) findings.add('the server sent the log of another account');
    if (start.refusal) findings.add(`the server refuses to sign: ${start.refusal}`);

    const checkpoints: NamedCheckpoint[] = [];
    const acceptCheckpoint = (name: string, note: CheckpointNote | undefined): CheckpointNote | undefined => {
      const signed = note && isCheckpointOf(note, accountId, ...this.keys);
      if (!signed) this.signaturesValid = false;
      if (signed) checkpoints.push({ ...note, name });
      else findings.add(`${name} is not signed with the log's key`);
      return signed ? note : undefined;
    };
    if (start.note !== null || !start.refusal)
      this.checkpoint = acceptCheckpoint('the last checkpoint', parseCheckpoints(start.note ?? '')[0]);
    for (const note of saved) acceptCheckpoint('the saved checkpoint', note);
    this.tree = new TreeCheck(findings, checkpoints, this.checkpoint?.size ?? 0, from?.copy());

    for (const { accountId: owner, sequence } of start.strays ?? []) {
      const row = sequence === null ? 'a count' : `a row with the sequence ${sequence}`;
      findings.add(`${row} was inserted under account_id ${owner}, outside the log of every account`);
    }
    const { lowestSequence, sequencePastEnd, size } = start;
    if (lowestSequence !== null && lowestSequence < 0)
      findings.add('a row was inserted before the log', lowestSequence);
    if (sequencePastEnd !== null)
      findings.add(`a row lies past the end of the log, which has ${size}`, sequencePastEnd);
  }

  addLine(line: Line): void {
    if (line.type === 'log') this.addLog(line);
    else if (line.type === 'page') this.finishPage(line);
    else if (line.type === 'end') this.finish(line);
  }

  private addLog(line: LogLine): void {
    const { sequence, recordedAt, leafHash, payloadDigest, actorAccountId, kind } = line.row;
    const problem = this.page.has(sequence) ? 'two rows have this sequence' : findLogProblem(line, this.start);
    const lacksPayloads = payloadDigest !== undefined && !line.payloads;
    const isErased = line.row.personalDigest != null;
    this.page.set(sequence, { leaf: bytesOf(leafHash), recordedAt, lacksPayloads, isErased, problem });
    this.count(actorAccountId, kind, 1);
    this.totals.logs++;
    if (!problem && awaitsBackfill(line, this.start)) this.totals.awaitingBackfill++;
  }

  private finishPage(line: PageLine): void {
    if (line.end - this.tree.size > MAX_PAGE_SIZE) return this.findings.add('the server sent a page that is too long');
    const removals = line.removals.flatMap((packed) => this.verifiedRemoval(packed) ?? []);
    const removedLeaves = new Map(removals.flatMap(leavesOf));
    const cutoffs = cutoffsOf(removals);
    const wasErased = erasureTest(removals, 'ERASED');
    // A row can be read just before its erasure, and its payloads just after.
    const lostPayloads = erasureTest(removals, 'ERASED', 'ERASED_PAYLOADS');
    const subtrees = new Map(line.subtrees.map(({ size, hashes }) => [size, bytesOf(hashes)]));

    for (let sequence = this.tree.size; sequence < line.end; sequence++) {
      const log = this.page.get(sequence);
      const leaf = log?.leaf ?? removedLeaves.get(sequence);
      const expired = log && log.recordedAt < (cutoffs.get(sequence) ?? '');
      if (!leaf) this.findings.add('deleted, and not by retention', sequence);
      else if (!log) this.totals.removedLogs++;
      else if (log.problem) this.findings.add(log.problem, sequence);
      else if (log.isErased && wasErased(sequence, leaf)) this.totals.erasedLogs++;
      else if (log.isErased) this.findings.add('its actor was removed, and not by a signed erasure', sequence);
      else if (log.lacksPayloads && lostPayloads(sequence, leaf)) this.totals.erasedPayloads++;
      else if (log.lacksPayloads && expired) this.totals.expiredPayloads++;
      else if (log.lacksPayloads) this.findings.add('payloads deleted, and not by retention', sequence);
      this.tree.add(leaf ?? NO_LEAF, subtrees);
    }
    this.page.clear();
  }

  /** A removal record without a valid signature is ignored, so the logs that it lists are reported as deleted. */
  private verifiedRemoval(packed: PageLine['removals'][number]): Removal | undefined {
    const { offsets, leafHashes, signature } = packed;
    const bytes = { offsets: bytesOf(offsets), leafHashes: bytesOf(leafHashes), signature: bytesOf(signature) };
    const removal = { ...packed, ...bytes, accountId: this.start.accountId };
    if (isSigned(removal, this.keys)) return removal;
    const author = removal.part.startsWith('ERASED') ? 'an erasure' : 'retention';
    this.findings.add(`a record of ${author} is not signed with the log's key`, removal.firstSequence);
    return undefined;
  }

  private count(actorAccountId: number, kind: string, change: number): void {
    const key = `${kind} logs by account ${accountIdOf(actorAccountId)}`;
    this.counts.set(key, (this.counts.get(key) ?? 0) + change);
  }

  private finish({ purgedMeanwhile, rollupProblems }: EndLine): void {
    this.complete = this.tree.size === this.start.size;
    this.tree.finish();
    // The stored counts and rollups were read earlier, so a later purge would cause a difference. So would any other
    // finding.
    this.countsChecked = this.isWholeLog && !purgedMeanwhile && this.findings.all.length === 0;
    if (!this.countsChecked) return;
    this.rollupsSkipped = rollupProblems === null;
    for (const problem of rollupProblems ?? []) this.findings.add(`${problem}. Run auditgraph rollups --rebuild`);
    for (const { actorAccountId, kind, count } of this.start.counts) this.count(actorAccountId, kind, -count);
    for (const [key, difference] of this.counts) {
      if (difference !== 0)
        this.findings.add(
          `the stored count of ${key} is too ${difference > 0 ? 'low' : 'high'} by ${Math.abs(difference)}`,
        );
    }
  }
}
