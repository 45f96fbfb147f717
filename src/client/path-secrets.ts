import { unescape } from 'node:querystring';

const MASK = '***';
// By its last word, so that tokenId and secretName stay.
const SECRET = /(password|passwd|passphrase|secret|credentials?|token|(api|private|secret)[-_]?key)$/i;

/**
 * Masks the route parameters whose names are those of secrets, as in /invites/:token. The server masks a query, but
 * cannot tell which part of a path is one.
 */
export function maskParameters(url: string, given: unknown): { path: string; params: Record<string, unknown> } {
  const params = { ...(given as Record<string, unknown> | undefined) };
  const [path = ''] = url.split('?', 1);
  let segments = path.split('/');
  for (const [name, value] of Object.entries(params)) {
    if (!SECRET.test(name) || !value) continue;
    params[name] = MASK;
    // A wildcard gives a list of segments.
    for (const secret of [value].flat().map(String).filter(Boolean)) {
      const plain = segments.map((segment) => unescape(segment));
      // A parameter can share its segment, as in /:token.json.
      const whole = plain.includes(secret);
      segments = segments.map((it, at) => ((whole ? plain[at] === secret : plain[at]?.includes(secret)) ? MASK : it));
    }
  }
  return { path: segments.join('/') + url.slice(path.length), params };
}
