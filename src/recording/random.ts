import { randomBytes } from 'node:crypto';

const SALT_BYTES = 16;
let pool = Buffer.alloc(0);
let used = 0;

/** Asking the system for each salt would cost more than hashing the log. */
export function newSalt(): Buffer {
  if (used === pool.length) [pool, used] = [randomBytes(SALT_BYTES * 256), 0];
  return pool.subarray(used, (used += SALT_BYTES));
}

/** The time comes first, so that new IDs land on the same few index pages. */
export function newRequestId(): string {
  return Date.now().toString(16).padStart(12, '0') + newSalt().toString('hex', 0, 10);
}
