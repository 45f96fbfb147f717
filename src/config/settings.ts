import { isIP } from 'node:net';
import path from 'node:path';
import ipaddr from 'ipaddr.js';
import { z } from 'zod';
import {
  commaList,
  defineSettings,
  type Environment,
  flag,
  type SettingsGroup,
  SetupError,
  wholeNumber,
} from './environment.js';

// pg also accepts a URL that has a user and no host, for a Unix socket.
const isDatabaseUrl = (text: string): boolean =>
  /^postgres(ql)?:\/\//.test(text) && URL.canParse(text.replace('@/', '@socket/'));
const databaseUrl = z
  .string()
  .refine(isDatabaseUrl, 'must be a postgres:// URL, with any #, / or ? in its password percent-encoded');
const isOrigin = (text: string): boolean => URL.canParse(text) && new URL(text).origin === text;
const isPublicUrl = (text: string): boolean => /^https?:\/\/[^@?#\s]+$/.test(text) && URL.canParse(text);
// ipaddr would parse a hop count, such as 1, as the address 0.0.0.1.
const isAddressOrRange = (text: string): boolean =>
  isIP(text.replace(/\/0*[1-9]\d*$/, '')) !== 0 && (ipaddr.isValid(text) || ipaddr.isValidCIDR(text));

const VARIABLES = {
  HOST: z.string().default('127.0.0.1'),
  PORT: wholeNumber(0, 65_535).default(4000),
  AUDITGRAPH_PUBLIC_URL: z.string().refine(isPublicUrl, 'must be a URL such as https://audit.example.com').optional(),
  DATABASE_URL: databaseUrl.optional(),
  DATABASE_DIRECT_URL: databaseUrl.optional(),
  DATABASE_REPLICA_URL: databaseUrl.optional(),
  AUDITGRAPH_DATA_DIR: z.string().default('.auditgraph'),
  AUDITGRAPH_ADMIN_KEY: z
    .string()
    .trim()
    .min(32, 'must have 32 or more characters')
    .regex(/^\P{Cc}*$/u, 'must not contain control characters')
    .optional(),
  AUDITGRAPH_POOL_SIZE: wholeNumber(2, 1000).default(10),
  AUDITGRAPH_PREPARED_STATEMENTS: flag.optional(),
  AUDITGRAPH_LOG_LEVEL: z
    .enum(['debug', 'info', 'warn', 'error', 'silent'], 'must be debug, info, warn, error or silent')
    .default('info'),
  AUDITGRAPH_CORS_ORIGINS: commaList
    .refine((origins) => origins.every(isOrigin), 'must list origins such as https://app.example.com')
    .default([]),
  AUDITGRAPH_TRUSTED_PROXIES: commaList
    .refine((proxies) => proxies.every(isAddressOrRange), 'must list IP addresses, or CIDR ranges other than /0')
    .default([]),
  AUDITGRAPH_REQUESTS_PER_SECOND: wholeNumber(1, 1e9).default(20_000),
  AUDITGRAPH_ANONYMOUS_REQUESTS_PER_SECOND: wholeNumber(1, 1e9).default(100),
  AUDITGRAPH_SOCKETS_PER_CREDENTIAL: wholeNumber(1, 1e6).default(2000),
  AUDITGRAPH_SUBSCRIPTIONS_PER_CREDENTIAL: wholeNumber(1, 1e6).default(5000),
  AUDITGRAPH_MAX_TENANTS: wholeNumber(0, 1e9).default(100_000),
  AUDITGRAPH_PING_INTERVAL_MS: wholeNumber(50, 3_600_000).default(15_000),
  AUDITGRAPH_POLL_INTERVAL_MS: wholeNumber(50, 3_600_000).default(1000),
};

/** The settings that the whole server shares. A feature declares its own with `defineSettings`. */
interface CoreSettings {
  host: string;
  port: number;
  /** Where browsers reach this server, without a trailing slash. If this is not set, links use the request's host. */
  publicUrl?: string;
  /** If this is not set, the embedded PostgreSQL is used. */
  databaseUrl?: string;
  /** A connection that bypasses the pooler, for LISTEN, session locks and migrations. */
  directUrl?: string;
  replicaUrl?: string;
  dataDirectory: string;
  adminKey?: string;
  poolSize: number;
  preparedStatements: boolean;
  logLevel: string;
  corsOrigins: string[];
  trustedProxies: string[];
  requestsPerSecond: number;
  anonymousRequestsPerSecond: number;
  socketsPerCredential: number;
  subscriptionsPerCredential: number;
  /** How many open sub-accounts an account may have before no more are provisioned. */
  maxTenants: number;
  pingIntervalMs: number;
  pollIntervalMs: number;
}

export interface Settings extends CoreSettings {
  /** The value of a feature's group of settings. */
  of<Value>(group: SettingsGroup<Value>): Value;
}

export const CORE_SETTINGS = defineSettings(VARIABLES, (given): CoreSettings => {
  if (given.DATABASE_DIRECT_URL && !given.DATABASE_URL) {
    throw new SetupError('DATABASE_DIRECT_URL must come with DATABASE_URL. Without a pooler, set only DATABASE_URL.');
  }
  return {
    host: given.HOST,
    port: given.PORT,
    publicUrl: given.AUDITGRAPH_PUBLIC_URL?.replace(/\/+$/, ''),
    databaseUrl: given.DATABASE_URL,
    directUrl: given.DATABASE_DIRECT_URL,
    replicaUrl: given.DATABASE_REPLICA_URL,
    dataDirectory: path.resolve(given.AUDITGRAPH_DATA_DIR),
    adminKey: given.AUDITGRAPH_ADMIN_KEY,
    poolSize: given.AUDITGRAPH_POOL_SIZE,
    // A direct URL implies that DATABASE_URL goes through a pooler, and older poolers lose prepared statements.
    preparedStatements: given.AUDITGRAPH_PREPARED_STATEMENTS ?? given.DATABASE_DIRECT_URL === undefined,
    logLevel: given.AUDITGRAPH_LOG_LEVEL,
    corsOrigins: given.AUDITGRAPH_CORS_ORIGINS,
    trustedProxies: given.AUDITGRAPH_TRUSTED_PROXIES,
    requestsPerSecond: given.AUDITGRAPH_REQUESTS_PER_SECOND,
    // A caller must not get a higher rate limit by omitting its credential.
    anonymousRequestsPerSecond: Math.min(
      given.AUDITGRAPH_ANONYMOUS_REQUESTS_PER_SECOND,
      given.AUDITGRAPH_REQUESTS_PER_SECOND,
    ),
    socketsPerCredential: given.AUDITGRAPH_SOCKETS_PER_CREDENTIAL,
    subscriptionsPerCredential: given.AUDITGRAPH_SUBSCRIPTIONS_PER_CREDENTIAL,
    maxTenants: given.AUDITGRAPH_MAX_TENANTS,
    pingIntervalMs: given.AUDITGRAPH_PING_INTERVAL_MS,
    pollIntervalMs: given.AUDITGRAPH_POLL_INTERVAL_MS,
  };
});

export function readSettings(environment: Environment): Settings {
  return { ...CORE_SETTINGS.read(environment), of: (group) => group.read(environment) };
}

export function httpUrl(host: string, port: number): string {
  const reachable = host === '0.0.0.0' || host === '::' ? '127.0.0.1' : host;
  return `http://${reachable.includes(':') ? `[${reachable}]` : reachable}:${port}`;
}
