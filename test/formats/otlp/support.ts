/** A JavaScript value as an AnyValue. */
export function anyValue(value) {
  if (value === null) return {};
  if (typeof value === 'string') return { stringValue: value };
  if (typeof value === 'boolean') return { boolValue: value };
  if (typeof value === 'number')
    return Number.isSafeInteger(value) ? { intValue: String(value) } : { doubleValue: value };
  if (Array.isArray(value)) return { arrayValue: { values: value.map(anyValue) } };
  return { kvlistValue: { values: pairs(value) } };
}

export const pairs = (object) => Object.entries(object).map(([key, value]) => ({ key, value: anyValue(value) }));

export const logsRequest = (logRecords, resource = {}) => ({
  resourceLogs: [{ resource: { attributes: pairs(resource) }, scopeLogs: [{ logRecords }] }],
});

export const tracesRequest = (spans) => ({ resourceSpans: [{ scopeSpans: [{ spans }] }] });

export const TRACE_ID = '0af7651916cd43dd8448eb211c80319c';

export const span = (attributes, fields = {}) => ({
  traceId: TRACE_ID.toUpperCase(),
  spanId: 'b7ad6b7169203331',
  name: 'work',
  kind: 2,
  startTimeUnixNano: '1767225600000001999',
  endTimeUnixNano: '1767225600250001999',
  attributes: pairs(attributes),
  ...fields,
});
