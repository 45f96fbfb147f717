import type { Parser, Place } from '../entry.js';
import { BoundedText } from './lines.js';

const [TAB, LF, CR, SPACE, QUOTE, COMMA] = [0x09, 0x0a, 0x0d, 0x20, 0x22, 0x2c];
const [OPEN_LIST, BACKSLASH, CLOSE_LIST, OPEN, CLOSE, BOM] = [0x5b, 0x5c, 0x5d, 0x7b, 0x7d, 0xfeff];

/** A list of records is looked for only this deep, this early and this often in an object. */
const SEARCH = { depth: 3, characters: 65_536, tries: 16 };

export interface JsonHandler {
  /** `text` is undefined for a value that was too long to hold. It need not be valid JSON. */
  value(text: string | undefined, place: Place): void;
  /** Whether records are in the list that opens after `before`, which leaves `depth` objects open. */
  opensList(before: string, depth: number): boolean;
  unclosed(place: Place): void;
}

interface Value extends Place {
  text: BoundedText;
  /** Zero for anything but an object or a list. */
  depth: number;
  tries: number;
}

/**
 * Cuts JSON text into its records without parsing them: the values at the top, the items of a list at the top, and
 * the items of a list inside an envelope such as {"items": […]}. The envelope follows, with that list empty.
 * Unlike a streaming parser it knows each record's line, and goes on after a record that is not valid.
 */
export class JsonSplitter implements Parser {
  line = 1;
  private value: Value | undefined;
  private list: { envelope: Value | undefined; items: number } | undefined;
  private inString = false;
  private escaped = false;
  private previous = 0;

  constructor(private readonly handler: JsonHandler) {}

  push(text: string): void {
    let from = 0;
    for (let at = 0; at < text.length; at++) {
      const code = text.charCodeAt(at);
      const endsLine = code === LF || code === CR;
      if (endsLine && !(code === LF && this.previous === CR)) this.line++;
      this.previous = code;

      if (this.inString && !endsLine) {
        this.inString = this.escaped || code !== QUOTE;
        this.escaped = !this.escaped && code === BACKSLASH;
        continue;
      }
      // No string goes past the end of a line. Ending it there confines a missing quote to its own record.
      this.inString = code === QUOTE;
      this.escaped = false;

      const { value } = this;
      if (!value) {
        this.between(code);
        from = at;
      } else if (value.depth === 0) {
        if (!endsLine && !(this.list && (code === COMMA || code === CLOSE_LIST))) continue;
        this.finish(value, text.slice(from, at));
        this.between(code);
        from = at;
      } else if (code === CLOSE || code === CLOSE_LIST) {
        if (--value.depth === 0) this.finish(value, text.slice(from, at + 1));
      } else if (code === OPEN_LIST && !this.list && value.depth <= SEARCH.depth && value.tries++ < SEARCH.tries) {
        value.text.add(text.slice(from, at));
        from = at;
        this.tryList(value);
      } else if (code === OPEN || code === OPEN_LIST) value.depth++;
    }
    this.value?.text.add(text.slice(from));
  }

  end(): void {
    if (this.value && this.value.depth > 0) return this.handler.unclosed(this.value);
    if (this.value) this.finish(this.value, '');
    if (this.list) this.handler.unclosed({ line: this.line });
  }

  private between(code: number): void {
    if (code === SPACE || code === LF || code === CR || code === TAB || code === COMMA || code === BOM) return;
    if (code === OPEN_LIST && !this.list) this.list = { envelope: undefined, items: 0 };
    else if (code === CLOSE_LIST && this.list) [this.value, this.list] = [this.list.envelope, undefined];
    else {
      const depth = code === OPEN || code === OPEN_LIST ? 1 : 0;
      this.value = { line: this.line, item: this.list && ++this.list.items, text: new BoundedText(), depth, tries: 0 };
    }
  }

  private tryList(value: Value): void {
    const before = value.text.peek();
    if (before !== undefined && before.length < SEARCH.characters && this.handler.opensList(before, value.depth)) {
      value.text.add('[');
      [this.value, this.list] = [undefined, { envelope: value, items: 0 }];
    } else value.depth++;
  }

  private finish(value: Value, rest: string): void {
    value.text.add(rest);
    this.value = undefined;
    this.handler.value(value.text.take(), { line: value.line, item: value.item });
  }
}
