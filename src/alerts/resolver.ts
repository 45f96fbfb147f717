import type { GraphQLResolveInfo } from 'graphql';
import { Arg, Args, ArgsType, Ctx, Field, FieldResolver, ID, Info, Query, Resolver, Root } from 'type-graphql';
import { In } from 'typeorm';
import { Destination } from '../destinations/destination.js';
import { Account } from '../directory/account.js';
import { scopeOf } from '../directory/caller.js';
import { Needs } from '../directory/permissions.js';
import type { Context } from '../execution/context.js';
import { rightsOf } from '../followers/followed-logs.js';
import { type Connection, PageArgs } from '../graphql/connection.js';
import { pageOfEntities } from '../graphql/entity-pages.js';
import { type Maybe, Optional, PlainType, Required } from '../graphql/fields.js';
import { DateTimeScalar, DecimalScalar, TimeBoundScalar } from '../graphql/scalars.js';
import { type Log, LogConnection } from '../logs/log.js';
import { NEWEST_FIRST } from '../logs/order.js';
import { pageOfLogs } from '../logs/pages.js';
import { toStats } from '../stats/rows.js';
import type { Decimal } from '../values/decimal.js';
import { type Instant, now, startOf, type TimeBound } from '../values/time.js';
import { Alert, AlertConnection, alertIdOf, KEYS, LABELS, visibleAlerts } from './alert.js';
import { behindAlert, countedView } from './counted-logs.js';
import { AlertRuleInput, checkedCondition } from './input.js';
import { preview } from './preview.js';
import { AlertRule, AlertRuleConnection, findRule, ruleIdOf } from './rule.js';

@ArgsType()
class AlertsArgs extends PageArgs {
  @Optional(() => Boolean, 'True for only those that are firing, and false for only those that have resolved.')
  firing?: Maybe<boolean>;
}

@PlainType('A time at which a rule would have fired.')
class AlertPreview {
  @Field(() => [String], { nullable: 'items', description: KEYS }) keys!: (string | null)[];
  @Field(() => [String], { nullable: 'items', description: LABELS }) labels!: (string | null)[];
  @Required(() => DecimalScalar, 'The measure at that time.') value!: Decimal;
  @Required(() => DateTimeScalar, 'The time.') firedAt!: Instant;
}

@Resolver(() => Alert)
export class AlertResolver {
  @Query(() => AlertConnection, {
    description: "The alerts in the caller's scope whose logs it may read, newest first. Needs log_alerts:manage.",
  })
  @Needs('log_alerts:manage')
  async alerts(
    @Args(() => AlertsArgs) args: AlertsArgs,
    @Ctx() { sql, caller, scope, trail }: Context,
    @Info() info: GraphQLResolveInfo,
  ): Promise<Connection<Alert>> {
    const query = visibleAlerts(sql, caller, scope);
    if (args.firing != null) query.andWhere(`alert.resolvedAt IS ${args.firing ? '' : 'NOT '}NULL`);
    const key = { firedAt: 'time', accountId: 'number', id: 'number' } as const;
    const page = await pageOfEntities(sql, { name: 'alerts', query, key, isDescending: true }, args, info);
    // Keys and values come from logs.
    if (page.nodes.length > 0) trail.note('Query.alerts', args).rowCount += page.nodes.length;
    return page;
  }

  @Query(() => [AlertPreview], {
    description:
      "When this rule would have fired in the caller's scope since `from`, going by occurredAt. It gives the first " +
      '1,000 times. Needs log_alerts:manage.',
  })
  @Needs('log_alerts:manage')
  async previewAlertRule(
    @Arg('rule', () => AlertRuleInput, { description: 'The rule.' }) input: AlertRuleInput,
    @Arg('from', () => TimeBoundScalar, { description: 'When the rule would have been created.' }) from: TimeBound,
    @Arg('accountId', () => ID, {
      nullable: true,
      description: "The account that would have it. Default: the caller's.",
    })
    accountId: Maybe<string>,
    @Ctx() { caller, accounts, sql, analytics, loaders, trail }: Context,
  ): Promise<AlertPreview[]> {
    const condition = await checkedCondition(sql, caller, 'rule', input);
    const rights = { ...caller, account: await accounts.target(caller, 'accountId', accountId) };
    const view = countedView(sql, rights, await scopeOf(sql, rights), condition);
    const firings = await preview(analytics, view, condition, startOf(from), now());
    trail.note('Query.previewAlertRule', { ...condition, from, accountId }).rowCount += firings.length;
    const request = { dimensions: condition.groupBy, metadataKeys: [], measures: [], hasLabels: true };
    const groups = await toStats(
      loaders,
      firings.map(({ row }) => row),
      request,
    );
    return firings.map(({ value, firedAt }, index) => {
      const { keys = [], labels = [] } = groups[index] ?? {};
      return { keys, labels, value: value.toFixed(), firedAt };
    });
  }

  @FieldResolver(() => ID, { description: 'Opaque, and unique across types and accounts.' })
  id(@Root() alert: Alert): string {
    return alertIdOf(alert);
  }

  @FieldResolver(() => Account, { description: 'The account that its rule belongs to.' })
  account(@Root() { accountId }: Alert, @Ctx() { loaders }: Context): Account | null | Promise<Account | null> {
    return loaders.accounts.get(accountId);
  }

  @FieldResolver(() => AlertRule, { nullable: true, description: 'Its rule. Null if that has been deleted.' })
  rule(@Root() { accountId, ruleId }: Alert, @Ctx() { sql }: Context): Promise<AlertRule | undefined> {
    return findRule(sql, accountId, ruleId);
  }

  @FieldResolver(() => LogConnection, { description: 'The logs that made it fire, newest first.' })
  @Needs('log_alerts:manage')
  async logs(
    @Root() alert: Alert,
    @Args(() => PageArgs) args: PageArgs,
    @Ctx() context: Context,
    @Info() info: GraphQLResolveInfo,
  ): Promise<Connection<Log>> {
    const { sql } = context;
    // The caller has all these permissions, or it could not have reached the alert.
    const rights = await rightsOf(sql, alert);
    const counted = countedView(sql, rights, await scopeOf(sql, rights), alert.cause.condition);
    return pageOfLogs(
      context,
      behindAlert(counted, alert.cause, alert.firedAt),
      NEWEST_FIRST,
      args,
      info,
      alertIdOf(alert),
    );
  }
}

@Resolver(() => AlertRule)
export class AlertRuleResolver {
  @FieldResolver(() => ID, { description: 'Opaque, and unique across types and accounts.' })
  id(@Root() rule: AlertRule): string {
    return ruleIdOf(rule);
  }

  @FieldResolver(() => Account, { description: 'The account whose scope it watches.' })
  account(@Root() { accountId }: AlertRule, @Ctx() { loaders }: Context): Account | null | Promise<Account | null> {
    return loaders.accounts.get(accountId);
  }

  @FieldResolver(() => [Destination], {
    description: 'The destinations that get its alerts, whatever their filters. Needs log_streams:manage.',
  })
  @Needs('log_streams:manage')
  destinations(@Root() { accountId, destinationIds }: AlertRule, @Ctx() { sql }: Context): Promise<Destination[]> {
    const query = sql.statements.select(Destination, 'destination').where({ accountId, id: In(destinationIds) });
    return destinationIds.length > 0 ? sql.rows(query.orderBy('destination.id')) : Promise.resolve([]);
  }
}

@Resolver(() => Account)
export class AccountAlertRulesResolver {
  @FieldResolver(() => AlertRuleConnection, { description: 'Its alert rules, oldest first. Needs log_alerts:manage.' })
  @Needs('log_alerts:manage')
  alertRules(
    @Root() account: Account,
    @Args(() => PageArgs) args: PageArgs,
    @Ctx() { sql }: Context,
    @Info() info: GraphQLResolveInfo,
  ): Promise<Connection<AlertRule>> {
    const query = sql.statements.select(AlertRule, 'rule').where('rule.accountId = :id', { id: account.id });
    return pageOfEntities(sql, { name: 'alert rules', query, key: { id: 'number' } }, args, info);
  }
}
