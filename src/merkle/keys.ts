import { createPrivateKey, createPublicKey, type KeyObject, sign, verify } from 'node:crypto';
import { InvalidValue } from '../values/invalid.js';
import { canonicalJson } from './canonical.js';
import { sha256 } from './hash.js';

// Keys use the format of c2sp.org/signed-note.

export const SEED_BYTES = 32;
const ED25519 = Buffer.of(1);
const PKCS8_PREFIX = Buffer.from('302e020100300506032b657004220420', 'hex');

/** A JSON statement's type. It is signed too, so that a signature is not valid for another type or for a checkpoint. */
type Purpose = 'manifest' | 'removal' | 'erasure' | 'keys';

const statementText = (purpose: Purpose, value: object): string => `auditgraph ${purpose} v1\n${canonicalJson(value)}`;

export class Verifier {
  readonly id: Buffer;
  /** The verifier key: name+id+base64. */
  readonly text: string;
  private readonly key: KeyObject;

  constructor(
    readonly name: string,
    publicKey: Buffer,
  ) {
    const typed = Buffer.concat([ED25519, publicKey]);
    this.id = sha256(Buffer.concat([Buffer.from(`${name}\n`), typed])).subarray(0, 4);
    this.text = `${name}+${this.id.toString('hex')}+${typed.toString('base64')}`;
    this.key = createPublicKey({
      format: 'jwk',
      key: { kty: 'OKP', crv: 'Ed25519', x: publicKey.toString('base64url') },
    });
  }

  static parse(text: string): Verifier {
    const [, name, key] = /^([^\s+]+)\+[0-9a-f]{8}\+([A-Za-z0-9+/]{44})$/.exec(text) ?? [];
    const verifier = name && key ? new Verifier(name, Buffer.from(key, 'base64').subarray(1)) : undefined;
    if (verifier?.text !== text)
      // The text is not repeated, because it may be an API key or the signing key that was given by mistake.
      throw new InvalidValue('this is not an Ed25519 verifier key, name+id+base64');
    return verifier;
  }

  /** Reports whether `signature` is this key's signature of `text`. */
  verify(text: string, signature: Buffer): boolean {
    return verify(null, Buffer.from(text), this.key, signature);
  }

  verifyStatement(purpose: Purpose, value: object, signature: Buffer): boolean {
    return this.verify(statementText(purpose, value), signature);
  }
}

export class Signer {
  readonly verifier: Verifier;
  private readonly key: KeyObject;

  constructor(name: string, seed: Buffer) {
    this.key = createPrivateKey({ format: 'der', type: 'pkcs8', key: Buffer.concat([PKCS8_PREFIX, seed]) });
    const { x = '' } = createPublicKey(this.key).export({ format: 'jwk' });
    this.verifier = new Verifier(name, Buffer.from(x, 'base64url'));
  }

  sign(text: string): Buffer {
    return sign(null, Buffer.from(text), this.key);
  }

  signStatement(purpose: Purpose, value: object): Buffer {
    return this.sign(statementText(purpose, value));
  }
}
