import { hkdfSync, randomBytes, randomUUID } from 'node:crypto';
import { linkSync, rmSync } from 'node:fs';
import path from 'node:path';
import { readPrivateFile, syncDirectory, writePrivateFile } from '../config/data-directory.js';
import { SetupError } from '../config/environment.js';
import { firstRow, type Sql } from '../database/database.js';
import { findPlatform } from '../directory/accounts.js';
import { SEED_BYTES, Signer, Verifier } from '../merkle/keys.js';
import type { Recorder } from '../recording/recorder.js';
import { messageOf } from '../values/invalid.js';
import { SigningRefusal } from './refusal.js';
import { SIGNING_KEY } from './settings.js';
import { VerifierKeyRow } from './tables.js';

export const SIGNING_KEY_FILE = 'signing.key';

export interface KeySource {
  signingKey?: string;
  dataDirectory: string;
}

/** The current verifier key, the former keys, and the current key's signature over that list. */
export interface PublishedKeys {
  verifierKey: string;
  formerKeys: string[];
  signature: string;
}

/** Returns the current key, followed by the former keys if its signature over them is valid. */
export function keysOf({ verifierKey, formerKeys, signature }: PublishedKeys): [Verifier, ...Verifier[]] {
  const key = Verifier.parse(verifierKey);
  const isSigned = key.verifyStatement('keys', { verifierKey, formerKeys }, Buffer.from(signature, 'base64'));
  return [key, ...(isSigned ? formerKeys.map((text) => Verifier.parse(text)) : [])];
}

function readSeed({ signingKey, dataDirectory }: KeySource): Buffer | undefined {
  const text = signingKey ?? readPrivateFile(dataDirectory, SIGNING_KEY_FILE);
  if (text === undefined) return undefined;
  if (SIGNING_KEY.test(text)) return Buffer.from(text, 'base64');
  throw new SetupError(`${path.join(dataDirectory, SIGNING_KEY_FILE)} must hold 32 bytes in base64.`);
}

function createSeed(source: KeySource): Buffer {
  const directory = source.dataDirectory;
  const temporaryName = `${SIGNING_KEY_FILE}.${randomUUID()}`;
  try {
    writePrivateFile(directory, temporaryName, randomBytes(SEED_BYTES).toString('base64'));
    // Unlike a rename, a link fails if another instance that started at the same moment has already created the file.
    linkSync(path.join(directory, temporaryName), path.join(directory, SIGNING_KEY_FILE));
  } catch (error) {
    if (!readSeed(source)) {
      throw new SetupError(
        `Cannot store a signing key in ${directory}: ${messageOf(error)}. Set AUDITGRAPH_SIGNING_KEY.`,
      );
    }
  }
  rmSync(path.join(directory, temporaryName), { force: true });
  // The database is bound to the key next, so the key file must survive a crash.
  syncDirectory(directory);
  return readSeed(source) as Buffer;
}

function findKeyRow(sql: Sql): Promise<VerifierKeyRow | undefined> {
  return firstRow(sql, sql.statements.select(VerifierKeyRow, 'row').orderBy('row.generation', 'DESC').limit(1));
}

function toPublishedKeys({ verifierKey, formerKeys, signature }: VerifierKeyRow): PublishedKeys {
  return { verifierKey, formerKeys, signature: signature.toString('base64') };
}

/** Stores a new generation of the key. Each generation has a new name, and so begins a new series of checkpoints. */
async function addGeneration(sql: Sql, source: KeySource, accountId: number, last?: VerifierKeyRow): Promise<void> {
  const signer = new Signer(`auditgraph/${randomBytes(8).toString('hex')}`, readSeed(source) ?? createSeed(source));
  const verifierKey = signer.verifier.text;
  const formerKeys = last ? keysOf(toPublishedKeys(last)).map((key) => key.text) : [];
  const signature = signer.signStatement('keys', { verifierKey, formerKeys });
  await sql.rows({
    text: `INSERT INTO verifier_keys (account_id, generation, verifier_key, former_keys, signature)
      VALUES ($1, $2, $3, $4, $5) ON CONFLICT DO NOTHING`,
    values: [accountId, (last?.generation ?? 0) + 1, verifierKey, formerKeys, signature],
  });
}

/** The log's public keys, and this instance's private key if it matches the current public key. */
export class Keyring {
  readonly published: PublishedKeys;
  /** The current key, followed by the former keys. */
  readonly keys: [Verifier, ...Verifier[]];
  /** The reason why this instance cannot sign. Undefined if it can. */
  readonly refusal: SigningRefusal | undefined;
  private readonly ownSigner: Signer | undefined;

  private constructor(
    row: VerifierKeyRow,
    private readonly seed: Buffer | undefined,
  ) {
    this.published = toPublishedKeys(row);
    this.keys = keysOf(this.published);
    this.ownSigner = seed && new Signer(this.keys[0].name, seed);
    if (this.ownSigner?.verifier.text === row.verifierKey) return;
    this.refusal = new SigningRefusal(
      `This instance ${seed ? "has another signing key than the log's" : "lacks the log's signing key"}, so it signs ` +
        `nothing. Give every instance the same AUDITGRAPH_SIGNING_KEY or ${SIGNING_KEY_FILE}.`,
    );
  }

  /** Loads the keys. On the first start, this binds the database to the signing key, which it generates if needed. */
  static async open(sql: Sql, source: KeySource): Promise<Keyring> {
    if (!(await findKeyRow(sql))) await addGeneration(sql, source, (await findPlatform(sql)).id);
    return new Keyring((await findKeyRow(sql)) as VerifierKeyRow, readSeed(source));
  }

  /** Binds the database to this machine's key from now on, and logs the change. `by` says who made it. */
  static async replace(database: Sql, recorder: Recorder, source: KeySource, by: string): Promise<Keyring> {
    const { id } = await findPlatform(database);
    return recorder.change(id, async (sql) => {
      const last = await findKeyRow(sql);
      await addGeneration(sql, source, id, last);
      const result = await Keyring.open(sql, source);
      const metadata = { by, verifierKey: result.published.verifierKey, formerVerifierKey: last?.verifierKey };
      return { result, log: { action: 'signing_key.replace', resourceType: 'signing_key', metadata } };
    });
  }

  /** A key for another purpose that follows from the signing key, or undefined if this instance lacks that. */
  derivedKey(purpose: string): Buffer | undefined {
    if (!this.seed || this.refusal) return undefined;
    return Buffer.from(hkdfSync('sha256', this.seed, '', `auditgraph ${purpose}`, 32));
  }

  signer(): Signer {
    if (this.refusal) throw this.refusal;
    return this.ownSigner as Signer;
  }
}
