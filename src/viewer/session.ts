import { useState } from 'preact/hooks';
import { AuditgraphError } from '../client/errors.js';
import { Connection, hasCode, isTransient, type TokenSource } from '../client/reading/connection.js';
import { backOff } from '../client/reading/retries.js';
import type { Session } from './context.js';
import { type Loaded, useLoad } from './use-load.js';

const VIEWER = 'query Viewer { viewer { permissions filter account { id } } }';

/** A browser reports a missing CORS header exactly as it does an outage, but still allows a request that it cannot read. */
async function isBlockedByCors(url: string): Promise<boolean> {
  const succeeds = (mode: RequestMode): Promise<boolean> =>
    fetch(`${url}/healthz`, { mode, cache: 'no-store' }).then(
      () => true,
      () => false,
    );
  return (await succeeds('no-cors')) && !(await succeeds('cors'));
}

function corsError(url: string): AuditgraphError {
  const advice = `Add ${location.origin} to AUDITGRAPH_CORS_ORIGINS on the auditgraph server.`;
  return new AuditgraphError('SETUP', `${url} does not allow requests from this page. ${advice}`);
}

function connect(url: string, source: TokenSource): Connection {
  try {
    return new Connection(new URL(url, location.href).href, source);
  } catch {
    throw new AuditgraphError('SETUP', 'The url of <auditgraph-viewer> must be an http or https address.');
  }
}

/**
 * Finds out whose session it is. It asks again after each renewal, because the user may have switched to another customer, or lost access,
 * in the meantime. While it retries the first time, `error` says why.
 */
export function useConnectedSession(url: string, source: TokenSource): Loaded<Session> {
  const [renewals, setRenewals] = useState(0);
  const [waitingFor, setWaitingFor] = useState<unknown>();
  const [shared] = useState<{ connection?: Connection; hasConnected?: boolean }>({});

  const loaded = useLoad(String(renewals), async (signal): Promise<Session> => {
    const connection = (shared.connection ??= connect(url, async () => {
      const token = await source();
      if (shared.hasConnected) setRenewals((count) => count + 1);
      return token;
    }));
    for (let failures = 0; ; failures++) {
      try {
        type Data = { viewer: { permissions: string[]; filter: unknown; account: { id: string } } };
        const { viewer } = await connection.query<Data>(VIEWER, {}, signal);
        shared.hasConnected = true;
        return {
          connection,
          accountId: viewer.account.id,
          permissions: viewer.permissions,
          access: JSON.stringify(viewer),
        };
      } catch (error) {
        if (!isTransient(error)) {
          shared.hasConnected = false;
          throw error;
        }
        const mayBeCors = !shared.hasConnected && hasCode(error, 'UNREACHABLE');
        setWaitingFor(mayBeCors && (await isBlockedByCors(connection.url)) ? corsError(connection.url) : error);
        await backOff(failures, error, signal);
      }
    }
  });

  function retry(): void {
    setWaitingFor(undefined);
    loaded.retry();
  }
  return { data: loaded.data, error: loaded.error ?? (loaded.data ? undefined : waitingFor), retry };
}
