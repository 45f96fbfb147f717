import { Field } from 'type-graphql';
import { Entity, IsNull, type SelectQueryBuilder } from 'typeorm';
import type { Sql } from '../database/database.js';
import { Key, NotNull, Nullable } from '../database/types.js';
import type { Rights, Scope } from '../directory/caller.js';
import { withinScope } from '../directory/context.js';
import { connectionType } from '../graphql/connection.js';
import { Optional, PlainType, Required } from '../graphql/fields.js';
import { BIGINT_KEY, IdFormat, Node } from '../graphql/node.js';
import { DateTimeScalar, DecimalScalar } from '../graphql/scalars.js';
import type { Decimal } from '../values/decimal.js';
import type { Instant } from '../values/time.js';
import type { Condition, RuleKey } from './rule.js';

/** The times that a window or a period covers: from `from`, up to but not including `to`. */
export interface Span {
  from: Instant;
  to: Instant;
}

/** What was measured when an alert fired. It is kept with the alert, because the rule can change. */
export interface Cause extends Span {
  condition: Condition;
  /** The group's value for each dimension, as SQL has it. */
  group: (string | null)[];
  /** A budget takes its period's present total, which can have logs from after the second that was being evaluated. */
  countedAt?: Instant;
}

export const KEYS = "The group's key for each of the rule's dimensions, as in logStats.";
export const LABELS = "For each key, what a person would call it: an account's or an actor's name, else the key.";

@Entity('alerts')
@PlainType(
  'One stretch in which a group met its rule. Its start and its end are the logs alert.fire and alert.resolve.',
  {
    implements: Node,
  },
)
export class Alert {
  @Key('integer') accountId!: number;
  @Key('bigint') id!: number;
  @NotNull('integer') ruleId!: number;
  @NotNull('text') @Required(() => String, 'The name that its rule had when it fired.') ruleName!: string;
  /** Identifies the group, and for a budget the period. */
  @NotNull('text') groupHash!: string;
  @NotNull('text[]') @Field(() => [String], { nullable: 'items', description: KEYS }) keys!: (string | null)[];
  @NotNull('text[]') @Field(() => [String], { nullable: 'items', description: LABELS }) labels!: (string | null)[];
  @NotNull('numeric') @Required(() => DecimalScalar, 'The measure when it fired.') value!: Decimal;
  @NotNull('timestamptz') @Required(() => DateTimeScalar, 'When it started.') firedAt!: Instant;
  @Nullable('timestamptz')
  @Optional(() => DateTimeScalar, 'When it ended. Null while it is firing.')
  resolvedAt!: Instant | null;
  /** Its keys come from logs, so only a caller with the permissions that its rule read with may see it. */
  @NotNull('text[]') permissions!: string[];
  @NotNull('jsonb') cause!: Cause;
}

export const AlertConnection = connectionType('Alert', () => Alert);
export const ALERT_ID = new IdFormat('Alert', BIGINT_KEY);

export const alertIdOf = ({ accountId, id }: Pick<Alert, 'accountId' | 'id'>): string => ALERT_ID.encode(accountId, id);

export function visibleAlerts(sql: Sql, caller: Rights, scope: Scope): SelectQueryBuilder<Alert> {
  const query = sql.statements
    .select(Alert, 'alert')
    .where('alert.permissions <@ :held', { held: [...caller.permissions] });
  return withinScope(query, 'alert.accountId', scope);
}

export function findOpenAlerts(sql: Sql, { accountId, id }: RuleKey): Promise<Alert[]> {
  return sql.rows(
    sql.statements.select(Alert, 'alert').where({ accountId, ruleId: id, resolvedAt: IsNull() }).orderBy('alert.id'),
  );
}
