import { useEffect, useSyncExternalStore } from 'react';
import { useSession } from '../api/session.js';
import { lookupOf } from './lookup.js';
import { type LogWithResource, recordedResourceName, type Reference, resourceOf } from './references.js';

/** The object's current name. It is undefined while it loads, after a deletion, or if the key may not read it. */
export function useName(reference: Reference | undefined): string | undefined {
  const lookup = lookupOf(useSession());
  const { type, id } = reference ?? {};
  useEffect(() => {
    if (type && id) lookup.refresh({ type, id });
  }, [lookup, type, id]);
  return useSyncExternalStore(lookup.subscribe, () => id && lookup.nameOf(id));
}

export function useResourceName(log: LogWithResource): string | undefined {
  return useName(resourceOf(log)) ?? recordedResourceName(log);
}
