import { Entity } from 'typeorm';
import { Key, NotNull, Nullable } from '../database/types.js';
import type { LogKind } from '../logs/enums.js';
import type { Instant } from '../values/time.js';

/** A UTC day or a UTC month of occurredAt. */
export type Period = 'day' | 'month';

/** An array with one item for each group. It is null if all its items would be. */
type PerGroup = (string | null)[] | null;

/**
 * The totals of one period's logs, grouped in one way. The groups are stored as parallel arrays, because a row for each
 * group would take more space than the logs do. A key or a sum has the name of the column of `logs` that it comes from.
 */
@Entity('rollups')
export class RollupRow {
  @Key('integer') accountId!: number;
  /** The name of a Grouping. */
  @Key('text') grouping!: string;
  @Key('text') period!: Period;
  @Key('timestamptz') start!: Instant;
  @Key('integer') actorAccountId!: number;
  @Key('text') kind!: LogKind;
  /** The account's position when this row was written. */
  @NotNull('bigint') nextSequence!: number;
  /** The number of logs in each group. It is null if there were too many groups, and queries then read the logs. */
  @Nullable('bigint[]') count!: number[] | null;

  @Nullable('text[]') outcome!: PerGroup;
  @Nullable('text[]') event!: PerGroup;
  @Nullable('text[]') action!: PerGroup;
  @Nullable('text[]') outcomeCode!: PerGroup;
  @Nullable('text[]') resourceType!: PerGroup;
  @Nullable('text[]') systemEvent!: PerGroup;
  @Nullable('text[]') authorizationDecision!: PerGroup;
  @Nullable('text[]') actorType!: PerGroup;
  @Nullable('text[]') actorExternalId!: PerGroup;
  @Nullable('text[]') actorRole!: PerGroup;
  @Nullable('text[]') ipAddress!: PerGroup;
  @Nullable('text[]') ip!: PerGroup;
  @Nullable('text[]') organizationId!: PerGroup;
  @Nullable('text[]') projectId!: PerGroup;
  @Nullable('text[]') gatewayId!: PerGroup;
  @Nullable('text[]') tokenId!: PerGroup;
  @Nullable('text[]') httpMethod!: PerGroup;
  @Nullable('text[]') httpHost!: PerGroup;
  @Nullable('text[]') httpRoute!: PerGroup;
  @Nullable('text[]') routeKey!: PerGroup;
  @Nullable('text[]') httpStatusCode!: PerGroup;
  @Nullable('text[]') aiOperation!: PerGroup;
  @Nullable('text[]') aiProvider!: PerGroup;
  @Nullable('text[]') aiModel!: PerGroup;
  @Nullable('text[]') dlpAction!: PerGroup;
  @Nullable('text[]') hour!: PerGroup;
  @Nullable('text[]') quarter!: PerGroup;
  @Nullable('text[]') tool!: PerGroup;

  @Nullable('numeric[]') httpResponseBytes!: PerGroup;
  @Nullable('numeric[]') aiInputTokens!: PerGroup;
  @Nullable('numeric[]') aiCachedInputTokens!: PerGroup;
  @Nullable('numeric[]') aiOutputTokens!: PerGroup;
  @Nullable('numeric[]') aiCost!: PerGroup;
  @Nullable('numeric[]') unpriced!: PerGroup;
  /** The durations. See sketch.ts. */
  @Nullable('bytea[]') sketch!: PerGroup;
}

/** What the rollups of one period have in common. */
export type PeriodKey = Pick<RollupRow, 'accountId' | 'period' | 'start' | 'actorAccountId' | 'kind'>;

/** How far an account's logs have been rolled up. Whoever changes the account's rollups holds this row's lock. */
@Entity('rollup_positions')
export class RollupPosition {
  @Key('integer') accountId!: number;
  /** The rollups hold exactly the logs before this sequence. While it is 0, queries ignore the account's rollups. */
  @NotNull('bigint') nextSequence!: number;
  /** Each rebuild, purge and erasure sets a new one. */
  @NotNull('uuid') revision!: string;
}
