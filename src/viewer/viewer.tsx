import type { ComponentChildren } from 'preact';
import { useEffect, useState } from 'preact/hooks';
import { AuditgraphError } from '../client/errors.js';
import type { TokenSource } from '../client/reading/connection.js';
import { type Options, OptionsContext, SessionContext } from './context.js';
import { Events } from './events.js';
import { Problem, Skeleton } from './parts.js';
import { useConnectedSession } from './session.js';

// A page's script may set the element's properties a moment after the element has appeared.
const SETUP_GRACE_MS = 3000;

function Incomplete({ missing }: { missing: string }): ComponentChildren {
  const [isOverdue, setOverdue] = useState(false);
  useEffect(() => {
    const timer = setTimeout(() => setOverdue(true), SETUP_GRACE_MS);
    return () => clearTimeout(timer);
  }, []);
  return isOverdue ? (
    <Problem error={new AuditgraphError('SETUP', `<auditgraph-viewer> needs ${missing}.`)} />
  ) : (
    <Skeleton />
  );
}

function Connected({ url, source }: { url: string; source: TokenSource }): ComponentChildren {
  const { data: session, error, retry } = useConnectedSession(url, source);
  if (!session) return error ? <Problem error={error} retry={retry} /> : <Skeleton />;
  return (
    <SessionContext.Provider value={session}>
      <Events key={session.access} />
    </SessionContext.Provider>
  );
}

export function Viewer(props: { url?: string; source?: TokenSource; options: Options }): ComponentChildren {
  const { url, source, options } = props;
  return (
    <OptionsContext.Provider value={options}>
      <div class="viewer" role="group" aria-label={options.texts.title}>
        {url && source ? (
          <Connected url={url} source={source} />
        ) : (
          <Incomplete missing={url ? 'token-url or getToken' : 'a url'} />
        )}
      </div>
    </OptionsContext.Provider>
  );
}
