// The browser's side of single sign-on, for the console and GraphiQL. src/sso/routes.ts is the server's side.

/** The sign-in that this tab has started. Session storage keeps it from other tabs and other sites. */
const ATTEMPT = 'auditgraph.signIn';

interface Attempt {
  secret: string;
  /** The path, query and fragment of the page on which the sign-in began. */
  page: string;
}

export interface Offer {
  ticket: string;
  choices: { ruleId: string; account: { id: string; name: string; kind: string }; role: string }[];
}

export type Outcome = Offer | { token: string };

export const isPersonToken = (key: string | undefined): key is string => key?.startsWith('ags_sso_') ?? false;
export const isSsoCallback = (): boolean => location.pathname === '/sso/callback';

// crypto.randomUUID is not available over plain HTTP.
const newSecret = (): string =>
  Array.from(crypto.getRandomValues(new Uint8Array(32)), (byte) => byte.toString(16).padStart(2, '0')).join('');

async function post<Result>(path: string, body: object, token?: string): Promise<Result> {
  const headers = { 'content-type': 'application/json', ...(token && { authorization: `Bearer ${token}` }) };
  // With keepalive, a sign-out still reaches the server if the tab is closed at once.
  const init = { method: 'POST', headers, body: JSON.stringify(body), keepalive: token !== undefined };
  const response = await fetch(path, init).catch(() => {
    throw new Error('The server cannot be reached.');
  });
  const result = (await response.json().catch(() => ({}))) as { errors?: { message: string }[] };
  if (response.ok && !result.errors) return result as Result;
  throw new Error(result.errors?.[0]?.message ?? `The server responded with status ${response.status}.`);
}

export async function isSsoEnabled(): Promise<boolean> {
  try {
    return ((await (await fetch('/sso')).json()) as { enabled?: boolean }).enabled === true;
  } catch {
    return false;
  }
}

/** Sends the browser to the provider. */
export async function startSignIn(): Promise<void> {
  const secret = newSecret();
  const { url, returnsTo } = await post<{ url: string; returnsTo: string }>('/sso/start', { secret });
  // A page of another origin could not read this tab's secret.
  if (returnsTo !== location.origin) throw new Error(`Single sign-on works only at ${returnsTo}.`);
  const page = isSsoCallback() ? '/' : location.pathname + location.search + location.hash;
  sessionStorage.setItem(ATTEMPT, JSON.stringify({ secret, page } satisfies Attempt));
  location.assign(url);
}

/** Hands the provider's answer to the server. `returnUrl` is where to go once the person has a token. */
export function finishSignIn(): { outcome: Promise<Outcome>; returnUrl: string } {
  const attempt = JSON.parse(sessionStorage.getItem(ATTEMPT) ?? 'null') as Attempt | null;
  const query = location.search;
  sessionStorage.removeItem(ATTEMPT);
  history.replaceState(null, '', location.pathname);
  return {
    // An answer that this tab never asked for is sent too, so that the server refuses it and logs it.
    outcome: post('/sso/finish', { secret: attempt?.secret ?? newSecret(), query }),
    // The origin is prefixed, because a path that begins with two slashes would otherwise name another site.
    returnUrl: location.origin + (attempt?.page ?? '/'),
  };
}

export function chooseRule(ticket: string, ruleId: string): Promise<{ token: string }> {
  return post('/sso/choose', { ticket, ruleId });
}

export async function queryAs<Data>(token: string, query: string): Promise<Data> {
  return (await post<{ data: Data }>('/graphql', { query }, token)).data;
}

/** Ends a person's session on the server. Any other credential was pasted, and may still be in use elsewhere. */
export async function endSession(key: string | undefined): Promise<void> {
  if (!isPersonToken(key)) return;
  await queryAs(key, 'mutation { signOut }').catch((error: Error) => {
    throw new Error(
      `This browser has forgotten your session, but the server has not confirmed its end. ${error.message}`,
    );
  });
}
