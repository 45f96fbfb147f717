import type { JsonObject } from '../../values/json.js';
import type { ClassPart, Member } from './event-class.js';
import { type Fields, smallCount } from './fields.js';
import {
  destinationOf,
  httpRequestOf,
  httpResponseOf,
  isServiceLog,
  serviceNameOf,
  sourceOf,
  UNKNOWN_NAME,
  userOf,
} from './objects.js';

/** A failed sign-in often has no actor, and names the user that was tried as its resource. */
function attemptedUserOf(log: Fields): JsonObject {
  const name = log.text('resourceType')?.toLowerCase() === 'user' ? log.text('resourceId') : undefined;
  return { name: name ?? UNKNOWN_NAME, type_id: 0, type: 'Unknown' };
}

export function authentication(log: Fields, activity: Member): ClassPart {
  const [user, credential] = [userOf(log), log.takeText('tokenId')];
  return {
    category: [3, 'Identity & Access Management'],
    class: [3002, 'Authentication'],
    activity,
    profiles: [],
    attributes: {
      user: user ?? attemptedUserOf(log),
      actor: user && { user },
      service: { name: serviceNameOf(log) ?? UNKNOWN_NAME },
      session: credential && { credential_uid: credential },
      src_endpoint: sourceOf(log),
      dst_endpoint: destinationOf(log),
      http_request: httpRequestOf(log),
      http_response: httpResponseOf(log),
      // The service stores repeated failures as one log. In a sender's metadata, `count` could mean anything.
      count: isServiceLog(log) ? smallCount(log.group('metadata').value('count')) : undefined,
    },
  };
}
