import type { LogRecord } from '../../logs/fields.js';
import type { JsonObject } from '../../values/json.js';
import { signInActivityOf } from './actions.js';
import { apiActivity } from './api-activity.js';
import { authentication } from './authentication.js';
import { detectionFinding, isAlert } from './detection-finding.js';
import type { ClassPart } from './event-class.js';
import { eventOf } from './event.js';
import { Fields } from './fields.js';
import { httpActivity } from './http-activity.js';

function classPartOf(log: Fields): ClassPart {
  if (isAlert(log)) return detectionFinding(log);
  const kind = log.text('kind');
  if (kind === 'REQUEST') return httpActivity(log);
  const isAudit = kind === 'AUDIT' || kind === 'INTERNAL_AUDIT';
  const signIn = isAudit ? signInActivityOf(log.text('action') ?? '') : undefined;
  return signIn ? authentication(log, signIn) : apiActivity(log);
}

/**
 * Converts an exported record to an OCSF 1.8.0 event. The event shares the record's metadata and payloads instead of
 * copying them. A record without `recordedByKeyId` counts as the service's own, so never drop that field beforehand.
 */
export function toOcsf(record: LogRecord): JsonObject {
  const log = new Fields(record);
  return eventOf(log, classPartOf(log));
}
