import type { TypedDocumentNode } from '@graphql-typed-document-node/core';
import { print } from 'graphql';
import { CloseCode, createClient } from 'graphql-ws';

export class ApiError extends Error {
  constructor(
    message: string,
    readonly code?: string,
  ) {
    super(message);
  }
}

type Errors = readonly { message: string; extensions?: { code?: string } }[];

export interface Listener<Data> {
  next(data: Data): void;
  connected(connected: boolean): void;
  failed(error: ApiError): void;
}

const PING_MS = 10_000;

const isRefusal = (event: unknown): event is CloseEvent =>
  event instanceof CloseEvent && event.code === Number(CloseCode.Forbidden);

/** The public API, as one key sees it. */
export class Api {
  constructor(
    private readonly key: string,
    /** Called when the key turns out not to work, or not any more. */
    private readonly onRefused: (message: string) => void,
  ) {}

  async request<Data, Variables>(
    document: TypedDocumentNode<Data, Variables>,
    variables: NoInfer<Variables>,
    signal?: AbortSignal,
  ): Promise<Data> {
    const response = await this.fetch('/graphql', {
      method: 'POST',
      headers: { 'content-type': 'application/json' },
      body: JSON.stringify({ query: print(document), variables }),
      signal,
    });
    const { data, errors } = (await response.json()) as { data: Data; errors?: Errors };
    if (errors) throw this.errorOf(errors);
    return data;
  }

  /** The whole export. One that breaks off is an error, and never a shorter file. */
  async export(parameters: Record<string, string>, signal: AbortSignal): Promise<Blob> {
    const response = await this.fetch(`/export?${new URLSearchParams(parameters)}`, { signal });
    return response.blob().catch(() => {
      throw new ApiError('The export broke off before its end, so nothing was saved.');
    });
  }

  /** `variables` is called again at each reconnect, so it can give the latest cursor. Returns what ends it. */
  subscribe<Data, Variables extends Record<string, unknown>>(
    document: TypedDocumentNode<Data, Variables>,
    variables: () => NoInfer<Variables>,
    listener: Listener<Data>,
  ): () => void {
    let silence: number | undefined;
    const client = createClient({
      url: `${location.origin.replace('http', 'ws')}/graphql`,
      connectionParams: { authorization: `Bearer ${this.key}` },
      retryAttempts: Infinity,
      shouldRetry: (event) => !isRefusal(event),
      retryWait: (retries) => new Promise((resolve) => setTimeout(resolve, Math.min(500 * 2 ** retries, 8000))),
      // After sleep or a change of network, a dead connection looks like a quiet log.
      keepAlive: PING_MS,
      connectionAckWaitTimeout: PING_MS,
      on: {
        connected: () => listener.connected(true),
        ping(received) {
          if (!received) silence = window.setTimeout(() => client.terminate(), PING_MS);
        },
        pong: () => clearTimeout(silence),
        closed() {
          clearTimeout(silence);
          listener.connected(false);
        },
      },
    });
    const payload = {
      query: print(document),
      get variables() {
        return variables();
      },
    };
    return client.subscribe<Data>(payload, {
      next: ({ data, errors }) => (errors ? listener.failed(this.errorOf(errors)) : data && listener.next(data)),
      error: (cause) => {
        const code = isRefusal(cause) ? 'UNAUTHENTICATED' : undefined;
        const closed = [{ message: (cause as CloseEvent).reason || 'The connection closed.', extensions: { code } }];
        listener.failed(this.errorOf(Array.isArray(cause) ? (cause as Errors) : closed));
      },
      complete: () => listener.connected(false),
    });
  }

  private async fetch(path: string, init: RequestInit): Promise<Response> {
    const headers = new Headers(init.headers);
    headers.set('authorization', `Bearer ${this.key}`);
    const response = await fetch(path, { ...init, headers }).catch(() => {
      throw new ApiError('The server cannot be reached.');
    });
    if (response.ok) return response;
    const { errors } = (await response.json().catch(() => ({}))) as { errors?: Errors };
    throw this.errorOf(errors ?? [{ message: `The server answered with the status ${response.status}.` }]);
  }

  private errorOf([first]: Errors): ApiError {
    const error = new ApiError(first?.message ?? 'The request failed.', first?.extensions?.code);
    if (error.code === 'UNAUTHENTICATED') this.onRefused(error.message);
    return error;
  }
}
