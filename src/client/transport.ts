import type { RecordStatus } from './generated/types.js';
import { causeOf } from './problems.js';

const QUERY = JSON.stringify(
  'mutation RecordLogs($logs: [LogInput!]!, $accountId: ID) ' +
    '{ recordLogs(logs: $logs, accountId: $accountId) { results { status message } } }',
);
const MAX_RETRY_AFTER_MS = 10 * 60_000;

export interface Result {
  status: RecordStatus;
  message?: string | null;
}

export interface Failure {
  /**
   * - `content`: something in the batch is refused, so the batch is.
   * - `crash`: the server failed on it, perhaps over something in it.
   * - `setup`: the address, key or account is refused, until someone mends that.
   * - `outage`: it may work in a moment.
   */
  fault: 'content' | 'crash' | 'setup' | 'outage';
  message: string;
  retryAfterMs: number;
}

interface Answer {
  data?: { recordLogs?: { results?: Result[] } | null } | null;
  errors?: { message?: unknown; extensions?: { code?: unknown } }[];
}

function retryAfterOf(header: string | null): number {
  const wait = /^\d+$/.test(header ?? '') ? Number(header) * 1000 : Date.parse(header ?? '') - Date.now();
  return wait > 0 ? Math.min(wait, MAX_RETRY_AFTER_MS) : 0;
}

function faultOf(status: number, code: unknown, message: string): Failure['fault'] {
  if (code === 'INTERNAL_SERVER_ERROR') return 'crash';
  if (code === 'UNAVAILABLE' || code === 'RATE_LIMITED') return 'outage';
  if (code === 'LIMIT_EXCEEDED' || status === 413 || message.startsWith('Variable "$logs"')) return 'content';
  return status >= 500 || status === 408 || status === 429 ? 'outage' : 'setup';
}

/** GraphQL quotes the whole of a wrong value, secrets included. The field and the cause are enough. */
function withoutValue(message: string): string {
  const [, field, cause] = /^Variable "\$logs".* at "logs\[\d+\]\.?([^"]*)"; (.*)$/s.exec(message) ?? [];
  if (cause === undefined) return message;
  // Where an object or a list stands in the place of a plain value, the cause quotes it too.
  return `${field || 'log'}: ${cause.replace(/(cannot represent [^:]*): [[{].*/s, '$1')}`;
}

/** Makes one recordLogs call at a time. */
export class Transport {
  private readonly endpoint: string;
  private readonly headers: Record<string, string>;
  private readonly accountId: string;
  private current: AbortController | undefined;

  constructor(
    { url, key, accountId }: { url?: string; key?: string; accountId?: string },
    private readonly timeoutMs: number,
  ) {
    const base = url !== undefined && URL.canParse(url) ? new URL(url) : undefined;
    if (!base || !/^https?:$/.test(base.protocol) || base.username || base.password) {
      throw new TypeError('auditgraph: url must be an http or https address with no password in it');
    }
    if (typeof key !== 'string' || !/^[ -~]+$/.test(key.trim())) {
      throw new TypeError('auditgraph: key must be an API key. Pass it, or set AUDITGRAPH_KEY');
    }
    this.endpoint = `${base.origin}${base.pathname.replace(/(\/graphql)?\/?$/, '')}/graphql`;
    this.headers = { authorization: `Bearer ${key.trim()}`, 'content-type': 'application/json' };
    this.accountId = JSON.stringify(accountId ?? null);
  }

  /** One result for each log, or why there are none. It never rejects. */
  async send(logs: readonly string[]): Promise<Result[] | Failure> {
    const controller = (this.current = new AbortController());
    const timer = setTimeout(() => controller.abort(new Error(`no answer in ${this.timeoutMs} ms`)), this.timeoutMs);
    try {
      const response = await fetch(this.endpoint, {
        method: 'POST',
        headers: this.headers,
        body: `{"query":${QUERY},"variables":{"accountId":${this.accountId},"logs":[${logs.join()}]}}`,
        redirect: 'manual',
        signal: controller.signal,
      });
      return this.read(response, await response.text(), logs.length);
    } catch (error) {
      return { fault: 'outage', message: `${this.endpoint}: ${causeOf(error)}`, retryAfterMs: 0 };
    } finally {
      clearTimeout(timer);
    }
  }

  abort(): void {
    this.current?.abort();
  }

  private read({ status, headers }: Response, text: string, count: number): Result[] | Failure {
    let answer: Answer | null = null;
    try {
      answer = JSON.parse(text) as Answer | null;
    } catch {
      // A proxy's error page. The status tells enough.
    }
    const results = answer?.data?.recordLogs?.results;
    if (Array.isArray(results) && results.length === count && results.every((it) => it.status)) return results;
    const error = answer?.errors?.[0];
    const message =
      typeof error?.message === 'string' ? error.message : `${this.endpoint} answered ${status} with no results`;
    return {
      fault: faultOf(status, error?.extensions?.code, message),
      message: withoutValue(message),
      retryAfterMs: retryAfterOf(headers.get('retry-after')),
    };
  }
}
