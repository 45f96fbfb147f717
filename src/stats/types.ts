import { ArgsType, Field, Float, Int } from 'type-graphql';
import { defineEnum, type Maybe, Optional, PlainType, Required } from '../graphql/fields.js';
import { DateTimeScalar, DecimalScalar, SafeIntScalar } from '../graphql/scalars.js';
import { LogFilter } from '../logs/filter-input.js';
import type { Decimal } from '../values/decimal.js';
import type { Instant } from '../values/time.js';

export const LogDimension = defineEnum('LogDimension', 'What statistics can be grouped by.', {
  KIND: 'The kind of log.',
  EVENT: 'The event family.',
  ACTION: 'The action.',
  OUTCOME: 'The outcome.',
  OUTCOME_CODE: 'The result or error code.',
  ACCOUNT: "The owning account's ID.",
  ACTOR: "The actor's external ID.",
  RESOURCE_TYPE: 'The type of resource.',
  IP_ADDRESS: 'The IP address or host name.',
  METHOD: 'The HTTP method.',
  ROUTE: 'The route template. Spellings that differ only in parameter names are one group.',
  STATUS_CODE: 'The HTTP status.',
  STATUS_CLASS: 'The first digit of the HTTP status.',
  PROJECT: 'The project ID.',
  GATEWAY: 'The gateway ID.',
  TOKEN: 'The token ID.',
  PROVIDER: 'The AI provider.',
  MODEL: 'The AI model.',
  TOOL: 'A tool. A log counts once for each distinct tool that it used, and is left out if it used none.',
  DLP_ACTION: 'The DLP action.',
  ACTOR_ID: 'Actor.id. Unlike ACTOR, it keeps the same external ID in two accounts apart.',
  ACTOR_ROLE: 'The role that the actor had at the time.',
  AI_OPERATION: 'The AI operation.',
  DECISION: 'The authorization decision.',
  HOST: 'The HTTP host.',
  ORGANIZATION: 'The organization ID.',
  RESOURCE_ID: 'The resource ID.',
  USER_AGENT: "The client's User-Agent. No filter accepts it.",
});
export type LogDimension = keyof typeof LogDimension;

export const LogMeasure = defineEnum(
  'LogMeasure',
  'What groups of logs can be ranked by, or an alert rule can watch.',
  {
    COUNT: 'The number of logs.',
    FAILURE_COUNT: 'The number of logs with the outcome FAILURE.',
    DENIED_COUNT: 'The number of logs with the outcome DENIED.',
    ACTOR_COUNT: 'The number of distinct actors.',
    COST: 'The sum of known costs.',
    INPUT_TOKENS: 'The sum of input tokens.',
    OUTPUT_TOKENS: 'The sum of output tokens.',
    RESPONSE_BYTES: 'The sum of response sizes.',
    DURATION_P95: 'The 95th percentile of duration. Groups without a duration come last.',
  },
);
export type LogMeasure = keyof typeof LogMeasure;

export const Interval = defineEnum('Interval', 'The length of a time bucket, in the local time of the time zone.', {
  MINUTE: 'A minute.',
  HOUR: 'An hour. An hour that repeats when daylight saving ends is two buckets.',
  DAY: 'A day, from midnight.',
  WEEK: 'A week, from Monday.',
  MONTH: 'A calendar month.',
});
export type Interval = keyof typeof Interval;

@ArgsType()
export class StatsArgs {
  @Optional(() => LogFilter, 'Selects the logs to include.') filter?: Maybe<LogFilter>;
  @Optional(() => [LogDimension], 'What to group by. `keys` follows this order.') groupBy?: Maybe<LogDimension[]>;
  @Optional(() => Interval, 'Splits the totals by occurredAt. Empty buckets are left out.') interval?: Maybe<Interval>;
  @Optional(() => String, 'The IANA time zone of the buckets.', 'UTC') timeZone?: Maybe<string>;
  @Optional(() => Int, 'Keeps only this many groups: those that rank highest by `topBy` over the whole range.')
  top?: Maybe<number>;
  @Optional(
    () => [String],
    'Top-level metadata keys to group by as well. Their values follow those of groupBy in `keys`.',
  )
  groupByMetadata?: Maybe<string[]>;
  @Optional(() => LogMeasure, 'What `top` ranks by, and what orders the rows of a bucket.', 'COUNT')
  topBy?: Maybe<LogMeasure>;
  @Optional(
    () => Boolean,
    'Allows percentiles to be off by 1%, which is much faster. Every other measure stays exact.',
    false,
  )
  approximate?: Maybe<boolean>;
}

@PlainType('The totals of one bucket and group. Only the selected fields are computed.')
export class LogStats {
  @Optional(() => DateTimeScalar, 'When the bucket starts. Null without an interval.') bucket?: Instant | null;

  @Field(() => [String], {
    nullable: 'items',
    description: 'One key for each dimension, in the form that its filter accepts. Null if the logs have no value.',
  })
  keys!: (string | null)[];
  @Field(() => [String], {
    nullable: 'items',
    description:
      "For each key, what a person would call it: an account's or an actor's name, else the key. For ACTOR_ID, an actor's handle or external ID stands in for a missing name.",
  })
  labels?: (string | null)[];

  @Required(() => SafeIntScalar, 'The number of logs.') count!: number;
  @Required(() => SafeIntScalar, 'The number of logs with the outcome FAILURE.') failureCount?: number;
  @Required(() => SafeIntScalar, 'The number of logs with the outcome DENIED.') deniedCount?: number;
  @Required(() => SafeIntScalar, 'The number of distinct actors.') actorCount?: number;
  @Optional(() => DateTimeScalar, 'The earliest occurredAt. Null if there are no logs.')
  firstOccurredAt?: Instant | null;
  @Optional(() => DateTimeScalar, 'The latest occurredAt. Null if there are no logs.') lastOccurredAt?: Instant | null;
  @Required(() => SafeIntScalar, 'The sum of response sizes.') responseBytes?: number;
  @Required(() => SafeIntScalar, 'The sum of input tokens, cached ones included.') inputTokens?: number;
  @Required(() => SafeIntScalar, 'The sum of input tokens read from a cache.') cachedInputTokens?: number;
  @Required(() => SafeIntScalar, 'The sum of output tokens.') outputTokens?: number;
  @Required(() => DecimalScalar, 'The sum of known costs, in US dollars.') cost?: Decimal;
  @Required(() => SafeIntScalar, 'The number of AI logs that have no cost, and so are not in `cost`.')
  unpricedCount?: number;
  @Optional(() => Float, 'The median duration, interpolated between the two nearest values.') durationP50Ms?:
    number | null;
  @Optional(() => Float, 'The 95th percentile of duration.') durationP95Ms?: number | null;
  @Optional(() => Float, 'The 99th percentile of duration.') durationP99Ms?: number | null;
}
