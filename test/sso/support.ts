import { generateKeyPairSync, sign } from 'node:crypto';
import { once } from 'node:events';
import { createServer } from 'node:http';
import { text } from 'node:stream/consumers';
import Provider from 'oidc-provider';
import { Api } from '../support/api.js';
import { atEnd } from '../support/database.js';
import { freePort } from '../support/processes.js';
import { testServer } from '../support/server.js';

const CLIENT = { client_id: 'auditgraph', client_secret: 'a secret: of the test+client' };
const LOGIN_PAGE = `<!doctype html><title>Provider</title>
  <form method="post"><label>Subject <input name="subject"></label><button>Continue</button></form>`;

export const newSigningKey = () => generateKeyPairSync('rsa', { modulusLength: 2048 }).privateKey;
const encode = (value) => Buffer.from(JSON.stringify(value)).toString('base64url');

/** Changes the claims of an ID token, and signs it again. */
function reissue(token, claims, key) {
  const [header, payload] = token.split('.');
  const signed = `${header}.${encode({ ...JSON.parse(Buffer.from(payload, 'base64url').toString()), ...claims })}`;
  return `${signed}.${sign('sha256', Buffer.from(signed), key).toString('base64url')}`;
}

/** A real OpenID provider on loopback. Its login page asks only for a subject, whose claims are in `people`. */
async function startProvider(redirectUri) {
  const http = createServer().listen(0, '127.0.0.1');
  await once(http, 'listening');
  atEnd(() => http.close().closeAllConnections());
  const key = newSigningKey();
  const control = {
    issuer: `http://127.0.0.1:${http.address().port}`,
    people: new Map(),
    /** If set, `{claims, key}` alters the next ID token. */
    alterNext: undefined,
    isDown: false,
  };
  const provider = new Provider(control.issuer, {
    clients: [{ ...CLIENT, redirect_uris: [redirectUri] }],
    jwks: { keys: [key.export({ format: 'jwk' })] },
    cookies: { keys: ['a key for the cookies of the test provider'] },
    claims: { email: ['email', 'email_verified'], profile: ['name', 'groups'] },
    features: { devInteractions: { enabled: false } },
    pkce: { required: () => true },
    ttl: { AccessToken: 600, AuthorizationCode: 600, Grant: 600, IdToken: 600, Interaction: 600, Session: 600 },
    findAccount: (_, sub) => ({ accountId: sub, claims: () => ({ ...control.people.get(sub), sub }) }),
  });
  provider.use(async (context, next) => {
    await next();
    if (!control.alterNext || !context.body?.id_token) return;
    context.body.id_token = reissue(context.body.id_token, control.alterNext.claims, control.alterNext.key ?? key);
    control.alterNext = undefined;
  });

  async function logIn(request, response) {
    if (request.method === 'GET') return response.setHeader('content-type', 'text/html').end(LOGIN_PAGE);
    const accountId = new URLSearchParams(await text(request)).get('subject');
    const grant = new provider.Grant({ accountId, clientId: CLIENT.client_id });
    grant.addOIDCScope('openid email profile');
    const result = { login: { accountId }, consent: { grantId: await grant.save() } };
    await provider.interactionFinished(request, response, result);
  }
  const serve = provider.callback();
  http.on('request', (request, response) => {
    if (control.isDown) return request.socket.destroy();
    return request.url.startsWith('/interaction/') ? logIn(request, response) : serve(request, response);
  });
  return control;
}

export async function post(url, body) {
  const init = { method: 'POST', headers: { 'content-type': 'application/json' }, body: JSON.stringify(body) };
  const response = await fetch(url, init);
  const { errors, ...result } = await response.json();
  return errors ? { status: response.status, message: errors[0].message } : result;
}

/** Follows the provider's redirects as a browser would, and returns the query string that it sends the browser back with. */
async function logInAt(url, subject) {
  const cookies = new Map();
  while (url.pathname !== '/sso/callback') {
    const login = url.pathname.startsWith('/interaction/') && {
      method: 'POST',
      body: new URLSearchParams({ subject }),
    };
    const response = await fetch(url, {
      ...login,
      redirect: 'manual',
      headers: { cookie: [...cookies.values()].join('; ') },
    });
    for (const cookie of response.headers.getSetCookie()) cookies.set(cookie.split('=')[0], cookie.split(';')[0]);
    if (!response.headers.has('location')) throw new Error(await response.text());
    url = new URL(response.headers.get('location'), url);
  }
  return url.search;
}

export const newSecret = () => Buffer.from(crypto.getRandomValues(new Uint8Array(32))).toString('hex');

/** A server with a provider, and the steps of a sign-in without a browser. */
export async function ssoServer(environment = {}) {
  const port = await freePort();
  const publicUrl = `http://127.0.0.1:${port}`;
  const provider = await startProvider(`${publicUrl}/sso/callback`);
  const server = await testServer({
    PORT: String(port),
    AUDITGRAPH_PUBLIC_URL: publicUrl,
    AUDITGRAPH_OIDC_ISSUER: provider.issuer,
    AUDITGRAPH_OIDC_CLIENT_ID: CLIENT.client_id,
    AUDITGRAPH_OIDC_CLIENT_SECRET: CLIENT.client_secret,
    ...environment,
  });

  /** Goes as far as the provider's answer, and returns the body for /sso/finish. */
  async function authorize(subject, claims = {}) {
    provider.people.set(subject, claims);
    const secret = newSecret();
    const started = await post(`${server.url}/sso/start`, { secret });
    if (!started.url) throw new Error(started.message);
    return { secret, query: await logInAt(new URL(started.url), subject) };
  }
  const finish = (attempt) => post(`${server.url}/sso/finish`, attempt);
  const choose = (ticket, ruleId) => post(`${server.url}/sso/choose`, { ticket, ruleId });

  /** Signs a person in by a new rule of `admin`'s account, and returns a client with the person's token. */
  async function signIn(admin, subject, role = 'admin') {
    const ruleId = await addRule(admin, 'sub', subject, role);
    const outcome = await finish(await authorize(subject, { name: `Name of ${subject}` }));
    const { token } = outcome.ticket ? await choose(outcome.ticket, ruleId) : outcome;
    return { ruleId, api: new Api(server.url, token), externalId: `oidc:${provider.issuer}#${subject}` };
  }
  return { ...server, provider, authorize, finish, choose, signIn };
}

export const CREATE_RULE =
  'mutation ($input: CreateSignInRuleInput!) { createSignInRule(input: $input) { rule { id } } }';
export const DELETE_RULE = 'mutation ($id: ID!) { deleteSignInRule(id: $id) { deletedId } }';

export async function addRule(api, claim, value, role = 'viewer') {
  return (await api.query(CREATE_RULE, { input: { claim, value, role } })).createSignInRule.rule.id;
}
