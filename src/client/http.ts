// Watches the requests of Node's HTTP server, on which Express and Fastify are built.
import type { Observer } from './observe.js';
import { type Exchange, requestLog, type RouteInfo, shouldRecord } from './request-log.js';

/** The parts of a request that Express and Fastify both have. */
export interface HttpRequest {
  method: string;
  originalUrl: string;
  headers: Record<string, string | string[] | undefined>;
  ip?: string | undefined;
}

export interface HasHeaders {
  getHeader(name: string): unknown;
}

interface Connection {
  destroyed: boolean;
  once(event: 'close', listener: () => void): unknown;
}

/** The parts of Node's ServerResponse that are used here. */
export interface HttpResponse extends HasHeaders {
  statusCode: number;
  headersSent: boolean;
  writableEnded: boolean;
  destroyed: boolean;
  socket?: unknown;
  req?: { socket?: Connection };
  once(event: 'finish' | 'close', listener: () => void): unknown;
  end(...parameters: never[]): unknown;
}

type ResponseEnd = Pick<Exchange, 'aborted' | 'answered'>;

const ABORTED_WAIT_MS = 5000;

const closeListeners = new WeakMap<Connection, Set<() => void>>();

/** Returns a connection's close callbacks. They share one listener, because Node warns about more than ten. */
function closeListenersOf(connection: Connection): Set<() => void> {
  const known = closeListeners.get(connection);
  if (known) return known;
  const listeners = new Set<() => void>();
  closeListeners.set(connection, listeners);
  connection.once('close', () => listeners.forEach((listener) => listener()));
  return listeners;
}

/**
 * Calls `done` once, when the response has ended. If the client disconnects, the handler keeps running, so this waits
 * up to ABORTED_WAIT_MS for it to respond: the action may still happen, and its actor may not be known yet.
 */
function onResponseEnd(
  response: HttpResponse,
  observer: Pick<Observer<never, never>, 'defer'>,
  done: (responseEnd: ResponseEnd) => void,
): void {
  // A pipelined request is handled at once, but its response has no socket until its turn and misses a disconnect.
  const connection = response.socket === null ? response.req?.socket : undefined;
  const listeners = connection && closeListenersOf(connection);
  const closed = (): void => end(false);
  let ended = false;
  const end = (finished: boolean): void => {
    if (ended) return;
    ended = true;
    listeners?.delete(closed);
    if (response.writableEnded) return done({ aborted: !finished, answered: true });
    let answered = false;
    const finish = observer.defer(ABORTED_WAIT_MS, () => done({ aborted: true, answered }));
    // A closed response emits no more events, so `end` is wrapped to detect when the handler finishes.
    const original = response.end.bind(response);
    response.end = (...parameters) => {
      answered = true;
      queueMicrotask(finish);
      return original(...parameters);
    };
  };
  if (response.destroyed || connection?.destroyed) return closed();
  response.once('finish', () => end(true));
  response.once('close', closed);
  listeners?.add(closed);
}

/** Records one request when its response has ended. `startTracking` is called only if the request may be recorded. */
export function watchRequest<Request extends HttpRequest, Response extends HasHeaders>(
  observer: Observer<Request, Response>,
  {
    request,
    response,
    raw,
    elapsedMs = 0,
  }: { request: Request; response: Response; raw: HttpResponse; elapsedMs?: number },
  startTracking: () => () => RouteInfo,
): void {
  if (!shouldRecord(request.method, observer.options)) return;
  const [startedAt, started] = [Date.now() - elapsedMs, performance.now() - elapsedMs];
  // The IP address is read now, because it is unavailable after the socket closes.
  const { ip, originalUrl, headers } = request;
  const routeInfo = startTracking();

  const exchangeOf = (end: ResponseEnd): Exchange => ({
    ...routeInfo(),
    ...end,
    // The method is read late, because method-override middleware can change it.
    method: request.method,
    url: originalUrl,
    host: headers.host ?? headers[':authority'],
    ip,
    frameworkId: (request as { id?: unknown }).id,
    requestHeader: (name) => headers[name],
    responseHeader: (name) => response.getHeader(name),
    startedAt,
    durationMs: performance.now() - started,
    statusCode: end.answered || raw.headersSent ? raw.statusCode : undefined,
  });

  onResponseEnd(raw, observer, (end) => {
    const log = observer.guard('middleware', () => requestLog(exchangeOf(end)));
    if (log) observer.recordRequest(log, request, response);
  });
}
