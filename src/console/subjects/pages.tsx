import { type ReactNode, useEffect } from 'react';
import type { Session } from '../api/session.js';
import { ActorPage } from './actor-page.js';
import { ResourcePage } from './resource-page.js';

/** A link to these pages can be far down a table, and the browser would keep that scroll position. */
function FromTop({ children }: { children: ReactNode }): ReactNode {
  useEffect(() => void scrollTo(0, 0), []);
  return children;
}

/** The page of an actor or a resource, if the URL names one and the role may read logs. These pages have no tab. */
export function subjectPageAt(url: URL, session: Session): { label: string; page: ReactNode } | undefined {
  const kinds = session.readableKinds('AUDIT', 'REQUEST', 'AI', 'INTERNAL_AUDIT');
  if (kinds.length === 0) return undefined;
  const [, section, id = ''] = url.pathname.split('/');
  if (section !== 'actors' && section !== 'resource') return undefined;
  const isActor = section === 'actors';
  // The key keeps one actor's figures from staying in view while the next actor's load.
  const page = (
    <FromTop key={id}>{isActor ? <ActorPage id={id} kinds={kinds} /> : <ResourcePage kinds={kinds} />}</FromTop>
  );
  return { label: isActor ? 'Actor' : 'Resource', page };
}
