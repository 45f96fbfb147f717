import { Args, ArgsType, Ctx, FieldResolver, Resolver, Root } from 'type-graphql';
import { Account } from '../directory/account.js';
import { forbidden, inScope, LOG_READ_PERMISSIONS } from '../directory/caller.js';
import { Needs } from '../directory/permissions.js';
import type { Context } from '../execution/context.js';
import { badInput } from '../graphql/errors.js';
import { Required } from '../graphql/fields.js';
import { SafeIntScalar } from '../graphql/scalars.js';
import { Log } from '../logs/log.js';
import { consistencySpans } from '../merkle/proof.js';
import { receiptText } from '../merkle/receipt.js';
import { CHECKPOINTS } from './open.js';
import { proofOf } from './proofs.js';
import { readHashes } from './stored-tree.js';
import { Checkpoint, InclusionProof, toCheckpoint } from './types.js';

@ArgsType()
class ConsistencyArgs {
  @Required(() => SafeIntScalar, 'The size of the earlier checkpoint.') fromSize!: number;
  @Required(() => SafeIntScalar, 'The size of the later checkpoint.') toSize!: number;
}

@Resolver(() => Account)
export class AccountEvidenceResolver {
  @FieldResolver(() => Checkpoint, {
    description: 'A signed checkpoint that covers every log committed before this call.',
  })
  @Needs(LOG_READ_PERMISSIONS)
  async checkpoint(@Root() account: Account, @Ctx() { get, sql }: Context): Promise<Checkpoint> {
    const checkpoints = get(CHECKPOINTS);
    return toCheckpoint(await checkpoints.covering(account.id, Infinity, sql), checkpoints.keyring);
  }

  @FieldResolver(() => [String], {
    description:
      'The RFC 6962 proof that the larger tree extends the smaller one, as base64 hashes. Empty if `fromSize` is 0.',
  })
  @Needs(LOG_READ_PERMISSIONS)
  async consistencyProof(
    @Root() account: Account,
    @Args(() => ConsistencyArgs) { fromSize, toSize }: ConsistencyArgs,
    @Ctx() { get, sql }: Context,
  ): Promise<string[]> {
    if (fromSize < 0 || fromSize > toSize) throw badInput('fromSize', `must be from 0 to toSize, and is ${fromSize}`);
    const { size } = await get(CHECKPOINTS).covering(account.id, toSize, sql);
    if (toSize > size) throw badInput('toSize', `is ${toSize}, and the log has a size of ${size}`);
    const hashes = await readHashes(sql, account.id, consistencySpans(fromSize, toSize));
    return hashes.map((hash) => hash.toString('base64'));
  }
}

@Resolver(() => Log)
export class LogProofResolver {
  @FieldResolver(() => InclusionProof, {
    description: "The proof that this log is in its account's signed tree. That account must be in the caller's scope.",
  })
  proof(@Root() { row }: Log, @Ctx() { get, scope, sql }: Context): Promise<InclusionProof> {
    // A checkpoint would reveal how many logs the other account has.
    if (!inScope(scope, row.accountId)) throw forbidden("Log.proof needs the log's own account in the caller's scope.");
    return proofOf(sql, get(CHECKPOINTS), row);
  }
}

@Resolver(() => InclusionProof)
export class ReceiptResolver {
  @FieldResolver(() => String, {
    description:
      'One text that `auditgraph verify` checks with no server: the entry, its path and the checkpoint. It is a C2SP ' +
      'tlog-proof@v1 with the entry as its extra data.',
  })
  receipt(@Root() { entry, sequence, hashes, checkpoint }: InclusionProof): string {
    return receiptText(entry, sequence, hashes, checkpoint.note);
  }
}
