import { promisify } from 'node:util';
import { gzip } from 'node:zlib';
import { z } from 'zod';
import { ACCOUNT_ID } from '../../directory/account.js';
import { type S3Credentials, serverRoleCredentials } from '../../s3/server-role.js';
import { amazonEndpoint, confirmsUpload, errorCodeIn, uploadHeaders } from '../../s3/upload.js';
import { DeliveryFailure } from '../failure.js';
import { failureOf } from './answers.js';
import { TLS, token } from './credentials.js';
import { type LogEvent, MB, type Receiver } from './receiver.js';

const CREDENTIALS = z
  .strictObject({
    region: z
      .string()
      .regex(/^[a-z\d-]{1,40}$/, 'must be a region such as eu-west-1')
      .default('us-east-1'),
    accessKeyId: token.optional(),
    secretAccessKey: token.optional(),
    sessionToken: token.optional(),
    useServerRole: z.boolean().optional(),
    ...TLS,
  })
  .refine(
    (it) => (it.useServerRole ? !it.accessKeyId && !it.secretAccessKey : it.accessKeyId && it.secretAccessKey),
    'needs either accessKeyId and secretAccessKey, or useServerRole',
  );
type Credentials = z.infer<typeof CREDENTIALS>;

/** The codes that are shown, because they say what to correct. Any other could be text of the receiver's choosing. */
const KNOWN_CODES =
  /^(AccessDenied|InvalidAccessKeyId|SignatureDoesNotMatch|ExpiredToken|NoSuchBucket|AuthorizationHeaderMalformed)$/;

async function keysOf({ accessKeyId, secretAccessKey, sessionToken }: Credentials): Promise<S3Credentials> {
  if (accessKeyId && secretAccessKey) return { accessKeyId, secretAccessKey, sessionToken };
  return serverRoleCredentials().catch(() => {
    throw new DeliveryFailure("The server's IAM role was not found.");
  });
}

/** The start of an object's name. Names sort in the order of delivery, and a repeated upload replaces its own object. */
function placeOf({ recordedAt, accountId, sequence }: LogEvent): string {
  const numbers = [ACCOUNT_ID.decode('accountId', accountId).accountId, Math.max(0, Number(sequence ?? 0))];
  const day = recordedAt.slice(0, 10).replaceAll('-', '/');
  return [`${day}/${recordedAt.replace(/[-:]/g, '')}`, ...numbers.map((it) => String(it).padStart(12, '0'))].join('-');
}

export const s3: Receiver<Credentials> = {
  protocols: ['s3:', 'https:', 'http:'],
  credentials: CREDENTIALS,
  hasPublicPath: true,
  endpointOf({ protocol, origin, hostname, pathname }, { region }) {
    const root = protocol === 's3:' ? `${amazonEndpoint(region)}/${hostname}` : origin;
    return new URL(root + pathname.replace(/\/?$/, '/'));
  },
  limits: () => ({ eventsPerRequest: 1000, bytesPerRequest: 32 * MB, bytesPerEvent: 32 * MB }),
  restIntervals: 10,
  encode: (_, body) => `${JSON.stringify(body)}\n`,

  async send({ id, first, items }, { url: folder, credentials, network }, signal) {
    const name = `${placeOf(first)}-${id}.ndjson.gz`;
    const [url, body] = [new URL(folder.href + name), await promisify(gzip)(items.join(''))];
    const headers = await uploadHeaders(url.href, body, { ...(await keysOf(credentials)), region: credentials.region });
    const answer = await network.request({ method: 'PUT', url, headers, body, credentials }, signal);
    const code = errorCodeIn(answer.body);
    // A bucket does not look at the content, so it never refuses a log for good.
    if (answer.status !== 200 || code) throw failureOf(answer, 'retry', KNOWN_CODES.test(code) ? code : '');
    if (!confirmsUpload(answer.headers.etag, answer.headers['content-type'])) {
      throw failureOf(answer, 'retry', 'but not as a bucket does');
    }
  },
};
