import type { FastifyReply, FastifyRequest } from 'fastify';
import { coerceInputValue, type GraphQLInputObjectType } from 'graphql';
import type { IncomingMessage, ServerResponse } from 'node:http';
import { newRequestController } from '../database/fair-share.js';
import type { Origin } from '../directory/caller.js';
import type { Admission } from '../execution/gate.js';
import type { Services } from '../execution/services.js';
import { badInput } from '../graphql/errors.js';
import type { LogFilter } from '../logs/filter-input.js';
import { DailyLimitReached } from '../recording/daily-limit.js';
import { newRequestId } from '../recording/random.js';
import { messageOf, quote } from '../values/invalid.js';
import { parseJson } from '../values/json.js';

declare module 'fastify' {
  interface FastifyRequest {
    /** Set by `admit`, so that the error handler can log a refusal against the caller. */
    admission?: Admission;
  }
}

/**
 * Returns the caller's X-Request-Id if it is well formed, so that both sides log the same ID, or otherwise a new ID.
 */
export function requestIdOf(request: IncomingMessage): string {
  const given = request.headers['x-request-id'];
  return typeof given === 'string' && /^[\w.:-]{1,128}$/.test(given) ? given : newRequestId();
}

export const pathOf = (url: string | undefined): string => url?.split('?', 1)[0] ?? '';

export function originOf(request: FastifyRequest): Origin {
  const { id: requestId, ip: ipAddress, method } = request;
  const [userAgent, serverUrl] = [request.headers['user-agent'], `${request.protocol}://${request.host}`];
  return { requestId, ipAddress, userAgent, method, path: pathOf(request.url), serverUrl };
}

/** Authenticates a request to a non-GraphQL route. What a route throws becomes `{errors: [{message, extensions}]}`. */
export async function admit({ gate }: Services, request: FastifyRequest): Promise<Admission> {
  request.admission = await gate.admit(request.headers.authorization, originOf(request));
  return request.admission;
}

/** Returns a query parameter. Throws if it is given more than once. */
export function parameter(request: FastifyRequest, name: string): string | undefined {
  const value = (request.query as Record<string, string | string[] | undefined>)[name];
  if (Array.isArray(value)) throw badInput(name, 'is given more than once');
  return value;
}

export function flagParameter(request: FastifyRequest, name: string): boolean {
  const text = parameter(request, name) || 'false';
  if (text !== 'true' && text !== 'false') throw badInput(name, `must be true or false, not ${quote(text)}`);
  return text === 'true';
}

/** The parameters that EventSource polyfills and cache-busters add automatically, including names that are numbers. */
export const ADDED_BY_CLIENTS =
  /^(last[-_]?event[-_]?id|evs_\w+|padding|_\w*|[rtv]|ts|time(stamp)?|cb|(no[-_]?|prevent[-_]?)cache|cache([-_]?bust(er)?)?|bust|ra?nd(om)?|nonce|[\d.]+)$/i;

/** Refuses a parameter that the route does not know, since a misspelled filter would otherwise match everything. */
export function demandKnownParameters(request: FastifyRequest, known: readonly string[], ignored?: RegExp): void {
  const unknown = Object.keys(request.query as object).find((name) => !known.includes(name) && !ignored?.test(name));
  if (unknown !== undefined) throw badInput(quote(unknown), `is not a parameter. They are ${known.join(', ')}`);
}

/**
 * Sets a longer Retry-After for the daily limit than the usual second. It is only a minute, because the limit can be
 * raised at any time.
 */
export function setRetryAfter(reply: FastifyReply, error: unknown): void {
  if (error instanceof DailyLimitReached) reply.header('retry-after', '60');
}

/** Returns a signal that is aborted if the client disconnects before its response is complete. */
export function disconnectSignal(response: ServerResponse): AbortSignal {
  const controller = newRequestController();
  if (response.destroyed) controller.abort();
  else response.once('close', () => response.writableEnded || controller.abort());
  return controller.signal;
}

/** Reads a `LogFilter` from JSON, by the same rules as a GraphQL variable. */
export function parseFilter({ schema }: Services, text: string | undefined): LogFilter | undefined {
  if (!text) return undefined;
  let value: unknown;
  try {
    value = parseJson(text);
  } catch (error) {
    throw badInput('filter', `is not JSON: ${messageOf(error)}`);
  }
  const filter = coerceInputValue(value, schema.getType('LogFilter') as GraphQLInputObjectType, (path, _, error) => {
    throw badInput(['filter', ...path].join('.'), error.originalError?.message ?? error.message);
  });
  return filter ?? undefined;
}
