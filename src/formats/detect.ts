import { LIMITS } from '../config/limits.js';
import { isObject } from '../values/json.js';
import { accessLogParser, isAccessLine } from './combined.js';
import { findHeader } from './csv-header.js';
import { csvParser } from './csv.js';
import type { Parser, Reading } from './entry.js';
import { recordsIn } from './envelope.js';
import { ReadFailure, TOO_LARGE } from './failure.js';
import { jsonParser, ndjsonParser } from './json.js';
import { isFiller } from './line-parser.js';

export type ParserMaker = (reading: Reading) => Parser;

/** How much is read to decide, where the first line does not. */
const HEAD = 1_048_576;

function parsed(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}

function isRecordLine(line: string): boolean {
  const value = line.startsWith('{') && parsed(line);
  return isObject(value) && Object.keys(value).length > 0;
}

/** The first whole lines that may hold a record. */
function firstLines(head: string, ended: boolean): string[] {
  const lines: string[] = [];
  let start = 0;
  // The ends are matched, not the lines: a pattern that runs over megabytes can exhaust the stack.
  for (const { index } of head.matchAll(ended ? /[\r\n]|$/g : /[\r\n]/g)) {
    const line = head.slice(start, index);
    start = index + 1;
    if (line && !isFiller(line.trim()) && lines.push(line.trimEnd()) === 20) break;
  }
  return lines;
}

function jsonLayout(head: string, [first = '', second = '']: string[], ended: boolean, reading: Reading): ParserMaker {
  // A first line that is broken is followed by another record. The first line of a document is not.
  if (first.startsWith('{') && !/[[{]$/.test(first) && second.startsWith('{')) return ndjsonParser;
  const whole = ended && head.length <= HEAD ? parsed(head) : undefined;
  return (it) => jsonParser(it, isObject(whole) && !recordsIn(whole, reading.mapper.wanted));
}

/** Chooses how to read an input from its start. Undefined means that more of it is needed. */
export function detect(head: string, ended: boolean, reading: Reading): ParserMaker | undefined {
  const { format, context } = reading;
  if (format === 'ndjson') return ndjsonParser;
  if (format === 'combined' || format === 'common') return accessLogParser;

  const lines = firstLines(head, ended);
  const [first] = lines;
  if (first === undefined && ended) return ndjsonParser;
  if (first !== undefined && format !== 'csv' && isRecordLine(first.trim())) return ndjsonParser;
  if (first !== undefined && !format && !/^[[{]/.test(first.trimStart()) && isAccessLine(first)) return accessLogParser;
  if (!ended && head.length <= (first === undefined ? LIMITS.recordBytes : HEAD)) return undefined;

  const looksLikeJson = /^(\{|\[\s*([[{\]]|$))/.test((first ?? head).trimStart().slice(0, HEAD));
  if (format !== 'csv' && looksLikeJson) return jsonLayout(head, lines, ended, reading);
  if (format !== 'csv' && lines.some(isRecordLine)) return ndjsonParser;
  if (format && format !== 'csv') return jsonLayout(head, lines, ended, reading);
  if (!format && lines.some(isAccessLine)) return accessLogParser;
  if (first === undefined) throw new ReadFailure(TOO_LARGE, 'LIMIT_EXCEEDED', 1);
  const header = findHeader(head, reading);
  if (header) return (it) => csvParser(header, it);
  throw new ReadFailure(
    'The format is not recognised: it is not JSON or an access log, and no row has a known column name such as ' +
      `action or timestamp. Use ${context.nameOf('format')}, or name the columns with ${context.nameOf('map')}.`,
  );
}
