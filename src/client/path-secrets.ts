import { percentDecode } from './text.js';

const MASK = '***';
// Only the last word of a name is matched, so that tokenId and secretName are not masked.
const SECRET = /(password|passwd|passphrase|secret|credentials?|token|(api|private|secret)[-_]?key)$/i;

/**
 * Masks route parameters whose names suggest a secret, as in /invites/:token. The server masks secrets in a query
 * string, but cannot tell which segment of a path is a secret.
 */
export function maskParameters(url: string, given: unknown): { path: string; params: Record<string, unknown> } {
  const params = { ...(given as Record<string, unknown> | undefined) };
  const [path = ''] = url.split('?', 1);
  let segments = path.split('/');
  for (const [name, value] of Object.entries(params)) {
    if (!SECRET.test(name) || !value) continue;
    params[name] = MASK;
    // A wildcard parameter's value is a list of segments, or several segments in one text.
    const partsOf = (text: string): string[] =>
      segments.map(percentDecode).includes(text) ? [text] : [text, ...text.split('/')];
    for (const secret of [value].flat().map(String).flatMap(partsOf).filter(Boolean)) {
      const plain = segments.map(percentDecode);
      // A parameter can share its segment, as in /:token.json.
      const whole = plain.includes(secret);
      segments = segments.map((it, at) => ((whole ? plain[at] === secret : plain[at]?.includes(secret)) ? MASK : it));
    }
  }
  return { path: segments.join('/') + url.slice(path.length), params };
}

/** Masks the same parameters in a message such as "No invite abc123". */
export function maskParametersInText(text: string, given: unknown): string {
  const secrets = Object.entries(given ?? {}).flatMap(([name, value]: [string, unknown]) =>
    SECRET.test(name) && value ? [value].flat().map(String).filter(Boolean) : [],
  );
  return secrets
    .flatMap((secret) => [secret, encodeURIComponent(secret)])
    .reduce((masked, secret) => masked.replaceAll(secret, MASK), text);
}
