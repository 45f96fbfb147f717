import { Ctx, FieldResolver, ID, Resolver, Root } from 'type-graphql';
import { SignInRule, signInRuleIdOf, signInRulesOf } from '../access/sign-in-rule.js';
import { onlyRow } from '../database/database.js';
import { Account } from '../directory/account.js';
import type { DirectoryContext } from '../directory/context.js';
import { Needs } from '../directory/permissions.js';
import { Role } from '../directory/role.js';

@Resolver(() => SignInRule)
export class SignInRuleResolver {
  @FieldResolver(() => ID, { description: 'Opaque, and unique across types and accounts.' })
  id(@Root() rule: SignInRule): string {
    return signInRuleIdOf(rule);
  }

  @FieldResolver(() => Account, { description: 'The account that it admits people to.' })
  account(@Root() rule: SignInRule, @Ctx() { loaders }: DirectoryContext): Account | null | Promise<Account | null> {
    return loaders.accounts.get(rule.accountId);
  }

  @FieldResolver(() => Role, { description: 'What those people may do.' })
  role(@Root() rule: SignInRule, @Ctx() { sql }: DirectoryContext): Promise<Role> {
    return onlyRow(sql, sql.statements.select(Role, 'role').where({ accountId: rule.roleAccountId, id: rule.roleId }));
  }
}

@Resolver(() => Account)
export class AccountSignInRulesResolver {
  @FieldResolver(() => [SignInRule], { description: 'Who may sign in to it, oldest rule first. Needs access:manage.' })
  @Needs('access:manage')
  signInRules(@Root() account: Account, @Ctx() { sql }: DirectoryContext): Promise<SignInRule[]> {
    return signInRulesOf(sql, account.id);
  }
}
