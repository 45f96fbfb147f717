import type { LogDimension } from '../generated/operations.js';
import type { ParameterChanges } from '../ui/location.js';
import { actorOf, type Group, type Grouping } from './grouping.js';

/** The URL parameter of the Logs page that filters by each dimension. Without one, its groups have no link. */
const PARAMETERS: Partial<Record<LogDimension, string>> = {
  ACCOUNT: 'account',
  ACTION: 'action',
  ACTOR: 'actor',
  ACTOR_ID: 'actorIds',
  ACTOR_ROLE: 'actorRoles',
  AI_OPERATION: 'aiOperations',
  DECISION: 'decision',
  DLP_ACTION: 'dlp',
  EVENT: 'events',
  GATEWAY: 'gatewayIds',
  HOST: 'hosts',
  IP_ADDRESS: 'ip',
  KIND: 'kind',
  METHOD: 'methods',
  MODEL: 'model',
  ORGANIZATION: 'organizationIds',
  OUTCOME: 'outcome',
  OUTCOME_CODE: 'outcomeCodes',
  PROJECT: 'projectIds',
  PROVIDER: 'providers',
  RESOURCE_ID: 'resource',
  RESOURCE_TYPE: 'resourceType',
  ROUTE: 'route',
  STATUS_CLASS: 'status',
  STATUS_CODE: 'status',
  TOKEN: 'tokenIds',
  TOOL: 'tool',
};

/**
 * Returns the URL parameters that select a group's logs, or undefined if no filter can, as for the group without a
 * value. `metadataOf` gives the `metadata` filter for a value of the grouping's key.
 */
export function groupFilter(
  by: Grouping['by'],
  group: Group,
  metadataOf: (value: string) => object,
  present: URLSearchParams,
): ParameterChanges | undefined {
  const [value] = group.keys;
  if (value == null) return undefined;
  if (by === 'METADATA') return { metadata: JSON.stringify(metadataOf(value)) };
  const name = PARAMETERS[by];
  if (!name || value === '') return undefined;
  if (by === 'ACTOR_ID') return { [name]: value, account: actorOf(group).accountId ?? undefined };
  if (by === 'STATUS_CLASS') {
    // A filter for 404 is narrower than the class, and must stay.
    const statuses = present.getAll(name).filter((it) => it.startsWith(value));
    return { [name]: statuses.length > 0 ? statuses : `${value}xx` };
  }
  // No filter asks for two tools together.
  if (by === 'TOOL' && present.has(name) && !present.getAll(name).includes(value)) return undefined;
  return { [name]: value };
}
