import { Verifier } from '../merkle/keys.js';
import { failIfInvalid } from './files.js';

/** Parses the values of --verifier-key. */
export function parseVerifierKeys(texts: readonly string[]): Verifier[] {
  return texts.map((text) => failIfInvalid('--verifier-key', 2, () => Verifier.parse(text.trim())));
}
