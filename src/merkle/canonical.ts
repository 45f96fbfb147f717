function canonicalString(text: string): string {
  if (!text.isWellFormed()) throw new TypeError('A lone surrogate has no canonical form');
  return JSON.stringify(text);
}

// The same few keys come up in every entry.
const MAX_KEYS = 2000;
const quotedKeys = new Map<string, string>();

function canonicalKey(key: string): string {
  let quoted = quotedKeys.get(key);
  if (quoted === undefined) {
    quoted = `${canonicalString(key)}:`;
    if (key.length <= 40 && quotedKeys.size < MAX_KEYS) quotedKeys.set(key, quoted);
  }
  return quoted;
}

/**
 * The RFC 8785 form of a JSON value. Properties that are undefined are left out. The RFC's numbers, escapes and order
 * of keys are JavaScript's own. This runs several times for each log, so it is written here, and a property test holds
 * it to the `canonicalize` package.
 */
export function canonicalJson(value: unknown): string {
  if (typeof value === 'string') return canonicalString(value);
  if (value === null || typeof value === 'boolean' || Number.isFinite(value)) return JSON.stringify(value);
  if (Array.isArray(value)) return `[${value.map((item) => canonicalJson(item ?? null)).join(',')}]`;
  if (typeof value !== 'object') throw new TypeError('Only JSON values have a canonical form');
  const object = value as Record<string, unknown>;
  const keys = Object.keys(object).filter((key) => object[key] !== undefined);
  let text = '';
  for (const key of keys.sort()) text += `${text && ','}${canonicalKey(key)}${canonicalJson(object[key])}`;
  return `{${text}}`;
}
