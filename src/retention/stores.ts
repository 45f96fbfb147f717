import { hash, randomUUID } from 'node:crypto';
import { mkdir, open, rename, rm } from 'node:fs/promises';
import path from 'node:path';
import { AwsClient } from 'aws4fetch';
import type { Bucket, EvidenceSettings } from '../config/evidence.js';
import { sha256Hex } from '../merkle/hash.js';
import { messageOf } from '../values/invalid.js';

/** Resolves once a file is safely kept under its name, which can have slashes. Throws if it may not be. */
export type Store = (name: string, bytes: Buffer, signal?: AbortSignal) => Promise<void>;

const UPLOAD_MS = 120_000;

async function flush(file: string, bytes?: Buffer): Promise<void> {
  const handle = await open(file, bytes ? 'wx' : 'r', 0o600);
  try {
    if (bytes) await handle.writeFile(bytes);
    await handle.sync();
  } finally {
    await handle.close();
  }
}

function directoryStore(directory: string): Store {
  return async (name, bytes) => {
    const file = path.join(directory, name);
    const made = await mkdir(path.dirname(file), { recursive: true, mode: 0o700 });
    const draft = `${file}.${randomUUID()}.partial`;
    try {
      await flush(draft, bytes);
      await rename(draft, file);
    } finally {
      await rm(draft, { force: true });
    }
    // The logs are deleted next, so the name must outlast a crash too, and that of each new folder. Windows cannot do this.
    if (process.platform === 'win32') return;
    for (let entry = file; entry.length >= (made ?? file).length; entry = path.dirname(entry)) {
      await flush(path.dirname(entry));
    }
  };
}

function bucketStore({ url, ...credentials }: Bucket): Store {
  const client = new AwsClient({ ...credentials, service: 's3', retries: 2 });
  return async (name, bytes, signal) => {
    const response = await client
      .fetch(url + name, {
        method: 'PUT',
        body: new Uint8Array(bytes),
        headers: {
          'content-type': name.endsWith('.gz') ? 'application/gzip' : 'application/json',
          // The bucket checks both against what arrived. One with object lock insists on the first.
          'content-md5': hash('md5', bytes, 'base64'),
          'x-amz-content-sha256': sha256Hex(bytes),
        },
        redirect: 'manual',
        signal: AbortSignal.any([AbortSignal.timeout(UPLOAD_MS), ...(signal ? [signal] : [])]),
      })
      .catch((error: Error) => {
        // An error about a header would repeat its value, which can be the session token.
        throw new Error(`the bucket cannot be reached: ${error.cause ? messageOf(error.cause) : error.name}`);
      });
    // Only the code is told. The rest of an answer can repeat the credentials.
    const code = /<Code>(\w+)<\/Code>/.exec(await response.text())?.[1];
    if (response.status !== 200 || code) throw new Error(`the bucket answered ${response.status} ${code ?? ''}`.trim());
  };
}

export function storeOf(archive: NonNullable<EvidenceSettings['archive']>): Store {
  return 'directory' in archive ? directoryStore(archive.directory) : bucketStore(archive);
}
