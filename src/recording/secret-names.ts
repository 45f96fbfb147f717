import { LRUCache } from 'lru-cache';

const SECRET =
  /password|passwd|passphrase|secret|credential|cookie|authorization|apikey|privatekey|connectionstring|token/;
const SECRET_TOKENS = /(access|refresh|auth|session|api|bearer|^id)tokens$/;
// Parts of words that only look like a secret's name.
const LOOKALIKE = /tokens$|tokeni[sz]|secretar/g;
// A last word that makes the name a fact about a secret: token_id, secretName, password_changed_at.
const REFERENCE_WORD =
  /^(ids?|types?|counts?|names?|arn|ref|at|ms|limit|budget|usage|details|amount|length|ttl|expiry|endpoint|decision|consent)$/;
const REFERENCE_ENDING = /(token|key|secret|credential)(id|type|count)s?$|(first|per|max)token$|tokenexpiresin$/;

/** A name without its letter case and word style. */
export function squash(name: string): string {
  return name.toLowerCase().replace(/[^\p{L}\p{N}]/gu, '');
}

function judge(name: string): boolean {
  const squashed = squash(name);
  if (SECRET_TOKENS.test(squashed) || squashed === 'pwd') return true;
  if (!SECRET.test(squashed) || REFERENCE_ENDING.test(squashed)) return false;
  const words =
    name
      .replace(/(\p{Ll})(\p{Lu})/gu, '$1 $2')
      .toLowerCase()
      .match(/\p{L}+/gu) ?? [];
  return (
    SECRET.test(words.map((word) => word.replace(LOOKALIKE, ' ')).join('')) && !REFERENCE_WORD.test(words.at(-1) ?? '')
  );
}

const judged = new LRUCache<string, boolean>({ max: 10_000, memoMethod: judge });

/** Whether a key names one of the built-in secrets. Counts and references, such as max_tokens, do not. */
export function namesSecret(name: string): boolean {
  return name.length > 100 ? judge(name) : judged.memo(name);
}
