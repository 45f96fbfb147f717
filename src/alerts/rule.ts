import { Int } from 'type-graphql';
import { Entity } from 'typeorm';
import { firstRow, type Sql } from '../database/database.js';
import { Key, NotNull, Nullable } from '../database/types.js';
import type { FollowerId } from '../followers/follower.js';
import { connectionType } from '../graphql/connection.js';
import { defineEnum, Optional, PlainType, Required } from '../graphql/fields.js';
import { IdFormat, Node, SERIAL_KEY } from '../graphql/node.js';
import { DateTimeScalar, DecimalScalar, JsonScalar } from '../graphql/scalars.js';
import type { LogFilter } from '../logs/filter-input.js';
import { Interval, LogDimension, LogMeasure } from '../stats/types.js';
import type { Decimal } from '../values/decimal.js';
import type { Instant } from '../values/time.js';

export const Comparison = defineEnum('Comparison', 'When a measure meets a rule.', {
  ABOVE: 'When it is greater than the threshold.',
  BELOW:
    'When it is less than the threshold. Without groupBy, no logs at all count as 0, so this also notices silence.',
});
export type Comparison = keyof typeof Comparison;

@Entity('alert_rules')
@PlainType("Raises an alert for each group of logs in its account's scope whose measure passes a threshold.", {
  implements: Node,
})
export class AlertRule {
  @Key('integer') accountId!: number;
  @Key('integer') id!: number;
  @NotNull('text') @Required(() => String, 'Its display name.') name!: string;
  @Nullable('jsonb') @Optional(() => JsonScalar, 'The LogFilter that selects its logs.') filter!: LogFilter | null;
  @NotNull('text[]') @Required(() => [LogDimension], 'Each group has an alert of its own.') groupBy!: LogDimension[];
  @NotNull('text') @Required(() => LogMeasure, 'What it watches.') measure!: LogMeasure;
  @NotNull('text') @Required(() => Comparison, 'Which side of the threshold fires.') comparison!: Comparison;
  @NotNull('numeric') @Required(() => DecimalScalar, 'A measure that equals it does not fire.') threshold!: Decimal;
  @Nullable('integer') @Optional(() => Int, 'Its sliding window, unless it has a period.') windowSeconds!:
    number | null;
  @Nullable('text') @Optional(() => Interval, 'Its calendar period, unless it has a window.') period!: Interval | null;
  @NotNull('text') @Required(() => String, 'The IANA time zone of its period.') timeZone!: string;
  @NotNull('bigint[]') destinationIds!: number[];
  @NotNull('boolean') @Required(() => Boolean, 'Whether it is evaluated.') enabled!: boolean;
  /** The permissions with which it reads: those of its last editor that it needs. */
  @NotNull('text[]') permissions!: string[];
  /** The next second at which its result can change even if no further log comes. */
  @Nullable('timestamptz') nextEvaluationAt!: Instant | null;

  @Nullable('timestamptz')
  @Optional(() => DateTimeScalar, 'When it was last evaluated. That happens only when its result can have changed.')
  lastEvaluatedAt!: Instant | null;

  @Nullable('text')
  @Optional(() => String, 'Why its last evaluation failed, or that more groups meet it than it raises alerts for.')
  lastError!: string | null;
}

/** The parts of a rule that decide what is measured. */
export const MEASURED = ['filter', 'groupBy', 'measure', 'comparison', 'windowSeconds', 'period', 'timeZone'] as const;
export type Condition = Pick<AlertRule, (typeof MEASURED)[number] | 'threshold'>;
export type RuleKey = Pick<AlertRule, 'accountId' | 'id'>;

export const AlertRuleConnection = connectionType('AlertRule', () => AlertRule);
export const RULE_ID = new IdFormat('AlertRule', SERIAL_KEY);
export const FOLLOWER_KIND = 'alert_rule';

export const ruleIdOf = ({ accountId, id }: RuleKey): string => RULE_ID.encode(accountId, id);
export const followerIdOf = ({ accountId, id }: RuleKey): FollowerId => ({
  accountId,
  kind: FOLLOWER_KIND,
  key: String(id),
});

export function findRule(sql: Sql, accountId: number, id: number): Promise<AlertRule | undefined> {
  return firstRow(sql, sql.statements.select(AlertRule, 'rule').where({ accountId, id }));
}
