import { AuditgraphError, causeOf } from '../errors.js';
import { baseUrlOf, isSecret, isTransientStatus, retryAfterOf } from '../server.js';

/** A session's token, by itself or as `createSession` returns it. With `expiresAt`, it is renewed before it expires. */
export type Token = string | { token: string; expiresAt?: string | undefined };
/** It returns nothing if the user has signed out. If it throws, it is called again later. */
export type TokenSource = () => Token | null | undefined | Promise<Token | null | undefined>;

interface Credential {
  secret: string;
  /** In milliseconds since 1970. */
  renewAt: number;
}

type Errors = { message?: string; extensions?: { code?: string } }[];

const MAX_RENEWAL_LEAD_MS = 30_000;
// A short-lived token can expire on its way, so one more is tried after the first new one.
const MAX_RENEWALS = 2;

export const hasCode = (error: unknown, ...codes: string[]): error is AuditgraphError =>
  error instanceof AuditgraphError && codes.includes(error.code);

export const isTransient = (error: unknown): error is AuditgraphError =>
  hasCode(error, 'UNREACHABLE', 'UNAVAILABLE', 'RATE_LIMITED', 'NO_TOKEN');

function errorOf({ status, headers, url }: Response, errors: Errors | undefined): AuditgraphError {
  const { message = `${url} answered ${status}.`, extensions } = errors?.[0] ?? {};
  const code = extensions?.code ?? (isTransientStatus(status) ? 'UNAVAILABLE' : 'BAD_RESPONSE');
  return new AuditgraphError(code, message, retryAfterOf(headers.get('retry-after')));
}

async function credentialFrom(source: TokenSource): Promise<Credential> {
  let given: Token | null | undefined;
  try {
    given = await source();
  } catch (error) {
    throw error instanceof AuditgraphError ? error : new AuditgraphError('NO_TOKEN', causeOf(error));
  }
  const { token, expiresAt = '' } = typeof given === 'object' && given ? given : { token: given };
  if (!isSecret(token)) throw new AuditgraphError('UNAUTHENTICATED', 'The function for a token returned none.');
  const lifetime = Date.parse(expiresAt) - Date.now();
  // If this clock is so far ahead that the token seems expired already, only the server's refusal renews it.
  const renewAt = lifetime > 0 ? Date.now() + lifetime - Math.min(MAX_RENEWAL_LEAD_MS, lifetime / 5) : Infinity;
  return { secret: token.trim(), renewAt };
}

/** Calls the server with a key, or with session tokens that it renews. */
export class Connection {
  readonly url: string;
  private current: Credential | undefined;
  private renewal: Promise<Credential> | undefined;

  constructor(
    url: string,
    private readonly source: TokenSource,
    private readonly queryTimeoutMs = 60_000,
  ) {
    this.url = baseUrlOf(url);
  }

  async query<Data>(query: string, variables: object = {}, signal?: AbortSignal): Promise<Data> {
    const body = JSON.stringify({ query, variables });
    signal?.throwIfAborted();
    const controller = new AbortController();
    const abort = (): void => controller.abort(signal?.reason);
    const timeout = new AuditgraphError('UNREACHABLE', `${this.url}: no answer in ${this.queryTimeoutMs} ms`);
    const timer = setTimeout(() => controller.abort(timeout), this.queryTimeoutMs);
    signal?.addEventListener('abort', abort);
    try {
      const response = await this.fetch('/graphql', { method: 'POST', body, signal: controller.signal });
      const { data, errors } = await this.bodyOf<Data>(response, controller.signal);
      if (errors || !data) throw errorOf(response, errors);
      return data;
    } finally {
      clearTimeout(timer);
      signal?.removeEventListener('abort', abort);
    }
  }

  /** Returns a successful response. A token that the server refuses is renewed. */
  async fetch(path: string, init: Pick<RequestInit, 'method' | 'body' | 'signal'> = {}): Promise<Response> {
    let credential = await this.credential();
    let response = await this.send(path, init, credential);
    for (let renewals = 0; response.status === 401 && renewals < MAX_RENEWALS; renewals++) {
      const refused = credential;
      refused.renewAt = 0;
      credential = await this.credential();
      if (credential.secret === refused.secret) break;
      response = await this.send(path, init, credential);
    }
    if (response.ok) return response;
    throw errorOf(response, (await this.bodyOf(response, init.signal)).errors);
  }

  /** Makes the next call ask for a new token. */
  forgetToken(): void {
    this.current = undefined;
  }

  /** Converts what fetch throws. If the caller has aborted, this throws the reason for that instead. */
  unreachable(error: unknown, signal?: AbortSignal | null): AuditgraphError {
    signal?.throwIfAborted();
    return new AuditgraphError('UNREACHABLE', `${this.url}: ${causeOf(error)}`);
  }

  private async credential(): Promise<Credential> {
    if (this.current && Date.now() < this.current.renewAt) return this.current;
    // Calls that need a token at the same time share one.
    this.renewal ??= credentialFrom(this.source).finally(() => (this.renewal = undefined));
    return (this.current = await this.renewal);
  }

  private send(path: string, init: RequestInit, { secret }: Credential): Promise<Response> {
    const headers = { authorization: `Bearer ${secret}`, ...(init.body ? { 'content-type': 'application/json' } : {}) };
    return fetch(this.url + path, { ...init, headers, redirect: 'manual' }).catch((error: unknown) => {
      throw this.unreachable(error, init.signal);
    });
  }

  private async bodyOf<Data>(
    response: Response,
    signal?: AbortSignal | null,
  ): Promise<{ data?: Data; errors?: Errors }> {
    const text = await response.text().catch((error: unknown) => {
      throw this.unreachable(error, signal);
    });
    try {
      return { ...(JSON.parse(text) as object) };
    } catch {
      // The body is not JSON, as with a proxy's error page. The status code is enough to classify it.
      return {};
    }
  }
}
