import { type ReactNode, useLayoutEffect } from 'react';
import { AlertsPage } from '../alerting/alerts-page.js';
import { AccountsContext, type Session, useSession } from '../api/session.js';
import { useQuery } from '../api/use-load.js';
import { DestinationsPage } from '../streaming/destinations-page.js';
import { AccountsDocument } from '../generated/operations.js';
import logo from '../logo.svg';
import { FirstLog } from '../listing/first-log.js';
import { LogsPage } from '../listing/logs-page.js';
import { SettingsPage } from '../settings/settings-page.js';
import { subjectPageAt } from '../subjects/pages.js';
import { useStored } from '../ui/browser.js';
import { Icon, IconButton } from '../ui/icon.js';
import { Link, Tabs, useUrl } from '../ui/location.js';
import { ErrorBoundary, Empty } from '../ui/states.js';
import { Text } from '../ui/text.js';
import { UsagePage } from '../usage/usage-page.js';
import { LOCAL_ZONE, ZoneContext } from '../display/time.js';
import { ShortcutsButton } from './shortcuts.js';

/** The pages that a role may see. */
function pagesOf(session: Session): { label: string; href: string; page: ReactNode }[] {
  const kinds = session.applicationKinds;
  const internal = session.readableKinds('INTERNAL_AUDIT', 'LOG_ACCESS');
  const canRead = kinds.length > 0;
  return [
    canRead && { label: 'Logs', href: '/', page: <LogsPage title="Logs" kinds={kinds} withAllTab /> },
    !canRead &&
      session.hasPermission('logs:write') && {
        label: 'Send logs',
        href: '/',
        page: <FirstLog title="This key can only record logs" />,
      },
    session.readableKinds('REQUEST', 'AI').length > 0 && { label: 'Usage', href: '/usage', page: <UsagePage /> },
    internal.length > 0 && {
      label: 'Internal audit',
      href: '/internal-audit',
      page: <LogsPage title="Internal audit" kinds={internal} />,
    },
    session.hasPermission('log_alerts:manage') && { label: 'Alerts', href: '/alerts', page: <AlertsPage /> },
    session.hasPermission('log_streams:manage') && {
      label: 'Destinations',
      href: '/destinations',
      page: <DestinationsPage />,
    },
    canRead && { label: 'Settings', href: '/settings', page: <SettingsPage /> },
  ].filter((it) => it !== false);
}

function ThemeButton(): ReactNode {
  const [theme, setTheme] = useStored(localStorage, 'theme');
  useLayoutEffect(() => void (document.documentElement.dataset.theme = theme ?? ''), [theme]);
  const system = matchMedia('(prefers-color-scheme: dark)').matches ? 'dark' : 'light';
  const other = (theme ?? system) === 'dark' ? 'light' : 'dark';
  // Choosing the system's own theme clears the override, so the console follows the system again.
  return (
    <IconButton
      icon="theme"
      label={`Use the ${other} theme`}
      onClick={() => setTheme(other === system ? undefined : other)}
    />
  );
}

export function Shell({ signOut }: { signOut: () => void }): ReactNode {
  const session = useSession();
  const { account, role, actor } = session.viewer;
  const [zone = LOCAL_ZONE, setZone] = useStored(localStorage, 'zone');
  const { data, reload } = useQuery(
    AccountsDocument,
    session.applicationKinds.length > 0 ? { first: 1000 } : undefined,
  );
  const accounts = data?.accounts.nodes ?? [account];

  const pages = pagesOf(session);
  const url = useUrl();
  const path = `/${url.pathname.split('/')[1]}`;
  const current = pages.find(({ href }) => href === path) ?? (path === '/' ? pages[0] : subjectPageAt(url, session));

  return (
    <>
      <title>{current ? `${current.label} · auditgraph` : 'auditgraph'}</title>
      <header className="top">
        <Link className="brand" href="/">
          <img src={logo} alt="" width={24} height={24} />
          auditgraph
        </Link>
        <Tabs label="Pages" tabs={pages.map((it) => ({ ...it, current: it === current }))} />
        <div className="viewer">
          <span className="who">
            {actor.type === 'USER' && (
              <>
                <Text className="person" value={actor.name ?? actor.handle ?? actor.externalId} />{' '}
              </>
            )}
            <Text value={account.name} /> <Text className="tag" value={role.name} />
          </span>
          <button
            className="quiet"
            title="Switch between local time and UTC"
            disabled={LOCAL_ZONE === 'UTC'}
            onClick={() => setZone(zone === 'UTC' ? undefined : 'UTC')}
          >
            <Icon name="clock" />
            {zone.split('/').at(-1)?.replaceAll('_', ' ')}
          </button>
          <ShortcutsButton />
          <ThemeButton />
          <IconButton icon="leave" label="Sign out" onClick={signOut} />
        </div>
      </header>
      <AccountsContext value={{ accounts, reload }}>
        <ZoneContext value={zone}>
          <main className="page">
            <ErrorBoundary key={path}>
              {current?.page ?? (
                <Empty title="This key cannot access this page">
                  <p>Its role lacks the permission. Sign in with another key, or ask an admin.</p>
                </Empty>
              )}
            </ErrorBoundary>
          </main>
        </ZoneContext>
      </AccountsContext>
    </>
  );
}
