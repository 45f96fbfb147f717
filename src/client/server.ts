// What every kind of call to the server has in common.
import { nodeProcess } from './runtime.js';

export interface ServerOptions {
  /** The server's address. Default: AUDITGRAPH_URL, else http://127.0.0.1:4000. */
  url?: string | undefined;
  /** An API key. Default: AUDITGRAPH_KEY. */
  key?: string | undefined;
}

/** Fills in the options that were left out from the environment. */
export function serverOf(options: ServerOptions): { url: string; key: string | undefined } {
  const { AUDITGRAPH_URL, AUDITGRAPH_KEY } = nodeProcess.env ?? {};
  const { url = AUDITGRAPH_URL || 'http://127.0.0.1:4000', key = AUDITGRAPH_KEY } = options;
  return { url, key };
}

/** Checks a server's address, and returns it without a trailing slash or /graphql. */
export function baseUrlOf(url: string): string {
  let base: URL | undefined;
  try {
    base = new URL(url);
  } catch {
    // This is reported below, without the address, which may hold a password.
  }
  if (!base || !/^https?:$/.test(base.protocol) || base.username || base.password) {
    throw new TypeError('auditgraph: url must be an http or https address with no password in it');
  }
  return base.origin + base.pathname.replace(/(\/graphql)?\/?$/, '');
}

/** Whether a value can be sent as a bearer token. fetch would otherwise fail with a message that quotes it. */
export const isSecret = (value: unknown): value is string => typeof value === 'string' && /^[ -~]+$/.test(value.trim());

export function checkedKey(key: unknown): string {
  if (!isSecret(key)) throw new TypeError('auditgraph: key must be an API key. Pass it, or set AUDITGRAPH_KEY');
  return key.trim();
}

const MAX_RETRY_AFTER_MS = 10 * 60_000;

/** Converts a Retry-After header to milliseconds. */
export function retryAfterOf(header: string | null): number {
  const wait = /^\d+$/.test(header ?? '') ? Number(header) * 1000 : Date.parse(header ?? '') - Date.now();
  return wait > 0 ? Math.min(wait, MAX_RETRY_AFTER_MS) : 0;
}

/** Whether a response that is not the server's own, such as a proxy's error page, reports a transient failure. */
export const isTransientStatus = (status: number): boolean => status >= 500 || status === 408 || status === 429;

const FIRST_RETRY_MS = 200;

/** The wait after a number of earlier failures. It is partly random, so that clients do not all return at once. */
export function backoffMs(failures: number, maxMs: number): number {
  return Math.min(maxMs, FIRST_RETRY_MS * 2 ** failures) * (0.5 + Math.random() / 2);
}
