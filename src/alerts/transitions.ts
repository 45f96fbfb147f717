// Stores the start and the end of alerts, each together with its log.
import { onlyRow, type Sql } from '../database/database.js';
import { destinationIdOf } from '../destinations/destination.js';
import { readDatabaseTime } from '../followers/store.js';
import type { ServiceLog } from '../recording/service-log.js';
import { parseDecimal } from '../values/decimal.js';
import type { Instant } from '../values/time.js';
import { Alert, alertIdOf, findOpenAlerts } from './alert.js';
import { AlertRule, ruleIdOf } from './rule.js';

/** An alert has no ID until it is stored. */
export type NewAlert = Omit<Alert, 'id'> & { id?: number };

type AlertTransition =
  | { action: 'alert.fire'; alert: NewAlert; at: Instant; isCapped: boolean }
  | {
      action: 'alert.resolve';
      alert: NewAlert;
      at: Instant;
      reason?: 'rule_changed' | 'rule_disabled' | 'rule_deleted';
    };

/** `alert.cap` says that a rule has as many alerts as it may, and that more groups meet it. */
export type Transition = AlertTransition | { action: 'alert.cap'; at: Instant };

function aboutRule(rule: AlertRule): object {
  const destinationIds = rule.destinationIds.map((id) => destinationIdOf({ accountId: rule.accountId, id }));
  return { ruleId: ruleIdOf(rule), ruleName: rule.name, destinationIds };
}

function logOf(rule: AlertRule, alert: Alert, transition: AlertTransition): ServiceLog {
  const { measure, comparison, threshold, groupBy, windowSeconds, period } = alert.cause.condition;
  const metadata = {
    ...{ ...aboutRule(rule), measure, comparison, groupBy, firedAt: alert.firedAt },
    ...{ threshold: parseDecimal(threshold), value: parseDecimal(alert.value) },
    ...(period === null ? { windowSeconds } : { period }),
    ...(transition.action === 'alert.fire'
      ? { capped: transition.isCapped || undefined }
      : { reason: transition.reason }),
  };
  // Keys can name a person, so they go into a payload, which can be removed.
  const payload = groupBy.length > 0 ? { keys: alert.keys, labels: alert.labels } : undefined;
  const { action, at: occurredAt } = transition;
  return { event: 'alert', action, occurredAt, resourceType: 'alert', resourceId: alertIdOf(alert), metadata, payload };
}

/** Applies transitions in their order, and returns their logs. Each new alert is given its ID. */
export async function storeTransitions(
  sql: Sql,
  rule: AlertRule,
  transitions: readonly Transition[],
): Promise<ServiceLog[]> {
  const logs: ServiceLog[] = [];
  for (const transition of transitions) {
    if (transition.action === 'alert.cap') {
      const about = { resourceType: 'alert_rule', resourceId: ruleIdOf(rule), metadata: aboutRule(rule) };
      logs.push({ event: 'alert', action: transition.action, occurredAt: transition.at, ...about });
      continue;
    }
    const { alert, action, at } = transition;
    const { accountId, id } = alert;
    const stored = await onlyRow(
      sql,
      action === 'alert.fire'
        ? sql.statements.insert(Alert, alert)
        : sql.statements.update(Alert, { accountId, id }, { resolvedAt: at }),
    );
    alert.id = stored.id;
    logs.push(logOf(rule, stored, transition));
  }
  return logs;
}

type Reason = Extract<Transition, { action: 'alert.resolve' }>['reason'];

export async function resolveAll(sql: Sql, rule: AlertRule, reason: Reason): Promise<ServiceLog[]> {
  const [alerts, at] = [await findOpenAlerts(sql, rule), await readDatabaseTime(sql)];
  return storeTransitions(
    sql,
    rule,
    alerts.map((alert) => ({ action: 'alert.resolve', alert, at, reason })),
  );
}

/** Disables the rules of an account that is being closed, whose alerts would otherwise stay open for ever. */
export async function disableRules(sql: Sql, accountId: number): Promise<ServiceLog[]> {
  const logs: ServiceLog[] = [];
  for (const rule of await sql.rows(sql.statements.update(AlertRule, { accountId }, { enabled: false }))) {
    logs.push(...(await resolveAll(sql, rule, 'rule_disabled')));
  }
  return logs;
}
