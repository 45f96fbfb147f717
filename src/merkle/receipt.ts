import { InvalidValue } from '../values/invalid.js';
import { isObject } from '../values/json.js';
import { sha256 } from './hash.js';
import type { Verifier } from './keys.js';
import { accountOfOrigin, type CheckpointNote, isCheckpointOf, parseCheckpoints } from './note.js';
import { provesInclusion } from './proof.js';

// A receipt follows c2sp.org/tlog-proof, with the log's entry as its extra data.

export const RECEIPT_HEADER = 'c2sp.org/tlog-proof@v1';

const RECEIPT = /^(?:extra (\S*)\n)?index (0|[1-9]\d{0,14})\n((?:\S+\n){0,64})\n([^]*)$/;

export interface Receipt {
  accountId: string;
  sequence: number;
  entry: string;
  checkpoint: CheckpointNote;
}

/** `hashes` is the audit path, in base64. */
export function receiptText(entry: string, sequence: number, hashes: readonly string[], note: string): string {
  const extra = Buffer.from(entry).toString('base64');
  return [RECEIPT_HEADER, `extra ${extra}`, `index ${sequence}`, ...hashes, '', note].join('\n');
}

/** Node skips whatever is not base64, so without the comparison an altered text could decode to the same bytes. */
function decode(text: string, what: string): Buffer {
  const bytes = Buffer.from(text, 'base64');
  if (bytes.toString('base64') !== text) throw new InvalidValue(`${what} is not in base64`);
  return bytes;
}

function isEntryOf(entry: string, accountId: string, sequence: number): boolean {
  try {
    const fields: unknown = JSON.parse(entry);
    return isObject(fields) && fields.accountId === accountId && fields.sequence === sequence;
  } catch {
    return false;
  }
}

/** Parses a receipt. Throws an InvalidValue unless its entry is in a tree that one of the keys signed. */
export function openReceipt(text: string, keys: readonly Verifier[]): Receipt {
  if (!text.startsWith(`${RECEIPT_HEADER}\n`)) throw new InvalidValue(`its first line is not ${RECEIPT_HEADER}`);
  const [, extra, index, path = '', note = ''] = RECEIPT.exec(text.slice(RECEIPT_HEADER.length + 1)) ?? [];
  if (index === undefined) throw new InvalidValue('it does not have an index, a path and a checkpoint');
  if (!extra) throw new InvalidValue('it has no entry as its extra data');
  const [checkpoint] = parseCheckpoints(note);
  if (checkpoint?.note !== note) throw new InvalidValue('it does not end with exactly one checkpoint');

  const accountId = accountOfOrigin(checkpoint.origin);
  if (!isCheckpointOf(checkpoint, accountId, ...keys)) {
    throw new InvalidValue('its checkpoint is not signed with the given key, or has a bad signature');
  }
  const sequence = Number(index);
  const bytes = decode(extra, 'its entry');
  const hashes = (path.match(/\S+/g) ?? []).map((line) => decode(line, 'a hash of its path'));
  if (!provesInclusion(hashes, sequence, sha256(Buffer.concat([Buffer.of(0), bytes])), checkpoint)) {
    throw new InvalidValue("its entry and path do not lead to the checkpoint's root hash");
  }
  const entry = bytes.toString();
  if (!isEntryOf(entry, accountId, sequence)) throw new InvalidValue('its entry names another account or sequence');
  return { accountId, sequence, entry, checkpoint };
}
