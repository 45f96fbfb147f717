import { type SignInRule, signInRuleIdOf } from '../access/sign-in-rule.js';
import type { Sql } from '../database/database.js';
import { type Account, accountIdOf } from '../directory/account.js';
import { findAccounts, findPlatform } from '../directory/accounts.js';
import { selectRoles } from '../directory/roles.js';
import type { Identity } from './claims.js';

const MAX_CHOICES = 1000;
const KINDS: readonly Account['kind'][] = ['PLATFORM', 'PARTNER', 'TENANT'];

/** An account and a role that a person may sign in with. */
export interface Choice {
  ruleId: string;
  /** An account's admin chooses its name, so only the kind and the ID tell it from an account that it imitates. */
  account: Pick<Account, 'name' | 'kind'> & { id: string };
  role: string;
}

type Match = Pick<SignInRule, 'accountId' | 'id' | 'roleId'>;

/**
 * The oldest matching rule for each account and role. The platform comes first, and then the accounts take turns, so
 * that one account's many rules cannot push another account off the list.
 */
async function matchingRules(sql: Sql, claims: Identity['claims']): Promise<Match[]> {
  return sql.rows<Match>({
    text: `SELECT account_id AS "accountId", min(id) AS id, role_id AS "roleId" FROM sign_in_rules
      WHERE value = ANY($1) AND CAST($2 AS jsonb) -> claim ? value
      GROUP BY account_id, role_id
      ORDER BY account_id <> $3, row_number() OVER (PARTITION BY account_id ORDER BY role_id), account_id
      LIMIT ${MAX_CHOICES}`,
    values: [[...claims.values()].flat(), JSON.stringify(Object.fromEntries(claims)), (await findPlatform(sql)).id],
  });
}

/** What the sign-in rules offer a person. This writes nothing, so no account learns that its rule has matched. */
export async function choicesFor(sql: Sql, claims: Identity['claims']): Promise<Choice[]> {
  const rules = await matchingRules(sql, claims);
  const accounts = await findAccounts(
    sql,
    rules.map((rule) => rule.accountId),
  );
  const roleIds = rules.map((rule) => rule.roleId);
  const roles = await sql.rows(selectRoles(sql).andWhere('role.id = ANY(:roleIds)', { roleIds }));
  const choices = rules.flatMap((rule): Choice[] => {
    const account = accounts.find(({ id, closedAt }) => id === rule.accountId && closedAt === null);
    const role = roles.find(({ id }) => id === rule.roleId);
    if (!account || !role) return [];
    const { id, name, kind } = account;
    return [{ ruleId: signInRuleIdOf(rule), account: { id: accountIdOf(id), name, kind }, role: role.name }];
  });
  return choices.sort((first, second) => KINDS.indexOf(first.account.kind) - KINDS.indexOf(second.account.kind));
}
