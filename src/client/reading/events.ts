// Subscribes with server-sent events over fetch. Unlike WebSocket, that exists in every runtime, and has back-pressure.
import { AuditgraphError } from '../errors.js';
import type { LogFilter } from '../generated/types.js';
import { type Connection, hasCode, isTransient } from './connection.js';
import type { Log } from './log.js';
import { backOff } from './retries.js';

export interface LogEvent {
  log: Log;
  /** Pass this as `after` to resume after this log. */
  cursor: string;
}

export interface SubscribeOptions {
  filter?: LogFilter | undefined;
  /** A cursor to resume from. By default, the subscription starts with the logs recorded after it first connects. */
  after?: string | undefined;
  /** Aborting it ends the subscription without an error. */
  signal?: AbortSignal | undefined;
  /** Called each time the subscription has connected. */
  onConnect?: (() => void) | undefined;
  /** Called each time the connection is lost or cannot be made, before the next attempt. */
  onRetry?: ((error: AuditgraphError) => void) | undefined;
  /** How long a connection may be silent before it is replaced. The server's heartbeats count. Default: 60,000. */
  idleTimeoutMs?: number | undefined;
}

type Message = Partial<Record<'id' | 'event' | 'data', string>>;

const STABLE_CONNECTION_MS = 1000;

/** The server ends its lines with \n, and has one line for each field. */
function parseMessage(text: string): Message {
  const fields = text.split('\n').map((line) => /^(id|event|data): (.*)/s.exec(line));
  return Object.fromEntries(fields.flatMap((field) => (field ? [field.slice(1)] : []))) as Message;
}

/** Yields the messages of one connection, until it ends or fails. */
async function* messages(
  connection: Connection,
  { filter, after, signal, idleTimeoutMs = 60_000 }: SubscribeOptions,
): AsyncGenerator<Message, void> {
  const controller = new AbortController();
  const abort = (): void => controller.abort();
  /** Only the time spent waiting for the server counts as silence, and not the time that the consumer takes. */
  async function unlessSilent<Result>(waiting: Promise<Result>): Promise<Result> {
    const timer = setTimeout(() => controller.abort(new Error(`no answer in ${idleTimeoutMs} ms`)), idleTimeoutMs);
    try {
      return await waiting;
    } catch (error) {
      throw error instanceof AuditgraphError ? error : connection.unreachable(error, signal);
    } finally {
      clearTimeout(timer);
    }
  }

  signal?.throwIfAborted();
  signal?.addEventListener('abort', abort);
  try {
    const query = new URLSearchParams({ ...(filter && { filter: JSON.stringify(filter) }), ...(after && { after }) });
    const path = `/events?${query.toString()}`;
    const { body, headers } = await unlessSilent(connection.fetch(path, { signal: controller.signal }));
    if (!body || !headers.get('content-type')?.startsWith('text/event-stream')) {
      throw new AuditgraphError('BAD_RESPONSE', `${connection.url}/events did not answer with events.`);
    }
    const [reader, decoder] = [(body as ReadableStream<Uint8Array>).getReader(), new TextDecoder()];
    for (let rest = '', chunk; !(chunk = await unlessSilent(reader.read())).done;) {
      const texts = (rest + decoder.decode(chunk.value, { stream: true })).split('\n\n');
      rest = texts.pop() as string;
      for (const text of texts) {
        signal?.throwIfAborted();
        yield parseMessage(text);
      }
    }
  } finally {
    signal?.removeEventListener('abort', abort);
    abort();
  }
}

/** Yields each matching log once, across lost connections and renewed tokens. It throws when a retry cannot help. */
export async function* subscribe(connection: Connection, options: SubscribeOptions): AsyncGenerator<LogEvent, void> {
  const { signal, onConnect, onRetry } = options;
  let { after } = options;
  for (let failures = 0; !signal?.aborted; failures++) {
    let connectedAt: number | undefined;
    try {
      for await (const { id, event, data } of messages(connection, { ...options, after })) {
        if (event === 'failure') {
          const { code, message } = JSON.parse(data ?? '') as { code: string; message: string };
          throw new AuditgraphError(code, message);
        }
        if (id === undefined) continue;
        // The first message has only a cursor, so even a connection that ends before its first log leaves no gap.
        after = id;
        if (connectedAt === undefined) onConnect?.();
        connectedAt ??= performance.now();
        if (data !== undefined) yield { log: (JSON.parse(data) as { data: Log }).data, cursor: id };
      }
      throw new AuditgraphError('UNAVAILABLE', 'The server ended the stream.');
    } catch (error) {
      if (signal?.aborted) return;
      // A token that was accepted has expired since. If the next one is refused, that is final.
      const hasExpired = connectedAt !== undefined && hasCode(error, 'UNAUTHENTICATED');
      if (!hasExpired && !isTransient(error)) throw error;
      if (connectedAt !== undefined && performance.now() - connectedAt > STABLE_CONNECTION_MS) failures = 0;
      if (hasExpired) connection.forgetToken();
      else onRetry?.(error);
      await backOff(failures, error, signal).catch(() => {});
    }
  }
}
