// The page that createSession.url opens. Its fragment has the token, and may have `theme` and `labels`.
import { AuditgraphError } from '../../client/errors.js';
import { Connection } from '../../client/reading/connection.js';
import { escapeInvisible } from '../../web/text.js';
import type { AuditgraphViewer, ViewerProperties } from '../api.js';

const viewer = document.querySelector('auditgraph-viewer') as AuditgraphViewer;
const accountName = document.querySelector('#account') as HTMLElement;

/** Moves the fragment from the address bar, where it could be seen or copied, to the tab's history, which a reload keeps. */
function takeFragment(): URLSearchParams {
  if (location.hash) history.replaceState(location.hash.slice(1), '', location.pathname + location.search);
  return new URLSearchParams(typeof history.state === 'string' ? history.state : '');
}

function labelsOf(text: string | null): ViewerProperties['labels'] {
  try {
    return JSON.parse(text ?? '{}') as ViewerProperties['labels'];
  } catch {
    console.error('auditgraph: the labels in this link are not JSON.');
    return undefined;
  }
}

function open(): void {
  const fragment = takeFragment();
  function getToken(): string {
    const token = fragment.get('token');
    if (!token)
      throw new AuditgraphError('UNAUTHENTICATED', 'This link is incomplete. Open it again from the application.');
    return token;
  }
  document.documentElement.style.colorScheme = ['light', 'dark'].find((it) => it === fragment.get('theme')) ?? '';
  Object.assign(viewer, { getToken, labels: labelsOf(fragment.get('labels')) });
  viewer.reload();

  accountName.textContent = '';
  new Connection(new URL('.', location.href).href, getToken)
    .query<{ viewer: { account: { name: string } } }>('{ viewer { account { name } } }')
    .then((data) => (accountName.textContent = escapeInvisible(data.viewer.account.name)))
    // The viewer reports the same failure.
    .catch(() => {});
}

document.body.classList.toggle('framed', window !== top);
addEventListener('hashchange', open);
open();
