import { z } from 'zod';
import { demandSuccess, JSON_TYPE } from './answers.js';
import { TLS, token } from './credentials.js';
import { MB, type Receiver } from './receiver.js';

const CREDENTIALS = z.strictObject({ apiKey: token, service: token.optional(), tags: token.optional(), ...TLS });

// Datadog drops a log whose time is over 18 hours old or 2 hours ahead, and reports nothing. Without a time it keeps it.
const MAX_AGE_MS = 17 * 3_600_000;
const MAX_LEAD_MS = 3_600_000;
const STATUSES: Record<string, string> = { SUCCESS: 'info', DENIED: 'warn', FAILURE: 'error' };

export const datadog: Receiver<z.infer<typeof CREDENTIALS>> = {
  protocols: ['https:', 'http:'],
  credentials: CREDENTIALS,
  path: '/api/v2/logs',
  // It also cuts a log of over 1 MB without an error.
  limits: () => ({ eventsPerRequest: 1000, bytesPerRequest: 4.9 * MB, bytesPerEvent: 0.99 * MB }),

  encode({ action, outcome, occurredAt }, body, { credentials: { service = 'auditgraph', tags } }) {
    const time = Date.parse(occurredAt);
    const isAccepted = time > Date.now() - MAX_AGE_MS && time < Date.now() + MAX_LEAD_MS;
    const reserved = { ddsource: 'auditgraph', ddtags: tags, service, status: STATUSES[outcome] };
    // Datadog reads a message that is JSON as attributes, so an action never stands at its start. The log is nested for the
    // same reason: none of its fields may be taken for a reserved attribute.
    const message = `${outcome} ${action}`;
    return JSON.stringify({ ...reserved, timestamp: isAccepted ? time : undefined, message, auditgraph: body });
  },

  async send({ items }, { url, credentials, network }, signal) {
    const headers = { ...JSON_TYPE, 'dd-api-key': credentials.apiKey };
    demandSuccess(await network.request({ url, headers, body: `[${items.join()}]`, credentials }, signal));
  },
};
