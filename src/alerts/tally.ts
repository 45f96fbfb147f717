import Big from 'big.js';
import { ACTOR_KEY, MEASURES, RANKED_BY } from '../stats/expressions.js';
import type { LogMeasure } from '../stats/types.js';

/** A measure of some logs, to which the parts that `partSql` gives can be added, and from which they can be taken again. */
export interface Tally {
  change(part: unknown, sign: 1 | -1): void;
  /** Undefined if the measure has no value, as a percentile of nothing. */
  value(): Big | undefined;
}

function sum(): Tally {
  let total = new Big(0);
  return { change: (part, sign) => void (total = total.plus(new Big(part as string).times(sign))), value: () => total };
}

function distinct(): Tally {
  const counts = new Map<string, number>();
  return {
    change(part, sign) {
      for (const actor of (part ?? []) as string[]) {
        const count = (counts.get(actor) ?? 0) + sign;
        if (count > 0) counts.set(actor, count);
        else counts.delete(actor);
      }
    },
    value: () => new Big(counts.size),
  };
}

/** Interpolates as PostgreSQL's percentile_cont does. */
function percentile(fraction: number): Tally {
  const sorted: number[] = [];
  function positionOf(duration: number): number {
    let [low, high] = [0, sorted.length];
    while (low < high) {
      const middle = (low + high) >> 1;
      if ((sorted[middle] as number) < duration) low = middle + 1;
      else high = middle;
    }
    return low;
  }
  return {
    change(part, sign) {
      for (const duration of (part ?? []) as number[]) {
        if (sign > 0) sorted.splice(positionOf(duration), 0, duration);
        else sorted.splice(positionOf(duration), 1);
      }
    },
    value() {
      const position = fraction * (sorted.length - 1);
      const [below, above] = [sorted[Math.floor(position)], sorted[Math.ceil(position)]];
      return below === undefined || above === undefined ? undefined : new Big(below + (position % 1) * (above - below));
    },
  };
}

/** For each measure, the aggregate that gives a part of it, and how the parts are put together. */
export function tallyOf(measure: LogMeasure): { partSql: string; start: () => Tally } {
  const { onLogs, fraction, isAdditive } = MEASURES[RANKED_BY[measure]];
  if (isAdditive) return { partSql: onLogs, start: sum };
  if (fraction === undefined) {
    return { partSql: `array_agg(DISTINCT ${ACTOR_KEY}) FILTER (WHERE "actorType" IS NOT NULL)`, start: distinct };
  }
  return {
    partSql: 'array_agg("durationMs") FILTER (WHERE "durationMs" IS NOT NULL)',
    start: () => percentile(fraction),
  };
}
