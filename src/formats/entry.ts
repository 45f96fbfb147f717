import type { Extras } from './extras.js';
import type { Mapper } from './mapping/mapper.js';
import type { Context, Format } from './options.js';

/** A record in the shape of `LogInput`. Only the recorder checks it in full. */
export type Log = Record<string, unknown>;

export interface Place {
  line: number;
  /** Counts from 1 within a JSON list, whose records may all be on one line. */
  item?: number;
}

export interface GoodEntry {
  place: Place;
  log: Log;
  /** About how many bytes it has. */
  size: number;
  /** The log as JSON, where that was at hand. */
  json?: string;
  error?: undefined;
}

export interface BadEntry {
  place: Place;
  error: string;
}

export type Entry = GoodEntry | BadEntry;

/** One record as a format found it. */
export interface Found {
  place: Place;
  size?: number;
  /** Text that stands for the record as the source has it, whatever the encoding, the layout and the options. */
  content(): string;
  /** Throws an InvalidValue that names the cause. */
  convert(): Log;
  /** The source's own object, of which `content` is the JSON. */
  original?: Log;
  /** Text that tells it from every other record, in any file. */
  unique?: string;
}

/** Where a format puts what it finds. */
export interface Sink {
  record(found: Found): void;
  reject(place: Place, message: string): void;
  /** Counts what is valid but is not a log. */
  skip(count: number): void;
}

/** What a format works with. */
export interface Reading {
  /** The format that was asked for. */
  format: Format | undefined;
  context: Context;
  mapper: Mapper;
  extras: Extras;
  sink: Sink;
}

/** Takes text in pieces that may end anywhere. */
export interface Parser {
  push(text: string): void;
  end(): void;
  /** The line that it has reached. */
  readonly line: number;
}
