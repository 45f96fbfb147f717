import { insertRule, type RuleValues } from '../alerts/mutations.js';
import { AlertRule } from '../alerts/rule.js';
import { firstRow } from '../database/database.js';
import type { Recorder } from '../recording/recorder.js';
import type { ServiceLog } from '../recording/service-log.js';

const DEFAULTS = {
  groupBy: [],
  measure: 'COUNT',
  comparison: 'ABOVE',
  windowSeconds: null,
  period: null,
  timeZone: 'UTC',
  enabled: true,
  destinationIds: [],
} satisfies Partial<RuleValues>;

const RULES: Omit<RuleValues, 'accountId'>[] = [
  {
    // Both the history and the trickle have several findings a day, so this one fires at once and does not resolve.
    ...DEFAULTS,
    name: 'Sensitive data in prompts',
    filter: { kinds: ['AI'], dlpFlagged: true },
    threshold: '0',
    windowSeconds: 86_400,
    permissions: ['usage:read'],
  },
  {
    ...DEFAULTS,
    name: 'Failed sign-ins',
    filter: { kinds: ['AUDIT'], actions: ['user.login'], outcomes: ['FAILURE', 'DENIED'] },
    groupBy: ['IP_ADDRESS'],
    threshold: '5',
    windowSeconds: 300,
    permissions: ['logs:read'],
  },
  {
    ...DEFAULTS,
    name: 'A burst of server errors',
    filter: { kinds: ['REQUEST'], statusCodeClasses: [5] },
    threshold: '5',
    windowSeconds: 300,
    permissions: ['request_logs:read'],
  },
  {
    ...DEFAULTS,
    name: 'AI budget',
    filter: { kinds: ['AI'] },
    groupBy: ['ACTOR_ID'],
    measure: 'COST',
    threshold: '25',
    period: 'MONTH',
    permissions: ['usage:read'],
  },
];

/** Gives the account its alert rules, unless it has any. A rule that someone has renamed is then not added again. */
export function addRules(recorder: Recorder, accountId: number): Promise<void> {
  return recorder.change(accountId, async (sql) => {
    const existing = sql.statements.select(AlertRule, 'rule').where({ accountId }).limit(1);
    if (await firstRow(sql, existing)) return { result: undefined };
    const logs: ServiceLog[] = [];
    for (const rule of RULES) logs.push((await insertRule(sql, { ...rule, accountId })).log);
    return { result: undefined, log: logs };
  });
}
