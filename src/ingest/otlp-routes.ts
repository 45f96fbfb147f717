import type { FastifyInstance, FastifyReply, FastifyRequest } from 'fastify';
import { createGunzip } from 'node:zlib';
import { formatBytes, formatCount, LIMITS } from '../config/limits.js';
import type { Reservation } from '../execution/capacity.js';
import { checkRequestText } from '../execution/query-limits.js';
import type { Services } from '../execution/services.js';
import type { CallReport } from '../formats/otlp/ai/report.js';
import { StoredCalls } from '../formats/otlp/ai/stored-calls.js';
import { countMessages, decodeRequest, encodeResponse, type OtlpResponse } from '../formats/otlp/protobuf.js';
import {
  convertItems,
  customerOf,
  itemsOf,
  type OtlpItem,
  reportsOf,
  type Signal,
  SIGNALS,
} from '../formats/otlp/request.js';
import { storeItems } from '../formats/otlp/store.js';
import { ApiError, badInput, limitExceeded, throwRetryable } from '../graphql/errors.js';
import { accountRefsIn } from '../recording/owners.js';
import type { RecordingTarget } from '../recording/recorder.js';
import { admit, parameter } from '../transport/http.js';
import { meterBody } from '../transport/metering.js';
import { messageOf, quote } from '../values/invalid.js';
import { isObject, parseJson } from '../values/json.js';
import { inSlices } from '../values/slices.js';

const PROTOBUF = 'application/x-protobuf';
const JSON_TYPE = 'application/json';
// An empty log record takes two bytes, so the limit on bytes alone would let millions in.
const MAX_ITEMS = 100_000;
// A resource's attributes are sent once and stored with each of its logs.
const MAX_SHARED_BYTES = 256 * 2 ** 20;

const typeOf = (request: FastifyRequest): string =>
  request.headers['content-type']?.split(';', 1)[0]?.trim().toLowerCase() ?? '';
const compressionOf = (request: FastifyRequest): string =>
  request.headers['content-encoding']?.toLowerCase() || 'identity';

/** The shared error handler keeps the status of an error that has one. */
const unsupported = (message: string): Error => Object.assign(new Error(message), { statusCode: 415 });

function checkHeaders(request: FastifyRequest): void {
  const [type, compression] = [typeOf(request), compressionOf(request)];
  if (type !== PROTOBUF && type !== JSON_TYPE) {
    throw unsupported(`Content-Type: must be ${PROTOBUF} or ${JSON_TYPE}, not ${quote(type)}`);
  }
  if (compression !== 'gzip' && compression !== 'identity') {
    throw unsupported(`Content-Encoding: must be gzip or left out, not ${quote(compression)}`);
  }
}

async function decompress(body: Buffer, reservation: Reservation): Promise<Buffer> {
  const chunks: Buffer[] = [];
  let bytes = 0;
  try {
    for await (const chunk of createGunzip({ chunkSize: 64 * 1024 }).end(body) as AsyncIterable<Buffer>) {
      if ((bytes += chunk.length) > LIMITS.requestBytes) {
        throw limitExceeded(`The request is over the limit of ${formatBytes(LIMITS.requestBytes)} once decompressed.`);
      }
      reservation.addRequestBytes(chunk.length);
      chunks.push(chunk);
    }
  } catch (error) {
    throw error instanceof ApiError ? error : badInput('body', `is not gzip: ${messageOf(error)}`);
  }
  return Buffer.concat(chunks);
}

function readProtobuf(body: Buffer, signal: Signal): unknown {
  const limit = LIMITS.requestContainers;
  if (body.length > limit && countMessages(body, signal) > limit) {
    throw limitExceeded(`The request has more than the limit of ${formatCount(limit)} protobuf messages.`);
  }
  return decodeRequest(body, signal);
}

function readJson(body: Buffer): unknown {
  const text = new TextDecoder().decode(body);
  checkRequestText(text);
  return parseJson(text);
}

async function readBody(request: FastifyRequest, signal: Signal, reservation: Reservation): Promise<unknown> {
  const sent = request.body as Buffer;
  const body = compressionOf(request) === 'gzip' ? await decompress(sent, reservation) : sent;
  if (body.length === 0) return {};
  const binary = typeOf(request) === PROTOBUF;
  try {
    return binary ? readProtobuf(body, signal) : readJson(body);
  } catch (error) {
    if (error instanceof ApiError) throw error;
    throw badInput('body', `is not ${binary ? `a protobuf export request of ${signal}` : 'JSON'}: ${messageOf(error)}`);
  }
}

function checkSize(items: readonly OtlpItem[]): void {
  if (items.length > MAX_ITEMS) {
    throw limitExceeded(`The request has more than the limit of ${formatCount(MAX_ITEMS)} log records or spans.`);
  }
  if (items.reduce((bytes, { source }) => bytes + source.bytes, 0) > MAX_SHARED_BYTES) {
    throw limitExceeded(
      `Resource and scope attributes, once for each record, are over the limit of ${formatBytes(MAX_SHARED_BYTES)}.`,
    );
  }
}

/**
 * Builds the google.rpc.Status of a failure. OTLP asks for BadRequest details with each 400. The field name is taken
 * from the start of the message.
 */
function statusOf(statusCode: number, message: string): OtlpResponse {
  if (statusCode !== 400) return { message };
  const [, field = 'body', description = message] = /^(\w+): (.*)$/s.exec(message) ?? [];
  const fieldViolations = [{ field, description }];
  return { message, details: [{ '@type': 'type.googleapis.com/google.rpc.BadRequest', fieldViolations }] };
}

/** Encodes a response. OTLP requires it to use the encoding of the request. */
function encode(reply: FastifyReply, response: OtlpResponse, name: Signal | 'status'): Buffer {
  const binary = typeOf(reply.request) === PROTOBUF;
  reply.type(binary ? PROTOBUF : JSON_TYPE);
  return binary ? encodeResponse(response, name) : Buffer.from(JSON.stringify(response));
}

/** POST /v1/logs and /v1/traces. */
export function otlpRoutes(app: FastifyInstance, services: Services): void {
  const { recorder, capacity } = services;
  const targets = new WeakMap<FastifyRequest, RecordingTarget>();
  const storedCalls = new StoredCalls(services.writes);

  app.removeAllContentTypeParsers();
  app.addContentTypeParser('*', { parseAs: 'buffer' }, (_, body, done) => done(null, body));

  // This runs before the body is read, so that only a caller who may record logs can make the server buffer a body.
  async function onRequest(request: FastifyRequest): Promise<void> {
    const { caller, origin } = await admit(services, request);
    targets.set(request, await recorder.target(caller, origin, 'account', parameter(request, 'account')));
    checkHeaders(request);
  }

  app.addHook('preParsing', (_, reply, body, done) => done(null, meterBody(capacity, body, reply.raw)));

  // The shared error handler audits, counts and chooses the status. Only its body differs from OTLP's Status message.
  app.addHook('onSend', (_, reply, body, done) => {
    if (reply.statusCode < 400 || typeof body !== 'string') return done(null, body);
    // An exporter drops its batch after a 500, though the failure was the server's. It retries after a 503.
    if (reply.statusCode === 500) reply.code(503).header('retry-after', '1');
    const { errors } = JSON.parse(body) as { errors?: { message: string }[] };
    done(null, encode(reply, statusOf(reply.statusCode, errors?.[0]?.message ?? body), 'status'));
  });

  /** The IDs of the tenants that these items name. One that does not exist yet has no logs to compare with. */
  async function tenantsOf(target: RecordingTarget, items: readonly OtlpItem[]): Promise<number[]> {
    const refs = accountRefsIn(items.map((item) => ({ account: customerOf(item) })));
    if (refs.length === 0) return [];
    const named = await recorder.tenants.resolve(target, 'account', refs, () => false).catch(throwRetryable);
    return [...named.values()].flatMap((tenant) => (tenant instanceof ApiError ? [] : tenant.id));
  }

  async function store(request: FastifyRequest, signal: Signal, reservation: Reservation): Promise<OtlpResponse> {
    const { resources, rejected } = SIGNALS[signal];
    const body = await readBody(request, signal, reservation);
    const items = itemsOf(body, signal);
    checkSize(items);
    const target = targets.get(request) as RecordingTarget;
    const reports: (CallReport | undefined)[] = [];
    for await (const report of inSlices(reportsOf(items, signal))) reports.push(report);
    const tenantIds = await tenantsOf(
      target,
      items.filter((_, index) => reports[index]?.usage),
    );
    const partialSuccess = await storedCalls.withRepeats(target.account.id, tenantIds, reports, (repeats) =>
      storeItems(recorder, target, convertItems(items, signal, repeats)),
    );
    // Unknown fields must be ignored, but a sender should get a warning if all of its fields are unknown.
    const misdirected = isObject(body) && !(resources in body) && Object.keys(body).length > 0;
    const errorMessage = misdirected ? `Nothing was stored: the request has no ${resources}.` : partialSuccess.message;
    return { partialSuccess: errorMessage ? { [rejected]: String(partialSuccess.rejected), errorMessage } : undefined };
  }

  for (const signal of ['logs', 'traces'] as const) {
    app.post(`/v1/${signal}`, { bodyLimit: LIMITS.requestBytes, onRequest }, async (request, reply) => {
      const reservation = capacity.reserve();
      return encode(reply, await store(request, signal, reservation).finally(() => reservation.release()), signal);
    });
  }

  // An SDK that is configured with only the endpoint also sends metrics, and can only parse a Status as the error.
  const refuseMetrics = (): Promise<never> =>
    Promise.reject(new ApiError('NOT_FOUND', 'auditgraph takes no metrics. Set OTEL_METRICS_EXPORTER=none.'));
  app.post('/v1/metrics', { onRequest: refuseMetrics }, refuseMetrics);
}
