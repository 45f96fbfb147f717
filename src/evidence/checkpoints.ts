import { EventEmitter } from 'node:events';
import { type Database, firstRow, type Sql } from '../database/database.js';
import { accountIdOf } from '../directory/account.js';
import { EMPTY_ROOT } from '../merkle/hash.js';
import { type CheckpointNote, isCheckpointOf, parseCheckpoints, signCheckpoint } from '../merkle/note.js';
import { consistencySpans, provesConsistency, type TreeHead } from '../merkle/proof.js';
import { subtreesOf, TreeFrontier } from '../merkle/tree.js';
import type { Keyring } from './keyring.js';
import { damagedLogError } from './refusal.js';
import type { SeenTrees } from './seen-trees.js';
import { growTree, readHashes } from './stored-tree.js';

// The tree grows in steps. Each step is one short transaction and a few milliseconds of hashing.
const LOGS_PER_STEP = 4096;
// Each queue runs one step at a time, which bounds concurrency however many accounts a page of logs spans.
const QUEUE_COUNT = 4;

const HEADS_WITH_CHECKPOINTS = 'log_heads head LEFT JOIN log_checkpoints signed ON signed.account_id = head.account_id';

interface SigningState {
  /** The size of the log, according to its head. */
  size: number;
  last: CheckpointNote | undefined;
}

/** Signs each account's Merkle tree, but only if it extends the tree that was signed last. */
export class Checkpoints extends EventEmitter<{ signed: [] }> {
  private readonly queues: Promise<unknown>[] = [];

  constructor(
    private readonly database: Database,
    readonly keyring: Keyring,
    readonly seen: SeenTrees,
  ) {
    super();
  }

  /**
   * Returns a checkpoint that covers at least `minSize` logs, or all logs if there are fewer. By default it covers
   * every log committed before this call. The first read goes through `sql`, so that a request can batch it with its
   * other reads. If `signal` is aborted, the result is the last checkpoint signed so far.
   */
  async covering(
    accountId: number,
    minSize = Infinity,
    sql: Sql = this.database,
    signal?: AbortSignal,
  ): Promise<CheckpointNote> {
    this.keyring.signer();
    const { size, last } = await this.readVerifiedState(sql, accountId);
    const target = Math.min(minSize, size);
    let checkpoint = last;
    while (!this.isSufficient(checkpoint, accountId, target)) {
      checkpoint = await this.queueStep(accountId, target);
      if (signal?.aborted) return checkpoint;
    }
    return checkpoint;
  }

  /** Returns the accounts whose last checkpoint does not match the size of their log. */
  async findAccountsBehind(): Promise<number[]> {
    const rows = await this.database.rows<{ id: number }>({
      text: `SELECT head.account_id AS id FROM ${HEADS_WITH_CHECKPOINTS}
        WHERE head.size <> coalesce(signed.size, 0) ORDER BY 1`,
    });
    return rows.map((row) => row.id);
  }

  private isSufficient(
    checkpoint: CheckpointNote | undefined,
    accountId: number,
    size: number,
  ): checkpoint is CheckpointNote {
    const origin = `${this.keyring.keys[0].name}/${accountIdOf(accountId)}`;
    return checkpoint?.origin === origin && checkpoint.size >= size;
  }

  /** Reads the head and the last checkpoint. Throws if they contradict this instance's keys or a tree it has seen. */
  private async readVerifiedState(sql: Sql, accountId: number): Promise<SigningState> {
    // Read this before the query, because a tree seen later may have been committed after the query's snapshot.
    const seen = this.seen.get(accountId);
    const row = await firstRow<{ size: number; note: string | null }>(sql, {
      text: `SELECT head.size, signed.note FROM ${HEADS_WITH_CHECKPOINTS} WHERE head.account_id = $1`,
      values: [accountId],
    });
    if (!row) throw damagedLogError(accountId, 'its head is missing');
    const [last] = parseCheckpoints(row.note ?? '');
    const id = accountIdOf(accountId);
    if (row.note !== null && !(last && isCheckpointOf(last, id, ...this.keyring.keys))) {
      throw damagedLogError(accountId, "its last checkpoint is not signed with this instance's key");
    }
    const signedSize = Math.max(seen?.size ?? 0, last?.size ?? 0);
    if (row.size < signedSize)
      throw damagedLogError(accountId, `${signedSize} logs were signed, and it has ${row.size}`);
    if (seen && !(last && (await this.isExtension(sql, accountId, seen, last)))) {
      throw damagedLogError(accountId, `it does not extend the tree of ${seen.size} logs that was signed before`);
    }
    if (last) this.seen.remember(accountId, last);
    return { size: row.size, last };
  }

  private async isExtension(sql: Sql, accountId: number, from: TreeHead, to: TreeHead): Promise<boolean> {
    const proof = from.size < to.size ? await readHashes(sql, accountId, consistencySpans(from.size, to.size)) : [];
    return provesConsistency(proof, from, to);
  }

  private queueStep(accountId: number, target: number): Promise<CheckpointNote> {
    const queue = accountId % QUEUE_COUNT;
    const done = Promise.resolve(this.queues[queue]).then(async () => {
      const checkpoint = await this.database.transaction((sql) => this.extend(sql, accountId, target));
      // Nobody sees a signature before its transaction commits, so a rolled-back signature has no effect.
      this.seen.remember(accountId, checkpoint);
      return checkpoint;
    });
    this.queues[queue] = done.catch(() => {});
    return done;
  }

  private async extend(sql: Sql, accountId: number, target: number): Promise<CheckpointNote> {
    await sql.rows({
      text: `INSERT INTO log_checkpoints (account_id) VALUES ($1)
        ON CONFLICT (account_id) DO UPDATE SET size = log_checkpoints.size`,
      values: [accountId],
    });
    const { size, last } = await this.readVerifiedState(sql, accountId);
    const from: TreeHead = last ?? { size: 0, root: EMPTY_ROOT };
    if (this.isSufficient(last, accountId, target)) return last;
    if (size < target) throw damagedLogError(accountId, `it has shrunk from ${target} logs to ${size}`);

    const frontier = new TreeFrontier(
      from.size,
      await readHashes(sql, accountId, subtreesOf({ start: 0, end: from.size })),
    );
    if (!frontier.root.equals(from.root)) {
      throw damagedLogError(accountId, `it does not extend the tree of ${from.size} logs that was signed before`);
    }
    await growTree(sql, accountId, frontier, Math.min(size, from.size + LOGS_PER_STEP));
    const checkpoint = signCheckpoint(this.keyring.signer(), accountIdOf(accountId), frontier);
    await sql.rows({
      text: 'UPDATE log_checkpoints SET size = $2, note = $3 WHERE account_id = $1',
      values: [accountId, checkpoint.size, checkpoint.note],
    });
    this.emit('signed');
    return checkpoint;
  }
}
