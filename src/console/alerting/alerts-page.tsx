import type { ReactNode } from 'react';
import { useUrl } from '../ui/location.js';
import { Activity } from './activity.js';
import { AlertLogs } from './alert-logs.js';
import { Rules } from './rules.js';

export function AlertsPage(): ReactNode {
  const url = useUrl();
  const id = url.searchParams.get('alert');
  if (url.pathname === '/alerts/rules') return <Rules />;
  return id ? <AlertLogs key={id} id={id} /> : <Activity />;
}
