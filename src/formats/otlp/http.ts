import { LIMITS } from '../../config/limits.js';
import type { Json, JsonObject } from '../../values/json.js';
import { type Attributes, fits } from './attributes.js';
import { present } from './wire.js';

export const METHOD = ['http.request.method', 'http.method'];

const LONG = LIMITS.longStringBytes;

/** A captured header is a list, with one item for each time that it was sent. */
export function header(attributes: Attributes, name: string): string | undefined {
  const names = [name, name.replaceAll('-', '_')].map((it) => `http.request.header.${it}`);
  return attributes.take(names, (value: Json) => {
    const only = Array.isArray(value) && value.length === 1 ? value[0] : value;
    return typeof only === 'string' && fits(only) ? only : undefined;
  });
}

/** The path with its query string, which recording moves into a payload. */
function targetOf(attributes: Attributes): string | undefined {
  const path = attributes.text(['url.path'], LONG);
  if (path !== undefined) {
    const query = attributes.text(['url.query'], LONG - Buffer.byteLength(path) * 3 - 1);
    return query === undefined ? path : `${path}?${query.replace(/^\?/, '')}`;
  }
  const target = attributes.text(['http.target'], LONG);
  if (target !== undefined) return target;
  const url = attributes.left.get('url.full') ?? attributes.left.get('http.url');
  return typeof url === 'string' && fits(url, LONG) ? /^\w+:\/\/[^/?#]*(\/[^#]*)/.exec(url)?.[1] : undefined;
}

/** HttpInput from a server span, by the stable attribute names and those before them. */
export function httpOf(attributes: Attributes): JsonObject | undefined {
  return present({
    method: attributes.text(['http.request.method_original', ...METHOD], 256),
    host: attributes.text(['server.address', 'http.host', 'net.host.name']),
    path: targetOf(attributes),
    route: attributes.text(['http.route'], LONG),
    statusCode: attributes.count(['http.response.status_code', 'http.status_code'], 999),
    responseBytes: attributes.count(['http.response.body.size', 'http.response_content_length']),
    referrer: header(attributes, 'referer'),
    idempotencyKey: header(attributes, 'idempotency-key'),
  });
}
