const STYLES = {
  clock: { hour: 'numeric', minute: '2-digit' },
  day: { dateStyle: 'full' },
  exact: { dateStyle: 'medium', timeStyle: 'long' },
} satisfies Record<string, Intl.DateTimeFormatOptions>;

/** Returns the page's language, in the browser's regional variant if the page names none. */
export function localeFor(language: string | null | undefined): string | undefined {
  try {
    const [locale] = Intl.getCanonicalLocales(language ?? []);
    return navigator.languages.find((it) => it.startsWith(`${locale}-`)) ?? locale;
  } catch {
    return undefined;
  }
}

// Formatters are cached, because creating one costs far more than using it.
const formats = new Map<string, Intl.DateTimeFormat>();

/** Formats a time in the browser's time zone. */
export function formatTime(time: string, locale: string | undefined, style: keyof typeof STYLES): string {
  const name = `${style} ${locale}`;
  const format = formats.get(name) ?? new Intl.DateTimeFormat(locale, STYLES[style]);
  formats.set(name, format);
  return format.format(new Date(time));
}

/** Returns "Today", "Yesterday" or the date. */
export function formatDay(time: string, locale: string | undefined): string {
  const midnight = (date: Date): number => date.setHours(0, 0, 0, 0);
  const days = Math.round((midnight(new Date(time)) - midnight(new Date())) / 86_400_000);
  if (days !== 0 && days !== -1) return formatTime(time, locale, 'day');
  const word = new Intl.RelativeTimeFormat(locale, { numeric: 'auto' }).format(days, 'day');
  return word.charAt(0).toLocaleUpperCase(locale) + word.slice(1);
}

export const formatValue = (value: unknown): string =>
  typeof value === 'string' ? value : JSON.stringify(value, null, 2);
