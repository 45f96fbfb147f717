import { randomBytes } from 'node:crypto';
import { sha256 } from '../merkle/hash.js';

export const KEY_PREFIX = 'agk_';
export const SESSION_PREFIX = 'ags_';
/** The console and GraphiQL recognise a person's session by this prefix. */
export const PERSON_PREFIX = `${SESSION_PREFIX}sso_`;

export function newSecret(prefix: typeof KEY_PREFIX | typeof SESSION_PREFIX | typeof PERSON_PREFIX): string {
  return prefix + randomBytes(32).toString('base64url');
}

/** Secrets are long and random, so they cannot be guessed and a fast hash is enough. */
export function hashSecret(secret: string): Buffer {
  return sha256(secret);
}

export function redactKey(secret: string): string {
  return `${secret.startsWith(KEY_PREFIX) ? KEY_PREFIX : ''}…${secret.slice(-4).toWellFormed()}`;
}
