import type { DestinationType } from '../destination.js';
import { datadog } from './datadog.js';
import { otlp } from './otlp.js';
import type { Receiver } from './receiver.js';
import { s3 } from './s3.js';
import { slack } from './slack.js';
import { splunk } from './splunk.js';
import { syslog } from './syslog.js';
import { webhook } from './webhook.js';

export const RECEIVERS: Record<DestinationType, Receiver> = {
  WEBHOOK: webhook,
  SPLUNK_HEC: splunk,
  DATADOG: datadog,
  OTLP: otlp,
  SYSLOG: syslog,
  S3: s3,
  SLACK: slack,
};

/** The URL to connect to, for the one that was entered. */
export function endpointOf(receiver: Receiver, url: URL, credentials: unknown): URL {
  if (receiver.endpointOf) return receiver.endpointOf(url, credentials);
  return url.pathname === '/' && receiver.path ? new URL(receiver.path + url.search, url) : url;
}

/** The URL without any part that may be secret. */
export function shownUrlOf(receiver: Receiver, { protocol, host, pathname, search }: URL): string {
  const isPublic = receiver.hasPublicPath || ['', '/', receiver.path].includes(pathname);
  return `${protocol}//${host}${isPublic ? pathname + (search && '?…') : '/…'}`;
}
