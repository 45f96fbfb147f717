import { type ReactNode, useSyncExternalStore } from 'react';
import { SharedKey } from '../web/shared-key.js';
import { isPersonToken } from '../web/sso.js';
import { SignedInPerson, SsoButton } from './sso.js';

// After a sign-out in another tab, the reload ends the running subscriptions and clears the results.
const sharedKey = new SharedKey({ onSignedOut: () => location.reload(), isLastResort: true });

export function authorization(): Record<string, string> {
  const { key } = sharedKey.current();
  return key ? { authorization: `Bearer ${key}` } : {};
}

export function KeyField(): ReactNode {
  const { key = '' } = useSyncExternalStore(sharedKey.subscribe, sharedKey.current);
  if (isPersonToken(key)) return <SignedInPerson token={key} forget={() => sharedKey.signOutEverywhere()} />;
  return (
    <>
      <label className="key">
        API key
        <input
          type="password"
          autoComplete="off"
          placeholder="Paste a key to run queries"
          required
          value={key}
          onChange={(event) => sharedKey.store(event.target.value.trim())}
        />
      </label>
      {!key && <SsoButton />}
    </>
  );
}
