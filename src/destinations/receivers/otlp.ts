// OTLP/HTTP in its JSON encoding. A record's body is the whole log, and its attributes are those that auditgraph's own
// receiver maps back to fields.
import { createHmac } from 'node:crypto';
import { z } from 'zod';
import { isObject } from '../../values/json.js';
import { type Instant, toMicroseconds } from '../../values/time.js';
import { demandSuccess, JSON_TYPE, jsonOf } from './answers.js';
import { headers, TLS } from './credentials.js';
import { type LogEvent, MB, type Receiver } from './receiver.js';

const CREDENTIALS = z.strictObject({ headers, ...TLS });

const SEVERITIES: Record<string, number> = { SUCCESS: 9, DENIED: 13, FAILURE: 17 };
const RESOURCE = JSON.stringify({ attributes: [{ key: 'service.name', value: { stringValue: 'auditgraph' } }] });
/** Lists a tag of each destination that a log has come through. A receiving auditgraph keeps it in the metadata. */
const VIA = 'auditgraph.via';
const MAX_TAGS = 16;

/** OTLP has no times before 1970 or after 2554. */
function nanosecondsOf(time: Instant): string | undefined {
  const nanoseconds = toMicroseconds(time) * 1000n;
  return nanoseconds > 0n && nanoseconds < 2n ** 64n ? String(nanoseconds) : undefined;
}

function attributesOf(event: LogEvent, uid: string, tags: string[]): object[] {
  const actor = isObject(event.recordedActor) ? event.recordedActor : {};
  const attributes = {
    [VIA]: tags.join(' '),
    'log.record.uid': uid,
    'auditgraph.action': event.action,
    'auditgraph.outcome': event.outcome,
    'auditgraph.kind': event.kind,
    'auditgraph.source_account_id': event.accountId,
    'auditgraph.resource_type': event.resourceType,
    'auditgraph.resource_id': event.resourceId,
    'auditgraph.request_id': event.requestId,
    'auditgraph.actor_type': actor.type,
    'user.id': actor.externalId,
    'user.full_name': actor.name,
    'user.name': actor.handle,
    'client.address': event.ipAddress,
    'user_agent.original': event.userAgent,
    'error.type': event.outcomeCode,
  };
  return Object.entries(attributes).flatMap(([key, it]) =>
    typeof it === 'string' ? { key, value: { stringValue: it } } : [],
  );
}

export const otlp: Receiver<z.infer<typeof CREDENTIALS>> = {
  protocols: ['https:', 'http:'],
  credentials: CREDENTIALS,
  path: '/v1/logs',
  limits: () => ({ eventsPerRequest: 500, bytesPerRequest: 3 * MB, bytesPerEvent: MB }),

  encode(event, body, { tagKey }) {
    const { id, outcome, occurredAt, recordedAt, traceId, metadata, leafHash } = event;
    // A log that has come back, directly or through another auditgraph, would otherwise go round for ever. The tag is
    // secret and belongs to one time, so a sender cannot use it to keep a log from the receiver.
    const time = nanosecondsOf(occurredAt) ? occurredAt : recordedAt;
    const tag = createHmac('sha256', tagKey).update(time).digest('base64url').slice(0, 11);
    const via =
      isObject(metadata) && typeof metadata[VIA] === 'string' ? metadata[VIA].split(' ').slice(-MAX_TAGS) : [];
    if (via.includes(tag)) return undefined;
    return JSON.stringify({
      timeUnixNano: nanosecondsOf(occurredAt),
      observedTimeUnixNano: nanosecondsOf(recordedAt),
      severityNumber: SEVERITIES[outcome],
      traceId: typeof traceId === 'string' && /^[\da-f]{32}$/i.test(traceId) ? traceId : undefined,
      body: { stringValue: JSON.stringify(body) },
      // Two installations give their logs the same IDs, but not the same hashes.
      attributes: attributesOf(event, typeof leafHash === 'string' ? `${id}.${leafHash.slice(0, 16)}` : id, [
        ...via,
        tag,
      ]),
    });
  },

  async send({ items }, { url, credentials, network }, signal) {
    const body = `{"resourceLogs":[{"resource":${RESOURCE},"scopeLogs":[{"logRecords":[${items.join()}]}]}]}`;
    const answer = await network.request(
      { url, headers: { ...credentials.headers, ...JSON_TYPE }, body, credentials },
      signal,
    );
    demandSuccess(answer);
    // The protocol forbids sending again after a partial success, and does not say which records were rejected.
    const { partialSuccess } = jsonOf(answer);
    const rejected = isObject(partialSuccess) ? Math.floor(Number(partialSuccess.rejectedLogRecords)) : 0;
    return { dropped: rejected > 0 ? Math.min(rejected, items.length) : 0 };
  },
};
