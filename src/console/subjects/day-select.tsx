import { type ReactNode, useMemo } from 'react';
import { inZone, useZone } from '../display/time.js';
import type { View } from '../view/view.js';

const DAYS = 31;

/** The latest calendar days, newest first. `end` is exclusive. */
function recentDays(now: number, zone: string): { label: string; start: number; end: number }[] {
  const format = new Intl.DateTimeFormat('en-US', { weekday: 'long', month: 'short', day: 'numeric', timeZone: zone });
  const today = inZone(now, zone).toPlainDate();
  const startOf = (daysAgo: number): number => today.add({ days: -daysAgo }).toZonedDateTime(zone).epochMilliseconds;
  return Array.from({ length: DAYS }, (_, daysAgo) => {
    const start = startOf(daysAgo);
    return { label: format.format(start), start, end: startOf(daysAgo - 1) };
  });
}

/** Narrows a view to one day. It names weekdays, because people ask about "last Tuesday" and not about a date. */
export function DaySelect({ view }: { view: View }): ReactNode {
  const zone = useZone();
  const days = useMemo(() => recentDays(view.now, zone), [view.now, zone]);
  const [from, to] = [Date.parse(view.from ?? ''), Date.parse(view.to ?? '')];
  const chosen = days.find(({ start, end }) => start === from && end === to + 1);
  return (
    <select
      aria-label="Day"
      value={chosen?.label ?? ''}
      onChange={({ target }) => {
        const day = days.find(({ label }) => label === target.value);
        if (day) view.zoom(day.start, day.end);
      }}
    >
      <option value="" disabled>
        Choose a day…
      </option>
      {days.map(({ label }) => (
        <option key={label}>{label}</option>
      ))}
    </select>
  );
}
