import { Entity } from 'typeorm';
import type { Sql } from '../database/database.js';
import { Key, NotNull, Nullable } from '../database/types.js';
import { Optional, PlainType, Required } from '../graphql/fields.js';
import { DateTimeScalar, DecimalScalar } from '../graphql/scalars.js';
import type { Decimal } from '../values/decimal.js';
import type { Instant } from '../values/time.js';

@Entity('model_rates')
@PlainType('What a model costs, in US dollars per million tokens.')
export class ModelRate {
  @Key('integer') accountId!: number;
  @Key('integer') id!: number;
  @NotNull('text') @Required(() => String, 'The model, as logs name it.') model!: string;
  @NotNull('numeric')
  @Required(() => DecimalScalar, 'For input that was neither read from nor written to a cache.')
  inputPerMillion!: Decimal;

  @Nullable('numeric')
  @Optional(() => DecimalScalar, 'For input read from a cache. Null: the input rate.')
  cachedInputPerMillion!: Decimal | null;

  @Nullable('numeric')
  @Optional(() => DecimalScalar, 'For input written to a cache. Null: the input rate.')
  cacheWritePerMillion!: Decimal | null;

  @NotNull('numeric') @Required(() => DecimalScalar, 'For output.') outputPerMillion!: Decimal;

  @Nullable('timestamptz')
  @Optional(() => DateTimeScalar, 'The earliest occurredAt that it applies to. Null: all time.')
  effectiveFrom!: Instant | null;
}

/** The accounts' own rates, by model and then oldest first. */
export function findRates(sql: Sql, ...accountIds: number[]): Promise<ModelRate[]> {
  const query = sql.statements.select(ModelRate, 'rate').where('rate.accountId = ANY(:accountIds)', { accountIds });
  return sql.rows(query.orderBy('rate.model').addOrderBy('rate.effectiveFrom', 'ASC', 'NULLS FIRST'));
}
