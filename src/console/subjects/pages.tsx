import type { ReactNode } from 'react';
import type { Session } from '../api/session.js';
import { ActorPage } from './actor-page.js';
import { ResourcePage } from './resource-page.js';

/** The page of an actor or a resource, if the URL names one and the role may read logs. These pages have no tab. */
export function subjectPageAt(url: URL, session: Session): { label: string; page: ReactNode } | undefined {
  const kinds = session.readableKinds('AUDIT', 'REQUEST', 'AI', 'INTERNAL_AUDIT');
  if (kinds.length === 0) return undefined;
  const [, section, id = ''] = url.pathname.split('/');
  // The key keeps one actor's figures from staying in view while the next actor's load.
  if (section === 'actors') return { label: 'Actor', page: <ActorPage key={id} id={id} kinds={kinds} /> };
  if (section === 'resource') return { label: 'Resource', page: <ResourcePage kinds={kinds} /> };
  return undefined;
}
