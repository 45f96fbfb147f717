import type { TypedDocumentNode } from '@graphql-typed-document-node/core';
import { type FormattedExecutionResult, type GraphQLFormattedError, print } from 'graphql';
import { ADMIN_KEY_FILE, readPrivateFile } from '../config/data-directory.js';
import type { Environment } from '../config/environment.js';
import { httpUrl, readSettings } from '../config/settings.js';
import { messageOf } from '../values/invalid.js';
import { CommandFailure } from './failure.js';

/** Thrown when the server rejects a request. The code is UNAVAILABLE if the server could not be reached. */
export class RemoteFailure extends CommandFailure {
  constructor(
    message: string,
    readonly code: string,
  ) {
    super(message, code === 'BAD_USER_INPUT' ? 2 : 1);
  }

  static from(error: GraphQLFormattedError): RemoteFailure {
    return new RemoteFailure(error.message, String(error.extensions?.code));
  }

  /** Whether the same request may succeed later. */
  get isTransient(): boolean {
    return this.code === 'UNAVAILABLE' || this.code === 'RATE_LIMITED';
  }
}

/** The running server that the client commands talk to. */
export class Remote {
  readonly url: string;
  readonly authorization: string;

  constructor(environment: Environment = process.env) {
    const { host, port, dataDirectory, adminKey } = readSettings(environment);
    const url = environment.AUDITGRAPH_URL || httpUrl(host, port);
    if (!/^https?:\/\//.test(url) || !URL.canParse(url))
      throw new CommandFailure('AUDITGRAPH_URL must be an http(s) URL.', 2);
    const key = environment.AUDITGRAPH_KEY || readPrivateFile(dataDirectory, ADMIN_KEY_FILE) || adminKey;
    if (!key)
      throw new CommandFailure(`No key: set AUDITGRAPH_KEY. There is no ${ADMIN_KEY_FILE} in ${dataDirectory}.`, 2);
    this.url = url.replace(/\/+$/, '');
    this.authorization = `Bearer ${key}`;
  }

  /** Sends an authenticated request. A non-2xx response is thrown as a RemoteFailure. */
  async fetch(path: string, init: RequestInit & { headers?: Record<string, string> } = {}): Promise<Response> {
    const headers = { ...init.headers, authorization: this.authorization, 'user-agent': 'auditgraph-cli' };
    const response = await fetch(this.url + path, { ...init, headers }).catch((error: Error) => {
      throw new RemoteFailure(
        `Cannot reach ${this.url}: ${messageOf(error.cause ?? error)}. Is the server running?`,
        'UNAVAILABLE',
      );
    });
    if (response.ok) return response;
    const body = (await response.json().catch(() => ({}))) as FormattedExecutionResult;
    if (body.errors?.[0]) throw RemoteFailure.from(body.errors[0]);
    throw new RemoteFailure(
      `${this.url} answered with status ${response.status}.`,
      response.status > 500 ? 'UNAVAILABLE' : 'HTTP',
    );
  }

  async graphql<Result, Variables>(
    document: TypedDocumentNode<Result, Variables>,
    variables: Variables,
    signal?: AbortSignal,
  ): Promise<Result> {
    const body = JSON.stringify({ query: print(document), variables });
    const response = await this.fetch('/graphql', {
      method: 'POST',
      headers: { 'content-type': 'application/json' },
      body,
      signal,
    });
    const { data, errors } = (await response.json()) as FormattedExecutionResult<Result>;
    if (errors?.[0]) throw RemoteFailure.from(errors[0]);
    return data as Result;
  }
}

interface Page<Node> {
  nodes: Node[];
  pageInfo: { hasNextPage: boolean; endCursor: string | null };
}

/** Yields the nodes of a connection, a page at a time. */
export async function* pagesOf<Node>(fetchPage: (after: string | null) => Promise<Page<Node>>): AsyncGenerator<Node[]> {
  for (let after: string | null = null; ;) {
    const { nodes, pageInfo }: Page<Node> = await fetchPage(after);
    yield nodes;
    if (!pageInfo.hasNextPage) return;
    after = pageInfo.endCursor;
  }
}

export async function everyNode<Node>(fetchPage: (after: string | null) => Promise<Page<Node>>): Promise<Node[]> {
  const nodes: Node[] = [];
  for await (const page of pagesOf(fetchPage)) nodes.push(...page);
  return nodes;
}
