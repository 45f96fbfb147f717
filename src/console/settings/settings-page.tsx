import type { ReactNode } from 'react';
import { type Permission, useSession } from '../api/session.js';
import { useLoad } from '../api/use-load.js';
import { Erasures } from '../privacy/erasures.js';
import { AccountSettingsDocument } from '../generated/operations.js';
import { Tabs, useUrl } from '../ui/location.js';
import { Await, Empty } from '../ui/states.js';
import { AccountSelect, useChosenAccountId } from './account-select.js';
import { Accounts } from './accounts.js';
import { Holds } from './holds.js';
import { Keys } from './keys.js';
import { accountIn, type SectionProps } from './parts.js';
import { Rates } from './rates.js';
import { Retention } from './retention.js';
import { Roles } from './roles.js';
import { SignInRules } from './sign-in-rules.js';

/** A section is shown to roles that have any permission in `needs`, or to all roles if `needs` is left out. */
const SECTIONS: { name: string; label: string; needs?: Permission[]; Content: (props: SectionProps) => ReactNode }[] = [
  { name: 'accounts', label: 'Accounts', Content: Accounts },
  { name: 'keys', label: 'API keys', needs: ['access:manage'], Content: Keys },
  { name: 'sign-in', label: 'Sign-in rules', needs: ['access:manage'], Content: SignInRules },
  { name: 'roles', label: 'Roles', Content: Roles },
  { name: 'retention', label: 'Retention', Content: Retention },
  { name: 'holds', label: 'Legal holds', needs: ['settings:manage'], Content: Holds },
  { name: 'erasures', label: 'Erasures', needs: ['actors:erase'], Content: Erasures },
  { name: 'rates', label: 'Model rates', needs: ['usage:read', 'settings:manage'], Content: Rates },
];

export function SettingsPage(): ReactNode {
  const session = useSession();
  const url = useUrl();
  const id = useChosenAccountId();
  const load = useLoad(id, async (signal) =>
    accountIn(await session.api.request(AccountSettingsDocument, { id }, signal)),
  );

  const sections = SECTIONS.filter(({ needs }) => needs?.some((it) => session.hasPermission(it)) ?? true);
  const current = sections.find(({ name }) => name === (url.pathname.split('/')[2] || 'accounts'));
  // The previous account's forms must not stay on screen under this account's name while it loads.
  const data = load.data?.id === id ? load.data : undefined;
  return (
    <div className="stack settings">
      <header className="heading">
        <h1>Settings</h1>
        <Tabs
          label="Sections"
          tabs={sections.map((it) => ({
            label: it.label,
            href: `/settings/${it.name}${url.search}`,
            current: it === current,
          }))}
        />
        <div className="actions">
          <AccountSelect known={load.data} />
        </div>
      </header>
      <Await load={{ ...load, data }}>
        {(account) =>
          current ? (
            <current.Content account={account} onChanged={load.reload} />
          ) : (
            <Empty title="These settings are not available to this key" />
          )
        }
      </Await>
    </div>
  );
}
