import type { Signer, Verifier } from './keys.js';
import type { TreeHead } from './proof.js';

// Checkpoints follow c2sp.org/tlog-checkpoint, and are wrapped in signed notes as in c2sp.org/signed-note.

export interface CheckpointNote extends TreeHead {
  /** Identifies the log, as the key's name, a slash, and the account's ID. */
  origin: string;
  /** The full text of the note, including its signatures. */
  note: string;
}

const NOTE = /^(.+)\n(0|[1-9]\d{0,14})\n([A-Za-z0-9+/]{43}=)\n(?:.+\n)*\n(?:— \S+ \S+\n)+/gm;

export function signCheckpoint(signer: Signer, accountId: string, { size, root }: TreeHead): CheckpointNote {
  const { name, id } = signer.verifier;
  const origin = `${name}/${accountId}`;
  const text = `${origin}\n${size}\n${root.toString('base64')}\n`;
  return {
    origin,
    size,
    root,
    note: `${text}\n— ${name} ${Buffer.concat([id, signer.sign(text)]).toString('base64')}\n`,
  };
}

/** Parses all checkpoints in a text, without checking their signatures. */
export function parseCheckpoints(text: string): CheckpointNote[] {
  return Array.from(text.matchAll(NOTE), ([note, origin = '', size, root = '']) => ({
    origin,
    size: Number(size),
    root: Buffer.from(root, 'base64'),
    note,
  }));
}

export function accountOfOrigin(origin: string): string {
  return origin.slice(origin.lastIndexOf('/') + 1);
}

/**
 * Reports whether one of `keys` signed the note as this account's checkpoint. A single bad signature by any of them
 * makes the note invalid. Signatures by unknown keys, such as a witness's, are ignored.
 */
export function isCheckpointOf({ origin, note }: CheckpointNote, accountId: string, ...keys: Verifier[]): boolean {
  const end = note.lastIndexOf('\n\n') + 1;
  let isSigned = false;
  for (const line of note.slice(end + 1).split('\n')) {
    const [, name, encoded = ''] = line.split(' ');
    const bytes = Buffer.from(encoded, 'base64');
    const key = keys.find((it) => it.name === name && it.id.equals(bytes.subarray(0, 4)));
    if (!key) continue;
    if (!key.verify(note.slice(0, end), bytes.subarray(4))) return false;
    isSigned ||= origin === `${key.name}/${accountId}`;
  }
  return isSigned;
}
