import { LIMITS } from '../../config/limits.js';
import { ActorType } from '../../directory/actor.js';
import { Outcome } from '../../logs/enums.js';
import type { Json, JsonObject } from '../../values/json.js';
import { type Attributes, fits, placeRest } from './attributes.js';
import { idIn, type Message, numberIn, present } from './wire.js';

/** Starts each event ID that was worked out here, and not chosen by the sender. */
export const DERIVED_ID = 'otlp:';

export type Fields = Record<string, Json | undefined>;

/** What the records of one instrumentation scope share. */
export interface Source {
  resource: ReadonlyMap<string, Json>;
  scope: ReadonlyMap<string, Json>;
  /** About what the two add to each log. */
  bytes: number;
}

function oneOf(values: object): (value: Json) => string | undefined {
  return (value) =>
    typeof value === 'string' && Object.hasOwn(values, value.toUpperCase()) ? value.toUpperCase() : undefined;
}

function actorOf(attributes: Attributes): JsonObject | undefined {
  const id = attributes.text(['user.id', 'enduser.id', 'enduser.pseudo.id', 'user.hash']);
  const handle = attributes.text(['user.email', 'user.name']);
  const externalId = id ?? handle;
  if (externalId === undefined) return undefined;
  const onlyRole = (roles: Json): string | undefined => {
    const role = Array.isArray(roles) && roles.length === 1 ? roles[0] : roles;
    return typeof role === 'string' && /\S/.test(role) && fits(role) ? role : undefined;
  };
  return present({
    externalId,
    handle,
    type: attributes.take(['auditgraph.actor_type'], oneOf(ActorType)),
    name: attributes.text(['user.full_name', 'user.name']),
    role: attributes.take(['user.roles', 'enduser.role'], onlyRole),
  });
}

/** The fields that log records and spans fill in the same way. `auditgraph.*` covers what has no convention. */
export function commonFields(attributes: Attributes, failed: boolean): Fields {
  const outcomeCode = attributes.text(['error.type', 'exception.type']);
  return {
    action: attributes.text(['auditgraph.action']),
    outcome: attributes.take(['auditgraph.outcome'], oneOf(Outcome)) ?? (failed ? 'FAILURE' : undefined),
    outcomeCode,
    errorMessage: attributes.text(['exception.message', 'error.message'], LIMITS.messageBytes),
    actor: actorOf(attributes),
    resourceType: attributes.text(['auditgraph.resource_type']),
    resourceId: attributes.text(['auditgraph.resource_id']),
    requestId: attributes.text(['auditgraph.request_id']),
    organizationId: attributes.text(['auditgraph.organization_id']),
    projectId: attributes.text(['auditgraph.project_id']),
    ipAddress: attributes.text(['client.address', 'http.client_ip']),
    userAgent: attributes.text(['user_agent.original', 'http.user_agent'], LIMITS.longStringBytes),
  };
}

/**
 * The trace ID, and a place for all that no field took. `own` are the message's remaining fields, which are kept as
 * `otel.*`, and `lists` go to the `data` payload.
 */
export function restOf(message: Message, attributes: Attributes, source: Source, own: Fields, lists?: Fields): Fields {
  const given = idIn(message, 'traceId');
  const traceId = given !== undefined && fits(given) ? given : undefined;
  const fields = present({
    ...own,
    trace_id: traceId ? undefined : given,
    span_id: idIn(message, 'spanId'),
    flags: numberIn(message, 'flags'),
    dropped_attributes_count: numberIn(message, 'droppedAttributesCount'),
  });
  const { metadata, data } = placeRest({
    otel: Object.entries(fields ?? {}).map(([name, value]) => [`otel.${name}`, value]),
    attributes: attributes.left,
    resource: source.resource,
    scope: source.scope,
  });
  return { traceId, metadata, data: present({ ...data, ...lists }) };
}
