import { promisify } from 'node:util';
import { gunzip } from 'node:zlib';
import type { FastifyInstance, FastifyReply, FastifyRequest } from 'fastify';
import { formatBytes, formatCount, LIMITS } from '../../config/limits.js';
import { decodeRequest, encodeAnswer } from '../../formats/otlp/protobuf.js';
import { convert, type Item, itemsOf, type Signal, SIGNALS } from '../../formats/otlp/request.js';
import { storeItems } from '../../formats/otlp/store.js';
import { badInput, limitExceeded } from '../../graphql/errors.js';
import type { Destination } from '../../recording/recorder.js';
import { messageOf, quote } from '../../values/invalid.js';
import { isObject, parseJson } from '../../values/json.js';
import { admit, parameter } from '../http.js';
import type { Services } from '../services.js';

const PROTOBUF = 'application/x-protobuf';
const JSON_TYPE = 'application/json';
// An empty log record takes two bytes, so the limit on bytes alone would let millions in.
const MAX_ITEMS = 100_000;
// A resource's attributes are sent once and stored with each of its logs.
const MAX_SHARED_BYTES = 256 * 2 ** 20;

const inflate = promisify(gunzip);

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

async function expand(body: Buffer): Promise<Buffer> {
  try {
    return await inflate(body, { maxOutputLength: LIMITS.requestBytes });
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== 'ERR_BUFFER_TOO_LARGE') {
      throw badInput('body', `is not gzip: ${messageOf(error)}`);
    }
    throw limitExceeded(`The request is over the limit of ${formatBytes(LIMITS.requestBytes)} once decompressed.`);
  }
}

async function readBody(request: FastifyRequest, signal: Signal): Promise<unknown> {
  const sent = request.body as Buffer;
  const body = compressionOf(request) === 'gzip' ? await expand(sent) : sent;
  if (body.length === 0) return {};
  const binary = typeOf(request) === PROTOBUF;
  try {
    return binary ? decodeRequest(body, signal) : parseJson(new TextDecoder().decode(body));
  } catch (error) {
    throw badInput('body', `is not ${binary ? `a protobuf export request of ${signal}` : 'JSON'}: ${messageOf(error)}`);
  }
}

function checkSize(items: readonly Item[]): void {
  if (items.length > MAX_ITEMS) {
    throw limitExceeded(`The request has more than the limit of ${formatCount(MAX_ITEMS)} log records or spans.`);
  }
  if (items.reduce((bytes, { source }) => bytes + source.bytes, 0) > MAX_SHARED_BYTES) {
    throw limitExceeded(
      `Resource and scope attributes, once for each record, are over the limit of ${formatBytes(MAX_SHARED_BYTES)}.`,
    );
  }
}

/** OTLP answers in the encoding of the request. */
function encode(reply: FastifyReply, answer: object, name: Signal | 'status'): Buffer {
  const binary = typeOf(reply.request) === PROTOBUF;
  reply.type(binary ? PROTOBUF : JSON_TYPE);
  return binary ? encodeAnswer(answer, name) : Buffer.from(JSON.stringify(answer));
}

/** POST /v1/logs and /v1/traces. `app` is a scope of its own, so body parsers and hooks set here stay here. */
export function otlpRoutes(app: FastifyInstance, services: Services): void {
  const { recorder } = services;
  const destinations = new WeakMap<FastifyRequest, Destination>();

  app.removeAllContentTypeParsers();
  app.addContentTypeParser('*', { parseAs: 'buffer' }, (_, body, done) => done(null, body));

  // Before the body is read, so that only a caller who may record can make the server hold one.
  app.addHook('onRequest', async (request) => {
    const { caller, origin } = await admit(services, request);
    destinations.set(request, await recorder.destination(caller, origin, 'account', parameter(request, 'account')));
    checkHeaders(request);
  });

  // The shared error handler audits, counts and chooses the status. Only its body differs from OTLP's Status message.
  app.addHook('onSend', (_, reply, body, done) => {
    if (reply.statusCode < 400 || typeof body !== 'string') return done(null, body);
    const { errors } = JSON.parse(body) as { errors?: { message: string }[] };
    done(null, encode(reply, { message: errors?.[0]?.message ?? body }, 'status'));
  });

  for (const signal of ['logs', 'traces'] as const) {
    const { resources, rejected } = SIGNALS[signal];
    app.post(`/v1/${signal}`, { bodyLimit: LIMITS.requestBytes }, async (request, reply) => {
      const body = await readBody(request, signal);
      const items = itemsOf(body, signal);
      checkSize(items);
      const shortfall = await storeItems(recorder, destinations.get(request) as Destination, convert(items, signal));
      // Unknown fields must be ignored, but a sender whose every field is unknown should hear of it.
      const misdirected = isObject(body) && !(resources in body) && Object.keys(body).length > 0;
      const errorMessage = misdirected ? `Nothing was stored: the request has no ${resources}.` : shortfall.message;
      const partialSuccess = errorMessage ? { [rejected]: String(shortfall.rejected), errorMessage } : undefined;
      return encode(reply, { partialSuccess }, signal);
    });
  }
}
