import { hash } from 'node:crypto';
import { toOcsf } from '../formats/ocsf/index.js';
import type { JsonObject } from '../values/json.js';
import type { Destination } from './destination.js';
import { smallerVersionsOf, testEvent } from './events.js';
import { DeliveryFailure } from './failure.js';
import { endpointOf, RECEIVERS } from './receivers/index.js';
import type { Limits, LogEvent, Receiver, Target } from './receivers/receiver.js';
import type { Deliveries } from './service.js';
import type { Secrets } from './vault.js';

/** An event as its receiver gets it. */
export interface Item {
  event: LogEvent;
  text: string;
  bytes: number;
}

/** Encodes events for one destination, and makes single requests to it. */
export class Sender {
  readonly limits: Limits;
  private readonly receiver: Receiver;
  private readonly secrets: Secrets;
  private readonly target: Target<unknown>;

  /** Throws a DeliveryFailure if the destination cannot be used. */
  constructor(
    private readonly destination: Destination,
    private readonly deliveries: Deliveries,
  ) {
    this.secrets = deliveries.vault.open(destination);
    const { url, credentials } = this.secrets;
    if (credentials.useServerRole && !deliveries.allowsServerRole) {
      throw new DeliveryFailure("The server's IAM role needs AUDITGRAPH_S3_USE_IAM_ROLE.");
    }
    this.receiver = RECEIVERS[destination.type];
    this.limits = this.receiver.limits(credentials);
    const endpoint = endpointOf(this.receiver, new URL(url), credentials);
    const { tagKey } = destination;
    this.target = { url: endpoint, credentials, signingSecrets: [], tagKey, network: deliveries.network };
  }

  /** Encodes an event, shortened if needed. If even its shortest form is larger than `maxBytes`, that one is returned. */
  itemOf(event: LogEvent, maxBytes = this.limits.bytesPerEvent): Item | undefined {
    let item = this.encode(event, event);
    if (!item || item.bytes <= maxBytes) return item;
    for (const version of smallerVersionsOf(event, maxBytes)) {
      item = this.encode(event, version);
      if (!item || item.bytes <= maxBytes) break;
    }
    return item;
  }

  /** The ID of a request with these items. */
  idOf(items: readonly Item[]): string {
    const content = [this.destination.series, ...items.map(({ event }) => event.id)].join();
    return `msg_${hash('sha256', content).slice(0, 32)}`;
  }

  /** Makes one request, and returns how many of its events the receiver has dropped. */
  async send(items: readonly Item[], signal?: AbortSignal): Promise<number> {
    const { requests, requestSeconds } = this.deliveries;
    const { type } = this.destination;
    const message = {
      id: this.idOf(items),
      first: (items[0] as Item).event,
      items: items.map((it) => it.text),
    };
    const signingSecrets = this.secrets.signing.flatMap(({ secret, until = Infinity }) =>
      until > Date.now() ? secret : [],
    );
    const stopTimer = requestSeconds.startTimer({ type });
    let result = 'failed';
    try {
      const answer = await this.receiver.send(message, { ...this.target, signingSecrets }, signal);
      result = 'accepted';
      return answer?.dropped ?? 0;
    } finally {
      stopTimer();
      requests.inc({ type, result });
    }
  }

  /** Sends one made-up event. Throws a DeliveryFailure unless the receiver keeps it. */
  async sendTest(signal?: AbortSignal): Promise<void> {
    const dropped = await this.send([this.itemOf(testEvent(this.destination.accountId)) as Item], signal);
    if (dropped > 0) throw new DeliveryFailure('The receiver rejected the event.', 'content');
  }

  private encode(event: LogEvent, version: LogEvent): Item | undefined {
    const body = this.destination.format === 'OCSF' ? toOcsf(version) : (version as JsonObject);
    const text = this.receiver.encode(version, body, this.target);
    return text === undefined ? undefined : { event, text, bytes: Buffer.byteLength(text) };
  }
}
