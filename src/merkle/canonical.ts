import canonicalize from 'canonicalize';

/** The RFC 8785 form of a JSON value. Properties that are undefined are left out. */
export function canonicalJson(value: unknown): string {
  const text = canonicalize(value);
  if (text === undefined) throw new TypeError('Only JSON values have a canonical form');
  return text;
}
