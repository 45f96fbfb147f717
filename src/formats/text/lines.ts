import type { Parser } from '../entry.js';
import { MAX_TEXT } from '../failure.js';

/** Gathers text up to a limit, and past it only remembers that there was too much. */
export class BoundedText {
  private text: string | undefined = '';

  add(text: string): void {
    if (this.text !== undefined) this.text = this.text.length + text.length > MAX_TEXT ? undefined : this.text + text;
  }

  /** Undefined if there was too much. */
  peek(): string | undefined {
    return this.text;
  }

  take(): string | undefined {
    const { text } = this;
    this.text = '';
    return text;
  }
}

/** `text` is undefined for a line that was too long to hold. */
export type OnLine = (text: string | undefined, line: number, ending: string) => void;

/** Splits text at LF, CRLF and CR. */
export class LineSplitter implements Parser {
  line = 1;
  private readonly open = new BoundedText();
  /** A CR at the end of a piece waits to see whether an LF follows. */
  private held = '';

  constructor(private readonly onLine: OnLine) {}

  push(piece: string): void {
    let text = this.held + piece;
    this.held = text.endsWith('\r') ? '\r' : '';
    if (this.held) text = text.slice(0, -1);
    let from = 0;
    let [cr, lf] = [text.indexOf('\r'), text.indexOf('\n')];
    while (cr !== -1 || lf !== -1) {
      const end = cr !== -1 && (cr < lf || lf === -1) ? cr : lf;
      const ending = end === lf ? '\n' : lf === cr + 1 ? '\r\n' : '\r';
      this.open.add(text.slice(from, end));
      this.onLine(this.open.take(), this.line++, ending);
      from = end + ending.length;
      if (cr !== -1 && cr < from) cr = text.indexOf('\r', from);
      if (lf !== -1 && lf < from) lf = text.indexOf('\n', from);
    }
    this.open.add(text.slice(from));
  }

  end(): void {
    const last = this.open.take();
    if (last !== '' || this.held) this.onLine(last, this.line, this.held);
  }
}
