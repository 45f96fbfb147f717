import Big from 'big.js';
import { ID, InputType, Int } from 'type-graphql';
import type { Sql } from '../database/database.js';
import type { Rights } from '../directory/caller.js';
import { checkedFilter } from '../followers/followed-logs.js';
import { badInput } from '../graphql/errors.js';
import { type Maybe, Optional, Required } from '../graphql/fields.js';
import { DecimalScalar } from '../graphql/scalars.js';
import { LogFilter } from '../logs/filter-input.js';
import { Interval, LogDimension, LogMeasure } from '../stats/types.js';
import { checkedZone } from '../stats/zones.js';
import type { Decimal } from '../values/decimal.js';
import { Comparison, type Condition } from './rule.js';

const WINDOW_SECONDS = { min: 10, max: 86_400 };
const MAX_DIMENSIONS = 5;

@InputType({ description: 'An alert rule. It needs either windowSeconds or period.' })
export class AlertRuleInput {
  @Required(() => String, 'Its display name.') name!: string;
  @Optional(() => LogFilter, 'Which logs count. It cannot have times.') filter?: Maybe<LogFilter>;
  @Optional(() => [LogDimension], 'Up to 5 dimensions. Each group has an alert of its own.') groupBy?: Maybe<
    LogDimension[]
  >;
  @Optional(() => LogMeasure, 'What to watch.', 'COUNT') measure?: Maybe<LogMeasure>;
  @Optional(() => Comparison, 'Which side of the threshold fires.', 'ABOVE') comparison?: Maybe<Comparison>;
  @Required(() => DecimalScalar, 'A measure that equals it does not fire.') threshold!: Decimal;
  @Optional(
    () => Int,
    'A sliding window over recordedAt, from 10 seconds to a day. Logs that were over a day old on arrival do not count.',
  )
  windowSeconds?: Maybe<number>;
  @Optional(
    () => Interval,
    'Instead of a window, the present calendar period over occurredAt, as in logStats: a budget.',
  )
  period?: Maybe<Interval>;
  @Optional(() => String, 'The IANA time zone of the period.', 'UTC') timeZone?: Maybe<string>;
  @Optional(
    () => [ID],
    "Destinations of the same account that get this rule's alerts, whatever their filters. An update without it keeps them.",
  )
  destinationIds?: Maybe<string[]>;
  @Optional(() => Boolean, 'Whether it is evaluated.', true) enabled?: Maybe<boolean>;
}

/** Checks the parts of a rule that say when it fires. `field` is the argument that holds it. */
export async function checkedCondition(
  sql: Sql,
  caller: Rights,
  field: string,
  input: AlertRuleInput,
): Promise<Condition> {
  const { windowSeconds = null, period = null, threshold } = input;
  const [groupBy, comparison] = [input.groupBy ?? [], input.comparison ?? 'ABOVE'];
  if ((windowSeconds === null) === (period === null))
    throw badInput(field, 'needs either windowSeconds or period, and not both');
  if (windowSeconds !== null && (windowSeconds < WINDOW_SECONDS.min || windowSeconds > WINDOW_SECONDS.max)) {
    throw badInput(`${field}.windowSeconds`, `must be from 10 to 86,400, and is ${windowSeconds}`);
  }
  if (groupBy.length > MAX_DIMENSIONS || new Set(groupBy).size < groupBy.length) {
    throw badInput(`${field}.groupBy`, `must have at most ${MAX_DIMENSIONS} dimensions, and none twice`);
  }
  if (new Big(threshold).lt(0)) throw badInput(`${field}.threshold`, 'must not be negative');
  if (comparison === 'BELOW' && new Big(threshold).eq(0)) {
    throw badInput(`${field}.threshold`, 'nothing is below 0. To notice silence, use 1');
  }
  const time = (['from', 'to', 'endedBy'] as const).find((name) => input.filter?.[name] != null);
  if (time)
    throw badInput(`${field}.filter.${time}`, 'cannot be set, because the window or the period gives the times');
  const filter = checkedFilter(caller, `${field}.filter`, input.filter);
  const timeZone = await checkedZone(sql, `${field}.timeZone`, input.timeZone ?? 'UTC');
  return { filter, groupBy, measure: input.measure ?? 'COUNT', comparison, threshold, windowSeconds, period, timeZone };
}
