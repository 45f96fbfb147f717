import path from 'node:path';
import { z } from 'zod';
import { defineSettings, flag, SetupError, wholeNumber } from '../config/environment.js';
import type { S3Credentials } from '../s3/server-role.js';
import { amazonEndpoint } from '../s3/upload.js';
import { DAY_MS } from './rules.js';

const S3_URL = /^s3:\/\/([a-z0-9][a-z0-9.-]+)(?:\/(.*))?$/;
// An S3 object key can have 1,024 bytes, and the file names need the rest.
const PREFIX_BYTES = 900;
const BUCKET = '{bucket}';

const prefixOf = (archive: string): string => S3_URL.exec(archive)?.[2] ?? '';

function isEndpoint(text: string): boolean {
  return /^https?:\/\/[^@?#]+$/.test(text) && URL.canParse(text.replace(BUCKET, 'bucket'));
}

const VARIABLES = {
  AUDITGRAPH_RETENTION_INTERVAL_MS: wholeNumber(50, DAY_MS).default(3_600_000),
  AUDITGRAPH_ARCHIVE: z
    .string()
    .refine((it) => !it.includes('://') || S3_URL.test(it), 'must be a directory, or s3://bucket/prefix')
    // A URL resolves . and .. segments, which could lead into another bucket.
    .refine((it) => !/(^|\/)\.\.?(\/|$)/.test(prefixOf(it)), 'must not have . or .. as a part of its prefix')
    .refine(
      (it) => Buffer.byteLength(prefixOf(it)) <= PREFIX_BYTES,
      `must have a prefix of at most ${PREFIX_BYTES} bytes`,
    )
    .optional(),
  AUDITGRAPH_ARCHIVE_PAYLOADS: flag.default(true),
  AUDITGRAPH_S3_ENDPOINT: z.string().refine(isEndpoint, 'must be an http(s) URL without a user or a query').optional(),
  AUDITGRAPH_S3_REGION: z
    .string()
    .regex(/^[\w-]+$/, 'must be a region such as eu-west-1')
    .default('us-east-1'),
  AUDITGRAPH_S3_ACCESS_KEY_ID: z.string().trim().optional(),
  AUDITGRAPH_S3_SECRET_ACCESS_KEY: z.string().trim().optional(),
  AUDITGRAPH_S3_SESSION_TOKEN: z.string().trim().optional(),
  AUDITGRAPH_S3_USE_IAM_ROLE: flag.default(false),
  AUDITGRAPH_S3_TIMEOUT_MS: wholeNumber(50, DAY_MS).default(120_000),
};

export interface Bucket {
  /** The URL that the files' names are added to. It ends with a slash. */
  url: string;
  region: string;
  /** If these are left out, the server's IAM role is used. */
  credentials?: S3Credentials;
  /** How long one attempt at an upload may take. */
  timeoutMs: number;
}

export interface RetentionSettings {
  intervalMs: number;
  archive?: { directory: string } | Bucket;
  archivePayloads: boolean;
}

function archiveOf(given: z.infer<z.ZodObject<typeof VARIABLES>>): RetentionSettings['archive'] {
  if (given.AUDITGRAPH_ARCHIVE === undefined) return undefined;
  const [, bucket, prefix = ''] = S3_URL.exec(given.AUDITGRAPH_ARCHIVE) ?? [];
  if (bucket === undefined) return { directory: path.resolve(given.AUDITGRAPH_ARCHIVE) };

  const { AUDITGRAPH_S3_ACCESS_KEY_ID: accessKeyId, AUDITGRAPH_S3_SECRET_ACCESS_KEY: secretAccessKey } = given;
  const { AUDITGRAPH_S3_SESSION_TOKEN: sessionToken, AUDITGRAPH_S3_TIMEOUT_MS: timeoutMs } = given;
  const credentials = accessKeyId && secretAccessKey ? { accessKeyId, secretAccessKey, sessionToken } : undefined;
  if (!credentials && (accessKeyId || secretAccessKey || !given.AUDITGRAPH_S3_USE_IAM_ROLE)) {
    throw new SetupError(
      'An s3:// archive needs AUDITGRAPH_S3_ACCESS_KEY_ID and AUDITGRAPH_S3_SECRET_ACCESS_KEY, or AUDITGRAPH_S3_USE_IAM_ROLE.',
    );
  }
  const region = given.AUDITGRAPH_S3_REGION;
  const endpoint = given.AUDITGRAPH_S3_ENDPOINT?.replace(/\/+$/, '') ?? amazonEndpoint(region);
  const root = endpoint.includes(BUCKET) ? endpoint.replace(BUCKET, bucket) : `${endpoint}/${bucket}`;
  const url = [root, ...prefix.split('/').filter(Boolean).map(encodeURIComponent), ''].join('/');
  return { url, region, credentials, timeoutMs };
}

export const RETENTION_SETTINGS = defineSettings(VARIABLES, (given): RetentionSettings => ({
  intervalMs: given.AUDITGRAPH_RETENTION_INTERVAL_MS,
  archive: archiveOf(given),
  archivePayloads: given.AUDITGRAPH_ARCHIVE_PAYLOADS,
}));
