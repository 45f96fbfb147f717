import type { Permission } from '../api/session.js';
import type { LogRowFragment } from '../generated/operations.js';

const READ_PERMISSIONS: Permission[] = ['logs:read', 'request_logs:read', 'usage:read'];

/** For each GraphQL type, the field that names an object, and the permissions of which `node` needs any one. */
export const NAMED_TYPES = {
  Account: { field: 'name', needs: READ_PERMISSIONS },
  Role: { field: 'name', needs: READ_PERMISSIONS },
  ApiKey: { field: 'name', needs: ['access:manage'] },
  Destination: { field: 'name', needs: ['log_streams:manage'] },
  AlertRule: { field: 'name', needs: ['log_alerts:manage'] },
  Erasure: { field: 'reference', needs: ['actors:erase'] },
  LegalHold: { field: 'reference', needs: ['settings:manage'] },
} satisfies Record<string, { field: string; needs: Permission[] }>;

/** An object of this service that a log refers to. */
export interface Reference {
  type: keyof typeof NAMED_TYPES;
  id: string;
}

export type LogWithResource = Pick<LogRowFragment, 'origin' | 'resourceType' | 'resourceId' | 'metadata'>;

const TYPE_OF_RESOURCE = new Map<string | null, Reference['type']>([
  ['account', 'Account'],
  ['role', 'Role'],
  ['api_key', 'ApiKey'],
  ['destination', 'Destination'],
  ['alert_rule', 'AlertRule'],
  ['erasure', 'Erasure'],
  ['legal_hold', 'LegalHold'],
]);

/** Only the service's own logs count. A sender can write any ID, and a real name would make its log look genuine. */
export function resourceOf({ origin, resourceType, resourceId: id }: LogWithResource): Reference | undefined {
  const type = TYPE_OF_RESOURCE.get(resourceType);
  return origin === 'SERVICE' && type && id ? { type, id } : undefined;
}

function serviceMetadata({ origin, metadata }: LogWithResource): Record<string, unknown> {
  return origin === 'SERVICE' ? ((metadata ?? {}) as Record<string, unknown>) : {};
}

/** The name that the log itself gives its resource. An alert needs no lookup, which would be logged as a read. */
export function recordedResourceName(log: LogWithResource): string | undefined {
  const { ruleName, name } = serviceMetadata(log);
  const found = log.resourceType === 'alert' ? ruleName : log.resourceType === 'destination' ? name : undefined;
  return typeof found === 'string' ? found : undefined;
}

/** The destinations that an alert's log lists. */
export function destinationsOf(log: LogWithResource): Reference[] {
  const { destinationIds } = serviceMetadata(log);
  return Array.isArray(destinationIds) ? destinationIds.map((id) => ({ type: 'Destination', id: String(id) })) : [];
}

export type LogWithActor = Pick<LogRowFragment, 'origin' | 'recordedActor' | 'actor' | 'tokenId'>;

/** The service's logs of a session may give only an ID for the actor. */
function hasUnnamedActor({ origin, recordedActor }: LogWithActor): boolean {
  return origin === 'SERVICE' && recordedActor !== null && !recordedActor.name && !recordedActor.handle;
}

/** A session that names no actor acts as the key that created it. */
export function actingKeyOf(log: LogWithActor): Reference | undefined {
  const id = log.recordedActor?.externalId;
  return id && id === log.tokenId && hasUnnamedActor(log) ? { type: 'ApiKey', id } : undefined;
}

export function profileNameOf(log: LogWithActor): string | undefined {
  return (hasUnnamedActor(log) && (log.actor?.name || log.actor?.handle)) || undefined;
}
