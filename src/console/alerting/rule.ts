import { tidyFilter } from '../filters/conditions.js';
import type { LogFilter, RuleConditionFragment, RuleRowFragment } from '../generated/operations.js';

/** A rule with a value for each field of AlertRuleInput. */
export interface Rule extends RuleConditionFragment {
  name: string;
  filter: LogFilter;
  enabled: boolean;
  /** Undefined if the key may not see them. An update then keeps them. */
  destinationIds?: string[];
}

export const BLANK_RULE: Rule = {
  name: '',
  filter: {},
  groupBy: [],
  measure: 'COUNT',
  comparison: 'ABOVE',
  threshold: '0',
  windowSeconds: 300,
  period: null,
  timeZone: 'UTC',
  enabled: true,
  destinationIds: [],
};

/** An update replaces the whole rule, so it starts from all that the rule has. */
export function ruleOf(row: RuleRowFragment): Rule {
  const { name, groupBy, measure, comparison, threshold, windowSeconds, period, timeZone, enabled } = row;
  const destinationIds = row.destinations?.map(({ id }) => id);
  return {
    name,
    filter: tidyFilter(row.filter),
    groupBy,
    measure,
    comparison,
    threshold,
    windowSeconds,
    period,
    timeZone,
    enabled,
    destinationIds,
  };
}
