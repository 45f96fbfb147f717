// The fields of a LogFilter, as the conditions that a person edits and reads.
import { humanize } from '../display/format.js';
import type { LogFilter } from '../generated/operations.js';

export type ConditionName = keyof LogFilter;

export interface Condition {
  label: string;
  /** How its value is entered. By default it is a comma-separated list of texts. */
  input?: 'text' | 'number' | 'numbers' | 'boolean' | 'json';
  /** All possible values, for a list of an enum. */
  choices?: readonly string[];
  example?: string;
}

/** Every field is here, so that editing a filter which was made through the API hides and drops nothing. */
export const CONDITIONS: Record<ConditionName, Condition> = {
  kinds: { label: 'Kind', choices: ['AUDIT', 'REQUEST', 'AI', 'INTERNAL_AUDIT', 'LOG_ACCESS'] },
  actions: { label: 'Action', example: 'user.login, role.*' },
  excludeActions: { label: 'Except action', example: 'ticket.read, health.*' },
  events: { label: 'Event family' },
  outcomes: { label: 'Outcome', choices: ['SUCCESS', 'FAILURE', 'DENIED'] },
  outcomeCodes: { label: 'Outcome code' },
  decisions: { label: 'Decision', choices: ['PERMIT', 'FORBID'] },
  origins: { label: 'Origin', choices: ['SERVICE', 'SENDER'] },
  search: { label: 'Search', input: 'text' },
  metadata: { label: 'Metadata', input: 'json', example: '{"region": "eu-west"}' },
  actorExternalIds: { label: 'Actor' },
  actorHandles: { label: 'Handle', example: 'ada@example.com' },
  actorRoles: { label: 'Actor role' },
  actorTypes: { label: 'Actor type', choices: ['USER', 'API_KEY', 'AGENT', 'SERVICE', 'GROUP', 'WEBHOOK'] },
  actorIds: { label: 'Actor ID' },
  actorAccountIds: { label: "Actor's account ID" },
  accountIds: { label: 'Account ID' },
  resourceTypes: { label: 'Resource type' },
  resourceIds: { label: 'Resource' },
  ipAddresses: { label: 'IP address', example: '192.0.2.1, 192.0.2.0/24' },
  statusCodes: { label: 'Status', input: 'numbers', example: '401, 403' },
  statusCodeClasses: { label: 'Status class', input: 'numbers', example: '5 for any 5xx' },
  methods: { label: 'Method' },
  hosts: { label: 'Host' },
  routes: { label: 'Route', example: '/users/{id}' },
  minDurationMs: { label: 'Minimum duration (ms)', input: 'number' },
  models: { label: 'Model' },
  providers: { label: 'Provider' },
  aiOperations: { label: 'AI operation' },
  toolsUsed: { label: 'Tool' },
  dlpFlagged: { label: 'DLP finding', input: 'boolean' },
  dlpActions: { label: 'DLP result', choices: ['CLEAN', 'WARNED', 'REDACTED', 'BLOCKED'] },
  systemEvent: { label: 'System event', input: 'boolean' },
  organizationIds: { label: 'Organization' },
  projectIds: { label: 'Project' },
  gatewayIds: { label: 'Gateway' },
  tokenIds: { label: 'Token' },
  requestIds: { label: 'Request' },
  traceIds: { label: 'Trace' },
  eventIds: { label: 'Event ID' },
  idempotencyKey: { label: 'Idempotency key', input: 'text' },
  from: { label: 'Occurred from', input: 'text' },
  to: { label: 'Occurred until', input: 'text' },
  endedBy: { label: 'Ended by', input: 'text' },
};

export const CONDITION_NAMES = Object.keys(CONDITIONS) as ConditionName[];
export const TIME_CONDITIONS: ConditionName[] = ['from', 'to', 'endedBy'];

const isEmpty = (value: unknown): boolean =>
  value == null || value === '' || (Array.isArray(value) && value.length === 0);

/** Leaves out the conditions that select nothing, and orders the rest, so that equal filters have equal JSON. */
export function tidyFilter(filter: unknown, without: ConditionName[] = []): LogFilter {
  const given = (filter ?? {}) as LogFilter;
  const names = CONDITION_NAMES.filter((name) => !isEmpty(given[name]) && !without.includes(name));
  return Object.fromEntries(names.map((name) => [name, given[name]]));
}

export function isSameFilter(first: unknown, second: unknown): boolean {
  return JSON.stringify(tidyFilter(first)) === JSON.stringify(tidyFilter(second));
}

export function describeValue(name: ConditionName, value: unknown): string {
  const { input, choices } = CONDITIONS[name];
  if (input === 'json') return JSON.stringify(value);
  if (input === 'boolean') return value ? 'yes' : 'no';
  const texts = [value].flat().map(String);
  return texts.map((it) => (choices ? humanize(it) : name === 'statusCodeClasses' ? `${it}xx` : it)).join(' or ');
}

/** One phrase for each condition, such as "Outcome: Failure or Denied". */
export function describeFilter(filter: unknown): string[] {
  const conditions = Object.entries(tidyFilter(filter)) as [ConditionName, unknown][];
  return conditions.map(([name, value]) => `${CONDITIONS[name].label}: ${describeValue(name, value)}`);
}
