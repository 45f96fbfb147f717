import { useEffect, useState } from 'react';
import { useSession } from '../api/session.js';
import { useQuery } from '../api/use-load.js';
import { AlertChangesDocument, LiveStartDocument } from '../generated/operations.js';

/** One evaluation can fire a hundred alerts, which should cause one reload. */
const GATHER_MS = 1000;

interface AlertChanges {
  /** Grows when alerts have fired or resolved. It is undefined until a list can be loaded without missing a change. */
  version: number | undefined;
  /** Whether changes are noticed. That needs internal_audit:read, and a connection. */
  isLive: boolean;
}

/** Follows alert.fire and alert.resolve. Each query of alerts records a LOG_ACCESS log, so the lists are not polled. */
export function useAlertChanges(): AlertChanges {
  const session = useSession();
  const mayFollow = session.hasPermission('internal_audit:read');
  const start = useQuery(LiveStartDocument, mayFollow ? {} : undefined);
  const cursor = start.data?.eventCursor;
  const [version, setVersion] = useState(0);
  const [isLive, setIsLive] = useState(false);

  useEffect(() => {
    if (!cursor) return;
    let after = cursor;
    let timer: number | undefined;
    const stop = session.api.subscribe(AlertChangesDocument, () => ({ after }), {
      next(data) {
        after = data.internal_audit_log_created.cursor;
        timer ??= window.setTimeout(() => {
          timer = undefined;
          setVersion((count) => count + 1);
        }, GATHER_MS);
      },
      connected: setIsLive,
      failed: () => setIsLive(false),
    });
    return () => {
      stop();
      clearTimeout(timer);
    };
  }, [session.api, cursor]);

  return { version: start.loading ? undefined : version, isLive };
}
