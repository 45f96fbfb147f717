import { Arg, Ctx, ID, InputType, Mutation, Resolver } from 'type-graphql';
import { findSignInRule, SIGN_IN_RULE_ID, SignInRule, signInRuleIdOf, signInRulesOf } from '../access/sign-in-rule.js';
import {
  type AdminContext,
  administer,
  type Change,
  changeLog,
  changesBetween,
  demandGrantable,
  notFound,
} from '../admin/change.js';
import { DeletedPayload, roleNamed } from '../admin/roles.js';
import { LIMITS } from '../config/limits.js';
import { onlyRow, type Sql } from '../database/database.js';
import { demandStillOpen } from '../directory/accounts.js';
import { Needs } from '../directory/permissions.js';
import { findRole } from '../directory/roles.js';
import { badInput, limitExceeded } from '../graphql/errors.js';
import { type Maybe, Optional, PlainType, Required } from '../graphql/fields.js';
import { checkedName } from '../graphql/inputs.js';
import type { ServiceLog } from '../recording/service-log.js';
import { comparableValue } from './claims.js';

// A value can be an e-mail address. It is logged only in `changes`, which is a payload and can be removed.
const AUDITED = ['claim', 'value', 'role'] as const;

@InputType({ description: 'A new sign-in rule.' })
class CreateSignInRuleInput {
  @Optional(() => ID, "The account that it admits people to. Default: the caller's.") accountId?: Maybe<string>;
  @Required(() => String, "The name of one of the provider's claims, such as groups, email or sub.") claim!: string;
  @Required(() => String, 'The value that the claim must have. There are no wildcards.') value!: string;
  @Required(() => String, "The name of a system role, or of one of that account's roles.") role!: string;
}

@PlainType('The result of a change to a sign-in rule.')
class SignInRulePayload {
  @Required(() => SignInRule, 'The rule.') rule!: SignInRule;
}

async function deleteRule(sql: Sql, rule: SignInRule): Promise<Omit<Change<unknown>, 'result'>> {
  await sql.rows(sql.statements.delete(SignInRule, { accountId: rule.accountId, id: rule.id }));
  const role = await findRole(sql, rule.roleAccountId, rule.roleId);
  const changes = changesBetween({ ...rule, role: role?.name }, undefined, AUDITED);
  return { action: 'sign_in_rule.delete', resourceId: signInRuleIdOf(rule), changes };
}

/** Deletes the rules of an account that is being closed, and returns their logs. */
export async function deleteRulesOf(sql: Sql, accountId: number): Promise<ServiceLog[]> {
  const logs: ServiceLog[] = [];
  for (const rule of await signInRulesOf(sql, accountId)) logs.push(changeLog(await deleteRule(sql, rule)));
  return logs;
}

@Resolver()
export class SignInRuleMutations {
  @Mutation(() => SignInRulePayload, {
    description: 'Lets the people who have a claim sign in to an account. Needs access:manage.',
  })
  @Needs('access:manage')
  async createSignInRule(
    @Arg('input', () => CreateSignInRuleInput, { description: 'The rule.' }) input: CreateSignInRuleInput,
    @Ctx() context: AdminContext,
  ): Promise<SignInRulePayload> {
    const { id: accountId } = await context.accounts.target(context.caller, 'input.accountId', input.accountId);
    const claim = checkedName('input.claim', input.claim);
    const value = comparableValue(claim, checkedName('input.value', input.value));
    return administer(context, accountId, async (sql) => {
      await demandStillOpen(sql, 'input.accountId', accountId);
      const role = await roleNamed(sql, accountId, input.role);
      demandGrantable(context.caller, role.permissions);
      const others = await signInRulesOf(sql, accountId);
      // With two equal rules, deleting one would seem to remove an access that in fact remains.
      if (others.some((it) => it.claim === claim && it.value === value && it.roleId === role.id))
        throw badInput('input', 'the account already has this rule');
      if (others.length >= LIMITS.signInRules)
        throw limitExceeded(`An account can have ${LIMITS.signInRules} sign-in rules.`);

      const values = { accountId, claim, value, roleAccountId: role.accountId, roleId: role.id };
      const rule = await onlyRow(sql, sql.statements.insert(SignInRule, values));
      return {
        result: { rule },
        action: 'sign_in_rule.create',
        resourceId: signInRuleIdOf(rule),
        changes: changesBetween(undefined, { ...rule, role: role.name }, AUDITED),
        metadata: { role: role.name },
      };
    });
  }

  @Mutation(() => DeletedPayload, {
    description: 'Deletes a sign-in rule, which ends the sessions that it admitted. Needs access:manage.',
  })
  @Needs('access:manage')
  async deleteSignInRule(
    @Arg('id', () => ID, { description: 'The rule.' }) id: string,
    @Ctx() context: AdminContext,
  ): Promise<DeletedPayload> {
    const { accountId, key } = SIGN_IN_RULE_ID.decode('id', id);
    await context.accounts.within(context.caller, 'id', accountId);
    return administer(context, accountId, async (sql) => {
      const rule = await findSignInRule(sql, accountId, Number(key));
      if (!rule) throw notFound('id', `sign-in rule ${id}`);
      return { result: { deletedId: id }, ...(await deleteRule(sql, rule)) };
    });
  }
}
