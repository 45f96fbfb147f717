import { once } from 'node:events';
import { createWriteStream } from 'node:fs';
import { rename, rm, stat } from 'node:fs/promises';
import path from 'node:path';
import type { Writable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import { counted } from '../config/limits.js';
import { type Manifest, manifestFileOf, warningsOf } from '../evidence/manifest.js';
import { messageOf } from '../values/invalid.js';
import { printable } from '../values/terminal.js';
import { CommandFailure, jsonOption } from './failure.js';
import { Fingerprint, writeText } from './files.js';
import { Remote } from './remote.js';

export interface ExportOptions {
  /** The file format. If it is left out, a .csv or .json extension on `output` decides, and the default is NDJSON. */
  format?: string;
  /** The file to write, or - for standard output. */
  output: string;
  /** A LogFilter as JSON. If it is left out, the export is not filtered. */
  filter?: string;
  /** Whether to include payloads. They are left out by default. */
  payloads?: boolean;
  /** Free text for the manifest, such as a case number. By default there is none. */
  reference?: string;
  /** Where to write the manifest. It defaults to a file next to `output`. For standard output, none is written. */
  manifest?: string;
}

function exportRoute({ format, output, filter, payloads, reference }: ExportOptions): string {
  jsonOption('--filter', filter);
  const query = new URLSearchParams({
    format: format ?? /^\.(csv|json)$/i.exec(path.extname(output))?.[1]?.toLowerCase() ?? 'ndjson',
  });
  if (filter) query.set('filter', filter);
  if (payloads) query.set('payloads', 'true');
  if (reference) query.set('reference', reference);
  return `/export?${query.toString()}`;
}

/** Streams the export to `target`, checks it against its manifest, and returns the manifest's text. */
async function download(remote: Remote, route: string, target: Writable): Promise<string> {
  const response = await remote.fetch(route);
  const fingerprint = new Fingerprint();
  async function* chunks(): AsyncGenerator<Uint8Array> {
    for await (const chunk of response.body as AsyncIterable<Uint8Array>) {
      fingerprint.add(chunk);
      yield chunk;
    }
  }
  await pipeline(chunks, target, { end: target !== process.stdout }).catch((error: unknown) => {
    throw new CommandFailure(`The export broke off (${messageOf(error)}). Its export.fail log has the server's side.`);
  });
  const text = await (await remote.fetch(`/export/${response.headers.get('x-export-id')}/manifest`)).text();
  const difference = fingerprint.differenceFrom(JSON.parse(text) as Manifest);
  if (difference) throw new CommandFailure(`The export was changed on its way: ${difference}.`);
  return text;
}

/** Downloads to a temporary file, which is renamed only once it is complete and its manifest is written. */
async function downloadToFile(remote: Remote, route: string, file: string, manifestFile: string): Promise<string> {
  // The rename would replace a device or a pipe with a regular file.
  const existing = await stat(file).catch(() => undefined);
  if (existing?.isFile() === false) throw new CommandFailure(`${file} is not a file. Use - for standard output.`, 2);
  const partialFile = `${file}.${process.pid}.partial`;
  const target = createWriteStream(partialFile, { mode: 0o600, flush: true });
  await once(target, 'open').catch((error: unknown) => {
    throw new CommandFailure(`Cannot write ${file}: ${messageOf(error)}`, 2);
  });
  try {
    const manifest = await download(remote, route, target);
    await writeText(manifestFile, manifest);
    await rename(partialFile, file);
    return manifest;
  } finally {
    target.destroy();
    await rm(partialFile, { force: true });
  }
}

export async function exportLogs(options: ExportOptions): Promise<void> {
  const [route, remote] = [exportRoute(options), new Remote()];
  const { output } = options;
  const piped = output === '-';
  if (options.manifest && path.resolve(options.manifest) === path.resolve(output)) {
    throw new CommandFailure('--manifest must be another file than --output.', 2);
  }
  const manifestFile = options.manifest ?? manifestFileOf(output);
  const text = await (piped
    ? download(remote, route, process.stdout)
    : downloadToFile(remote, route, output, manifestFile));
  if (piped && options.manifest) await writeText(options.manifest, text);

  const manifest = JSON.parse(text) as Manifest;
  const { id, count, verifierKey } = manifest;
  const lines = [
    `Exported ${counted(count)}${piped ? '' : ` to ${output}`}.`,
    `Manifest: ${piped && !options.manifest ? `${remote.url}/export/${id}/manifest` : manifestFile}`,
    `Verifier key: ${verifierKey}`,
  ];
  console[piped ? 'error' : 'log'](lines.map(printable).join('\n'));
  for (const warning of warningsOf(manifest)) console.error(printable(warning));
}
