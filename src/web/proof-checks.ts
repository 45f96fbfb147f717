import type { Log } from '../client/reading/log.js';
import { canonicalJson } from '../merkle/canonical.js';

// This file shares no hashing or signature code with the server. It reads the tree's size and root from the signed
// text.

export interface Proof {
  entry: string;
  personalFields: string | null;
  hashes: string[];
  checkpoint: { note: string; verifierKey: string };
}

export interface Check {
  name: keyof typeof CHECKS;
  result: 'passed' | 'failed' | 'unchecked';
  /** Why the check failed or could not be run. It is absent if the check passed. */
  reason?: string;
}

/** Thrown when a check cannot be run, as opposed to when it fails. */
class CannotCheck extends Error {}

type Bytes = Uint8Array<ArrayBuffer>;
type Fields = Record<string, unknown>;

const utf8 = (text: string): Bytes => new TextEncoder().encode(text);
const fromBase64 = (text: string): Bytes => Uint8Array.from(atob(text), (it) => it.charCodeAt(0));
const toHex = (bytes: Bytes): string => Array.from(bytes, (it) => it.toString(16).padStart(2, '0')).join('');

function webCrypto(): SubtleCrypto {
  if (!crypto.subtle) throw new CannotCheck('Browsers offer cryptography only over HTTPS and on localhost.');
  return crypto.subtle;
}

async function sha256(...parts: Bytes[]): Promise<Bytes> {
  return new Uint8Array(await webCrypto().digest('SHA-256', Uint8Array.from(parts.flatMap((part) => [...part]))));
}

function assert(condition: unknown, message: string): void {
  if (!condition) throw new Error(message);
}

function assertSameFields(expected: Fields, hashed: Fields): void {
  const names = Object.keys({ ...expected, ...hashed });
  const differing = names.filter(
    (name) => canonicalJson(expected[name] ?? null) !== canonicalJson(hashed[name] ?? null),
  );
  assert(differing.length === 0, `These fields differ: ${differing.join(', ')}.`);
}

function checkEntry(log: Log, proof: Proof): void {
  const { id, origin, recordedActor, ipAddress, userAgent, ...shown } = log;
  const { version, personalDigest, payloadDigest, ...hashed } = JSON.parse(proof.entry) as Fields;
  if (version !== 1) throw new CannotCheck('This page does not know the version of the entry.');
  assert(origin === (hashed.recordedByKeyId ? 'SENDER' : 'SERVICE'), 'These fields differ: origin.');
  // A request body's default hash is stored with the payloads, so like them it is not in the entry.
  const hasOwnHash = (hashed.http as Fields | undefined)?.requestBodyHash !== undefined;
  if (shown.http && payloadDigest && !hasOwnHash) shown.http = { ...shown.http, requestBodyHash: undefined };
  assertSameFields(shown, hashed);
}

async function checkPersonal(log: Log, { entry, personalFields }: Proof): Promise<void> {
  const { recordedActor, ipAddress, userAgent } = log;
  if (personalFields === null) {
    if (recordedActor ?? ipAddress ?? userAgent) throw new CannotCheck('The server did not send the personal fields.');
    throw new CannotCheck('They were erased. The command auditgraph verify checks that the erasure was signed.');
  }
  const { salt, ...hashed } = JSON.parse(personalFields) as Fields;
  assertSameFields({ recordedActor, ipAddress, userAgent }, hashed);
  const { personalDigest } = JSON.parse(entry) as Fields;
  assert(toHex(await sha256(utf8(personalFields))) === personalDigest, 'Their digest is not the one in the entry.');
}

/**
 * Computes the root from an audit path (RFC 6962, section 2.1.1), top down. The path's last hash is the root of the
 * subtree that does not contain the leaf.
 */
async function rootOf(leaf: Bytes, index: number, size: number, path: Bytes[]): Promise<Bytes> {
  const sibling = path.at(-1);
  assert((size === 1) === (sibling === undefined), 'The path has the wrong length.');
  if (!sibling) return leaf;
  let split = 1;
  while (split * 2 < size) split *= 2;
  const [node, rest] = [Uint8Array.of(1), path.slice(0, -1)];
  return index < split
    ? sha256(node, await rootOf(leaf, index, split, rest), sibling)
    : sha256(node, sibling, await rootOf(leaf, index - split, size - split, rest));
}

async function checkPath({ sequence }: Log, { entry, hashes, checkpoint }: Proof): Promise<void> {
  const [, size, root = ''] = checkpoint.note.split('\n');
  assert(sequence < Number(size), 'The checkpoint ends before this log.');
  const leaf = await sha256(Uint8Array.of(0), utf8(entry));
  const found = await rootOf(leaf, sequence, Number(size), hashes.map(fromBase64));
  assert(toHex(found) === toHex(fromBase64(root)), 'The path leads to a different root.');
}

/** In c2sp.org/signed-note, a key is name+id+base64, and a signature line holds the key's ID and then the signature. */
async function checkSignature({ accountId }: Log, { checkpoint }: Proof): Promise<void> {
  const { note, verifierKey } = checkpoint;
  const [, name, id, encoded = ''] = /^([^+]+)\+([0-9a-f]{8})\+(.+)$/.exec(verifierKey) ?? [];
  assert(note.startsWith(`${name}/${accountId}\n`), 'The checkpoint belongs to another account or key.');
  const end = note.lastIndexOf('\n\n') + 1;
  const signatures = note
    .slice(end + 1)
    .split('\n')
    .filter((line) => line.startsWith(`— ${name} `))
    .map((line) => fromBase64(line.split(' ')[2] ?? ''))
    .filter((bytes) => toHex(bytes.slice(0, 4)) === id);
  assert(signatures.length > 0, 'The checkpoint has no signature by this key.');
  const key = await webCrypto()
    .importKey('raw', fromBase64(encoded).slice(1), 'Ed25519', false, ['verify'])
    .catch((error: Error) => {
      throw error.name === 'NotSupportedError'
        ? new CannotCheck('This browser cannot check Ed25519 signatures.')
        : error;
    });
  // One bad signature by this key makes the note invalid, even beside a good one.
  for (const signature of signatures) {
    const isValid = await webCrypto().verify('Ed25519', key, signature.slice(4), utf8(note.slice(0, end)));
    assert(isValid, 'The signature is wrong.');
  }
}

const CHECKS = { entry: checkEntry, personal: checkPersonal, path: checkPath, signature: checkSignature };

/** Checks a log, which must have no payloads, against its proof. */
export function verify(log: Log, proof: Proof): Promise<Check[]> {
  return Promise.all(
    (Object.keys(CHECKS) as Check['name'][]).map(async (name): Promise<Check> => {
      try {
        await CHECKS[name](log, proof);
        return { name, result: 'passed' };
      } catch (error) {
        return {
          name,
          result: error instanceof CannotCheck ? 'unchecked' : 'failed',
          reason: (error as Error).message,
        };
      }
    }),
  );
}

export function worstOf(checks: readonly Check[]): Check['result'] {
  return (['failed', 'unchecked'] as const).find((result) => checks.some((it) => it.result === result)) ?? 'passed';
}
