import type { ReactNode } from 'react';
import { escapeInvisible } from '../display/format.js';
import { Text } from '../ui/text.js';
import { actingKeyOf, type LogWithActor, type LogWithResource, profileNameOf } from './references.js';
import { useName, useResourceName } from './use-name.js';

function NameOfId({ name, id }: { name: string; id: string | null }): ReactNode {
  return <bdi title={escapeInvisible(`${name}\n${id}`)}>{escapeInvisible(name)}</bdi>;
}

/** The name of a log's resource with its ID in the tooltip, or the ID if there is no name. */
export function ResourceName({ log }: { log: LogWithResource }): ReactNode {
  const name = useResourceName(log);
  return name ? <NameOfId name={name} id={log.resourceId} /> : <Text className="mono" value={log.resourceId} />;
}

/** Shows an actor as it was `recorded`, and finds a name for one that a service log knows only by its ID. */
export function ActorName({ log, recorded }: { log: LogWithActor; recorded: string | undefined }): ReactNode {
  const keyName = useName(actingKeyOf(log));
  if (keyName) return <NameOfId name={keyName} id={log.tokenId} />;
  // A profile's name goes after the ID and never replaces it, because a sender can change a profile.
  return (
    <>
      <Text value={recorded} />
      <Text className="profile-name" value={profileNameOf(log)} />
    </>
  );
}
