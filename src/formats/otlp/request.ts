import { InvalidValue } from '../../values/invalid.js';
import type { Json, JsonObject } from '../../values/json.js';
import type { Fields, Source } from './common.js';
import { fromLogRecord, requestKey } from './log-record.js';
import { fromSpan } from './span.js';
import { listIn, type Message, messageIn, messagesIn, numberIn, pairsIn, present, textIn } from './wire.js';

/** The names that differ between the two kinds of export request. */
export const SIGNALS = {
  logs: { resources: 'resourceLogs', scopes: 'scopeLogs', items: 'logRecords', rejected: 'rejectedLogRecords' },
  traces: { resources: 'resourceSpans', scopes: 'scopeSpans', items: 'spans', rejected: 'rejectedSpans' },
} as const;
export type Signal = keyof typeof SIGNALS;

export interface Item {
  message: unknown;
  source: Source;
}

/** What became of one log record or span. With neither a record nor an error, it is a span that is skipped. */
export interface Converted {
  /** Such as "span 3", counted through the whole request. */
  place: string;
  record?: JsonObject;
  error?: string;
}

function sharedBy(message: Message, prefix: string, own: Fields): Map<string, Json> {
  const fields = present({ ...own, dropped_attributes_count: numberIn(message, 'droppedAttributesCount') }) ?? {};
  const named = Object.entries(fields).map(([name, value]) => [`otel.${prefix}.${name}`, value] as const);
  return new Map([...named, ...pairsIn(message)]);
}

/** The log records or spans of a request. Throws an InvalidValue when what surrounds them cannot be read. */
export function itemsOf(request: unknown, signal: Signal): Item[] {
  const { resources, scopes, items } = SIGNALS[signal];
  return messagesIn(messageIn(request, 'request'), resources).flatMap((outer) => {
    const resource = sharedBy(messageIn(outer.resource, 'resource'), 'resource', {
      schema_url: textIn(outer, 'schemaUrl'),
    });
    const resourceBytes = JSON.stringify([...resource]).length;
    return messagesIn(outer, scopes).flatMap((inner) => {
      const given = messageIn(inner.scope, 'scope');
      const scope = sharedBy(given, 'scope', {
        name: textIn(given, 'name'),
        version: textIn(given, 'version'),
        schema_url: textIn(inner, 'schemaUrl'),
      });
      const source = { resource, scope, bytes: resourceBytes + JSON.stringify([...scope]).length };
      return listIn(inner, items).map((message) => ({ message, source }));
    });
  });
}

/** Converts one item at a time, since each log gets its own copy of what the request holds once. */
export function* convert(items: readonly Item[], signal: Signal): Generator<Converted> {
  const noun = signal === 'logs' ? 'log record' : 'span';
  const key = signal === 'logs' ? requestKey(items) : undefined;
  for (const [index, { message, source }] of items.entries()) {
    const converted: Converted = { place: `${noun} ${index + 1}` };
    try {
      const item = messageIn(message, noun);
      converted.record =
        signal === 'logs' ? fromLogRecord(item, source, key && `${key}:${index}`) : fromSpan(item, source);
    } catch (error) {
      if (!(error instanceof InvalidValue)) throw error;
      converted.error = error.message;
    }
    yield converted;
  }
}
