// Standard Webhooks 1.0: https://www.standardwebhooks.com
import { createHmac, randomBytes } from 'node:crypto';
import { z } from 'zod';
import { demandSuccess, failureOf, JSON_TYPE } from './answers.js';
import { headers, TLS } from './credentials.js';
import { MB, type Receiver } from './receiver.js';

const SECRET_PREFIX = 'whsec_';
const CREDENTIALS = z.strictObject({ headers, ...TLS });

export const newSigningSecret = (): string => SECRET_PREFIX + randomBytes(32).toString('base64');

function signatureOf(secret: string, content: string): string {
  const key = Buffer.from(secret.slice(SECRET_PREFIX.length), 'base64');
  return `v1,${createHmac('sha256', key).update(content).digest('base64')}`;
}

export const webhook: Receiver<z.infer<typeof CREDENTIALS>> = {
  protocols: ['https:', 'http:'],
  credentials: CREDENTIALS,
  limits: () => ({ eventsPerRequest: 500, bytesPerRequest: MB, bytesPerEvent: MB }),
  encode: (_, body) => JSON.stringify(body),

  async send({ id, first, items }, { url, credentials, signingSecrets, network }, signal) {
    const body = `{"type":"auditgraph.logs","timestamp":"${first.recordedAt}","data":[${items.join()}]}`;
    const timestamp = String(Math.floor(Date.now() / 1000));
    const signatures = signingSecrets.map((secret) => signatureOf(secret, `${id}.${timestamp}.${body}`));
    const signed = { 'webhook-id': id, 'webhook-timestamp': timestamp, 'webhook-signature': signatures.join(' ') };
    const headers = { ...credentials.headers, ...JSON_TYPE, ...signed };
    const answer = await network.request({ url, headers, body, credentials }, signal);
    if (answer.status === 410) throw failureOf(answer, 'gone', 'it wants no more calls, so the destination is paused');
    demandSuccess(answer);
  },
};
