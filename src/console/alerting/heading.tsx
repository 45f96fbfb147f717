import type { ReactNode } from 'react';
import { Tabs, urlWith, useUrl } from '../ui/location.js';

const TABS = { '/alerts': 'Activity', '/alerts/rules': 'Rules' };

export function Heading({ children }: { children?: ReactNode }): ReactNode {
  const url = useUrl();
  const account = url.searchParams.get('account') ?? undefined;
  const tabs = Object.entries(TABS).map(([path, label]) => ({
    label,
    href: urlWith(path, { account }),
    current: path === url.pathname,
  }));
  return (
    <header className="heading">
      <h1>Alerts</h1>
      <Tabs label="Sections" tabs={tabs} />
      <div className="actions">{children}</div>
    </header>
  );
}
