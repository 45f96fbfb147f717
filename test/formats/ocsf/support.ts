import { isDeepStrictEqual } from 'node:util';

/** Where a field is when it is not under `unmapped`, as docs/ocsf.md lists it. */
const MOVED = {
  id: ['metadata.uid'],
  eventId: ['metadata.original_event_uid'],
  requestId: ['metadata.correlation_uid'],
  accountId: ['metadata.tenant_uid'],
  kind: ['metadata.log_name'],
  action: ['metadata.event_code'],
  outcomeCode: ['status_code'],
  errorMessage: ['status_detail'],
  'recordedActor.externalId': ['actor.user.uid'],
  'recordedActor.handle': ['actor.user.name'],
  'recordedActor.name': ['actor.user.display_name'],
  ipAddress: ['src_endpoint.ip', 'src_endpoint.hostname', 'src_endpoint.name'],
  resourceId: ['resources.0.uid', 'finding_info.uid'],
  resourceType: ['resources.0.type'],
  tokenId: ['api.token.uid', 'session.credential_uid'],
  traceId: ['trace.uid'],
  userAgent: ['http_request.user_agent'],
  'http.apiVersion': ['api.version'],
  'http.method': ['http_request.http_method'],
  'http.path': ['http_request.url.path'],
  'http.referrer': ['http_request.referrer'],
  'http.statusCode': ['http_response.code'],
  'http.responseBytes': ['http_response.body_length'],
  'ai.model': ['ai_model.name'],
  'ai.provider': ['ai_model.ai_provider'],
  'ai.inputTokens': ['message_context.prompt_tokens'],
  'ai.outputTokens': ['message_context.completion_tokens'],
};
const GROUPS = ['recordedActor', 'http', 'ai'];

const valueAt = (object, path) => path.split('.').reduce((it, name) => it?.[name], object);

/** Returns the paths of the record's fields whose exact value is not in the event. */
export function lostFields(record, event): string[] {
  const paths = Object.keys(record).flatMap((name) => {
    const inner = GROUPS.includes(name) ? Object.keys(record[name] ?? {}) : [];
    return inner.length > 0 ? inner.map((it) => `${name}.${it}`) : name;
  });
  return paths.filter((path) =>
    [`unmapped.${path}`, ...(MOVED[path] ?? [])].every(
      (place) => !isDeepStrictEqual(valueAt(event, place), valueAt(record, path)),
    ),
  );
}

export const parseLines = (text) =>
  text
    .split('\n')
    .slice(0, -1)
    .map((line) => JSON.parse(line));
