import { type ClassPart, OTHER, UNKNOWN } from './event-class.js';
import type { Fields } from './fields.js';
import {
  destinationOf,
  HTTP_METHODS,
  httpRequestOf,
  httpResponseOf,
  sourceOf,
  traceOf,
  UNKNOWN_NAME,
  userOf,
} from './objects.js';

export function httpActivity(log: Fields): ClassPart {
  const method = log.group('http').text('method');
  const [user, trace] = [userOf(log), traceOf(log)];
  // This class has an actor only through the profile host.
  const profiles = user ? ['host'] : [];
  if (trace) profiles.push('trace');
  return {
    category: [4, 'Network Activity'],
    class: [4002, 'HTTP Activity'],
    activity: HTTP_METHODS.get(method) ?? (method === undefined ? UNKNOWN : OTHER),
    activityName: method,
    profiles,
    attributes: {
      actor: user && { user },
      src_endpoint: sourceOf(log) ?? { name: UNKNOWN_NAME },
      dst_endpoint: destinationOf(log),
      // The class needs a request or a response, even if the log tells nothing about either.
      http_request: httpRequestOf(log) ?? { uid: log.text('requestId') ?? UNKNOWN_NAME },
      http_response: httpResponseOf(log),
      trace,
    },
  };
}
