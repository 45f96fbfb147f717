import { AuditgraphError } from '../client/errors.js';
import type { Token } from '../client/reading/connection.js';

/** Fetches a session from the application's backend, which knows the user by the page's cookies. */
export async function tokenFrom(url: string | undefined): Promise<Token> {
  if (url === undefined) return '';
  const response = await fetch(url, { cache: 'no-store', redirect: 'manual', headers: { accept: 'application/json' } });
  // Many applications redirect a user who has signed out to their sign-in page.
  if (response.type === 'opaqueredirect')
    throw new AuditgraphError('UNAUTHENTICATED', `${url} answered with a redirect.`);
  const message = `${url} answered ${response.status}.`;
  if (response.status === 401) throw new AuditgraphError('UNAUTHENTICATED', message);
  if (response.status === 403) throw new AuditgraphError('FORBIDDEN', message);
  if (!response.ok) throw new Error(message);
  return (await response.json().catch(() => {
    throw new Error(`${url} did not answer with JSON.`);
  })) as Token;
}
