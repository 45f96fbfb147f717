// Anything but quotes, backslashes, control characters and surrogates stands for itself.
const NEEDS_CARE = /[^ !#-[\]-\ud7ff\ue000-\uffff]/;

function canonicalString(text: string): string {
  if (!NEEDS_CARE.test(text)) return `"${text}"`;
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

/** Stands for a value that is not known yet. */
export const GAP = Symbol('gap');
// JSON text cannot hold this character unescaped.
const GAP_MARK = '\0';

/**
 * The RFC 8785 form of a JSON value. Properties that are undefined are left out. The RFC's numbers, escapes and order
 * of keys are JavaScript's own. This runs several times for each log, so it is written here, and a property test holds
 * it to the `canonicalize` package.
 */
export function canonicalJson(value: unknown): string {
  if (typeof value === 'string') return canonicalString(value);
  if (value === null || typeof value === 'boolean' || Number.isFinite(value)) return JSON.stringify(value);
  if (Array.isArray(value)) return `[${value.map((item) => canonicalJson(item ?? null)).join(',')}]`;
  if (value === GAP) return GAP_MARK;
  if (typeof value !== 'object') throw new TypeError('Only JSON values have a canonical form');
  const object = value as Record<string, unknown>;
  let text = '';
  for (const key of Object.keys(object).sort()) {
    const member = object[key];
    if (member !== undefined) text += `${text && ','}${canonicalKey(key)}${canonicalJson(member)}`;
  }
  return `{${text}}`;
}

/** The canonical form of a value that has GAP in some places, as the pieces of text around them. */
export function canonicalPieces(value: unknown): string[] {
  return canonicalJson(value).split(GAP_MARK);
}
