// What the archive and S3 destinations have in common.
import { AwsV4Signer } from 'aws4fetch';
import { hash } from 'node:crypto';
import { sha256Hex } from '../merkle/hash.js';
import type { S3Credentials } from './server-role.js';

export const amazonEndpoint = (region: string): string =>
  `https://s3.${region}.amazonaws.com${region.startsWith('cn-') ? '.cn' : ''}`;

/** Returns the signed headers for a PUT of an object. */
export async function uploadHeaders(
  url: string,
  bytes: Buffer,
  credentials: S3Credentials & { region: string },
): Promise<Record<string, string>> {
  const headers = {
    'content-type': url.endsWith('.gz') ? 'application/gzip' : 'application/json',
    // The bucket checks both hashes against the data it received. A bucket with object lock requires the MD5.
    'content-md5': hash('md5', bytes, 'base64'),
    'x-amz-content-sha256': sha256Hex(bytes),
  };
  const signed = await new AwsV4Signer({ ...credentials, service: 's3', method: 'PUT', url, headers }).sign();
  return Object.fromEntries(signed.headers);
}

/** Only the error's code may be reported, because the rest of the response can repeat the credentials. */
export const errorCodeIn = (body: string): string => /<Code>(\w+)<\/Code>/.exec(body)?.[1] ?? '';

/** Many web servers respond with 200 to anything, so only the ETag of a stored object counts as a confirmation. */
export function confirmsUpload(etag: string | null | undefined, contentType: string | null | undefined): boolean {
  return /^(?!W\/)./.test(etag ?? '') && !contentType?.includes('html');
}
