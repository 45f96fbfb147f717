import { type ReactNode, useState } from 'react';
import { isSsoEnabled, startSignIn } from '../../web/sso.js';
import { useLoad } from '../api/use-load.js';
import { ErrorMessage } from '../ui/states.js';

/** Shows nothing unless the server has a provider. */
export function SsoButton(): ReactNode {
  const { data: isEnabled } = useLoad('sso', isSsoEnabled);
  const [error, setError] = useState<Error>();
  if (!isEnabled) return null;
  return (
    <div className="sso">
      <button className="primary" onClick={() => void startSignIn().catch(setError)}>
        Sign in with SSO
      </button>
      {error && <ErrorMessage error={error} />}
    </div>
  );
}
