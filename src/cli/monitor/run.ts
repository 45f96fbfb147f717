import path from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { counted } from '../../config/limits.js';
import { printable } from '../../values/terminal.js';
import { CommandFailure } from '../failure.js';
import { printLine } from '../print-line.js';
import { Remote } from '../remote.js';
import { parseVerifierKeys } from '../verifier-keys.js';
import type { Monitor } from './check-account.js';
import { headlineOf, type MonitorFinding } from './finding.js';
import { round } from './round.js';
import { State, type Status } from './state.js';
import { checkWebhookUrl, postFindings } from './webhook.js';

/** The durations are in milliseconds. */
export interface MonitorOptions {
  verifierKey: string[];
  state: string;
  once?: boolean;
  interval: number;
  grace: number;
  timeout: number;
  /** Without one, the first round with a finding ends the monitor. */
  webhook?: string;
  payloads: boolean;
}

const INCOMPLETE_EXIT_CODE = 3;

const keyOf = (kind: string, accountId = ''): string => `${kind} ${accountId}`;

/** Does one round, prints and saves what it finds, and keeps track of how long rounds have been incomplete. */
async function reportRound(
  monitor: Monitor,
  { grace, timeout }: MonitorOptions,
): Promise<{ findings: number; isComplete: boolean }> {
  const { state } = monitor;
  const startedAt = new Date().toISOString();
  const before = await state.status();
  const earlierFiles = new Map(before.open.map(({ kind, accountId, file }) => [keyOf(kind, accountId), file]));
  const status: Status = { open: [], unsent: before.unsent };
  const checked = new Set<string | undefined>();

  async function report(finding: MonitorFinding): Promise<void> {
    const { kind, account, details = [] } = finding;
    printLine(`FINDING ${headlineOf(finding)}`);
    for (const detail of details) printLine(`  ${detail}`);
    const earlier = earlierFiles.get(keyOf(kind, account?.id));
    const file = earlier ?? (await state.saveFinding(finding));
    printLine(`  Saved in ${path.join(state.directory, file)}`);
    if (!earlier) status.unsent.push(file);
    status.open.push({ kind, accountId: account?.id, file });
    checked.add(account?.id);
  }

  let [passed, logsRead] = [0, 0];
  let failure: string | undefined;
  for await (const outcome of round(monitor, timeout)) {
    if (outcome.type === 'finding') await report(outcome.finding);
    else if (outcome.type === 'unchecked') failure ??= outcome.reason;
    else {
      checked.add(outcome.accountId);
      passed++;
      logsRead += outcome.logsRead;
    }
  }
  if (failure !== undefined) {
    console.error(printable(`The round is incomplete. ${failure}`));
    const since = (status.incompleteSince = before.incompleteSince ?? startedAt);
    if (Date.now() - Date.parse(since) >= grace) {
      await report({ kind: 'unreachable', message: `no round has been complete since ${since}`, details: [failure] });
    }
  }
  const findings = status.open.length;
  // An outage must not close a finding, or the finding would be posted again after every outage.
  if (failure !== undefined) status.open = status.open.concat(before.open.filter((it) => !checked.has(it.accountId)));
  await state.saveStatus(status);

  const verdict = findings > 0 ? counted(findings, 'finding') : failure === undefined ? 'OK' : 'Incomplete';
  printLine(`${startedAt} ${verdict}. ${counted(passed, 'account')} passed, with ${counted(logsRead, 'new log')}.`);
  return { findings, isComplete: failure === undefined };
}

export async function monitor(options: MonitorOptions): Promise<void> {
  const { once, webhook, payloads } = options;
  const keys = parseVerifierKeys(options.verifierKey);
  if (webhook) checkWebhookUrl(webhook);
  const remote = new Remote();
  const state = await State.open(options.state);
  // A single round that is interrupted has not passed, so only the endless monitor exits with 0 when it is stopped.
  if (!once) for (const signal of ['SIGINT', 'SIGTERM']) process.once(signal, () => process.exit(0));

  for (;;) {
    const { findings, isComplete } = await reportRound({ remote, state, keys, payloads }, options);
    if (webhook) await postFindings(webhook, remote.url, state);
    if (findings > 0 && (once || !webhook))
      throw new CommandFailure(`The monitor has ${counted(findings, 'finding')}.`);
    if (once) {
      if (!isComplete) process.exitCode = INCOMPLETE_EXIT_CODE;
      return;
    }
    await sleep(options.interval);
  }
}
