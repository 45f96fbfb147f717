import { Entity } from 'typeorm';
import { firstRow, type Sql } from '../database/database.js';
import { Key, NotNull } from '../database/types.js';
import { PlainType, Required } from '../graphql/fields.js';
import { IdFormat, Node, SERIAL_KEY } from '../graphql/node.js';

@Entity('sign_in_rules')
@PlainType(
  'Whoever signs in with this claim gets this role in this account. A claim that is a list must hold the value.',
  {
    implements: Node,
  },
)
export class SignInRule {
  @Key('integer') accountId!: number;
  @Key('integer') id!: number;
  @NotNull('text') @Required(() => String, "The name of one of the provider's claims, such as groups.") claim!: string;
  @NotNull('text') @Required(() => String, 'The value that the claim must have.') value!: string;
  @NotNull('integer') roleAccountId!: number;
  @NotNull('bigint') roleId!: number;
}

export const SIGN_IN_RULE_ID = new IdFormat('SignInRule', SERIAL_KEY);

export function signInRuleIdOf(rule: Pick<SignInRule, 'accountId' | 'id'>): string {
  return SIGN_IN_RULE_ID.encode(rule.accountId, rule.id);
}

export function findSignInRule(sql: Sql, accountId: number, id: number): Promise<SignInRule | undefined> {
  return firstRow(sql, sql.statements.select(SignInRule, 'rule').where({ accountId, id }));
}

export function signInRulesOf(sql: Sql, accountId: number): Promise<SignInRule[]> {
  return sql.rows(sql.statements.select(SignInRule, 'rule').where({ accountId }).orderBy('rule.id'));
}
