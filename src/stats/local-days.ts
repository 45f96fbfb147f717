import { Temporal } from '@js-temporal/polyfill';

type Bounds = { from?: unknown; to?: unknown };

/**
 * Makes a filter's dates mean whole days in a time zone. The API reads them in UTC, and the first and the last bucket of
 * statistics in that zone would then look complete without being so.
 */
export function withLocalDays<Filter extends Bounds>(filter: Filter, zone: string): Filter {
  function bound(date: unknown, isEnd: boolean): unknown {
    if (typeof date !== 'string' || !/^\d{4}-\d\d-\d\d$/.test(date)) return date;
    try {
      const day = Temporal.PlainDate.from(date).add({ days: isEnd ? 1 : 0 });
      return day
        .toZonedDateTime(zone)
        .toInstant()
        .subtract({ microseconds: isEnd ? 1 : 0 })
        .toString();
    } catch {
      // The query's own error names the date or the zone that is wrong.
      return date;
    }
  }
  return { ...filter, from: bound(filter.from, false), to: bound(filter.to, true) };
}
