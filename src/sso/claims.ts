import { personIdOf } from '../access/person.js';
import type { ActorInput } from '../directory/actor.js';
import { storableText } from '../values/json.js';

type RawClaims = Readonly<Record<string, unknown>>;

/** What the provider says about a person. */
export interface Identity {
  person: ActorInput;
  /** The values of each claim, as text. */
  claims: Map<string, string[]>;
}

/** A person can often enter any value for these, so each counts only if the provider says that it has checked it. */
const NEED_VERIFICATION = ['email', 'phone_number'];
const MAX_NAME_LENGTH = 250;

/** Only ASCII letters are folded, because Unicode would fold other addresses, such as one with a Kelvin sign, into them. */
export function comparableValue(claim: string, value: string): string {
  return claim === 'email' ? value.replace(/[A-Z]/g, (letter) => letter.toLowerCase()) : value;
}

// Some providers send the flag as text.
const isTrusted = (source: RawClaims, name: string): boolean =>
  !NEED_VERIFICATION.includes(name) || source[`${name}_verified`] === true || source[`${name}_verified`] === 'true';

const isScalar = (value: unknown): value is string | number | boolean =>
  ['string', 'number', 'boolean'].includes(typeof value);
const isStorable = (text: string): boolean => storableText(text) === text;

/** Each source is filtered by itself, so that the flag of one cannot vouch for a different address in the other. */
function claimsIn(source: RawClaims): [string, string[]][] {
  return Object.entries(source)
    .filter(([name]) => isStorable(name) && isTrusted(source, name))
    .map(([name, given]) => {
      const values = [given].flat().filter(isScalar).map(String).filter(isStorable);
      return [name, values.map((value) => comparableValue(name, value))];
    });
}

/** Combines a validated ID token with the provider's UserInfo response. The token wins where both have a claim. */
export function identityOf(token: RawClaims & { iss: string; sub: string }, userInfo: RawClaims): Identity {
  if (token.sub === '' || token.sub.length > 255 || !isStorable(token.sub)) throw new Error('invalid "sub" claim');
  const claims = new Map([...claimsIn(userInfo), ...claimsIn(token)]);
  const text = (name: string): string | undefined =>
    claims.get(name)?.[0]?.slice(0, MAX_NAME_LENGTH).toWellFormed() || undefined;
  const externalId = personIdOf(token.iss, token.sub);
  return { person: { type: 'USER', externalId, name: text('name'), handle: text('email') }, claims };
}
