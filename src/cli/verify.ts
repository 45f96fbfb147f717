import { createReadStream } from 'node:fs';
import { counted } from '../config/limits.js';
import { manifestFileOf, openManifest, warningsOf } from '../evidence/manifest.js';
import type { Verifier } from '../merkle/keys.js';
import { printable } from '../values/terminal.js';
import { CommandFailure } from './failure.js';
import { cannotRead, failIfInvalid, Fingerprint, readText } from './files.js';
import { parseVerifierKeys } from './verifier-keys.js';
import { isReceiptFile, verifyReceipt } from './verify-receipt.js';
import type { ServerVerifyOptions } from './verify-server.js';

export interface VerifyOptions extends ServerVerifyOptions {
  /** The trusted keys. Checking a file requires one. A server check without one uses the key that the server gives. */
  verifierKey?: string[];
  /** The manifest of the file to check. Defaults to the one next to the file. */
  manifest?: string;
}

async function verifyFile(file: string, manifestFile: string, keys: Verifier[]): Promise<void> {
  const text = await readText(manifestFile);
  const manifest = failIfInvalid(`${file} FAILED`, 1, () => openManifest(text, keys));
  const fingerprint = new Fingerprint();
  try {
    for await (const chunk of createReadStream(file)) fingerprint.add(chunk as Buffer);
  } catch (error) {
    throw cannotRead(file, error);
  }
  const difference = fingerprint.differenceFrom(manifest);
  if (difference) throw new CommandFailure(`${file} FAILED: ${difference}.`);

  const { type, count, finishedAt, exportedBy, ipAddress, reference, filter, sessionFilter } = manifest;
  const lines = [
    `${file}: OK. It is the ${type} of ${counted(count)} that was signed at ${finishedAt}.`,
    manifest.format === 'ocsf' && "  Format: OCSF. The file's size and SHA-256 were checked, but no log's leaf hash.",
    exportedBy && `  By ${exportedBy.actor.name ?? exportedBy.actor.externalId}, from ${ipAddress}`,
    filter !== undefined && `  Filter: ${JSON.stringify(filter)}`,
    sessionFilter && `  The session could see only: ${JSON.stringify(sessionFilter)}`,
    reference && `  Reference: ${reference}`,
    ...warningsOf(manifest).map((warning) => `  ${warning}`),
  ];
  for (const line of lines) if (line) console.log(printable(line));
}

export async function verify(file: string | undefined, options: VerifyOptions): Promise<void> {
  const keys = parseVerifierKeys(options.verifierKey ?? []);
  if (file === undefined) {
    if (options.manifest) throw new CommandFailure('--manifest goes with a file to check.', 2);
    return (await import('./verify-server.js')).verifyServer(options, keys);
  }
  if (options.account || options.checkpoint || options.saveCheckpoint || !options.payloads) {
    throw new CommandFailure('With a file, only --verifier-key and --manifest apply.', 2);
  }
  if (!options.manifest && (await isReceiptFile(file))) return verifyReceipt(file, keys);
  if (keys.length === 0) {
    throw new CommandFailure("Checking a file needs --verifier-key. The manifest's own key would prove nothing.", 2);
  }
  await verifyFile(file, options.manifest ?? manifestFileOf(file), keys);
}
