import { LIMITS } from '../config/limits.js';
import { messageOf, quote } from '../values/invalid.js';
import { isObject, parseJson } from '../values/json.js';
import { cloudTrailLog, isCloudTrail } from './cloudtrail.js';
import type { Log, Parser, Place, Reading } from './entry.js';
import { opensList, recordsIn, withoutEventWrapper } from './envelope.js';
import { isKubernetes, kubernetesLog } from './kubernetes.js';
import { isFiller, lineParser, readable } from './line-parser.js';
import { JsonSplitter } from './text/json-values.js';

type Source = Record<string, unknown>;

const OVERFLOW = /\d[eE]\+?\d{3,9}\s*[,}\]]/;

/** Such a number is parsed as Infinity, and would become null when the record is written as JSON again. */
function overflows(value: unknown, depth = 0): boolean {
  if (typeof value !== 'object' || value === null) return value === Infinity || value === -Infinity;
  return depth <= LIMITS.jsonDepth && Object.values(value).some((inner) => overflows(inner, depth + 1));
}

/** Takes JSON texts, finds the records in them, and gives each to the format that it has. */
class JsonRecords {
  constructor(private readonly reading: Reading) {}

  text(text: string, place: Place): void {
    const { sink, context, mapper } = this.reading;
    let value: unknown;
    try {
      value = parseJson(text);
    } catch (error) {
      // The parser's message can quote the text, and with it a secret.
      const cause = messageOf(error)
        .replace(/, (\.\.\.)?".*/s, '')
        .replace(/^".*/s, 'Unexpected word');
      return sink.reject(place, `is not JSON: ${cause}`);
    }
    const single = context.options.strict || place.item !== undefined;
    const records = single ? undefined : Array.isArray(value) ? value : recordsIn(value, mapper.wanted);
    if (OVERFLOW.test(text) && overflows(value)) {
      return sink.reject(place, 'holds a number too large for a double; send it as a string');
    }
    if (!records) return this.record(value, place, text.length);
    records.forEach((record, index) => this.record(record, { line: place.line, item: index + 1 }, undefined));
  }

  private record(value: unknown, place: Place, size: number | undefined): void {
    const { sink, context, mapper, extras, format } = this.reading;
    if (!isObject(value)) return sink.reject(place, `record: must be an object, not ${quote(value)}`);
    const found = (convert: () => Log, unique?: string): void =>
      sink.record({ place, size, original: value, unique, convert, content: () => JSON.stringify(value) });
    const is = (name: string, test: (record: Source) => boolean): boolean =>
      format === name || ((!format || format === 'json' || format === 'ndjson') && test(value));

    if (context.options.strict) found(() => mapper.amend(value, value));
    else if (is('otlp', () => 'resourceLogs' in value || 'resourceSpans' in value)) this.otlp(value, place);
    else if (is('cloudtrail', isCloudTrail)) found(() => mapper.amend(cloudTrailLog(value), value));
    else if (is('kubernetes', isKubernetes)) found(() => mapper.amend(kubernetesLog(value), value));
    else if (extras.export?.isExportedRecord(value)) {
      const { toLogInput } = extras.export;
      found(() => mapper.amend(toLogInput(value), value), JSON.stringify([value.id, value.recordedAt]));
    } else found(() => mapper.fromJson(withoutEventWrapper(value)));
  }

  private otlp(request: Source, place: Place): void {
    const { sink, mapper, extras } = this.reading;
    const { records = [], skipped = 0, errors = ['is not an OTLP request'] } = extras.otlp?.otlpRecords(request) ?? {};
    for (const error of errors) sink.reject(place, error);
    sink.skip(skipped);
    (records as Log[]).forEach((log, index) =>
      sink.record({
        place: { line: place.line, item: index + 1 },
        content: () => JSON.stringify(log),
        convert: () => mapper.amend(log, log),
      }),
    );
  }
}

/** One JSON value a line. */
export function ndjsonParser(reading: Reading): Parser {
  const records = new JsonRecords(reading);
  return lineParser(reading, (text, place) => records.text(text, place));
}

/** JSON values in any layout. `single` says that the input is one record, whose lists are its own. */
export function jsonParser(reading: Reading, single: boolean): Parser {
  const records = new JsonRecords(reading);
  return new JsonSplitter({
    value(text, place) {
      if (readable(text, place, reading) && !isFiller(text)) records.text(text, place);
    },
    opensList: (before, depth) => !single && opensList(before, depth, reading.mapper.wanted),
    unclosed: (place) => reading.sink.reject(place, 'is not JSON: the input ends before the closing bracket'),
  });
}
