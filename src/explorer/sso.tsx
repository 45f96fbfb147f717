import { type ReactNode, useEffect, useState } from 'react';
import { endSession, isSsoEnabled, queryAs, startSignIn } from '../web/sso.js';
import { escapeInvisible } from '../web/text.js';

const WHO = '{ viewer { actor { externalId name handle } account { name } role { name } } }';

interface Viewer {
  actor: { externalId: string; name: string | null; handle: string | null };
  account: { name: string };
  role: { name: string };
}

const describe = ({ actor, account, role }: Viewer): string =>
  [actor.name ?? actor.handle ?? actor.externalId, account.name, role.name].map(escapeInvisible).join(' · ');

/** Shows nothing unless the server has a provider. */
export function SsoButton(): ReactNode {
  const [isEnabled, setEnabled] = useState(false);
  const [error, setError] = useState<Error>();
  useEffect(() => void isSsoEnabled().then(setEnabled), []);
  if (!isEnabled) return null;
  return (
    <span className="key">
      <button onClick={() => void startSignIn().catch(setError)}>Sign in with SSO</button>
      {error && (
        <span role="alert" title={error.message}>
          {error.message}
        </span>
      )}
    </span>
  );
}

export function SignedInPerson({ token, forget }: { token: string; forget: () => void }): ReactNode {
  const [who, setWho] = useState('');
  useEffect(() => {
    queryAs<{ viewer: Viewer }>(token, WHO).then(
      ({ viewer }) => setWho(describe(viewer)),
      (error: Error) => setWho(error.message),
    );
  }, [token]);

  async function signOut(): Promise<void> {
    forget();
    await endSession(token).catch((error: Error) => alert(error.message));
    // The reload clears the results.
    location.reload();
  }
  return (
    <span className="key">
      <bdi title={who}>{who}</bdi>
      <button onClick={() => void signOut()}>Sign out</button>
    </span>
  );
}
