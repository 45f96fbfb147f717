import { isCheckpointOf } from '../../merkle/note.js';
import { withDeadline } from '../../values/deadline.js';
import { messageOf } from '../../values/invalid.js';
import { checkAccount, type Monitor, type Outcome } from './check-account.js';
import { ACCOUNTS_PER_QUERY, findAccounts, findNotes } from './queries.js';
import { StateFailure } from './state.js';

/** Whatever else goes wrong can be the server's doing, so it must not end the monitor or hide the other accounts. */
function unchecked(error: unknown): Outcome {
  if (error instanceof StateFailure) throw error;
  return { type: 'unchecked', reason: messageOf(error) };
}

/** Whether the server still shows the trusted checkpoint, and no log is known to be waiting for a signature. */
async function isUnchanged({ state, keys }: Monitor, accountId: string, note: string | undefined): Promise<boolean> {
  const trusted = await state.trusted(accountId);
  if (!trusted || trusted.checkpoint.note !== note) return false;
  return trusted.checkpoint.size >= trusted.dueSize && isCheckpointOf(trusted.checkpoint, accountId, ...keys);
}

async function* checkAll(monitor: Monitor, timeoutMs: number): AsyncGenerator<Outcome> {
  const { remote, state } = monitor;
  const deadline = performance.now() + timeoutMs;
  async function inTime<Result>(work: (signal: AbortSignal) => Promise<Result>): Promise<Result> {
    const left = Math.ceil(deadline - performance.now());
    if (left <= 0) throw new Error('The round took longer than --timeout.');
    return withDeadline(left, undefined, work);
  }

  const knownIds = await state.accountIds();
  const { accounts, ownId } = await inTime((signal) => findAccounts(remote, signal));
  const listed = new Set(accounts.map(({ id }) => id));
  for (const id of knownIds) {
    const trusted = listed.has(id) ? undefined : await state.trusted(id);
    if (!trusted) continue;
    const { name, checkpoint } = trusted;
    const message = "it has a trusted checkpoint, and is no longer among the key's accounts";
    yield {
      type: 'finding',
      finding: { kind: 'vanished', account: { id, name }, message, trusted: { note: checkpoint.note } },
    };
  }

  // Reads are logged in the key's own account. It comes last, so that this round also checks the logs that it caused.
  const others = accounts.filter(({ id }) => id !== ownId);
  for (let at = 0; at < others.length; at += ACCOUNTS_PER_QUERY) {
    const batch = others.slice(at, at + ACCOUNTS_PER_QUERY);
    const notes = await inTime((signal) => findNotes(remote, batch, signal));
    for (const [index, account] of batch.entries()) {
      yield await inTime(async (signal): Promise<Outcome> => {
        const isQuiet = await isUnchanged(monitor, account.id, notes[index]);
        if (isQuiet) return { type: 'passed', accountId: account.id, logsRead: 0 };
        return checkAccount(monitor, account, false, signal);
      }).catch(unchecked);
    }
  }
  const own = accounts.find(({ id }) => id === ownId);
  if (own) yield await inTime((signal) => checkAccount(monitor, own, true, signal));
}

/** Checks every account once. An account that cannot be checked, for whatever reason, gives an `unchecked` outcome. */
export async function* round(monitor: Monitor, timeoutMs: number): AsyncGenerator<Outcome> {
  try {
    yield* checkAll(monitor, timeoutMs);
  } catch (error) {
    yield unchecked(error);
  }
}
