import type { Parser, Place, Reading } from './entry.js';
import { TOO_LARGE } from './failure.js';
import { unreadable } from './text/decode.js';
import { LineSplitter } from './text/lines.js';

/** Whether a trimmed line holds no record: it is empty, a comment, or the code fence around a pasted sample. */
export function isFiller(line: string): boolean {
  return line === '' || /^(\/\/|#|```)/.test(line);
}

/** Rejects text that was too long to hold, or could not be decoded. */
export function readable(text: string | undefined, place: Place, { sink, context }: Reading): text is string {
  if (text?.isWellFormed()) return true;
  sink.reject(place, text === undefined ? TOO_LARGE : unreadable(context));
  return false;
}

/** For a format with one record a line. */
export function lineParser(reading: Reading, onLine: (text: string, place: Place) => void): Parser {
  return new LineSplitter((text, line) => {
    const trimmed = text?.trim();
    if (trimmed !== undefined && isFiller(trimmed)) return;
    const place = { line };
    if (readable(trimmed, place, reading)) onLine(trimmed, place);
  });
}
