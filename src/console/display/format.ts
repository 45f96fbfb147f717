export { escapeInvisible, humanize } from '../../web/text.js';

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

/** Each unit's length in seconds, longest first. */
export const TIME_UNITS = [
  ['day', 86_400],
  ['hour', 3600],
  ['minute', 60],
  ['second', 1],
] as const;

/** Formats a length of time in its largest unit, rounded down. */
export function formatAge(seconds: number): string {
  const [unit, length] = TIME_UNITS.find(([, it]) => seconds >= it) ?? ['second', 1];
  return plural(Math.floor(seconds / length), unit);
}

export const plural = (count: number, noun: string): string => `${formatCount(count)} ${noun}${count === 1 ? '' : 's'}`;
