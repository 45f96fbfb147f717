import { z } from 'zod';
import { failureOf, JSON_TYPE, jsonOf } from './answers.js';
import { TLS, token } from './credentials.js';
import { MB, type Receiver } from './receiver.js';

const CREDENTIALS = z.strictObject({ token, index: token.optional(), sourcetype: token.optional(), ...TLS });

/** The collector answers 400 for some faults in its own set-up too. Only these codes blame an event. */
const CONTENT_CODES: readonly unknown[] = [6, 12, 13, 15];
const CAUSES = new Map<unknown, string>([
  [1, 'the token is disabled'],
  [4, 'the token is not valid'],
  [7, 'the token may not write to this index'],
  [10, 'the token must have indexer acknowledgment switched off'],
]);

export const splunk: Receiver<z.infer<typeof CREDENTIALS>> = {
  protocols: ['https:', 'http:'],
  credentials: CREDENTIALS,
  path: '/services/collector/event',
  // Some releases of Splunk take no more than 800,000 bytes.
  limits: () => ({ eventsPerRequest: 500, bytesPerRequest: 0.79 * MB, bytesPerEvent: 0.79 * MB }),

  encode({ occurredAt }, event, { credentials: { index, sourcetype = '_json' } }) {
    const time = Date.parse(occurredAt) / 1000;
    return JSON.stringify({ time: time > 0 ? time : undefined, source: 'auditgraph', sourcetype, index, event });
  },

  async send({ items }, { url, credentials, network }, signal) {
    const headers = { ...JSON_TYPE, authorization: `Splunk ${credentials.token}` };
    const answer = await network.request({ url, headers, body: items.join('\n'), credentials }, signal);
    const { code } = jsonOf(answer);
    if (answer.status === 200 && (code === undefined || code === 0) && !answer.body.startsWith('<')) return;
    if (answer.status === 400 && CONTENT_CODES.includes(code)) throw failureOf(answer, 'content');
    const cause = CAUSES.get(code) ?? (answer.status === 200 ? 'but not as a collector does' : '');
    throw failureOf(answer, answer.status === 413 ? 'size' : 'retry', cause);
  },
};
