// Describes an HTTP request and its response as a log, whichever framework served it.
import { actionForRoute } from './actions.js';
import type { LogInput } from './generated/types.js';
import { fromHeaders, textOf } from './observe.js';
import { maskParameters, maskParametersInText } from './path-secrets.js';

/** The details that only the framework knows. They are read after the response has ended. */
export interface RouteInfo {
  route?: string | undefined;
  params?: unknown;
  errorMessage?: string | undefined;
}

const WRITES = new Set(['POST', 'PUT', 'PATCH', 'DELETE']);
const READS = new Set(['GET', 'HEAD']);
const HEALTH =
  /^(\/(api|v\d+|-|actuator))*\/_*(health(z|[-_]?check)?|livez|readyz)(\/(live|ready|liveness|readiness|startup))?\/?$/i;
// These words can also name a real action, so they count as health probes only in GET and HEAD requests.
const PROBE = /^(\/(api|v\d+|-))*\/_*(ping|live|ready|liveness|readiness|healthy)\/?$/i;
const NESTED_PROBE = /\/(healthz|livez|readyz|health[-_]?check)\/?$/i;
// Fastify's and pino-http's default request IDs restart in each process, so they would link unrelated requests.
const COUNTER_ID = /^(req-[\da-z]{1,6}|\d{1,10})$/;

/** A request that has ended. */
export interface Exchange extends RouteInfo {
  method: string;
  /** The path with its query. */
  url: string;
  host: unknown;
  ip?: string | undefined;
  /** The ID that the framework gave the request. */
  frameworkId?: unknown;
  requestHeader: (name: string) => unknown;
  responseHeader: (name: string) => unknown;
  /** In milliseconds since 1970. */
  startedAt: number;
  durationMs: number;
  /** Undefined if no status was set. */
  statusCode: number | undefined;
  /** The client did not wait for the whole response. */
  aborted: boolean;
  /** The handler ended the response. */
  answered: boolean;
}

export const shouldRecord = (method: string, { reads }: { reads?: boolean | undefined }): boolean =>
  WRITES.has(method) || (reads === true && READS.has(method));

function lengthOf(header: unknown): number | undefined {
  const length = textOf(header) ?? '';
  return /^\d{1,15}$/.test(length) ? Number(length) : undefined;
}

function safeMessageOf(message: string | undefined, params: unknown): string | undefined {
  // JSON.parse quotes a few characters around the fault, which can be part of a password without its name.
  const quotesInput = message?.endsWith('" is not valid JSON') || message?.endsWith('"... is not valid JSON');
  return quotesInput ? 'Invalid JSON' : textOf(message && maskParametersInText(message, params));
}

/** Returns undefined for a health check. */
export function requestLog(exchange: Exchange): LogInput | undefined {
  const { method, route, params: given, statusCode, aborted, answered, requestHeader, responseHeader } = exchange;
  const { path, params } = maskParameters(exchange.url, given);
  const routeOrPath = route === undefined || route.includes('*') ? (path.split('?', 1)[0] ?? '') : route;
  const isProbe = READS.has(method) && (PROBE.test(routeOrPath) || NESTED_PROBE.test(route ?? ''));
  if (isProbe || HEALTH.test(routeOrPath)) return undefined;
  const { action, resourceType, idParameter } = actionForRoute(method, route);
  const headerFields = fromHeaders(requestHeader);
  const referer = requestHeader('referer');
  const frameworkId = textOf(exchange.frameworkId);
  return {
    ...headerFields,
    kind: READS.has(method) ? 'REQUEST' : 'AUDIT',
    action,
    occurredAt: new Date(exchange.startedAt).toISOString(),
    durationMs: exchange.durationMs,
    outcome: answered ? undefined : 'FAILURE',
    outcomeCode: aborted ? 'ABORTED' : undefined,
    errorMessage: (statusCode ?? 0) >= 400 || !answered ? safeMessageOf(exchange.errorMessage, given) : undefined,
    resourceType: textOf(resourceType),
    resourceId: idParameter && textOf(params[idParameter]),
    requestId:
      textOf(responseHeader('x-request-id')) ??
      headerFields.requestId ??
      (COUNTER_ID.test(frameworkId ?? '') ? undefined : frameworkId),
    ipAddress: textOf(exchange.ip),
    http: {
      method: textOf(method),
      host: textOf(exchange.host),
      path: textOf(path),
      route: textOf(route),
      statusCode,
      responseBytes: aborted || method === 'HEAD' ? undefined : lengthOf(responseHeader('content-length')),
      // The referring page often has the same secret in its own path.
      referrer: textOf(typeof referer === 'string' ? maskParameters(referer, given).path : referer),
      idempotencyKey: textOf(requestHeader('idempotency-key')),
    },
  };
}
