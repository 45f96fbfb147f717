// The protocol requires these checks, so that a web page cannot reach a private server by pointing its own name at it.
import { isIP } from 'node:net';
import type { Settings } from '../config/settings.js';
import { quote } from '../values/invalid.js';

type Known = Pick<Settings, 'host' | 'publicUrl' | 'corsOrigins'>;

const isLoopback = (host: string): boolean => host === 'localhost' || host === '::1' || host.startsWith('127.');

function isOwnHost({ host, publicUrl }: Known, header: string): boolean {
  // A server that other machines can reach, and that has not been told its name, cannot know which names are its own.
  if (!publicUrl && !isLoopback(host)) return true;
  const name = URL.parse(`http://${header}`)?.hostname.replace(/^\[|\]$/g, '') ?? '';
  return isIP(name) !== 0 || ['localhost', host, publicUrl && new URL(publicUrl).hostname].includes(name);
}

/** Returns why a request with these headers is refused, or undefined if it is not. */
export function refusalOf(
  settings: Known,
  { host = '', origin }: { host?: string; origin?: string },
): string | undefined {
  if (!isOwnHost(settings, host))
    return `The host ${quote(host)} is not this server's. Set AUDITGRAPH_PUBLIC_URL if it is.`;
  if (origin === undefined || settings.corsOrigins.includes(origin)) return undefined;
  return `The origin ${quote(origin)} is not in AUDITGRAPH_CORS_ORIGINS.`;
}
