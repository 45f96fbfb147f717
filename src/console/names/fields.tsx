import type { ReactNode } from 'react';
import type { DetailedLog } from '../detail/detailed-log.js';
import { Text } from '../ui/text.js';
import {
  actingKeyOf,
  destinationsOf,
  profileNameOf,
  recordedResourceName,
  type Reference,
  resourceOf,
} from './references.js';
import { useName } from './use-name.js';

function referenceIn(log: DetailedLog, field: string): Reference | undefined {
  // A person's logs have the ID of a session instead, which `node` would refuse, and with it the other lookups.
  const key = (id: string | null): Reference | undefined =>
    id?.startsWith(btoa('ApiKey')) ? { type: 'ApiKey', id } : undefined;
  if (field === 'resourceId') return resourceOf(log);
  if (field === 'externalId') return actingKeyOf(log);
  // The service sets recordedByKeyId on every sender's log, whereas a sender chooses its own tokenId.
  if (field === 'recordedBy') return key(log.recordedByKeyId);
  return field === 'tokenId' && log.origin === 'SERVICE' ? key(log.tokenId) : undefined;
}

function knownName(log: DetailedLog, field: string): string | undefined {
  if (field === 'resourceId') return recordedResourceName(log);
  return field === 'externalId' ? profileNameOf(log) : undefined;
}

/** The name that goes above an ID in the detail panel, if the field holds an ID that has one. */
export function FieldName({ log, field }: { log: DetailedLog; field: string }): ReactNode {
  return <Text className="field-name" value={useName(referenceIn(log, field)) ?? knownName(log, field)} />;
}

function DestinationRow({ destination }: { destination: Reference }): ReactNode {
  return (
    <div>
      <dt>Destination</dt>
      <dd>
        <Text className="field-name" value={useName(destination)} />
        <Text value={destination.id} />
      </dd>
    </div>
  );
}

/** Names the destinations that an alert's metadata lists by ID. */
export function AlertDestinations({ log }: { log: DetailedLog }): ReactNode {
  const rows = destinationsOf(log).map((it) => <DestinationRow key={it.id} destination={it} />);
  return rows.length > 0 && <dl>{rows}</dl>;
}
