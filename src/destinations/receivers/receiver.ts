import type { z } from 'zod';
import type { JsonObject } from '../../values/json.js';
import type { Instant } from '../../values/time.js';
import type { Network } from '../outbound/network.js';

/** A log in the shape of an export, or a test or a checkpoint in the same shape. These fields are always there. */
export type LogEvent = Record<string, unknown> & {
  id: string;
  accountId: string;
  kind: string;
  action: string;
  outcome: string;
  occurredAt: Instant;
  recordedAt: Instant;
};

/** One destination's end of a receiver. */
export interface Target<Credentials> {
  /** The URL that `endpointOf` returned. */
  url: URL;
  credentials: Credentials;
  signingSecrets: string[];
  /** A secret of this destination, for deriving values that nobody else can. */
  tagKey: string;
  network: Network;
}

/** The content of one request. */
export interface Message {
  /** The same whenever this destination sends the same events again. */
  id: string;
  first: LogEvent;
  /** What `encode` returned for each event. */
  items: string[];
}

export interface Limits {
  eventsPerRequest: number;
  bytesPerRequest: number;
  /** A larger event is shortened. */
  bytesPerEvent: number;
}

/** What is particular to one type of destination. Batching, retries, shortening and the guard are the same for all. */
export interface Receiver<Credentials = unknown> {
  /** The schemes that its URL can have, each with its colon. */
  protocols: readonly string[];
  credentials: z.ZodType<Credentials>;
  /** Its usual path. It is used for a URL that has none, and is the only path that is shown, since others may be secret. */
  path?: string;
  /** For a receiver whose URL is not simply that path. This returns the URL to connect to. */
  endpointOf?(url: URL, credentials: Credentials): URL;
  /** Set if no path is secret. */
  hasPublicPath?: boolean;
  limits(credentials: Credentials): Limits;
  /** How many poll intervals to wait after catching up, where each request has a cost. By default it does not wait. */
  restIntervals?: number;
  /** Returns an event's part of a request, or undefined if it must not be sent. `body` is in the destination's format. */
  encode(event: LogEvent, body: JsonObject, target: Target<Credentials>): string | undefined;
  /** Throws a DeliveryFailure unless the receiver has taken the message. It can report that it has dropped some of it. */
  send(message: Message, target: Target<Credentials>, signal?: AbortSignal): Promise<{ dropped: number } | void>;
}

export const MB = 1_000_000;
