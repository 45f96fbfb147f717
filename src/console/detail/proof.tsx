import type { ReactNode } from 'react';
import { toLog } from '../../client/reading/log.js';
import { type Check, verify, worstOf } from '../../web/proof-checks.js';
import { saveFile } from '../../web/save-file.js';
import { useSession } from '../api/session.js';
import { useLoad } from '../api/use-load.js';
import { LogProofDocument } from '../generated/operations.js';
import { Icon, type IconName } from '../ui/icon.js';
import { ErrorMessage } from '../ui/states.js';
import { Code } from '../ui/text.js';
import type { DetailedLog } from './detailed-log.js';

const CLAIMS: Record<Check['name'], string> = {
  entry: 'The hashed entry matches what this panel shows',
  personal: 'The actor, IP address and user agent match their digest',
  path: 'The entry is included in the checkpoint’s Merkle tree',
  signature: 'The checkpoint is signed with the key below',
};

const RESULT_STYLES: Record<Check['result'], { tone: string; icon: IconName; title: string }> = {
  passed: { tone: 'good', icon: 'shield', title: 'Proof verified in this browser' },
  failed: { tone: 'bad', icon: 'alert', title: 'Proof verification failed' },
  unchecked: { tone: 'warn', icon: 'unknown', title: 'The proof could not be fully checked' },
};

export function Proof({ log }: { log: DetailedLog }): ReactNode {
  const { api, viewer } = useSession();
  // The API returns an account's parent only if the account is in the viewer's scope.
  const inScope = log.account.id === viewer.account.id || log.account.parent !== null;
  const { data, error, reload } = useLoad(inScope ? log.id : undefined, async (signal) => {
    const { node } = await api.request(LogProofDocument, { id: log.id }, signal);
    if (node?.__typename !== 'Log') throw new Error('The log no longer exists.');
    const { __typename, payloadsExpired, erased, related, actor, ...recorded } = log;
    const { receipt, ...proof } = node.proof;
    return { proof, receipt, checks: await verify(toLog(recorded), proof) };
  });

  if (!inScope)
    return (
      <p className="proof waiting">The proof cannot be checked: only the account that owns this log may read it.</p>
    );
  if (error)
    return <ErrorMessage error={new Error(`The proof could not be checked. ${error.message}`)} retry={reload} />;
  if (!data) return <p className="proof waiting">Checking the proof…</p>;

  const { proof, receipt, checks } = data;
  const worst = worstOf(checks);
  const { tone, icon, title } = RESULT_STYLES[worst];
  return (
    <details className={`proof ${tone}`} open={worst !== 'passed'}>
      <summary>
        <Icon name={icon} /> <span>{title}</span> <Icon name="down" />
      </summary>
      <ul>
        {checks.map(({ name, result, reason }) => (
          <li key={name} className={RESULT_STYLES[result].tone}>
            <Icon name={result === 'passed' ? 'check' : RESULT_STYLES[result].icon} />
            <span>
              {CLAIMS[name]}
              {reason && <small>{`${result === 'failed' ? 'Failed' : 'Not checked'}: ${reason}`}</small>}
            </span>
          </li>
        ))}
      </ul>
      <Code text={proof.checkpoint.verifierKey} what="the verifier key" />
      <p className="hint">
        This key comes from the server: compare it with a copy that you keep elsewhere. Payloads and account names are
        not checked here. <code>auditgraph verify</code> covers payloads, and checks a receipt with no server.
      </p>
      <button onClick={() => saveFile(`log-${log.sequence}.tlog-proof`, new Blob([receipt]))}>
        <Icon name="download" /> Download the receipt
      </button>
      <button onClick={() => saveFile(`proof-${log.sequence}.json`, new Blob([JSON.stringify(proof, null, 2)]))}>
        <Icon name="download" /> Save the proof
      </button>
    </details>
  );
}
