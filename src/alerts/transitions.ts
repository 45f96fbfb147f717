// Stores the start and the end of alerts, each together with its log.
import { onlyRow, type Sql } from '../database/database.js';
import { destinationIdOf } from '../destinations/destination.js';
import type { ServiceLog } from '../recording/service-log.js';
import { parseDecimal } from '../values/decimal.js';
import type { Instant } from '../values/time.js';
import { Alert, alertIdOf } from './alert.js';
import { type AlertRule, ruleIdOf } from './rule.js';

/** An alert has no ID until it is stored. */
export type NewAlert = Omit<Alert, 'id'> & { id?: number };

export type Transition =
  | { action: 'alert.fire'; alert: NewAlert; at: Instant; isCapped: boolean }
  | {
      action: 'alert.resolve';
      alert: NewAlert;
      at: Instant;
      reason?: 'rule_changed' | 'rule_disabled' | 'rule_deleted';
    };

function logOf(rule: AlertRule, alert: Alert, transition: Transition): ServiceLog {
  const { measure, comparison, threshold, groupBy, windowSeconds, period } = alert.cause.condition;
  const metadata = {
    ...{ ruleId: ruleIdOf(rule), ruleName: rule.name, measure, comparison, groupBy, firedAt: alert.firedAt },
    ...{ threshold: parseDecimal(threshold), value: parseDecimal(alert.value) },
    ...(period === null ? { windowSeconds } : { period }),
    ...(transition.action === 'alert.fire'
      ? { capped: transition.isCapped || undefined }
      : { reason: transition.reason }),
    destinationIds: rule.destinationIds.map((id) => destinationIdOf({ accountId: rule.accountId, id })),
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
