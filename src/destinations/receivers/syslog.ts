// RFC 5424 messages in the frames of RFC 5425, which start with their length in bytes.
import { z } from 'zod';
import { TLS } from './credentials.js';
import { MB, type Receiver } from './receiver.js';

const SIZE = 'must be a whole number from 2,048 to 1,000,000';
const CREDENTIALS = z.strictObject({
  // rsyslog takes 8,096 bytes unless it is told otherwise.
  maxMessageBytes: z.int(SIZE).min(2048, SIZE).max(MB, SIZE).default(8000),
  ...TLS,
});

const AUDIT_FACILITY = 13;
const SEVERITIES: Record<string, number> = { SUCCESS: 6, DENIED: 4, FAILURE: 3 };
const PORTS: Record<string, string> = { 'tls:': '6514', 'tcp:': '514' };

/** JSON escapes only some of the characters that a receiver may take for the end of a line. */
const oneLine = (json: string): string =>
  json.replace(/[\u007f-\u009f\u2028\u2029]/g, (it) => `\\u${it.charCodeAt(0).toString(16).padStart(4, '0')}`);

export const syslog: Receiver<z.infer<typeof CREDENTIALS>> = {
  protocols: ['tls:', 'tcp:'],
  credentials: CREDENTIALS,
  endpointOf: ({ protocol, hostname, port }) => new URL(`${protocol}//${hostname}:${port || PORTS[protocol]}`),
  limits: ({ maxMessageBytes }) => ({
    eventsPerRequest: 1000,
    bytesPerRequest: 2 * MB,
    bytesPerEvent: maxMessageBytes,
  }),

  // The header has nothing that a sender chose.
  encode({ kind, outcome, recordedAt }, body) {
    const priority = AUDIT_FACILITY * 8 + (SEVERITIES[outcome] ?? 6);
    return `<${priority}>1 ${recordedAt} - auditgraph - ${kind} - ${oneLine(JSON.stringify(body))}`;
  },

  send({ items }, { url, credentials, network }, signal) {
    const frames = items.map((item) => `${Buffer.byteLength(item)} ${item}`);
    return network.write(url, credentials, Buffer.from(frames.join('')), signal);
  },
};
