import ipaddr from 'ipaddr.js';
import { isIP } from 'node:net';
import { commaList, defineSettings, wholeNumber } from '../config/environment.js';
import type { AddressRange } from './outbound/addresses.js';

const KEY = /^[A-Za-z0-9+/]{43}=$/;

// ipaddr would read a short form such as 10/8 as the address 0.0.0.10.
const isRange = (text: string): boolean => isIP(text.split('/')[0] ?? '') !== 0 && ipaddr.isValidCIDR(text);

export const DESTINATION_SETTINGS = defineSettings(
  {
    AUDITGRAPH_OUTBOUND_ALLOW: commaList
      .refine((ranges) => ranges.every(isRange), 'must list CIDR ranges such as 10.1.0.0/16 or 127.0.0.1/32')
      .default([]),
    AUDITGRAPH_ENCRYPTION_KEY: commaList
      .refine(
        (keys) => keys.every((key) => KEY.test(key)),
        'must be 32 bytes in base64, as from: openssl rand -base64 32',
      )
      .default([]),
    AUDITGRAPH_DELIVERY_TIMEOUT_MS: wholeNumber(50, 600_000).default(15_000),
    AUDITGRAPH_LASTING_FAILURE_MS: wholeNumber(0, 86_400_000).default(60_000),
  },
  (given) => ({
    allowedRanges: given.AUDITGRAPH_OUTBOUND_ALLOW.map((range): AddressRange => ipaddr.parseCIDR(range)),
    encryptionKeys: given.AUDITGRAPH_ENCRYPTION_KEY.map((key): Buffer => Buffer.from(key, 'base64')),
    timeoutMs: given.AUDITGRAPH_DELIVERY_TIMEOUT_MS,
    lastingFailureMs: given.AUDITGRAPH_LASTING_FAILURE_MS,
  }),
);
