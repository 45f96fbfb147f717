// The parts of credentials that several receivers have. No message here quotes a value.
import { createPrivateKey, X509Certificate } from 'node:crypto';
import { z } from 'zod';

const PEM_LENGTH = 32_768;
const OWN_HEADERS =
  /^(host|connection|expect|upgrade|te|trailer|transfer-encoding|keep-alive|content-.*|webhook-.*|proxy-.*)$/i;

const isReadBy =
  (read: (text: string) => unknown) =>
  (text: string): boolean => {
    try {
      return Boolean(read(text));
    } catch {
      return false;
    }
  };

const text = z.string({ error: ({ input }) => (input === undefined ? 'is required' : 'must be text') }).trim();

export const token = text.regex(/^[ -~]{1,8192}$/, 'must be printable ASCII, and not empty');

const certificate = text.max(PEM_LENGTH).refine(
  isReadBy((it) => new X509Certificate(it)),
  'must be a certificate in PEM form',
);

export const TLS = {
  caCertificate: certificate.optional(),
  clientCertificate: certificate.optional(),
  clientKey: text
    .max(PEM_LENGTH)
    .refine(isReadBy(createPrivateKey), 'must be an unencrypted private key in PEM form')
    .optional(),
};

export const headers = z
  .record(z.string(), token)
  .refine((given) => Object.keys(given).length <= 20, 'can have at most 20 headers')
  .refine(
    (given) => Object.keys(given).every((name) => /^[\w-]{1,100}$/.test(name) && !OWN_HEADERS.test(name)),
    'has a name that is not valid, or of a header that auditgraph sets itself',
  )
  .optional();
