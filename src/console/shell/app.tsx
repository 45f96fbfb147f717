import { type ReactNode, useState, useSyncExternalStore } from 'react';
import { SharedKey } from '../../web/shared-key.js';
import { endSession, isSsoCallback } from '../../web/sso.js';
import { Api } from '../api/client.js';
import { Session, SessionContext } from '../api/session.js';
import { useLoad } from '../api/use-load.js';
import { ViewerDocument } from '../generated/operations.js';
import logo from '../logo.svg';
import { Field, Form } from '../ui/form.js';
import { ErrorMessage } from '../ui/states.js';
import { Shell } from './shell.js';
import { SsoButton } from './sso-button.js';
import { SsoCallback } from './sso-callback.js';

const sharedKey = new SharedKey();
const keepToken = (token: string): void => sharedKey.store(token);

function SignIn({ signInError, onKey }: { signInError: string | undefined; onKey: (key: string) => void }): ReactNode {
  return (
    <main className="sign-in">
      <div className="card">
        <img src={logo} alt="" width={40} height={40} />
        <h1>Sign in to auditgraph</h1>
        <SsoButton />
        <p>The first admin key was printed when the server first started.</p>
        <Form submit="Sign in" onSubmit={(values) => onKey(values.text('key'))}>
          <Field
            label="API key"
            name="key"
            type="password"
            pattern="[\x20-\xff]+"
            title="A key has only Latin letters, digits and punctuation."
            hint="It is kept until you sign out or close this site’s last tab."
            required
            autoFocus
          />
          {signInError && <ErrorMessage error={new Error(signInError)} />}
        </Form>
      </div>
    </main>
  );
}

function SignedIn({ secret, signOut }: { secret: string; signOut: (signInError?: string) => void }): ReactNode {
  const { data, error, reload } = useLoad(secret, async (signal) => {
    const api = new Api(secret, signOut);
    return new Session(api, (await api.request(ViewerDocument, {}, signal)).viewer);
  });
  if (data) {
    return (
      <SessionContext value={data}>
        <Shell signOut={() => signOut()} />
      </SessionContext>
    );
  }
  return (
    <main className="sign-in">
      {error ? (
        <ErrorMessage error={error} retry={reload}>
          <button onClick={() => signOut()}>Sign out</button>
        </ErrorMessage>
      ) : (
        <p role="status">Signing in…</p>
      )}
    </main>
  );
}

export function App(): ReactNode {
  const { key, isWaiting } = useSyncExternalStore(sharedKey.subscribe, sharedKey.current);
  const [signInError, setSignInError] = useState<string>();
  function signIn(entered: string): void {
    setSignInError(undefined);
    sharedKey.store(entered);
  }
  function signOut(reason?: string): void {
    setSignInError(reason);
    // A key that the server has rejected says nothing about the keys of other tabs.
    if (reason !== undefined) return sharedKey.store(undefined);
    endSession(key).catch((error: Error) => setSignInError(error.message));
    sharedKey.signOutEverywhere();
  }
  if (isSsoCallback()) return <SsoCallback onToken={keepToken} />;
  if (key) return <SignedIn secret={key} signOut={signOut} />;
  if (!isWaiting) return <SignIn signInError={signInError} onKey={signIn} />;
  return (
    <main className="sign-in">
      <p role="status">Signing in…</p>
    </main>
  );
}
