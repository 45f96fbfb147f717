import { hash } from 'node:crypto';

export function sha256(data: string | Uint8Array): Buffer {
  return hash('sha256', data, 'buffer');
}

export function sha256Hex(data: string | Uint8Array): string {
  return hash('sha256', data, 'hex');
}

/** RFC 6962, section 2.1: the prefix keeps a leaf from passing for an inner node. */
export function leafHash(entry: string): Buffer {
  return sha256(`\0${entry}`);
}
