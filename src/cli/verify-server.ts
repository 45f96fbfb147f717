import { counted } from '../config/limits.js';
import { describeFinding } from '../evidence/verify/findings.js';
import type { Expectations, Verification } from '../evidence/verify/verification.js';
import type { Verifier } from '../merkle/keys.js';
import { accountOfOrigin, type CheckpointNote } from '../merkle/note.js';
import { accountIdFor, listAccounts } from './account-option.js';
import { CommandFailure } from './failure.js';
import { writeText } from './files.js';
import { printLine } from './print-line.js';
import { readEvidence } from './read-evidence.js';
import { Remote } from './remote.js';
import { readCheckpoints } from './saved-checkpoints.js';

export interface ServerVerifyOptions {
  /** The accounts to check. Defaults to all that the key can read. */
  account?: string[];
  /** Files of saved checkpoints, which each account's log must extend. By default none is compared. */
  checkpoint?: string[];
  /** Where to write the current checkpoints if every account passes. By default they are not saved. */
  saveCheckpoint?: string;
  /** Whether the content of payloads is checked too. */
  payloads: boolean;
}

async function verifyAccount(remote: Remote, expected: Expectations, payloads: boolean): Promise<Verification> {
  const { verification, failure } = await readEvidence(remote, expected, payloads);
  if (!verification.complete) verification.findings.add(`it could not be read to its end: ${failure}`);
  return verification;
}

function report(
  { accountId, saved }: Expectations,
  { findings, totals, checkpoint, countsChecked, rollupsSkipped }: Verification,
): void {
  if (findings.all.length > 0) {
    const { firstBad } = findings;
    printLine(`${accountId}: FAILED.${firstBad === undefined ? '' : ` First bad sequence: ${firstBad}.`}`);
    for (const finding of findings.all) printLine(`  ${describeFinding(finding)}`);
    if (findings.isFull) printLine('  There may be more. The check stopped here.');
    return;
  }
  printLine(
    `${accountId}: OK. ${counted(totals.logs)}, root ${checkpoint?.root.toString('base64')} at size ${checkpoint?.size}.`,
  );
  if (totals.removedLogs > 0) printLine(`  Retention has removed ${counted(totals.removedLogs)}.`);
  if (totals.expiredPayloads > 0)
    printLine(`  Retention has removed the payloads of ${counted(totals.expiredPayloads)}.`);
  if (totals.erasedLogs > 0) printLine(`  Signed erasures have removed the actor of ${counted(totals.erasedLogs)}.`);
  if (totals.erasedPayloads > 0)
    printLine(`  Signed erasures have removed only the payloads of ${counted(totals.erasedPayloads)}.`);
  if (totals.awaitingBackfill > 0) {
    const count = counted(totals.awaitingBackfill);
    printLine(`  Search misses some words of ${count}. That is expected only while an upgrade is adding them.`);
  }
  for (const { size } of saved) printLine(`  It extends the saved checkpoint of size ${size}.`);
  if (!countsChecked) printLine('  The stored counts and rollups were not checked, because retention ran meanwhile.');
  if (rollupsSkipped) printLine('  The rollups were not checked. They were rebuilt meanwhile, or cover too many days.');
}

export async function verifyServer(options: ServerVerifyOptions, keys: Verifier[]): Promise<void> {
  const allSaved = (await Promise.all((options.checkpoint ?? []).map(readCheckpoints))).flat();
  const savedFor = (id: string): CheckpointNote[] => allSaved.filter((it) => accountOfOrigin(it.origin) === id);
  const remote = new Remote();
  const names = new Map((await listAccounts(remote)).map(({ id, name }) => [id, name]));
  const accountIds = options.account
    ? await Promise.all(options.account.map((it) => accountIdFor(remote, it)))
    : [...names.keys()];
  if (options.account && allSaved.length > 0 && accountIds.flatMap(savedFor).length === 0) {
    throw new CommandFailure('--checkpoint: none of its checkpoints is of an account that --account names.', 2);
  }

  // The same file is often both read and written, so the checkpoints of accounts not checked in this run are kept.
  const notes = allSaved.filter((it) => !accountIds.includes(accountOfOrigin(it.origin))).map((it) => it.note);
  const used = new Set<string>();
  let failed = 0;
  for (const accountId of accountIds) {
    const expected = { accountId, keys, saved: savedFor(accountId) };
    const verification = await verifyAccount(remote, expected, options.payloads);
    if (names.has(accountId)) printLine(`Account ${JSON.stringify(names.get(accountId))}`);
    report(expected, verification);
    used.add(verification.start.keys.verifierKey);
    if (verification.findings.all.length > 0) failed++;
    else notes.push(verification.checkpoint?.note ?? '');
  }
  // An account that has a saved checkpoint but no longer exists must fail, or deleting it would go unnoticed.
  for (const id of options.account ? [] : new Set(allSaved.map((it) => accountOfOrigin(it.origin)))) {
    if (accountIds.includes(id)) continue;
    printLine(`${id}: FAILED. It has a saved checkpoint, and is not among this key's accounts.`);
    failed++;
  }

  if (!options.payloads) printLine('The content of payloads was not checked.');
  if (keys.length === 0) for (const key of used) printLine(`Verifier key, as the server gives it: ${key}`);
  if (failed > 0) throw new CommandFailure(`Verification failed for ${counted(failed, 'account')}.`);
  if (options.saveCheckpoint) await writeText(options.saveCheckpoint, notes.join('\n'));
}
