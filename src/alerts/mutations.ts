import { isDeepStrictEqual } from 'node:util';
import { Arg, Ctx, ID, Mutation, Resolver } from 'type-graphql';
import { changeLog, changesBetween, notFound } from '../admin/change.js';
import { DeletedPayload } from '../admin/roles.js';
import { LIMITS } from '../config/limits.js';
import { onlyRow, type Sql } from '../database/database.js';
import { totalOf } from '../database/statements.js';
import { routeAlertsTo } from '../destinations/alert-routes.js';
import { destinationIdOf } from '../destinations/destination.js';
import type { Account } from '../directory/account.js';
import { demandStillOpen } from '../directory/accounts.js';
import { demand, may } from '../directory/caller.js';
import { Needs } from '../directory/permissions.js';
import type { Context } from '../execution/context.js';
import { changeFollower, createFollower, deleteFollower, readDatabaseTime } from '../followers/store.js';
import { limitExceeded } from '../graphql/errors.js';
import { type Maybe, PlainType, Required } from '../graphql/fields.js';
import { checkedName } from '../graphql/inputs.js';
import { kindsFor, permissionFor } from '../logs/view.js';
import type { ServiceLog } from '../recording/service-log.js';
import { addMilliseconds, type Instant } from '../values/time.js';
import { wholeSecond } from './evaluator.js';
import { AlertRuleInput, checkedCondition } from './input.js';
import { AlertRule, type Condition, findRule, followerIdOf, MEASURED, RULE_ID, ruleIdOf } from './rule.js';
import { resolveAll } from './transitions.js';

export type RuleValues = Condition &
  Pick<AlertRule, 'accountId' | 'name' | 'enabled' | 'permissions' | 'destinationIds'>;

@PlainType('The result of a change to an alert rule.')
class AlertRulePayload {
  @Required(() => AlertRule, 'The rule after the change.') rule!: AlertRule;
}

function ruleLog(action: string, before: AlertRule | undefined, after: AlertRule | undefined): ServiceLog {
  const audited = (
    rule: AlertRule | undefined,
  ): (Omit<AlertRule, 'destinationIds'> & { destinationIds: string[] }) | undefined =>
    rule && { ...rule, destinationIds: rule.destinationIds.map((id) => destinationIdOf({ ...rule, id })) };
  const fields = ['name', ...MEASURED, 'threshold', 'destinationIds', 'enabled', 'permissions'] as const;
  const changes = changesBetween(audited(before), audited(after), fields);
  return changeLog({ action, resourceId: ruleIdOf((after ?? before) as AlertRule), changes });
}

async function nextSecond(sql: Sql): Promise<Instant> {
  return addMilliseconds(wholeSecond(await readDatabaseTime(sql)), 1000);
}

/** Adds a rule. The transaction must have locked the account's head. */
export async function insertRule(sql: Sql, values: RuleValues): Promise<{ rule: AlertRule; log: ServiceLog }> {
  const { statements } = sql;
  const others = statements.select(AlertRule, 'rule').where({ accountId: values.accountId });
  if ((await onlyRow(sql, totalOf(others, 'count(*)'))).total >= LIMITS.alertRules) {
    throw limitExceeded(`An account can have at most ${LIMITS.alertRules} alert rules.`);
  }
  const row = await onlyRow(sql, statements.insert(AlertRule, values));
  await createFollower(sql, followerIdOf(row), 'now');
  if (!row.enabled) await changeFollower(sql, followerIdOf(row), { paused: true });
  // The first evaluation must come after the follower's start, or a log between the two would be noticed by neither.
  const { accountId, id } = row;
  const rule = await onlyRow(
    sql,
    statements.update(AlertRule, { accountId, id }, { nextEvaluationAt: await nextSecond(sql) }),
  );
  return { rule, log: ruleLog('alert_rule.create', undefined, rule) };
}

async function demandRule(sql: Sql, text: string): Promise<AlertRule> {
  const { accountId, key } = RULE_ID.decode('id', text);
  const rule = await findRule(sql, accountId, Number(key));
  if (!rule) throw notFound('id', `alert rule ${text}`);
  return rule;
}

/** Checks a rule. It keeps only the permissions that it reads with, so that no more are needed to see its alerts. */
async function checkedRule(
  context: Context,
  account: Account,
  input: AlertRuleInput,
): Promise<Omit<RuleValues, 'destinationIds'>> {
  const { caller, sql, trail } = context;
  const name = checkedName('input.name', input.name);
  const condition = await checkedCondition(sql, caller, 'input', input);
  if (input.destinationIds?.length) demand(caller, 'Sending alerts to a destination', 'log_streams:manage');
  const below = account.kind !== 'TENANT' && may(caller, 'subaccounts:access') ? ['subaccounts:access'] : [];
  const permissions = [...new Set(kindsFor(caller, condition.filter?.kinds).map(permissionFor)), ...below];
  trail.note('AlertRule', { name, filter: condition.filter });
  return { ...condition, accountId: account.id, name, enabled: input.enabled ?? true, permissions };
}

@Resolver()
export class AlertRuleMutations {
  @Mutation(() => AlertRulePayload, {
    description: 'Adds an alert rule. It counts only logs that the caller may read. Needs log_alerts:manage.',
  })
  @Needs('log_alerts:manage')
  async createAlertRule(
    @Arg('accountId', () => ID, {
      nullable: true,
      description: "The account whose scope it watches. Default: the caller's.",
    })
    target: Maybe<string>,
    @Arg('input', () => AlertRuleInput, { description: 'The rule.' }) input: AlertRuleInput,
    @Ctx() context: Context,
  ): Promise<AlertRulePayload> {
    const { caller, origin, accounts, recorder } = context;
    const account = await accounts.target(caller, 'accountId', target);
    const values = await checkedRule(context, account, input);
    return recorder.change(account.id, async (sql) => {
      await demandStillOpen(sql, 'accountId', account.id);
      const destinationIds = await routeAlertsTo(sql, account.id, 'input.destinationIds', input.destinationIds ?? []);
      const { rule, log } = await insertRule(sql, { ...values, destinationIds });
      return { result: { rule }, log: { caller, origin, ...log } };
    });
  }

  @Mutation(() => AlertRulePayload, {
    description:
      'Replaces an alert rule. Its alerts resolve if it is disabled, or if what it measures changes. Needs log_alerts:manage.',
  })
  @Needs('log_alerts:manage')
  async updateAlertRule(
    @Arg('id', () => ID, { description: 'The rule.' }) text: string,
    @Arg('input', () => AlertRuleInput, { description: 'The whole rule.' }) input: AlertRuleInput,
    @Ctx() context: Context,
  ): Promise<AlertRulePayload> {
    const { caller, origin, accounts, recorder } = context;
    const account = await accounts.within(caller, 'id', RULE_ID.decode('id', text).accountId);
    const values = await checkedRule(context, account, input);
    return recorder.change(account.id, async (sql) => {
      await demandStillOpen(sql, 'id', account.id);
      const before = await demandRule(sql, text);
      const destinationIds = input.destinationIds
        ? await routeAlertsTo(sql, account.id, 'input.destinationIds', input.destinationIds)
        : before.destinationIds;
      // An editor who may read more does not make the rule count more, unless it chooses the logs anew.
      const isCovered = before.permissions.every((it) => values.permissions.includes(it));
      if (isCovered && isDeepStrictEqual(before.filter, values.filter)) values.permissions = before.permissions;
      const isSame = [...MEASURED, 'permissions' as const].every((name) =>
        isDeepStrictEqual(before[name], values[name]),
      );
      const goesOn = isSame && before.enabled && values.enabled;
      await changeFollower(sql, followerIdOf(before), { paused: !values.enabled, moveTo: goesOn ? undefined : 'now' });

      // The follower has been stopped, so this is its final state.
      const due = goesOn ? (await demandRule(sql, text)).nextEvaluationAt : null;
      const soon = await nextSecond(sql);
      const nextEvaluationAt = due !== null && due < soon ? due : soon;
      // Citus refuses an update that sets the account, even to the value that it has.
      const { accountId, ...changed } = { ...values, destinationIds, nextEvaluationAt, lastError: null };
      const rule = await onlyRow(sql, sql.statements.update(AlertRule, { accountId, id: before.id }, changed));
      const resolved = goesOn ? [] : await resolveAll(sql, before, values.enabled ? 'rule_changed' : 'rule_disabled');
      return {
        result: { rule },
        log: [{ caller, origin, ...ruleLog('alert_rule.update', before, rule) }, ...resolved],
      };
    });
  }

  @Mutation(() => DeletedPayload, {
    description: 'Deletes an alert rule. Its alerts resolve, and stay in the history. Needs log_alerts:manage.',
  })
  @Needs('log_alerts:manage')
  async deleteAlertRule(
    @Arg('id', () => ID, { description: 'The rule.' }) text: string,
    @Ctx() { caller, origin, accounts, recorder }: Context,
  ): Promise<DeletedPayload> {
    const { id: accountId } = await accounts.within(caller, 'id', RULE_ID.decode('id', text).accountId);
    return recorder.change(accountId, async (sql) => {
      const rule = await demandRule(sql, text);
      await deleteFollower(sql, followerIdOf(rule));
      await sql.rows(sql.statements.delete(AlertRule, { accountId, id: rule.id }));
      const log = { caller, origin, ...ruleLog('alert_rule.delete', rule, undefined) };
      return { result: { deletedId: text }, log: [log, ...(await resolveAll(sql, rule, 'rule_deleted'))] };
    });
  }
}
