import type { Signer, Verifier } from './keys.js';
import type { TreeHead } from './proof.js';

// Checkpoints as in c2sp.org/tlog-checkpoint, inside signed notes as in c2sp.org/signed-note.

export interface CheckpointNote extends TreeHead {
  /** Names the log: the key's name, a slash, and the account's ID. */
  origin: string;
  /** The whole note. */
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

/** The checkpoints in a text, which may hold several. No signature is checked. */
export function checkpointsIn(text: string): CheckpointNote[] {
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

/** Whether this key signed it as a checkpoint of this account. Other keys' signatures, such as a witness's, are ignored. */
export function isCheckpointOf({ origin, note }: CheckpointNote, accountId: string, key: Verifier): boolean {
  if (origin !== `${key.name}/${accountId}`) return false;
  const end = note.lastIndexOf('\n\n') + 1;
  return note
    .slice(end + 1)
    .split('\n')
    .some((line) => {
      const [, name, encoded = ''] = line.split(' ');
      const bytes = Buffer.from(encoded, 'base64');
      return (
        name === key.name && key.id.equals(bytes.subarray(0, 4)) && key.signed(note.slice(0, end), bytes.subarray(4))
      );
    });
}
