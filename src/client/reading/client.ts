import { AuditgraphError } from '../errors.js';
import type { CreateSessionInput, LogFilter, LogOrder } from '../generated/types.js';
import { checkedKey, serverOf, type ServerOptions } from '../server.js';
import { Connection, type TokenSource } from './connection.js';
import { type LogEvent, subscribe, type SubscribeOptions } from './events.js';
import { type Log, readPage } from './log.js';
import { withRetries } from './retries.js';

export interface ClientOptions extends ServerOptions {
  /** In a browser, a function that fetches a session's token, instead of `key`. It is called again to renew the token. */
  getToken?: TokenSource | undefined;
  /** How long one query may take. Default: 60,000. */
  requestTimeoutMs?: number | undefined;
}

export interface Session {
  token: string;
  expiresAt: string;
  /** A page that shows the session's logs. */
  url: string;
}

interface OfCustomer {
  /** The application's own ID for a customer. Only that customer's logs are read. An unknown one is NOT_FOUND. */
  account?: string | number;
}

interface LogsOptions extends OfCustomer {
  filter?: LogFilter | undefined;
  /** Default: the newest first. */
  orderBy?: LogOrder | undefined;
  /** Also reads the payloads and changes, which needs payloads:read. Default: false. */
  payloads?: boolean | undefined;
  /** How many logs one request fetches, up to 1,000. Default: 100. */
  pageSize?: number | undefined;
  signal?: AbortSignal | undefined;
}

/**
 * Creates sessions and reads logs. Each method fails with an AuditgraphError. Besides the API's codes, it can have
 * `UNREACHABLE`, `BAD_RESPONSE` if something other than auditgraph answered, or `NO_TOKEN` if `getToken` threw.
 */
export interface Client {
  createSession(input: CreateSessionInput): Promise<Session>;
  /** Yields every matching log, and fetches pages as they are needed. It tries each page five times. */
  logs(options?: LogsOptions): AsyncGenerator<Log, void>;
  /** Yields each new log once. It reconnects and resumes by itself, and throws only if a retry cannot help. */
  subscribe(options?: SubscribeOptions & OfCustomer): AsyncGenerator<LogEvent, void>;
  /** Returns a cursor for the present moment, from which a subscription can start later. */
  eventCursor(): Promise<string>;
  /** Runs any GraphQL query or mutation, and returns its data. */
  query<Data = unknown>(document: string, variables?: object, options?: { signal?: AbortSignal }): Promise<Data>;
}

const PAGE_ATTEMPTS = 5;
const MAX_KNOWN_ACCOUNTS = 100_000;

/** A customer's ID that is missing by mistake must not turn into access to every customer. */
function demandNamedAccount(options: { account?: unknown }): void {
  if (!('account' in options) || options.account != null) return;
  throw new TypeError('auditgraph: account has no value. To name no customer, leave it out');
}

/** The middleware takes a number as an ID, so a session must too. */
function withTextId<Named extends { externalId: unknown }>(named: Named | null | undefined): Named | null | undefined {
  return typeof named?.externalId === 'number' ? { ...named, externalId: String(named.externalId) } : named;
}

/** Narrows a filter to a customer's tenant. */
async function filterOf(connection: Connection, options: LogsOptions): Promise<LogFilter | undefined> {
  demandNamedAccount(options);
  const { filter, signal } = options;
  if (options.account === undefined) return filter;
  const account = String(options.account);
  if (filter?.accountIds) throw new TypeError('auditgraph: account cannot be combined with filter.accountIds');
  const query = 'query Customer($account: String!) { account(externalId: $account) { id } }';
  const { account: tenant } = await connection.query<{ account: { id: string } | null }>(query, { account }, signal);
  if (!tenant) throw new AuditgraphError('NOT_FOUND', `account: there is no customer ${JSON.stringify(account)}`);
  return { ...filter, accountIds: [tenant.id] };
}

/** Returns a function that adds `accountExternalId` to a log. It asks the server once for each account. */
function customerNamer(connection: Connection, attempts: number, signal?: AbortSignal): (log: Log) => Promise<Log> {
  const known = new Map<string, string | undefined>();
  const query = 'query ExternalId($id: ID!) { node(id: $id) { ... on Account { externalId } } }';
  return async (log) => {
    const id = log.accountId;
    if (!known.has(id)) {
      const read = (): Promise<{ node: { externalId: string | null } | null }> =>
        connection.query(query, { id }, signal);
      if (known.size >= MAX_KNOWN_ACCOUNTS) known.clear();
      known.set(id, (await withRetries(attempts, read, signal)).node?.externalId ?? undefined);
    }
    const accountExternalId = known.get(id);
    return accountExternalId === undefined ? log : { ...log, accountExternalId };
  };
}

/** Throws a TypeError for an invalid option. */
export function createClient(options: ClientOptions = {}): Client {
  const { url, key } = serverOf(options);
  const secret = options.getToken ? '' : checkedKey(key);
  const connection = new Connection(url, options.getToken ?? (() => secret), options.requestTimeoutMs);

  return {
    query: (document, variables, { signal } = {}) => connection.query(document, variables, signal),

    eventCursor: async () => (await connection.query<{ eventCursor: string }>('{ eventCursor }')).eventCursor,

    async createSession(given) {
      demandNamedAccount(given);
      const input = { ...given, account: withTextId(given.account), actor: withTextId(given.actor) };
      const query =
        'mutation CreateSession($input: CreateSessionInput!) { createSession(input: $input) { token expiresAt url } }';
      return (await connection.query<{ createSession: Session }>(query, { input })).createSession;
    },

    async *logs(given = {}) {
      const { orderBy, payloads, pageSize: first = 100, signal } = given;
      const named = customerNamer(connection, PAGE_ATTEMPTS, signal);
      const filter = await withRetries(PAGE_ATTEMPTS, () => filterOf(connection, given), signal);
      let after: string | undefined;
      do {
        const request = { filter, orderBy, payloads, first, after };
        const page = await withRetries(PAGE_ATTEMPTS, () => readPage(connection, request, signal), signal);
        for (const log of page.logs) yield await named(log);
        after = page.next;
      } while (after !== undefined);
    },

    async *subscribe(given = {}) {
      const { signal } = given;
      const named = customerNamer(connection, Infinity, signal);
      try {
        const filter = await withRetries(Infinity, () => filterOf(connection, given), signal);
        for await (const { log, cursor } of subscribe(connection, { ...given, filter })) {
          yield { log: await named(log), cursor };
        }
      } catch (error) {
        if (!signal?.aborted) throw error;
      }
    },
  };
}
