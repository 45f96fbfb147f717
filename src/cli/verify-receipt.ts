import { createReadStream } from 'node:fs';
import { stat } from 'node:fs/promises';
import { text as textOf } from 'node:stream/consumers';
import { counted } from '../config/limits.js';
import type { Verifier } from '../merkle/keys.js';
import { openReceipt, RECEIPT_HEADER } from '../merkle/receipt.js';
import { CommandFailure } from './failure.js';
import { failIfInvalid, readText } from './files.js';
import { printLine } from './print-line.js';

/** Only the start of the file is read, because an export can be very large. */
export async function isReceiptFile(file: string): Promise<boolean> {
  if (file.endsWith('.tlog-proof')) return true;
  try {
    // Reading from a pipe would take those bytes away from the check that follows.
    if (!(await stat(file)).isFile()) return false;
    return (await textOf(createReadStream(file, { end: RECEIPT_HEADER.length - 1 }))) === RECEIPT_HEADER;
  } catch {
    return false;
  }
}

export async function verifyReceipt(file: string, keys: readonly Verifier[]): Promise<void> {
  if (keys.length === 0) throw new CommandFailure('Checking a receipt needs --verifier-key.', 2);
  // Mail programs and shells change line ends, and add or drop the last one. No signature covers those.
  const text = `${(await readText(file)).replaceAll('\r\n', '\n').trimEnd()}\n`;
  const { accountId, sequence, entry, checkpoint } = failIfInvalid(`${file} FAILED`, 1, () => openReceipt(text, keys));
  const lines = [
    `${file}: OK. This entry is sequence ${sequence} of account ${accountId}, in a signed tree of ${counted(checkpoint.size)}.`,
    ...JSON.stringify(JSON.parse(entry), null, 2).split('\n'),
  ];
  for (const line of lines) printLine(line);
}
