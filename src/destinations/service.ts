import type { Counter, Histogram } from 'prom-client';
import { CHECKPOINTS } from '../evidence/open.js';
import { defineService } from '../execution/services.js';
import { SERVER_ROLE_SETTINGS } from '../s3/server-role.js';
import { Guard } from './outbound/guard.js';
import { Network } from './outbound/network.js';
import { DESTINATION_SETTINGS } from './settings.js';
import { Vault } from './vault.js';

/** What all the destinations of an instance share. */
export interface Deliveries {
  vault: Vault;
  network: Network;
  /** Whether the operator allows the server's IAM role to be used at all. */
  allowsServerRole: boolean;
  requests: Counter;
  requestSeconds: Histogram;
  logs: Counter;
}

export const DELIVERIES = defineService('deliveries', ({ settings, metrics, get }): Deliveries => {
  const { encryptionKeys, allowedRanges, timeoutMs } = settings.of(DESTINATION_SETTINGS);
  // All instances share the signing key already, so an installation that sets no key of its own still works.
  const derived = get(CHECKPOINTS).keyring.derivedKey('destination secrets');
  return {
    vault: new Vault(derived ? [...encryptionKeys, derived] : encryptionKeys),
    network: new Network(new Guard(allowedRanges), timeoutMs),
    allowsServerRole: settings.of(SERVER_ROLE_SETTINGS).isAllowed,
    requests: metrics.counter('destination_requests_total', 'Requests to destinations, by their result.', [
      'type',
      'result',
    ]),
    requestSeconds: metrics.histogram('destination_request_seconds', 'How long requests to destinations took.', [
      'type',
    ]),
    logs: metrics.counter('destination_logs_total', 'Logs that were delivered or set aside.', ['type', 'result']),
  };
});
