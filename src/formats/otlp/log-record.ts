import { sha256 } from '../../merkle/hash.js';
import { isObject, type JsonObject } from '../../values/json.js';
import { Attributes, fits } from './attributes.js';
import { commonFields, DERIVED_ID, restOf, type Source } from './common.js';
import { type Message, nanosecondsOf, numberIn, pairsIn, present, textIn, timeIn, valueOf } from './wire.js';

const SEVERITIES = [
  'UNSPECIFIED',
  ...['TRACE', 'DEBUG', 'INFO', 'WARN', 'ERROR', 'FATAL'].flatMap((it) => [it, `${it}2`, `${it}3`, `${it}4`]),
].map((name) => `SEVERITY_NUMBER_${name}`);
const ERROR = SEVERITIES.indexOf('SEVERITY_NUMBER_ERROR');

const SENDER = ['service.name', 'service.instance.id', 'host.name', 'process.pid', 'container.id', 'k8s.pod.name'];

/**
 * What the event IDs of a request's log records start with, or undefined where a retry could not be told from news.
 *
 * Log records have no ID, and two of them can be equal in every field, so a record is known by its request and its
 * place in it. But a sender with a coarse clock can make two equal requests too, within one tick. So there is an ID
 * only if the clock moved during the request, or shows digits that only a nanosecond clock has.
 *
 * The digest covers no content, since it is stored unmasked and guesses of a secret could be tested against it.
 */
export function requestKey(items: readonly { message: unknown; source: Source }[]): string | undefined {
  const times = new Set<bigint>();
  const marks = items.map(({ message, source }) => {
    const { timeUnixNano, observedTimeUnixNano, traceId, spanId } = isObject(message) ? message : ({} as Message);
    const [occurred, observed] = [nanosecondsOf(timeUnixNano), nanosecondsOf(observedTimeUnixNano)];
    const time = observed ?? occurred;
    if (time !== undefined) times.add(time);
    const ids = [traceId, spanId].map((id) => (Buffer.isBuffer(id) ? id.toString('hex') : id));
    const parts = [...ids, ...SENDER.map((name) => source.resource.get(name))];
    const plain = parts.map((it) => (typeof it === 'string' || typeof it === 'number' ? String(it).slice(0, 128) : ''));
    return `${occurred} ${observed} ${plain.join(' ').toLowerCase()}`;
  });
  const telling = times.size > 1 || [...times].some((time) => time % 100n !== 0n);
  return telling ? DERIVED_ID + sha256(marks.join('\n')).toString('base64url', 0, 18) : undefined;
}

/** A LogRecord as an AUDIT log. */
export function fromLogRecord(record: Message, source: Source, derivedId: string | undefined): JsonObject {
  const attributes = new Attributes(pairsIn(record));
  const severity = numberIn(record, 'severityNumber', SEVERITIES);
  const [occurredAt, observedAt] = [timeIn(record, 'timeUnixNano'), timeIn(record, 'observedTimeUnixNano')];
  const given = textIn(record, 'eventName');
  const name = given !== undefined && /\S/.test(given) && fits(given) ? given : undefined;
  const event = name ?? attributes.text(['event.name']);
  const common = commonFields(attributes, (severity ?? 0) >= ERROR);
  return {
    kind: 'AUDIT',
    ...present({
      ...common,
      eventId: attributes.text(['log.record.uid']) ?? derivedId,
      occurredAt: occurredAt ?? observedAt,
      event,
      action: common.action ?? event ?? 'log',
      payload: valueOf(record.body) ?? undefined,
      ...restOf(record, attributes, source, {
        event_name: name ? undefined : given,
        severity: textIn(record, 'severityText'),
        severity_number: severity,
        observed_at: occurredAt && observedAt !== occurredAt ? observedAt : undefined,
      }),
    }),
  };
}
