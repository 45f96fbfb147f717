import { causeOf } from './errors.js';
import type { LogInput, RecordStatus } from './generated/types.js';
import { RECORD_BYTES } from './serialize.js';
import { isTransientStatus, retryAfterOf } from './server.js';
import { byteLength } from './text.js';

const queryWith = (more: string): string =>
  JSON.stringify(
    'mutation RecordLogs($logs: [LogInput!]!, $accountId: ID) ' +
      `{ recordLogs(logs: $logs, accountId: $accountId${more}) { results { status id message } } }`,
  );
const QUERY = queryWith(', shorten: true');
// For a server of an earlier release. It may be upgraded, so it is asked to shorten again after a while.
const FORMER_QUERY = queryWith('');
const FORMER_QUERY_MS = 10 * 60_000;

export interface RecordResult {
  status: RecordStatus;
  id?: string | null;
  message?: string | null;
}

export interface SendFailure {
  /**
   * - `content`: something in the batch is invalid, so the whole batch was rejected.
   * - `size`: the request is too large for the server, or for a proxy.
   * - `crash`: the server had an internal error, possibly caused by something in the batch.
   * - `setup`: the URL, key or account is wrong, and sending will fail until someone fixes it.
   * - `outage`: the failure is transient.
   */
  kind: 'content' | 'size' | 'crash' | 'setup' | 'outage';
  message: string;
  retryAfterMs: number;
}

interface ResponseBody {
  data?: { recordLogs?: { results?: RecordResult[] } | null } | null;
  errors?: { message?: unknown; extensions?: { code?: unknown } }[];
}

function classifyFailure(status: number, code: unknown, message: string): SendFailure['kind'] {
  if (code === 'INTERNAL_SERVER_ERROR') return 'crash';
  if (code === 'UNAVAILABLE' || code === 'RATE_LIMITED') return 'outage';
  if (code === 'LIMIT_EXCEEDED' || status === 413) return 'size';
  if (message.startsWith('Variable "$logs"')) return 'content';
  return isTransientStatus(status) ? 'outage' : 'setup';
}

/** Strips the invalid value from a GraphQL error, since it may hold secrets. The field and the cause remain. */
function withoutValue(message: string): string {
  const [, field, cause] = /^Variable "\$logs".* at "logs\[\d+\]\.?([^"]*)"; (.*)$/s.exec(message) ?? [];
  if (cause === undefined) return message;
  // If an object or list was given for a scalar, the cause quotes the value too.
  return `${field || 'log'}: ${cause.replace(/(cannot represent [^:]*): [[{].*/s, '$1')}`;
}

/** A server that has no `shorten` has no `ai.usageDetails` either, and would refuse the log. The totals include them. */
function withoutUsageDetails(json: string): string {
  if (!json.includes('"usageDetails":')) return json;
  const log = JSON.parse(json) as LogInput;
  return log.ai?.usageDetails === undefined
    ? json
    : JSON.stringify({ ...log, ai: { ...log.ai, usageDetails: undefined } });
}

/** Where logs are sent. */
export interface Recipient {
  url: string;
  key: string;
  accountId: string | undefined;
}

/** Makes one recordLogs call at a time. */
export class Transport {
  private readonly endpoint: string;
  private readonly headers: Record<string, string>;
  private readonly accountId: string;
  private current: AbortController | undefined;
  private formerQueryUntil = 0;

  constructor(
    { url, key, accountId }: Recipient,
    private readonly timeoutMs: number,
  ) {
    this.endpoint = `${url}/graphql`;
    this.headers = { authorization: `Bearer ${key}`, 'content-type': 'application/json' };
    this.accountId = JSON.stringify(accountId ?? null);
  }

  /** Resolves to one result for each log, or to the reason why the whole call failed. It never rejects. */
  async send(logs: readonly string[]): Promise<RecordResult[] | SendFailure> {
    if (performance.now() >= this.formerQueryUntil) {
      const response = await this.post(QUERY, logs);
      if (Array.isArray(response) || !response.message.startsWith('Unknown argument "shorten"')) return response;
      this.formerQueryUntil = performance.now() + FORMER_QUERY_MS;
    }
    return this.post(FORMER_QUERY, logs.map(withoutUsageDetails));
  }

  abort(): void {
    try {
      this.current?.abort();
    } catch {
      // A worker does not let one request touch another's connection, and has closed it already.
    }
  }

  private async post(query: string, logs: readonly string[]): Promise<RecordResult[] | SendFailure> {
    const body = `{"query":${query},"variables":{"accountId":${this.accountId},"logs":[${logs.join()}]}}`;
    // An oversized log gets more time, because one that always timed out would hold up the queue for ever.
    const timeoutMs = Math.min(this.timeoutMs * Math.ceil(byteLength(body) / RECORD_BYTES), 2 ** 31 - 1);
    const controller = (this.current = new AbortController());
    const timer = setTimeout(() => controller.abort(new Error(`no answer in ${timeoutMs} ms`)), timeoutMs);
    try {
      const response = await fetch(this.endpoint, {
        method: 'POST',
        headers: this.headers,
        body,
        redirect: 'manual',
        signal: controller.signal,
      });
      return this.parseResponse(response, await response.text(), logs.length);
    } catch (error) {
      return { kind: 'outage', message: `${this.endpoint}: ${causeOf(error)}`, retryAfterMs: 0 };
    } finally {
      clearTimeout(timer);
    }
  }

  private parseResponse({ status, headers }: Response, text: string, count: number): RecordResult[] | SendFailure {
    let body: ResponseBody | null = null;
    try {
      body = JSON.parse(text) as ResponseBody | null;
    } catch {
      // The body is not JSON, as with a proxy's error page. The status code is enough to classify it.
    }
    const results = body?.data?.recordLogs?.results;
    if (Array.isArray(results) && results.length === count && results.every((it) => it.status)) return results;
    const error = body?.errors?.[0];
    const message =
      typeof error?.message === 'string' ? error.message : `${this.endpoint} answered ${status} with no results`;
    return {
      kind: classifyFailure(status, error?.extensions?.code, message),
      message: withoutValue(message),
      retryAfterMs: retryAfterOf(headers.get('retry-after')),
    };
  }
}
