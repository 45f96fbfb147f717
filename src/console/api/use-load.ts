import type { TypedDocumentNode } from '@graphql-typed-document-node/core';
import { useEffect, useEffectEvent, useState } from 'react';
import { ActorNamesDocument } from '../generated/operations.js';
import { useSession } from './session.js';

export interface Loaded<Data> {
  /** While `loading`, this is the previous answer. */
  data?: Data;
  error?: Error;
  loading: boolean;
  reload: () => void;
}

/** Runs `load` whenever `key` changes. Without a key it does nothing. */
export function useLoad<Data>(key: string | undefined, load: (signal: AbortSignal) => Promise<Data>): Loaded<Data> {
  const [attempt, setAttempt] = useState(0);
  const [result, setResult] = useState<{ of?: string; data?: Data; error?: Error }>({});
  const wanted = key === undefined ? undefined : `${attempt} ${key}`;
  const start = useEffectEvent(load);

  useEffect(() => {
    if (wanted === undefined) return;
    const stale = new AbortController();
    start(stale.signal).then(
      (data) => stale.signal.aborted || setResult({ of: wanted, data }),
      (error: Error) => stale.signal.aborted || setResult({ of: wanted, error }),
    );
    return () => stale.abort();
  }, [wanted]);

  const reload = (): void => setAttempt((count) => count + 1);
  if (wanted === undefined) return { loading: false, reload };
  const loading = result.of !== wanted;
  return { data: result.data, error: loading ? undefined : result.error, loading, reload };
}

/** Without variables it does nothing. */
export function useQuery<Data, Variables>(
  document: TypedDocumentNode<Data, Variables>,
  variables: NoInfer<Variables> | undefined,
): Loaded<Data> {
  const { api } = useSession();
  return useLoad(JSON.stringify(variables), (signal) => api.request(document, variables as Variables, signal));
}

/** Gives the name for an actor's external ID, or the ID where there is no name or accounts disagree on it. */
export function useActorNames(wanted: boolean): (externalId: string) => string {
  const mayList = useSession().everydayKinds.length > 0;
  const actors = useQuery(ActorNamesDocument, wanted && mayList ? {} : undefined).data?.actors.nodes ?? [];
  return (externalId) => {
    const names = new Set(actors.filter((it) => it.externalId === externalId).map((it) => it.name ?? it.handle));
    return (names.size === 1 ? [...names][0] : undefined) ?? externalId;
  };
}
