import type { ComponentChildren } from 'preact';
import type { Log } from '../client/reading/log.js';
import type { IconName } from '../web/icons.js';
import { type Check, type Proof, verify, worstOf } from '../web/proof-checks.js';
import { saveFile } from '../web/save-file.js';
import { useOptions, useSession } from './context.js';
import { Icon, Problem, Text } from './parts.js';
import type { Texts } from './texts.js';
import { useLoad } from './use-load.js';

const PROOF = `query Proof($id: ID!) {
  node(id: $id) { ... on Log { proof { entry personalFields hashes checkpoint { note verifierKey } } } }
}`;

const RESULTS: Record<Check['result'], { tone: string; icon: IconName; title: keyof Texts }> = {
  passed: { tone: 'good', icon: 'shield', title: 'proofPassed' },
  failed: { tone: 'bad', icon: 'alert', title: 'proofFailed' },
  unchecked: { tone: 'warn', icon: 'unknown', title: 'proofUnchecked' },
};
const CLAIMS: Record<Check['name'], keyof Texts> = {
  entry: 'checkEntry',
  personal: 'checkPersonal',
  path: 'checkPath',
  signature: 'checkSignature',
};

/** Checks the very object that the list and the details show. */
export function ProofCheck({ log }: { log: Log }): ComponentChildren {
  const { texts, verifierKey: pinnedKey } = useOptions();
  const { connection, accountId, permissions } = useSession();
  const mayRead = log.accountId === accountId || permissions.includes('subaccounts:access');
  const { data, error, retry } = useLoad(mayRead ? `${log.id} ${pinnedKey}` : undefined, async (signal) => {
    const { node } = await connection.query<{ node: { proof: Proof } | null }>(PROOF, { id: log.id }, signal);
    if (!node) throw new Error('The log no longer exists.');
    const { note, verifierKey } = node.proof.checkpoint;
    const proof = { ...node.proof, checkpoint: { note, verifierKey: pinnedKey ?? verifierKey } };
    return { proof, checks: await verify(log, proof) };
  });

  if (!mayRead) return <p class="note">{texts.proofOfOtherAccount}</p>;
  if (error) return <Problem error={error} retry={retry} />;
  if (!data) return <p class="note">{texts.proofChecking}</p>;
  const { proof, checks } = data;
  const worst = worstOf(checks);
  const save = (): void => saveFile(`proof-${log.sequence}.json`, new Blob([JSON.stringify(proof, null, 2)]));
  return (
    <details class="proof" open={worst !== 'passed'}>
      <summary class={RESULTS[worst].tone}>
        <Icon name={RESULTS[worst].icon} />
        {texts[RESULTS[worst].title]}
        <Icon name="down" />
      </summary>
      <ul>
        {checks.map(({ name, result, reason }) => (
          <li key={name}>
            <span class={RESULTS[result].tone}>
              <Icon name={result === 'passed' ? 'check' : RESULTS[result].icon} />
            </span>
            <span>
              {texts[CLAIMS[name]]}
              {reason && (
                <small class={RESULTS[result].tone} lang="en">
                  <Text value={reason} />
                </small>
              )}
            </span>
          </li>
        ))}
      </ul>
      <code>{proof.checkpoint.verifierKey}</code>
      <p class="note">{texts.proofLimits}</p>
      <button type="button" onClick={save}>
        <Icon name="download" />
        {texts.saveProof}
      </button>
    </details>
  );
}
