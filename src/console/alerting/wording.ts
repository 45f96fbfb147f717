// Puts rules and their values into words.
import { formatBytes, formatCost, formatCount, formatDuration, plural, TIME_UNITS } from '../display/format.js';
import type { LogDimension, LogMeasure, RuleConditionFragment } from '../generated/operations.js';

interface Measure {
  label: string;
  /** Says an amount of the measure, as in "10 logs". */
  amount: (value: number) => string;
}

const counted = (label: string, noun: string): Measure => ({ label, amount: (value) => plural(value, noun) });

export const MEASURES: Record<LogMeasure, Measure> = {
  COUNT: counted('Logs', 'log'),
  FAILURE_COUNT: counted('Failures', 'failure'),
  DENIED_COUNT: counted('Denials', 'denial'),
  ACTOR_COUNT: counted('Distinct actors', 'actor'),
  COST: { label: 'Cost in US dollars', amount: (value) => `${formatCost(value)} spent` },
  INPUT_TOKENS: counted('Input tokens', 'input token'),
  OUTPUT_TOKENS: counted('Output tokens', 'output token'),
  RESPONSE_BYTES: { label: 'Response bytes', amount: (value) => `${formatBytes(value)} of responses` },
  DURATION_P95: { label: 'p95 duration in ms', amount: (value) => `${formatDuration(value)} of p95 duration` },
};

/** Each as it reads after "for each". */
export const DIMENSIONS: Record<LogDimension, string> = {
  IP_ADDRESS: 'IP address',
  ACTOR_ID: 'actor',
  ACTOR: 'external actor ID',
  ACTOR_ROLE: 'actor role',
  ACCOUNT: 'account',
  ACTION: 'action',
  EVENT: 'event family',
  KIND: 'kind of log',
  RESOURCE_ID: 'resource',
  RESOURCE_TYPE: 'resource type',
  OUTCOME: 'outcome',
  OUTCOME_CODE: 'outcome code',
  DECISION: 'decision',
  ROUTE: 'route',
  METHOD: 'method',
  HOST: 'host',
  STATUS_CODE: 'status',
  STATUS_CLASS: 'status class',
  MODEL: 'model',
  PROVIDER: 'provider',
  AI_OPERATION: 'AI operation',
  TOOL: 'tool',
  DLP_ACTION: 'DLP result',
  ORGANIZATION: 'organization',
  PROJECT: 'project',
  GATEWAY: 'gateway',
  TOKEN: 'token',
  USER_AGENT: 'user agent',
};

/** Splits a window into a whole number of hours, minutes or seconds. */
export function splitWindow(seconds: number): { count: number; unit: string; unitSeconds: number } {
  const [unit, unitSeconds] = TIME_UNITS.slice(1).find(([, it]) => seconds > 0 && seconds % it === 0) ?? ['second', 1];
  return { count: seconds / unitSeconds, unit, unitSeconds };
}

function describeLimit({ measure, comparison, threshold }: RuleConditionFragment): string {
  const value = Number(threshold);
  if (measure === 'COUNT' && comparison === 'ABOVE' && value === 0) return 'At least one log';
  if (measure === 'COUNT' && comparison === 'BELOW' && value === 1) return 'No logs';
  const below = /_(COUNT|TOKENS)$|^COUNT$/.test(measure) ? 'Fewer' : 'Less';
  return `${comparison === 'ABOVE' ? 'More' : below} than ${MEASURES[measure].amount(value)}`;
}

function describeSpan({ windowSeconds, period, timeZone }: RuleConditionFragment): string {
  if (period) return `a calendar ${period.toLowerCase()} (${timeZone})`;
  const { count, unit } = splitWindow(windowSeconds ?? 0);
  return plural(count, unit);
}

/** For example "More than 10 logs in 5 minutes, for each IP address". */
export function describeRule(rule: RuleConditionFragment): string {
  const groups = new Intl.ListFormat('en-GB').format(rule.groupBy.map((it) => DIMENSIONS[it]));
  return `${describeLimit(rule)} in ${describeSpan(rule)}${groups && `, for each ${groups}`}`;
}

/** A value whose measure is unknown is shown as a bare number. */
export function describeValue(value: string, measure: LogMeasure | undefined): string {
  return measure ? MEASURES[measure].amount(Number(value)) : formatCount(Number(value));
}

export const describeGroup = (labels: (string | null)[]): string => labels.map((it) => it ?? '(none)').join(' · ');
