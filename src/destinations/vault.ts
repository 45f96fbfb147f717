import { createCipheriv, createDecipheriv, randomBytes } from 'node:crypto';
import { ApiError } from '../graphql/errors.js';
import { DeliveryFailure } from './failure.js';

/** What a destination keeps secret. The whole URL is here too, so that a change by SQL cannot send credentials elsewhere. */
export interface Secrets {
  url: string;
  credentials: Record<string, unknown>;
  /** A webhook's signing secrets, the newest first. A former one signs until its time, in milliseconds since 1970. */
  signing: { secret: string; until?: number }[];
}

/** Identifies a destination. Secrets that are copied to the row of another cannot be decrypted there. */
interface Owner {
  accountId: number;
  id: number;
  type: string;
}

const [VERSION, NONCE_BYTES, TAG_BYTES] = [Buffer.of(1), 12, 16];
const ADVICE = 'Give every instance the same AUDITGRAPH_ENCRYPTION_KEY, or the same signing key';

const contextOf = ({ accountId, id, type }: Owner): Buffer => Buffer.from(`destination ${accountId} ${id} ${type}`);

/** Encrypts secrets with AES-256-GCM. The first key encrypts, and any of them decrypts. */
export class Vault {
  constructor(private readonly keys: readonly Buffer[]) {}

  seal(owner: Owner, secrets: Secrets): Buffer {
    const [key] = this.keys;
    if (!key) throw new ApiError('UNAVAILABLE', `This instance has no key to encrypt credentials with. ${ADVICE}.`);
    const nonce = randomBytes(NONCE_BYTES);
    const cipher = createCipheriv('aes-256-gcm', key, nonce).setAAD(contextOf(owner));
    const encrypted = Buffer.concat([cipher.update(JSON.stringify(secrets)), cipher.final()]);
    return Buffer.concat([VERSION, nonce, encrypted, cipher.getAuthTag()]);
  }

  /** Returns undefined if no key fits. */
  tryOpen(owner: Owner & { secrets: Buffer }): Secrets | undefined {
    const sealed = owner.secrets.subarray(VERSION.length);
    for (const key of this.keys) {
      try {
        const decipher = createDecipheriv('aes-256-gcm', key, sealed.subarray(0, NONCE_BYTES), {
          authTagLength: TAG_BYTES,
        });
        decipher.setAAD(contextOf(owner)).setAuthTag(sealed.subarray(-TAG_BYTES));
        const plain = Buffer.concat([decipher.update(sealed.subarray(NONCE_BYTES, -TAG_BYTES)), decipher.final()]);
        return JSON.parse(plain.toString()) as Secrets;
      } catch {
        // It was encrypted with another key.
      }
    }
    return undefined;
  }

  open(owner: Owner & { secrets: Buffer }): Secrets {
    const secrets = this.tryOpen(owner);
    if (secrets) return secrets;
    throw new DeliveryFailure(
      `The credentials cannot be decrypted. ${ADVICE}, or enter the URL and the credentials again.`,
    );
  }
}
