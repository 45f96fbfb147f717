import { InvalidValue } from '../values/invalid.js';
import type { Log } from './entry.js';
import { listOf, type Loose, objectOf, textOf } from './loose.js';
import { openJson } from './mapping/values.js';

/** Each service has its own codes for a caller that it does not know or does not allow. */
const REFUSAL =
  /AccessDenied|Unauthori[sz]ed|NotAuthori[sz]ed|Forbidden|Auth(orization|entication)?(Failure|Error)|InvalidClientTokenId|UnrecognizedClient|InvalidAccessKeyId|SignatureDoesNotMatch|ExpiredToken/i;

/** The event itself, also where `lookup-events` or EventBridge has wrapped it. */
function eventOf(record: Loose): Loose {
  if (typeof record.CloudTrailEvent === 'string') return objectOf(openJson(record.CloudTrailEvent));
  return 'detail-type' in record ? objectOf(record.detail) : record;
}

export function isCloudTrail(record: Loose): boolean {
  const event = eventOf(record);
  return 'eventTime' in event && 'eventVersion' in event && ('eventSource' in event || 'insightDetails' in event);
}

function actorOf(identity: Loose): Log | undefined {
  const { type, arn, invokedBy, principalId, accountId, userName, onBehalfOf, sessionContext } = identity;
  const externalId = [arn, objectOf(onBehalfOf).userId, invokedBy, principalId, userName, accountId].find(textOf);
  if (!externalId) return undefined;
  const isService = type === 'AWSService' || externalId === invokedBy;
  const session = type === 'AssumedRole' || type === 'FederatedUser' ? textOf(arn)?.split('/').at(-1) : undefined;
  const issuer = objectOf(objectOf(sessionContext).sessionIssuer);
  return {
    externalId,
    type: isService ? 'SERVICE' : 'USER',
    name: textOf(userName) ?? session ?? (type === 'Root' ? 'root' : undefined),
    role: issuer.type === 'Role' ? textOf(issuer.userName) : undefined,
  };
}

function outcomeOf({ errorCode, errorMessage, responseElements, eventName }: Loose): string {
  // A failed sign-in has no error code. Its result stands under the event's name, as in {"ConsoleLogin": "Failure"}.
  if (REFUSAL.test(textOf(errorCode) ?? '') || objectOf(responseElements)[String(eventName)] === 'Failure')
    return 'DENIED';
  return errorCode || errorMessage ? 'FAILURE' : 'SUCCESS';
}

export function cloudTrailLog(record: Loose): Log {
  const event = eventOf(record);
  // An Insights event names the call that it is about in its details.
  const { eventName, eventSource } = { ...objectOf(event.insightDetails), ...event };
  if (!textOf(eventName) || !event.eventTime) {
    throw new InvalidValue('is not a CloudTrail event: it lacks eventName or eventTime');
  }
  const identity = objectOf(event.userIdentity);
  const resource = objectOf(listOf(event.resources)[0]);
  const { awsRegion, recipientAccountId, eventType, eventCategory, readOnly, sharedEventID } = event;
  return {
    kind: 'AUDIT',
    eventId: textOf(event.eventID),
    occurredAt: event.eventTime,
    event: textOf(eventSource),
    action: event.insightDetails ? `Insight:${String(eventName)}` : eventName,
    outcome: outcomeOf(event),
    outcomeCode: textOf(event.errorCode),
    errorMessage: textOf(event.errorMessage),
    systemEvent: identity.type === 'AWSService' || eventType === 'AwsServiceEvent' || 'insightDetails' in event,
    actor: actorOf(identity),
    resourceType: textOf(resource.type),
    resourceId: textOf(resource.ARN) ?? textOf(resource.ARNPrefix),
    requestId: textOf(event.requestID),
    organizationId: textOf(recipientAccountId),
    tokenId: textOf(identity.accessKeyId),
    ipAddress: textOf(event.sourceIPAddress),
    userAgent: textOf(event.userAgent),
    metadata: { awsRegion, eventType, eventCategory, readOnly, sharedEventID, identityType: identity.type },
    payload: event,
  };
}
