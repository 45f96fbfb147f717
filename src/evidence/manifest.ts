import type { ActorInput } from '../directory/actor.js';
import type { Signer, Verifier } from '../merkle/keys.js';
import { InvalidValue } from '../values/invalid.js';
import { isObject } from '../values/json.js';
import type { Instant } from '../values/time.js';

/** An account's checkpoint, or why the server would not sign one. */
export type ManifestCheckpoint = { accountId: string } & (
  { size: number; rootHash: string; note: string } | { refusal: string }
);

/** The chain of custody of one file. docs/export.md describes each field. */
export interface Manifest {
  version: 1;
  type: 'export' | 'archive';
  id: string;
  startedAt: Instant;
  finishedAt: Instant;
  accountId: string;
  exportedBy?: { keyId: string; actor: ActorInput };
  ipAddress?: string;
  userAgent?: string;
  requestId?: string;
  reference?: string;
  filter?: unknown;
  sessionFilter?: object;
  kinds?: readonly string[];
  retention?: object;
  format: string;
  payloads: boolean;
  count: number;
  bytes: number;
  sha256: string;
  purgedMeanwhile?: boolean;
  checkpoints: ManifestCheckpoint[];
  verifierKey: string;
}

export const manifestFileOf = (file: string): string => `${file}.manifest.json`;

/** Returns the warnings that anyone who relies on the file should see. */
export function warningsOf({ purgedMeanwhile, checkpoints }: Manifest): string[] {
  return [
    ...(purgedMeanwhile ? ['Retention removed logs during the export, so the file may lack some of those.'] : []),
    ...checkpoints.flatMap((it) => ('refusal' in it ? `Without a checkpoint: ${it.refusal}` : [])),
  ];
}

/** Signs a manifest, and returns the text of its file. */
export function signManifest(signer: Signer, facts: Omit<Manifest, 'version' | 'verifierKey'>): string {
  const manifest: Manifest = { version: 1, ...facts, verifierKey: signer.verifier.text };
  const signature = signer.signStatement('manifest', manifest).toString('base64');
  return `${JSON.stringify({ ...manifest, signature }, null, 2)}\n`;
}

/** Parses a manifest. Throws an InvalidValue unless one of the keys signed exactly this content. */
export function openManifest(text: string, keys: readonly Verifier[]): Manifest {
  let value: unknown;
  try {
    value = JSON.parse(text);
  } catch {
    throw new InvalidValue('the manifest is not JSON');
  }
  if (!isObject(value) || typeof value.signature !== 'string') throw new InvalidValue('the manifest has no signature');
  const { signature, ...manifest } = value;
  const key = keys.find((it) => it.text === manifest.verifierKey);
  if (!key) throw new InvalidValue(`the manifest names another key: ${String(manifest.verifierKey)}`);
  if (!key.verifyStatement('manifest', manifest, Buffer.from(signature, 'base64'))) {
    throw new InvalidValue('the manifest was changed after it was signed');
  }
  return manifest as unknown as Manifest;
}
