import type { Temporal } from '@js-temporal/polyfill';
import type { Api } from '../api/client.js';
import { FirstMatchDocument, type Interval, type LogFilter } from '../generated/operations.js';
import { inZone } from '../display/time.js';

/** The width of one bar: `step` of the API's intervals. */
export interface Grain {
  interval: Interval;
  step: number;
}

/** Milliseconds. `end` is not part of it. */
export interface Span {
  start: number;
  end: number;
}

const MINUTES: Record<Interval, number> = { MINUTE: 1, HOUR: 60, DAY: 1440, WEEK: 10_080, MONTH: 43_830 };
const grains = (interval: Interval, ...steps: number[]): Grain[] => steps.map((step) => ({ interval, step }));
const GRAINS = [
  ...grains('MINUTE', 1, 5, 15, 30),
  ...grains('HOUR', 1, 3, 6, 12),
  ...grains('DAY', 1),
  ...grains('WEEK', 1),
  ...grains('MONTH', 1, 3, 12),
];
const MAX_BUCKETS = 2000;

/** The finest grain that gives at most `bars`. Percentiles cannot be added up, so they need `whole` intervals. */
export function grainFor({ start, end }: Span, bars: number, { whole = false } = {}): Grain {
  const usable = GRAINS.filter(({ step }) => !whole || step === 1);
  const fits = ({ interval, step }: Grain): boolean => (end - start) / 60_000 <= bars * step * MINUTES[interval];
  return usable.find(fits) ?? (usable.at(-1) as Grain);
}

function floor(time: Temporal.ZonedDateTime, { interval, step }: Grain): Temporal.ZonedDateTime {
  if (interval === 'MONTH') return time.with({ month: time.month - ((time.month - 1) % step), day: 1 }).startOfDay();
  if (interval === 'WEEK') return time.subtract({ days: time.dayOfWeek - 1 }).startOfDay();
  if (interval === 'DAY') return time.startOfDay();
  return time.round({
    smallestUnit: interval === 'HOUR' ? 'hour' : 'minute',
    roundingIncrement: step,
    roundingMode: 'floor',
  });
}

/** Every bucket that touches the span, by the clock of the zone. */
export function bucketsOf(span: Span, grain: Grain, zone: string): Span[] {
  const unit = { [`${grain.interval.toLowerCase()}s`]: grain.step };
  const buckets: Span[] = [];
  let start = floor(inZone(span.start, zone), grain);
  do {
    // Where the clocks change, a step can fall short of the next boundary, and then a second one reaches it.
    let reach = start.add(unit);
    while (floor(reach, grain).epochMilliseconds <= start.epochMilliseconds) reach = reach.add({ minutes: 30 });
    const end = floor(reach, grain);
    buckets.push({ start: start.epochMilliseconds, end: end.epochMilliseconds });
    start = end;
  } while (start.epochMilliseconds < span.end && buckets.length < MAX_BUCKETS);
  return buckets;
}

export interface Point extends Span {
  /** By series. One without a value here is left out. */
  values: Record<string, number | undefined>;
}

/** Adds each row's values to its bucket. What lies beyond the last, such as a log dated tomorrow, counts there. */
export function pointsOf(
  buckets: Span[],
  rows: [time: string | null, values: Record<string, number | null>][],
): Point[] {
  const points = buckets.map((bucket): Point => ({ ...bucket, values: {} }));
  for (const [time, values] of rows) {
    const at = Date.parse(time ?? '');
    const sums = (points.findLast(({ start }) => start <= at) ?? points[0])?.values ?? {};
    for (const [name, value] of Object.entries(values)) if (value !== null) sums[name] = (sums[name] ?? 0) + value;
  }
  return points;
}

/** The time that a filter covers. Without a start, that is from its oldest log. */
export async function spanOf(api: Api, filter: LogFilter, signal: AbortSignal): Promise<Span> {
  const from =
    filter.from ??
    (await api.request(FirstMatchDocument, { filter, direction: 'ASC' }, signal)).logs.nodes[0]?.occurredAt;
  const end = filter.to ? new Date(filter.to).getTime() + 1 : Date.now();
  const start = from ? new Date(from).getTime() : end;
  return { start: Math.min(start, end - 1), end };
}
