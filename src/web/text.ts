/** Turns an enum value or field name into words: `API_KEY` becomes "API key", and `requestId` becomes "Request ID". */
export function humanize(name: string): string {
  const words = name
    .replace(/([a-z])([A-Z])/g, '$1 $2')
    .replaceAll('_', ' ')
    .toLowerCase();
  const spelled = words.replace(/\b(id|ip|ai|api|dlp|http|ssn)\b/g, (short) => short.toUpperCase());
  return spelled.charAt(0).toUpperCase() + spelled.slice(1);
}

/** Escapes the characters that could hide or reorder text: controls, direction overrides and zero-width spaces. */
export function escapeInvisible(text: string): string {
  return text.replace(
    /[^\P{Cc}\n\t]|[\p{Bidi_Control}\u200b\u2060\ufeff]/gu,
    (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`,
  );
}
