import { type ReactNode, useCallback, useEffect, useState } from 'react';
import { chooseRule, finishSignIn, type Offer, type Outcome } from '../../web/sso.js';
import logo from '../logo.svg';
import { ErrorMessage } from '../ui/states.js';
import { Text } from '../ui/text.js';
import { SsoButton } from './sso-button.js';

/** A code can be redeemed only once, however often the page is rendered. */
let finishing: ReturnType<typeof finishSignIn> | undefined;
const finishOnce = (): ReturnType<typeof finishSignIn> => (finishing ??= finishSignIn());

function Chooser({ offer, onChoice }: { offer: Offer; onChoice: (ruleId: string) => void }): ReactNode {
  return (
    <>
      <h1>Choose an account</h1>
      <p>Its admins will see your name, your e-mail and IP addresses, and what you do there.</p>
      <ul className="sso-choices">
        {offer.choices.map(({ ruleId, account, role }) => (
          <li key={ruleId}>
            <button onClick={() => onChoice(ruleId)}>
              <Text value={account.name} /> <Text className="tag" value={role} />
              <small>
                {account.kind.toLowerCase()} · {account.id}
              </small>
            </button>
          </li>
        ))}
      </ul>
      <a href="/">Cancel</a>
    </>
  );
}

/** The page that the provider sends the browser back to. */
export function SsoCallback({ onToken }: { onToken: (token: string) => void }): ReactNode {
  const [offer, setOffer] = useState<Offer>();
  const [error, setError] = useState<Error>();
  const follow = useCallback(
    (outcome: Outcome) => {
      if ('ticket' in outcome) return setOffer(outcome);
      onToken(outcome.token);
      location.replace(finishOnce().returnUrl);
    },
    [onToken],
  );
  useEffect(() => void finishOnce().outcome.then(follow, setError), [follow]);

  function choose(ticket: string, ruleId: string): void {
    setOffer(undefined);
    chooseRule(ticket, ruleId).then(follow, setError);
  }
  return (
    <main className="sign-in">
      {offer || error ? (
        <div className="card">
          <img src={logo} alt="" width={40} height={40} />
          {offer && <Chooser offer={offer} onChoice={(ruleId) => choose(offer.ticket, ruleId)} />}
          {error && (
            <>
              <h1>The sign-in failed</h1>
              <ErrorMessage error={error} />
              <SsoButton />
              <a href="/">Back to the console</a>
            </>
          )}
        </div>
      ) : (
        <p role="status">Signing in…</p>
      )}
    </main>
  );
}
