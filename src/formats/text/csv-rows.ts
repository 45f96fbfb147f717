import type { Parser } from '../entry.js';
import { MAX_TEXT, TOO_LARGE } from '../failure.js';
import { LineSplitter } from './lines.js';

export interface RowHandler {
  row(cells: string[], line: number): void;
  reject(line: number, message: string): void;
  /** Whether a row that spans lines has the right shape. If not, its opening quote is taken for a mistake. */
  fits(cells: string[]): boolean;
}

type Line = [text: string, line: number, ending: string];

const UNCLOSED = 'has a quote that is not closed where a cell ends';
const MAX_ROW_LINES = 100_000;

/**
 * Splits RFC 4180 text into rows. CSV libraries stop at a stray quote, or let it swallow the rows that follow.
 * Here it costs one line: the lines after it are read again as rows of their own.
 */
export class CsvSplitter implements Parser {
  private readonly lines = new LineSplitter((text, line, ending) => {
    if (text !== undefined) return this.feed([[text, line, ending]]);
    this.flush();
    this.handler.reject(line, TOO_LARGE);
  });
  private cells: string[] = [];
  /** The quoted cell that the last line left open. */
  private open: string | undefined;
  private held: Line[] = [];
  private heldSize = 0;

  constructor(
    private readonly delimiter: string,
    private readonly handler: RowHandler,
  ) {}

  get line(): number {
    return this.held[0]?.[1] ?? this.lines.line;
  }

  push(text: string): void {
    this.lines.push(text);
  }

  end(): void {
    this.lines.end();
    this.flush();
  }

  private flush(): void {
    while (this.held.length > 0) this.feed(this.giveUp(UNCLOSED));
  }

  /** Takes lines from the end of `stack`. */
  private feed(stack: Line[]): void {
    for (let next = stack.pop(); next; next = stack.pop()) {
      const [text, line, ending] = next;
      if (this.held.length === 0 && !text.includes('"')) {
        this.handler.row(text.split(this.delimiter), line);
        continue;
      }
      this.held.push(next);
      this.heldSize += text.length;
      const fault = this.scan(text, ending) ? this.finish() : UNCLOSED;
      if (fault) for (const again of this.giveUp(fault)) stack.push(again);
    }
  }

  /** Hands over the row if it is complete, or returns what is wrong with it. */
  private finish(): string | undefined {
    const { cells, held, line } = this;
    if (this.heldSize > MAX_TEXT || held.length > MAX_ROW_LINES) return `${UNCLOSED}, or the ${TOO_LARGE}`;
    if (this.open !== undefined) return undefined;
    if (held.length > 1 && !this.handler.fits(cells)) return UNCLOSED;
    this.reset();
    this.handler.row(cells, line);
    return undefined;
  }

  /** Rejects the row's first line, and returns the others, last first. */
  private giveUp(message: string): Line[] {
    const { held, line } = this;
    this.reset();
    this.handler.reject(line, message);
    return held.slice(1).reverse();
  }

  private reset(): void {
    [this.cells, this.held, this.heldSize, this.open] = [[], [], 0, undefined];
  }

  /** Adds a line's cells to the row. False if text follows a closing quote. */
  private scan(text: string, ending: string): boolean {
    const afterSpaces = (from: number): number => {
      while (text[from] === ' ' && this.delimiter !== ' ') from++;
      return from;
    };
    for (let at = 0; at <= text.length;) {
      if (this.open === undefined) {
        const start = afterSpaces(at);
        if (text[start] === '"') [this.open, at] = ['', start + 1];
        else {
          const found = text.indexOf(this.delimiter, at);
          const end = found === -1 ? text.length : found;
          this.cells.push(text.slice(at, end));
          at = end + 1;
          continue;
        }
      }
      let close = text.indexOf('"', at);
      while (close !== -1 && text[close + 1] === '"') close = text.indexOf('"', close + 2);
      this.open += text.slice(at, close === -1 ? undefined : close).replaceAll('""', '"');
      if (close === -1) {
        this.open += ending;
        return true;
      }
      this.cells.push(this.open);
      this.open = undefined;
      at = afterSpaces(close + 1);
      if (at < text.length && text[at] !== this.delimiter) return false;
      at++;
    }
    return true;
  }
}
