const encoder = new TextEncoder();

export const utf8 = (text: string): Uint8Array => encoder.encode(text);
export const byteLength = (text: string): number => (/[^\0-\x7f]/.test(text) ? utf8(text).length : text.length);

/** Decodes a path's segment. Unlike decodeURIComponent, it does not throw on a malformed escape. */
export function percentDecode(segment: string): string {
  const toBytes = (escapes: string): Uint8Array =>
    Uint8Array.from(escapes.slice(1).split('%'), (it) => parseInt(it, 16));
  return segment.replace(/(%[\da-f]{2})+/gi, (escapes) =>
    new TextDecoder('utf-8', { ignoreBOM: true }).decode(toBytes(escapes)),
  );
}
