// The OCSF objects that several classes use.
import { isIP } from 'node:net';
import type { JsonObject } from '../../values/json.js';
import type { Member } from './event-class.js';
import { type Fields, present } from './fields.js';

export const PRODUCT_NAME = 'auditgraph';
/** Stands in for a name that OCSF requires and the log does not have. */
export const UNKNOWN_NAME = 'unknown';

/** Only the service can write a log without a key. */
export const isServiceLog = (log: Fields): boolean => log.value('recordedByKeyId') == null;

/** Names the system in which the action took place. A sender's `event` is the closest that its log has. */
export const serviceNameOf = (log: Fields): string | undefined =>
  isServiceLog(log) ? PRODUCT_NAME : log.text('event');

// OCSF's email_t allows only ASCII, and needs a dot in the domain.
const EMAIL = /^[\w!#$%&'*+/=?^`{|}~.-]+@[a-zA-Z\d-]+\.[a-zA-Z\d.-]+$/;
const USER_TYPES = new Map<string | undefined, Member>([
  [undefined, [0, 'Unknown']],
  ['USER', [1, 'User']],
  ['SERVICE', [4, 'Service']],
]);

export function userOf(log: Fields): JsonObject | undefined {
  const actor = log.group('recordedActor');
  const uid = actor.takeText('externalId');
  const handle = actor.takeText('handle');
  if (uid === undefined && handle === undefined) return undefined;
  const type = actor.text('type');
  const [typeId, typeName] = USER_TYPES.get(type) ?? [99, type];
  return present({
    uid,
    name: handle,
    display_name: actor.takeText('name'),
    email_addr: handle && EMAIL.test(handle) ? handle : undefined,
    type_id: typeId,
    type: typeName,
  });
}

const MAX_IP_LENGTH = 40;
const HOST_NAME = /^(?=.{1,253}$)(?:[a-z\d-]+\.)*[a-z][a-z\d-]*$/i;

function endpointOf(address: string): JsonObject {
  if (address.length <= MAX_IP_LENGTH && isIP(address)) return { ip: address };
  return HOST_NAME.test(address) ? { hostname: address } : { name: address };
}

/** A log's ipAddress can be any text. CloudTrail, for one, puts a host name or "AWS Internal" there. */
export function sourceOf(log: Fields): JsonObject | undefined {
  const address = log.takeText('ipAddress');
  return address === undefined ? undefined : endpointOf(address);
}

const HOST_AND_PORT = /^(?:\[([^\]]+)\]|([^:]+))(?::(\d{1,5}))?$/;

export function destinationOf(log: Fields): JsonObject | undefined {
  const host = log.group('http').text('host');
  if (host === undefined) return undefined;
  const [, bracketed, plain, port] = HOST_AND_PORT.exec(host) ?? [];
  const endpoint = endpointOf(bracketed ?? plain ?? host);
  if (Number(port) <= 65_535) endpoint.port = Number(port);
  return endpoint;
}

/** The methods that OCSF allows, each with its activity in the class HTTP Activity. */
export const HTTP_METHODS = new Map<string | undefined, Member>(
  ['Connect', 'Delete', 'Get', 'Head', 'Options', 'Post', 'Put', 'Trace', 'Patch'].map((caption, index) => [
    caption.toUpperCase(),
    [index + 1, caption],
  ]),
);

export function httpRequestOf(log: Fields): JsonObject | undefined {
  const http = log.group('http');
  const path = http.takeText('path');
  return present({
    http_method: HTTP_METHODS.has(http.text('method')) ? http.takeText('method') : undefined,
    url: path && { path },
    referrer: http.takeText('referrer'),
    user_agent: log.takeText('userAgent'),
  });
}

export function httpResponseOf(log: Fields): JsonObject | undefined {
  const http = log.group('http');
  const code = http.takeCount('statusCode');
  return code === undefined ? undefined : present({ code, body_length: http.takeCount('responseBytes') });
}

export function traceOf(log: Fields): JsonObject | undefined {
  const uid = log.takeText('traceId');
  return uid === undefined ? undefined : { uid };
}
