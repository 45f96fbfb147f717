import { LIMITS } from '../../config/limits.js';
import type { Json, JsonObject } from '../../values/json.js';
import { Attributes, fits } from './attributes.js';
import { commonFields, DERIVED_ID, restOf, type Source } from './common.js';
import { aiOf, CALL } from './gen-ai.js';
import { header, httpOf, METHOD } from './http.js';
import { idIn, type Message, messageIn, messagesIn, numberIn, pairsIn, present, textIn, timeIn } from './wire.js';

const KINDS = ['UNSPECIFIED', 'INTERNAL', 'SERVER', 'CLIENT', 'PRODUCER', 'CONSUMER'].map((it) => `SPAN_KIND_${it}`);
const SERVER = KINDS.indexOf('SPAN_KIND_SERVER');
const STATUSES = ['STATUS_CODE_UNSET', 'STATUS_CODE_OK', 'STATUS_CODE_ERROR'];
const ERROR = STATUSES.indexOf('STATUS_CODE_ERROR');

/** A span's events or links, as plain JSON. */
function listOf(span: Message, field: 'events' | 'links'): Json | undefined {
  const items = messagesIn(span, field).map(
    (item) =>
      present({
        name: textIn(item, 'name'),
        time: timeIn(item, 'timeUnixNano'),
        traceId: idIn(item, 'traceId'),
        spanId: idIn(item, 'spanId'),
        traceState: textIn(item, 'traceState'),
        flags: numberIn(item, 'flags'),
        attributes: present(Object.fromEntries(pairsIn(item))),
        droppedAttributesCount: numberIn(item, 'droppedAttributesCount'),
      }) ?? {},
  );
  return items.length > 0 ? items : undefined;
}

function exceptionOf(span: Message): Attributes {
  return new Attributes(pairsIn(messagesIn(span, 'events').findLast((event) => event.name === 'exception') ?? {}));
}

function eventIdOf(span: Message): string | undefined {
  const ids = `${idIn(span, 'traceId')}:${idIn(span, 'spanId')}`;
  return /^[\da-f]{32}:[\da-f]{16}$/.test(ids) ? DERIVED_ID + ids : undefined;
}

/** A gen_ai.* span as an AI log and an HTTP server span as a REQUEST log. Any other gives undefined. */
export function fromSpan(span: Message, source: Source): JsonObject | undefined {
  const pairs = pairsIn(span);
  const kind = numberIn(span, 'kind', KINDS);
  const served = kind === SERVER && METHOD.some((name) => pairs.has(name));
  const called = [...pairs.keys()].some((name) => (served ? CALL.includes(name) : name.startsWith('gen_ai.')));
  if (!served && !called) return undefined;

  const attributes = new Attributes(pairs);
  const status = messageIn(span.status, 'status');
  const statusCode = numberIn(status, 'code', STATUSES);
  const http = served ? httpOf(attributes) : undefined;
  const ai = called ? aiOf(attributes) : undefined;
  // A refusal is left to the default outcome, which makes it DENIED.
  const refused = http?.statusCode === 401 || http?.statusCode === 403;
  const failed = statusCode === ERROR || (statusCode === undefined && pairs.has('error.type'));
  const fields = commonFields(attributes, failed && !refused);
  if (served) {
    fields.ipAddress ??= attributes.text(['network.peer.address', 'net.sock.peer.addr', 'net.peer.ip']);
    fields.requestId ??= header(attributes, 'x-request-id');
  }

  const [name, reason] = [textIn(span, 'name'), textIn(status, 'message')];
  fields.action ??= name !== undefined && /\S/.test(name) && fits(name) ? name : called ? 'ai.call' : 'http.request';
  if (failed) {
    const exception = exceptionOf(span);
    fields.errorMessage ??= reason !== undefined && fits(reason, LIMITS.messageBytes) ? reason : undefined;
    fields.errorMessage ??= exception.text(['exception.message'], LIMITS.messageBytes);
    fields.outcomeCode ??= exception.text(['exception.type']);
  }

  const [start, end] = [timeIn(span, 'startTimeUnixNano'), timeIn(span, 'endTimeUnixNano')];
  // A clock that was set back must not cost the record.
  const backwards = start !== undefined && end !== undefined && end < start;
  const own = {
    span_name: name === fields.action ? undefined : name,
    span_kind: kind,
    parent_span_id: idIn(span, 'parentSpanId'),
    trace_state: textIn(span, 'traceState'),
    status_code: statusCode,
    status_message: reason === fields.errorMessage ? undefined : reason,
    ended_at: backwards ? end : undefined,
    dropped_events_count: numberIn(span, 'droppedEventsCount'),
    dropped_links_count: numberIn(span, 'droppedLinksCount'),
  };
  return present({
    kind: called ? 'AI' : 'REQUEST',
    eventId: eventIdOf(span),
    occurredAt: start,
    endedAt: backwards ? undefined : end,
    ...fields,
    http,
    ai,
    ...restOf(span, attributes, source, own, { events: listOf(span, 'events'), links: listOf(span, 'links') }),
  });
}
