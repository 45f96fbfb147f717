import type { LogDimension, LogFilter } from '../generated/operations.js';

interface Facet {
  label: string;
  field: keyof LogFilter;
  /** The logStats dimension that supplies the most frequent values. Without it, no values or counts are loaded. */
  dimension?: LogDimension;
  /** All possible values, for an enum. Without them, the facet has a text input. */
  choices?: readonly string[];
  /** The text input's placeholder, which shows what can be typed. Defaults to "Type a value". */
  example?: string;
}

const TABLE = {
  actor: { label: 'Actor', field: 'actorExternalIds', dimension: 'ACTOR', example: 'ID or e-mail address' },
  handle: { label: 'Handle', field: 'actorHandles' },
  action: { label: 'Action', field: 'actions', dimension: 'ACTION', example: 'user.login or user.*' },
  resourceType: { label: 'Resource type', field: 'resourceTypes', dimension: 'RESOURCE_TYPE' },
  resource: { label: 'Resource', field: 'resourceIds', dimension: 'RESOURCE_ID', example: 'Resource ID' },
  outcome: { label: 'Outcome', field: 'outcomes', dimension: 'OUTCOME', choices: ['SUCCESS', 'FAILURE', 'DENIED'] },
  decision: { label: 'Decision', field: 'decisions', choices: ['PERMIT', 'FORBID'] },
  origin: { label: 'Origin', field: 'origins', choices: ['SERVICE', 'SENDER'] },
  status: { label: 'Status', field: 'statusCodes', dimension: 'STATUS_CODE', example: '404 or 5xx' },
  model: { label: 'Model', field: 'models', dimension: 'MODEL' },
  dlp: {
    label: 'DLP result',
    field: 'dlpActions',
    dimension: 'DLP_ACTION',
    choices: ['CLEAN', 'WARNED', 'REDACTED', 'BLOCKED'],
  },
  ip: { label: 'IP address', field: 'ipAddresses', dimension: 'IP_ADDRESS', example: '192.0.2.1 or 192.0.2.0/24' },
  route: { label: 'Route', field: 'routes', dimension: 'ROUTE' },
  tool: { label: 'Tool', field: 'toolsUsed', dimension: 'TOOL' },
  account: { label: 'Account', field: 'accountIds', dimension: 'ACCOUNT', example: 'Account ID' },
  request: { label: 'Request', field: 'requestIds' },
  trace: { label: 'Trace', field: 'traceIds' },
} satisfies Record<string, Facet>;

/** A facet's name, which is also the name of its URL parameter. */
export type FacetName = keyof typeof TABLE;
export const FACETS: Record<FacetName, Facet> = TABLE;
export const FACET_NAMES = Object.keys(FACETS) as FacetName[];

const STATUS_CLASS = /^\dxx$/i;

/**
 * Builds a facet's filter. An invalid value is sent anyway, so that the server reports it and no filter is silently
 * dropped.
 */
export function facetFilter(name: FacetName, values: string[]): LogFilter {
  if (values.length === 0) return {};
  if (name !== 'status') return { [FACETS[name].field]: values };
  const classes = values.filter((it) => STATUS_CLASS.test(it)).map((it) => parseInt(it));
  const codes = values.filter((it) => !STATUS_CLASS.test(it)).map((it) => (/^\d+$/.test(it) ? Number(it) : it));
  return {
    ...(codes.length > 0 && { statusCodes: codes as number[] }),
    ...(classes.length > 0 && { statusCodeClasses: classes }),
  };
}
