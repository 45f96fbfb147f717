import { formatBytes, formatCount, LIMITS } from '../config/limits.js';
import { InvalidValue, quote } from '../values/invalid.js';
import { delimiterOption } from './csv-header.js';
import { detect, type ParserMaker } from './detect.js';
import type { Entry, Found, GoodEntry, Parser, Place, Reading, Sink } from './entry.js';
import { Extras } from './extras.js';
import { MAX_TEXT, ReadFailure, TOO_LARGE } from './failure.js';
import { derivedId, Identities } from './identity.js';
import { isLogInput } from './mapping/fields.js';
import { Mapper } from './mapping/mapper.js';
import { Spelling } from './mapping/spelling.js';
import { choice, type Context, FORMATS, type OptionName, type ReadOptions } from './options.js';
import { type Bytes, unpack } from './text/bytes.js';
import { checkEncoding, decode } from './text/decode.js';

/** So much text without the end of a record is an endless line, or a gzip that expands without end. */
const MAX_GAP = 8 * LIMITS.recordBytes;
/** So many bad records before any good one mean the wrong format or options. */
const MAX_BAD_START = 10_000;
const PIECE = 65_536;

/** Thrown by JSON.stringify for a value that is nested too deep for the stack. */
const isTooDeep = (error: unknown): boolean => error instanceof Error && /call stack/.test(error.message);

/** Reads one input, of any format and size, as `LogInput` records. The command and POST /ingest both use it. */
export class Reader implements Sink {
  readonly warnings = new Set<string>();
  /** Spans that are valid but are not logs. */
  skippedCount = 0;
  private readonly reading: Reading;
  private readonly identities: Identities;
  private entries: Entry[] = [];
  private goodCount = 0;
  private badCount = 0;

  /** Throws BadOption. */
  constructor(
    private readonly options: ReadOptions,
    nameOf: OptionName,
  ) {
    const context: Context = { options, nameOf, warn: (message) => void this.warnings.add(message) };
    checkEncoding(context);
    delimiterOption(context);
    const [format, mapper] = [choice(context, 'format', FORMATS), new Mapper(new Spelling(context))];
    this.reading = { format, context, mapper, extras: new Extras(), sink: this };
    this.identities = new Identities(options.source);
  }

  /** What tells this input from others in the IDs that its records are given. Undefined if none was given. */
  get source(): string | undefined {
    return this.identities.used ? this.identities.source : undefined;
  }

  /**
   * Yields entries in the input's order. On a ReadFailure, all entries before it have been yielded. `holding` is told
   * how much text of an unfinished record is kept, and may throw.
   */
  async *read(input: Bytes, holding?: (length: number) => void): AsyncGenerator<Entry[]> {
    let parser: Parser | undefined;
    let head = '';
    let gap = 0;
    try {
      for await (const piece of decode(await unpack(input), this.reading.context)) {
        if (!this.options.strict) await this.reading.extras.loadFor(piece, this.reading.format);
        let text = piece;
        if (!parser) {
          head += piece;
          const worthALook = piece.length >= 1024 || /[\r\n]/.test(piece) || head.length > LIMITS.recordBytes;
          const make = worthALook && detect(head, false, this.reading);
          if (!make) continue;
          [parser, text] = [this.start(make, head, false), head];
        }
        for (let at = 0; at < text.length; at += PIECE) {
          parser.push(text.slice(at, at + PIECE));
          gap = this.entries.length > 0 ? 0 : gap + Math.min(PIECE, text.length - at);
          if (gap > MAX_GAP) {
            throw new ReadFailure(`${TOO_LARGE}. None ended in ${formatBytes(MAX_GAP)} of text`, 'LIMIT_EXCEEDED');
          }
          holding?.(Math.min(gap, MAX_TEXT));
          if (gap === 0) yield this.take();
        }
      }
      if (!parser) {
        parser = this.start(detect(head, true, this.reading) as ParserMaker, head, true);
        parser.push(head);
      }
      parser.end();
    } catch (error) {
      if (error instanceof ReadFailure) error.line ??= parser?.line ?? 1;
      yield this.take();
      throw error;
    }
    this.closingWarnings();
    yield this.take();
  }

  record(found: Found): void {
    try {
      this.entries.push(this.entryOf(found));
      this.goodCount++;
    } catch (error) {
      if (error instanceof ReadFailure) error.line = found.place.line;
      if (isTooDeep(error)) this.reject(found.place, `is nested deeper than the limit of ${LIMITS.jsonDepth}`);
      else if (error instanceof InvalidValue) this.reject(found.place, error.message);
      else throw error;
    }
  }

  reject(place: Place, error: string): void {
    if (this.goodCount === 0 && this.badCount === MAX_BAD_START) {
      const message = `None of the first ${formatCount(MAX_BAD_START)} records could be read. Check the format and the options.`;
      throw new ReadFailure(message, 'BAD_USER_INPUT', place.line);
    }
    this.badCount++;
    this.entries.push({ place, error });
  }

  skip(count: number): void {
    this.skippedCount += count;
  }

  private take(): Entry[] {
    const { entries } = this;
    this.entries = [];
    return entries;
  }

  private start(make: ParserMaker, head: string, ended: boolean): Parser {
    const { reading } = this;
    reading.mapper.spelling.rehearse = () => {
      const record = (found: Found): void => {
        try {
          found.convert();
        } catch {
          // The real reading reports it.
        }
      };
      const rehearsal = make({ ...reading, sink: { record, reject() {}, skip() {} } });
      rehearsal.push(head);
      if (ended) rehearsal.end();
    };
    return make(reading);
  }

  private entryOf(found: Found): GoodEntry {
    const { identities, options } = this;
    const { place, original, unique } = found;
    if (identities.source === undefined) identities.start(found.content());
    const log = found.convert();
    const untouched = log === original;
    const timed = log.occurredAt != null || log.endedAt != null;
    if (!timed && !untouched) this.warnings.add('Records without a time were given the time of the import.');
    const size = found.size ?? JSON.stringify(log).length;
    // An application that sends the same LogInput twice means two events.
    const derives = options.deduplicate ?? (timed && !untouched && !(original && isLogInput(original)));
    if (log.eventId != null || !derives) return { place, log, size };
    const content = unique ?? found.content();
    const eventId = unique ? derivedId(unique) : identities.next(content);
    // Bulk imports are mostly plain records, whose JSON is then written only once.
    const reusable = untouched && !('eventId' in log) && content !== '{}';
    const json = reusable ? `{"eventId":"${eventId}",${content.slice(1)}` : undefined;
    log.eventId = eventId;
    return { place, log, size, json };
  }

  private closingWarnings(): void {
    const { mapper, context } = this.reading;
    if (this.goodCount + this.badCount + this.skippedCount === 0) return context.warn('The input has no records.');
    for (const { column } of mapper.unusedRules()) {
      context.warn(`${context.nameOf('map')}: no record has ${quote(column)}.`);
    }
  }
}
