// The attributes that every class has.
import type { JsonObject } from '../../values/json.js';
import { type ClassPart, type Member, OTHER, UNKNOWN } from './event-class.js';
import { type Fields, present, smallCount } from './fields.js';
import { PRODUCT_NAME } from './objects.js';

const OCSF_VERSION = '1.8.0';

function statusOf(log: Fields): Member {
  const outcome = log.text('outcome');
  if (outcome === 'FAILURE' || outcome === 'DENIED') return [2, 'Failure'];
  // An import stores a record that states no result as SUCCESS, with the code UNKNOWN.
  return outcome === 'SUCCESS' && log.text('outcomeCode') !== 'UNKNOWN' ? [1, 'Success'] : UNKNOWN;
}

/** The `action_id` of the profile security_control, which tells a refusal from any other failure. */
function controlActionOf(log: Fields): Member | undefined {
  if (log.text('outcome') === 'DENIED') return [2, 'Denied'];
  return log.group('authorization').text('decision') === 'PERMIT' ? [1, 'Allowed'] : undefined;
}

function durationOf(log: Fields): number | undefined {
  const duration = log.value('durationMs');
  return typeof duration === 'number' && Number.isSafeInteger(Math.round(duration)) ? Math.round(duration) : undefined;
}

function metadataOf(log: Fields, profiles: string[]): JsonObject | undefined {
  return present({
    version: OCSF_VERSION,
    product: { name: PRODUCT_NAME, vendor_name: PRODUCT_NAME },
    profiles: profiles.length > 0 ? profiles : undefined,
    uid: log.takeText('id'),
    original_event_uid: log.takeText('eventId'),
    correlation_uid: log.takeText('requestId'),
    tenant_uid: log.takeText('accountId'),
    log_name: log.takeText('kind'),
    event_code: log.takeText('action'),
    logged_time: log.time('recordedAt'),
    sequence: smallCount(log.value('sequence')),
    is_truncated: log.value('shortened') === true || undefined,
  });
}

export function eventOf(log: Fields, part: ClassPart): JsonObject {
  const { category, activity, attributes } = part;
  const [classUid, className] = part.class;
  const status = part.status ?? statusOf(log);
  const severity = part.severity ?? (log.text('outcome') === 'DENIED' ? [2, 'Low'] : [1, 'Informational']);
  const control = controlActionOf(log);
  const [time, endTime] = [log.time('occurredAt') ?? log.time('recordedAt') ?? 0, log.time('endedAt')];
  const event = present({
    class_uid: classUid,
    class_name: className,
    category_uid: category[0],
    category_name: category[1],
    activity_id: activity[0],
    activity_name: activity === OTHER ? (part.activityName ?? activity[1]) : activity[1],
    type_uid: classUid * 100 + activity[0],
    type_name: `${className}: ${activity[1]}`,
    time,
    start_time: endTime === undefined ? undefined : time,
    end_time: endTime,
    duration: durationOf(log),
    message: log.text('action'),
    severity_id: severity[0],
    severity: severity[1],
    status_id: status[0],
    status: status[1],
    status_code: log.takeText('outcomeCode'),
    status_detail: log.takeText('errorMessage') ?? log.group('authorization').text('reason'),
    action_id: control?.[0],
    action: control?.[1],
    metadata: metadataOf(log, control ? [...part.profiles, 'security_control'] : part.profiles),
  }) as JsonObject;
  Object.assign(event, present(attributes));
  // This comes last, when every field that has an attribute has been taken.
  const unmapped = log.rest();
  if (unmapped) event.unmapped = unmapped;
  return event;
}
