import { counted } from '../../config/limits.js';
import { describeFinding } from '../../evidence/verify/findings.js';
import type { Verification } from '../../evidence/verify/verification.js';
import type { Verifier } from '../../merkle/keys.js';
import { readEvidence } from '../read-evidence.js';
import type { Remote } from '../remote.js';
import type { FindingKind, MonitoredAccount, MonitorFinding } from './finding.js';
import { failsConsistency } from './queries.js';
import type { State, Trusted } from './state.js';

export interface Monitor {
  remote: Remote;
  state: State;
  keys: readonly Verifier[];
  payloads: boolean;
}

export type Outcome =
  | { type: 'passed'; accountId: string; logsRead: number }
  | { type: 'finding'; finding: MonitorFinding }
  | { type: 'unchecked'; reason: string };

/** Names the gravest thing that is wrong. `isFork` is asked only when the rows do not lead to the new checkpoint. */
async function diagnose(
  { start, checkpoint, findings, signaturesValid }: Verification,
  trusted: Trusted | undefined,
  isFork: () => Promise<boolean>,
): Promise<[FindingKind, string] | undefined> {
  if (!signaturesValid) return ['signature', 'the server has another key, or a checkpoint has a bad signature'];
  const size = Math.min(start.size, checkpoint?.size ?? 0);
  if (trusted && size < trusted.checkpoint.size) {
    return ['rollback', `the server had signed ${counted(trusted.checkpoint.size)}, and now shows ${size} as signed`];
  }
  const hasFindings = findings.all.length > 0;
  if (hasFindings && (await isFork())) return ['fork', "the server's checkpoint does not extend the trusted one"];
  if (start.refusal) return ['unsigned', 'the server refuses to sign the log'];
  if (hasFindings) return ['bad-log', 'the stored logs do not match what was signed'];
  if (trusted && size < trusted.dueSize) {
    return ['unsigned', `the checkpoint covers ${counted(size)}, but the last round left at least ${trusted.dueSize}`];
  }
  return undefined;
}

/**
 * Grows the trusted tree with the account's new rows. If that leads to the server's checkpoint, the rows are intact and
 * the checkpoint extends the trusted one, so it takes its place.
 */
export async function checkAccount(
  { remote, state, keys, payloads }: Monitor,
  account: MonitoredAccount,
  isOwn: boolean,
  signal: AbortSignal,
): Promise<Outcome> {
  const { id: accountId, name } = account;
  const trusted = await state.trusted(accountId);
  const expected = { accountId, keys, saved: trusted ? [trusted.checkpoint] : [], from: trusted?.frontier };
  const { verification, failure } = await readEvidence(remote, expected, payloads, signal);
  const { start, checkpoint, findings, tree, totals } = verification;

  const isFork = async (): Promise<boolean> =>
    trusted && checkpoint ? failsConsistency(remote, accountId, [trusted.checkpoint, checkpoint], signal) : false;
  const [kind, message = ''] = (await diagnose(verification, trusted, isFork)) ?? [];
  if (kind) {
    // After a fork or a rollback the rows belong to another tree, so what was found in them would only mislead.
    const isOtherTree = kind === 'fork' || kind === 'rollback';
    const details = isOtherTree ? [start.refusal ?? []].flat() : findings.all.map(describeFinding);
    const notes = {
      trusted: trusted && { note: trusted.checkpoint.note },
      offered: start.note ? { note: start.note } : undefined,
    };
    return { type: 'finding', finding: { kind, account, message, details, ...notes } };
  }
  if (!verification.complete || !checkpoint) {
    return { type: 'unchecked', reason: `Account ${accountId} could not be read to its end: ${failure}` };
  }
  // This read has left a log in the key's own account, so a server that replays its last answer there is found out.
  const dueSize = start.size + (isOwn ? 1 : 0);
  await state.advance(accountId, trusted, { name, checkpoint, frontier: tree.confirmed, dueSize });
  return { type: 'passed', accountId, logsRead: totals.logs };
}
