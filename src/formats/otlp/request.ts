import { InvalidValue } from '../../values/invalid.js';
import type { Json, JsonObject } from '../../values/json.js';
import { currentReading } from './ai/interpret.js';
import { type CallReport, reportOf } from './ai/report.js';
import { withUncountedUsage } from './ai/usage.js';
import type { Fields, ScopeContext } from './common.js';
import { eventIdPrefix, fromLogRecord, logTelemetry } from './log-record.js';
import type { Reading } from './reading.js';
import { releasedReading } from './released.js';
import { fromSpan, spanTelemetry } from './span.js';
import { definedFields, listIn, type Message, messageIn, messagesIn, numberIn, pairsIn, textIn } from './wire.js';

/** The names that differ between the two kinds of export request. */
export const SIGNALS = {
  logs: { resources: 'resourceLogs', scopes: 'scopeLogs', items: 'logRecords', rejected: 'rejectedLogRecords' },
  traces: { resources: 'resourceSpans', scopes: 'scopeSpans', items: 'spans', rejected: 'rejectedSpans' },
} as const;
export type Signal = keyof typeof SIGNALS;

const CUSTOMER = { externalId: 'auditgraph.account.external_id', name: 'auditgraph.account.name' };

export interface OtlpItem {
  message: unknown;
  source: ScopeContext;
}

/** The result of converting one log record or span. A skipped span has neither `record` nor `error`. */
export interface ConvertedItem {
  /** The item's position in the whole request, such as "span 3". */
  position: string;
  message: unknown;
  record?: JsonObject;
  error?: string;
  /** Returns the record that release 0.1.0 made of the item, or undefined if it made none. */
  released: () => JsonObject | undefined;
  /** The record as it would be if its usage had been counted, or not counted, unlike this time. */
  variant?: JsonObject;
}

function sharedAttributes(message: Message, prefix: string, otelFields: Fields): Map<string, Json> {
  const fields =
    definedFields({ ...otelFields, dropped_attributes_count: numberIn(message, 'droppedAttributesCount') }) ?? {};
  const named = Object.entries(fields).map(([name, value]) => [`otel.${prefix}.${name}`, value] as const);
  return new Map([...named, ...pairsIn(message)]);
}

/** Lists a request's log records or spans. Throws an InvalidValue if the enclosing messages are malformed. */
export function itemsOf(request: unknown, signal: Signal): OtlpItem[] {
  const { resources, scopes, items } = SIGNALS[signal];
  return messagesIn(messageIn(request, 'request'), resources).flatMap((outer) => {
    const resource = sharedAttributes(messageIn(outer.resource, 'resource'), 'resource', {
      schema_url: textIn(outer, 'schemaUrl'),
    });
    const resourceBytes = JSON.stringify([...resource]).length;
    return messagesIn(outer, scopes).flatMap((inner) => {
      const given = messageIn(inner.scope, 'scope');
      const scope = sharedAttributes(given, 'scope', {
        name: textIn(given, 'name'),
        version: textIn(given, 'version'),
        schema_url: textIn(inner, 'schemaUrl'),
      });
      const source = { resource, scope, bytes: resourceBytes + JSON.stringify([...scope]).length };
      return listIn(inner, items).map((message) => ({ message, source }));
    });
  });
}

/** Returns undefined for a malformed item. */
function unlessInvalid<Value>(read: () => Value): Value | undefined {
  try {
    return read();
  } catch (error) {
    if (!(error instanceof InvalidValue)) throw error;
    return undefined;
  }
}

/** Yields each item's place in its trace and its usage, from which repeated usage is found. */
export function* reportsOf(items: readonly OtlpItem[], signal: Signal): Generator<CallReport | undefined> {
  const telemetryOf = signal === 'logs' ? logTelemetry : spanTelemetry;
  for (const { message, source } of items) {
    yield unlessInvalid(() => {
      const item = messageIn(message, 'item');
      return reportOf(item, signal === 'traces', () => telemetryOf(item, source));
    });
  }
}

/**
 * The `account` of an item's log, from its own attributes or otherwise from those of its resource. An invalid ID is
 * passed on, so that the log is rejected instead of being stored in another account.
 */
export function customerOf({ message, source }: OtlpItem): JsonObject | undefined {
  const own = unlessInvalid(() => pairsIn(messageIn(message, 'item'), 'attributes'));
  const attributes = own?.has(CUSTOMER.externalId) ? own : source.resource;
  const [externalId, name] = [attributes.get(CUSTOMER.externalId), attributes.get(CUSTOMER.name)];
  if (externalId === undefined) return undefined;
  return {
    externalId: typeof externalId === 'number' ? String(externalId) : externalId,
    ...(typeof name === 'string' && { name }),
  };
}

/**
 * Converts items lazily to bound memory, because each log gets its own copy of the resource and scope attributes.
 * `repeats` has the indexes of the items whose usage another item also reports.
 */
export function* convertItems(
  items: readonly OtlpItem[],
  signal: Signal,
  repeats: ReadonlySet<number>,
): Generator<ConvertedItem> {
  const noun = signal === 'logs' ? 'log record' : 'span';
  const idPrefix = signal === 'logs' ? eventIdPrefix(items) : undefined;
  for (const [index, { message, source }] of items.entries()) {
    const convert = (reading: Reading): JsonObject | undefined =>
      signal === 'logs'
        ? fromLogRecord(messageIn(message, noun), source, idPrefix && `${idPrefix}:${index}`, reading)
        : fromSpan(messageIn(message, noun), source, reading);
    const account = customerOf({ message, source });
    const converted: ConvertedItem = {
      position: `${noun} ${index + 1}`,
      message,
      // Release 0.1.0 named no customers, so its form of the record would be stored in the account that the request is for.
      released: () => (account ? undefined : unlessInvalid(() => convert(releasedReading))),
    };
    try {
      const record = convert(currentReading);
      if (record && account) record.account = account;
      const uncounted = record && withUncountedUsage(record);
      const variants = record === uncounted ? [record] : repeats.has(index) ? [uncounted, record] : [record, uncounted];
      [converted.record, converted.variant] = variants;
    } catch (error) {
      if (!(error instanceof InvalidValue)) throw error;
      converted.error = error.message;
    }
    yield converted;
  }
}
