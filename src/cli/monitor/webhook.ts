import { counted } from '../../config/limits.js';
import { withDeadline } from '../../values/deadline.js';
import { messageOf } from '../../values/invalid.js';
import { CommandFailure } from '../failure.js';
import type { MonitorFinding } from './finding.js';
import type { State } from './state.js';

const FINDINGS_PER_CALL = 100;
const TIMEOUT_MS = 30_000;

/** The URL is never printed, here or later, because it often holds a secret. */
export function checkWebhookUrl(url: string): void {
  const parsed = URL.canParse(url) ? new URL(url) : undefined;
  if (!parsed || !/^https?:$/.test(parsed.protocol) || parsed.username || parsed.password) {
    throw new CommandFailure('--webhook must be an http(s) URL without a user name or password.', 2);
  }
}

async function post(url: string, server: string, findings: MonitorFinding[]): Promise<void> {
  // Chat programs interpret `text`, so it holds nothing that the server or a tenant chose.
  const kinds = [...new Set(findings.map(({ kind }) => kind))].join(', ');
  const text = `The auditgraph monitor of ${server} has ${counted(findings.length, 'new finding')}: ${kinds}.`;
  const body = JSON.stringify({ type: 'auditgraph.monitor', text, server, findings });
  const headers = { 'content-type': 'application/json' };
  const response = await withDeadline(TIMEOUT_MS, undefined, (signal) =>
    fetch(url, { method: 'POST', headers, body, redirect: 'manual', signal }),
  );
  await response.body?.cancel();
  if (!response.ok) throw new Error(`it answered with status ${response.status}`);
}

/** Posts the findings that the webhook has yet to accept. A failure ends the monitor, so that someone notices. */
export async function postFindings(url: string, server: string, state: State): Promise<void> {
  const status = await state.status();
  while (status.unsent.length > 0) {
    const files = status.unsent.splice(0, FINDINGS_PER_CALL);
    const findings = (await Promise.all(files.map((file) => state.finding(file)))).filter((it) => it !== undefined);
    try {
      if (findings.length > 0) await post(url, server, findings);
    } catch (error) {
      const cause = messageOf((error as Error).cause ?? error);
      throw new CommandFailure(`The webhook failed: ${cause}. The next run posts these findings again.`);
    }
    await state.saveStatus(status);
  }
}
