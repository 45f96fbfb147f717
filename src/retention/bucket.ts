import { setTimeout as sleep } from 'node:timers/promises';
import { type S3Credentials, serverRoleCredentials } from '../s3/server-role.js';
import { confirmsUpload, errorCodeIn, uploadHeaders } from '../s3/upload.js';
import { withDeadline } from '../values/deadline.js';
import { messageOf } from '../values/invalid.js';
import type { Bucket } from './settings.js';

const MAX_ATTEMPTS = 4;
const FIRST_PAUSE_MS = 250;
// These errors are transient, although S3 can send them with a status that does not suggest a retry, including 200. A
// redirect is retried rather than followed, because following it would send the logs and the session token to a host
// that nobody configured.
const TRANSIENT_CODES = new Set([
  'InternalError',
  'SlowDown',
  'RequestTimeout',
  'OperationAborted',
  'TemporaryRedirect',
]);

interface UploadFailure {
  cause: string;
  isTransient: boolean;
}

async function failureOfResponse(response: Response): Promise<UploadFailure | undefined> {
  const { status, headers } = response;
  const code = errorCodeIn(await response.text());
  if (status !== 200 || code) {
    const region = headers.get('x-amz-bucket-region') ?? '';
    const isWrongRegion = /^(PermanentRedirect|AuthorizationHeaderMalformed)$/.test(code) && /^[\w-]+$/.test(region);
    return {
      cause:
        `the bucket answered ${status} ${code}`.trim() +
        (isWrongRegion ? `. Set AUDITGRAPH_S3_REGION to ${region}` : ''),
      isTransient: status >= 500 || status === 429 || TRANSIENT_CODES.has(code),
    };
  }
  if (confirmsUpload(headers.get('etag'), headers.get('content-type'))) return undefined;
  return {
    cause: 'the endpoint answered 200, but not as a bucket does. Check AUDITGRAPH_S3_ENDPOINT',
    isTransient: false,
  };
}

function failureOfError({ cause, name, message }: Error): UploadFailure {
  if (name === 'TimeoutError') return { cause: `the bucket gave ${message}`, isTransient: true };
  // An error about a header would repeat its value, which can be the session token.
  return {
    cause: `the bucket cannot be reached: ${cause ? messageOf(cause) : name}`,
    isTransient: cause !== undefined,
  };
}

/** Uploads objects to an S3 bucket. A name always has the same content, so retrying an upload is safe. */
export class BucketClient {
  constructor(private readonly bucket: Bucket) {}

  async put(name: string, bytes: Buffer, stop?: AbortSignal): Promise<void> {
    const { url, region, timeoutMs } = this.bucket;
    const credentials = await this.credentials();
    const body = new Uint8Array(bytes);
    for (let attempt = 1; ; attempt++) {
      const failure = await withDeadline(timeoutMs, stop, async (signal) => {
        const headers = await uploadHeaders(url + name, bytes, { ...credentials, region });
        return failureOfResponse(await fetch(url + name, { method: 'PUT', body, headers, redirect: 'manual', signal }));
      }).catch(failureOfError);
      if (!failure) return;
      if (!failure.isTransient || attempt === MAX_ATTEMPTS) throw new Error(failure.cause);
      await sleep(FIRST_PAUSE_MS * 2 ** (attempt - 1) * (1 + Math.random()), undefined, { signal: stop });
    }
  }

  private async credentials(): Promise<S3Credentials> {
    if (this.bucket.credentials) return this.bucket.credentials;
    return serverRoleCredentials().catch((cause: unknown) => {
      throw new Error(`the server's IAM role was not found: ${messageOf(cause)}`, { cause });
    });
  }
}
