import { Optional, PlainType, Required } from '../graphql/fields.js';
import { SafeIntScalar } from '../graphql/scalars.js';
import type { CheckpointNote } from '../merkle/note.js';
import type { Keyring } from './keyring.js';

@PlainType("A signed statement of an account's log: how many logs it has, and the root of their Merkle tree.")
export class Checkpoint {
  @Required(() => SafeIntScalar, 'The number of logs covered, starting at sequence 0.') size!: number;
  @Required(() => String, 'The root of the RFC 6962 tree, in base64.') rootHash!: string;
  @Required(() => String, 'A C2SP tlog-checkpoint in a note signed with Ed25519. Save it to verify the log later.')
  note!: string;
  @Required(() => String, 'The public key that verifies the note, in the form name+keyid+base64.') verifierKey!: string;
}

@PlainType("The proof that a log is in its account's signed tree.")
export class InclusionProof {
  sequence!: number;

  @Required(
    () => String,
    'The log as RFC 8785 canonical JSON. The leaf at index `sequence` is the SHA-256 of 0x00 and these bytes.',
  )
  entry!: string;

  @Optional(
    () => String,
    'The canonical JSON of the personal fields and their salt. `entry` contains its SHA-256. Null if the log is erased.',
  )
  personalFields?: string;
  @Required(() => [String], 'The RFC 6962 audit path, from the leaf upward, in base64.') hashes!: string[];
  @Required(() => Checkpoint, 'The checkpoint that the path leads to.') checkpoint!: Checkpoint;
}

export function toCheckpoint({ size, root, note }: CheckpointNote, keyring: Keyring): Checkpoint {
  return { size, rootHash: root.toString('base64'), note, verifierKey: keyring.published.verifierKey };
}
