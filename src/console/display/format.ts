const LOCALE = 'en-US';
const numberFormat = (options: Intl.NumberFormatOptions): ((value: number) => string) => {
  const format = new Intl.NumberFormat(LOCALE, options);
  return (value) => format.format(value);
};

export const formatCount = numberFormat({});
export const formatCompact = numberFormat({ notation: 'compact', maximumSignificantDigits: 3 });
export const formatPercent = numberFormat({ style: 'percent', maximumSignificantDigits: 2 });
const rounded = numberFormat({ maximumSignificantDigits: 3 });
const cents = numberFormat({ style: 'currency', currency: 'USD' });
const smallAmount = numberFormat({
  style: 'currency',
  currency: 'USD',
  minimumSignificantDigits: 2,
  maximumSignificantDigits: 2,
});

export function formatCost(dollars: string | number): string {
  const value = Number(dollars);
  return value > 0 && value < 0.1 ? smallAmount(value) : cents(value);
}

export function formatDuration(ms: number): string {
  return ms < 1000 ? `${rounded(ms)} ms` : `${rounded(ms / 1000)} s`;
}

/** Formats an approximate percentile. It can be 1% off, so a third digit would claim more than is known. */
export function formatEstimatedDuration(ms: number): string {
  return formatDuration(Number(ms.toPrecision(2)));
}

export function formatBytes(bytes: number): string {
  const power = Math.min(Math.floor(Math.log10(Math.max(bytes, 1)) / 3), 4);
  return `${rounded(bytes / 1000 ** power)} ${['B', 'kB', 'MB', 'GB', 'TB'][power]}`;
}

export const plural = (count: number, noun: string): string => `${formatCount(count)} ${noun}${count === 1 ? '' : 's'}`;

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
