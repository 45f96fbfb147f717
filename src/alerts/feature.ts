import { Alerts1798300001000 } from '../../migrations/1798300001000-alerts.js';
import { firstRow } from '../database/database.js';
import type { Feature } from '../feature.js';
import { Alert, ALERT_ID, visibleAlerts } from './alert.js';
import { alertExpiryJob } from './expiry.js';
import { ruleFollowers } from './follower.js';
import { AlertRuleMutations } from './mutations.js';
import { AccountAlertRulesResolver, AlertResolver, AlertRuleResolver } from './resolver.js';
import { AlertRule, findRule, RULE_ID } from './rule.js';
import { disableRules } from './transitions.js';

/** Watches thresholds, silence and budgets, and records the start and the end of each alert in the log. */
export const alerts: Feature = {
  entities: [AlertRule, Alert],
  migrations: [Alerts1798300001000],
  resolvers: [AlertResolver, AlertRuleResolver, AccountAlertRulesResolver, AlertRuleMutations],
  nodeTypes: [
    {
      id: RULE_ID,
      needs: ['log_alerts:manage'],
      subject: 'Reading an alert rule',
      load: ({ accountId, key }, { sql }) => findRule(sql, accountId, Number(key)),
    },
    {
      id: ALERT_ID,
      needs: ['log_alerts:manage'],
      subject: 'Reading an alert',
      async load({ accountId, key }, { sql, caller, scope, trail }) {
        const alert = await firstRow(sql, visibleAlerts(sql, caller, scope).andWhere({ accountId, id: Number(key) }));
        if (alert) trail.note('Query.node', { id: ALERT_ID.encode(accountId, key) }).rowCount++;
        return alert;
      },
    },
  ],
  followers: (services) => [ruleFollowers(services)],
  onAccountClosed: disableRules,
  jobs: (services) => [alertExpiryJob(services)],
};
