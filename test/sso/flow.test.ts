import { beforeAll, expect, test } from '@jest/globals';
import { Api } from '../support/api.js';
import { testServer } from '../support/server.js';
import { addRule, DELETE_RULE, newSecret, newSigningKey, post, ssoServer } from './support.js';

const STAFF = { name: 'Staff member', groups: ['other', 'staff'] };
const WHO = '{ viewer { actor { type externalId name handle role } account { id kind } } }';
const refused = (text) => ({ status: 401, message: expect.stringContaining(text) });

let server;
beforeAll(async () => {
  server = await ssoServer();
  await addRule(server.admin, 'groups', 'staff', 'operator');
});

const attempt = async (subject, claims) => server.finish(await server.authorize(subject, claims));
const viewerOf = async ({ token }) => (await new Api(server.url, token).query(WHO)).viewer;
const failures = (reason) => server.admin.logs({ actions: [`security.auth.sso_${reason}`] });

test('the request to the provider has PKCE, a state and a nonce, and does not reveal the secret', async () => {
  const secret = newSecret();
  const { url } = await post(`${server.url}/sso/start`, { secret });
  const { state, nonce, code_challenge, ...rest } = Object.fromEntries(new URL(url).searchParams);
  expect(rest).toEqual({
    client_id: 'auditgraph',
    response_type: 'code',
    code_challenge_method: 'S256',
    redirect_uri: `${server.url}/sso/callback`,
    scope: 'openid email profile',
  });
  expect(new Set([state, nonce, code_challenge].filter(Boolean)).size).toBe(3);
  expect(url).not.toContain(secret);
  expect(await post(`${server.url}/sso/start`, { secret: 'short' })).toMatchObject({ status: 400 });
});

test('a person is issuer and subject, and the sign-in is logged with personal values in the actor alone', async () => {
  const outcome = await attempt('zz1', {
    groups: 'staff',
    name: 'zz name',
    email: 'zz@example.com',
    email_verified: true,
  });
  const externalId = `oidc:${server.provider.issuer}#zz1`;
  const actor = { type: 'USER', externalId, name: 'zz name', handle: 'zz@example.com', role: 'operator' };
  expect(await viewerOf(outcome)).toMatchObject({ actor, account: { kind: 'PLATFORM' } });

  const [log] = await server.admin.logs({ actions: ['session.sign_in'], actorExternalIds: [externalId] });
  expect(log).toMatchObject({ origin: 'SERVICE', recordedActor: actor, ipAddress: '127.0.0.1' });
  expect(JSON.stringify([log.metadata, log.resourceId, log.tokenId])).not.toContain('zz');
});

test('each step can run on another instance', async () => {
  const other = await testServer({ ...server.environment, PORT: '0' });
  const ruleId = await addRule(await server.admin.account(), 'sub', 'roaming');
  const { ticket } = await post(`${other.url}/sso/finish`, await server.authorize('roaming'));
  const { token } = await server.choose(ticket, ruleId);
  expect((await new Api(other.url, token).query(WHO)).viewer.actor.role).toBe('viewer');
});

test.each([
  ['a wrong audience', { claims: { aud: 'another-client' } }, '"aud"'],
  ['a wrong issuer', { claims: { iss: 'https://other.example.com' } }, '"iss"'],
  ['a wrong nonce', { claims: { nonce: 'another' } }, '"nonce"'],
  ['a past expiry', { claims: { exp: 1000 } }, '"exp"'],
  ['a wrong signature', { key: newSigningKey() }, 'signature'],
])('an ID token with %s is refused', async (_, alteration, cause) => {
  server.provider.alterNext = alteration;
  expect(await attempt('altered', STAFF)).toEqual(refused(cause));
  expect(await failures('refused')).not.toEqual([]);
});

test('a replayed code is refused', async () => {
  const answer = await server.authorize('replayed', STAFF);
  expect(await server.finish(answer)).toHaveProperty('token');
  expect(await server.finish(answer)).toEqual(refused('invalid_grant'));
});

test("a forged state, another browser's answer and another browser's code are refused", async () => {
  const [own, other] = [await server.authorize('own', STAFF), await server.authorize('other', STAFF)];
  const changed = (name, value) => {
    const query = new URLSearchParams(own.query);
    query.set(name, value);
    return { ...own, query: String(query) };
  };
  expect(await server.finish(changed('state', 'forged'))).toEqual(refused('not started in this browser'));
  expect(await server.finish({ ...own, query: other.query })).toEqual(refused('not started in this browser'));
  expect(await server.finish(changed('code', new URLSearchParams(other.query).get('code')))).toEqual(
    refused('invalid_grant'),
  );
  expect((await failures('invalid_state'))[0]).toMatchObject({ outcome: 'DENIED', recordedActor: null });
});

test("the provider's refusal is reported by its code, and never by free text", async () => {
  const { secret, query } = await server.authorize('declined', STAFF);
  const withError = (error) => ({ secret, query: `${query}&error=${error}&error_description=Call+us` });
  expect(await server.finish(withError('access_denied'))).toEqual({
    status: 401,
    message: 'The sign-in was refused (access_denied).',
  });
  expect(await server.finish(withError('Call+us'))).toEqual(refused('(an unknown error)'));
});

test('without a rule there is no access, and the platform logs who tried', async () => {
  expect(await attempt('stranger', { groups: ['Staff', 'staff2', 'a\0'], name: 'staff' })).toEqual(
    refused('No sign-in rule'),
  );
  const actors = (await failures('no_rule')).map((log) => log.recordedActor.externalId);
  expect(actors).toContain(`oidc:${server.provider.issuer}#stranger`);
});

test('only a verified e-mail address matches, in any ASCII case', async () => {
  await addRule(server.admin, 'email', 'Desk@example.com');
  for (const claims of [
    { email: 'desk@example.com' },
    { email: 'desk@example.com', email_verified: false },
    { email: 'desk@example.com', email_verified: 'false' },
    { email: 'des\u212a@example.com', email_verified: true },
  ]) {
    expect(await attempt('mail', claims)).toEqual(refused('No sign-in rule'));
  }
  // UserInfo's flag is about UserInfo's address, and not about the one in the ID token.
  server.provider.alterNext = { claims: { email: 'desk@example.com' } };
  expect(await attempt('mail', { email: 'own@example.com', email_verified: true })).toEqual(refused('No sign-in rule'));
  expect(await attempt('mail', { email: 'DESK@example.com', email_verified: true })).toHaveProperty('token');
  expect((await viewerOf(await attempt('mail', { ...STAFF, email: 'desk@example.com' }))).actor.handle).toBeNull();
});

test('with several rules the person chooses, once, and only among the matching rules', async () => {
  const tenant = await server.admin.account('Shop');
  const ruleId = await addRule(tenant, 'sub', 'several', 'admin');
  await addRule(tenant, 'name', 'Several', 'admin');
  const foreign = await addRule(tenant, 'sub', 'someone else');
  const offer = () => attempt('several', { ...STAFF, name: 'Several' });

  const { ticket, choices } = await offer();
  expect(choices.map(({ account, role }) => [account.kind, role])).toEqual([
    ['PLATFORM', 'operator'],
    ['TENANT', 'admin'],
  ]);
  expect(await new Api(server.url, ticket).error(WHO)).toMatchObject({ code: 'UNAUTHENTICATED' });
  expect(await server.choose(ticket.replace(ruleId, foreign), foreign)).toEqual(refused('expired'));
  expect((await viewerOf(await server.choose(ticket, ruleId))).account.id).toBe(tenant.accountId);
  expect(await server.choose(ticket, ruleId)).toEqual(refused('already complete'));
  expect(await server.choose((await offer()).ticket, foreign)).toEqual(refused('No sign-in rule'));

  const late = await offer();
  await server.sql('UPDATE sign_in_tickets SET expires_at = now()');
  expect(await server.choose(late.ticket, ruleId)).toEqual(refused('expired'));
  const overtaken = await offer();
  await tenant.query(DELETE_RULE, { id: ruleId });
  expect(await server.choose(overtaken.ticket, ruleId)).toEqual(refused('No sign-in rule'));
});

test("a tenant's rule neither signs a person in unasked, nor tells the tenant about them", async () => {
  const tenant = await server.admin.account('Curious');
  await addRule(tenant, 'groups', 'watched');
  expect(await attempt('zzonly', { groups: ['watched'] })).toEqual({
    ticket: expect.any(String),
    choices: [expect.anything()],
  });
  const { ticket, choices } = await attempt('zzboth', { groups: ['watched', 'staff'] });
  expect((await viewerOf(await server.choose(ticket, choices[0].ruleId))).account.kind).toBe('PLATFORM');

  const seen = [await tenant.logs({}, { payloads: true }), await tenant.query('{ actors { nodes { externalId } } }')];
  expect(JSON.stringify(seen)).not.toMatch(/zzonly|zzboth|session\.sign_in/);
});

test('a flood of failures is counted, and not stored one by one', async () => {
  const before = (await failures('invalid_state')).length;
  const started = performance.now();
  for (let at = 0; at < 50; at++) await server.finish({ secret: newSecret(), query: `state=${at}` });
  const added = (await failures('invalid_state')).length - before;
  const windows = Math.ceil((performance.now() - started) / 10_000) + 1;
  expect(added).toBeLessThanOrEqual(windows + 1);
});

test('while the provider is down the server starts, keys and sessions work, and sign-in recovers afterwards', async () => {
  const [signedIn, pending] = [await attempt('early', STAFF), await server.authorize('pending', STAFF)];
  server.provider.isDown = true;
  const fresh = await testServer({ ...server.environment, PORT: '0' });
  const start = () => post(`${fresh.url}/sso/start`, { secret: newSecret() });
  const unavailable = { status: 503, message: expect.stringContaining('provider is unavailable') };
  try {
    expect([await start(), await server.finish(pending)]).toEqual([unavailable, unavailable]);
    expect((await fresh.admin.query(WHO)).viewer.actor.type).toBe('API_KEY');
    expect((await viewerOf(signedIn)).actor.type).toBe('USER');
    expect(await failures('unavailable')).not.toEqual([]);
  } finally {
    server.provider.isDown = false;
  }
  expect(await start()).toHaveProperty('url');
});

test('without a provider there are no sign-in routes, and incomplete settings stop the start', async () => {
  const { DATABASE_URL } = server.environment;
  const plain = await testServer({ DATABASE_URL });
  expect(await (await fetch(`${plain.url}/sso`)).json()).toEqual({ enabled: false });
  expect(await post(`${plain.url}/sso/start`, { secret: newSecret() })).toMatchObject({ status: 404 });
  const startWith = (changes) => testServer({ ...server.environment, PORT: '0', ...changes });
  await expect(startWith({ AUDITGRAPH_PUBLIC_URL: '' })).rejects.toThrow('AUDITGRAPH_PUBLIC_URL');
  await expect(startWith({ AUDITGRAPH_OIDC_ISSUER: 'http://id.example.com' })).rejects.toThrow('must be an https URL');
});
