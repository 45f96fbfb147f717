import { ApolloServer } from '@apollo/server';
import { serve } from '@hono/node-server';
import { beforeAll, expect, test } from '@jest/globals';
import express from 'express';
import Fastify from 'fastify';
import { Hono } from 'hono';
import { matchedRoutes } from 'hono/route';
import { once } from 'node:events';
import { auditApollo, auditExpress, auditFastify, auditHandler, auditHono } from '../../src/client/package.js';
import { CLOSE, customer, owned } from '../customers/support.js';
import { atEnd } from '../support/database.js';
import { testServer } from '../support/server.js';
import { listen, recording } from './support.js';

let server;
beforeAll(async () => (server = await testServer()));

const application = () => recording(server, {}, 'PARTNER');
const post = (url, org?, method = 'POST') => fetch(url, { method, headers: org ? { 'x-org': org } : {} });

test('one recorder serves many customers through the middleware of Express, Fastify and Apollo', async () => {
  const { api, recorder, logs, problems } = await application();
  const account = (request) => request.headers['x-org'];
  const url = await listen(
    express()
      .use(auditExpress(recorder, { account }))
      .post('/users', (_, response) => response.end()),
  );
  for (const org of ['c1', 'c2', undefined]) await post(`${url}/users`, org);

  const fastify = Fastify().register(auditFastify(recorder, { account: () => ({ externalId: 3, name: 'Third' }) }));
  await post(`${await fastify.post('/teams', () => ({})).listen({ host: '127.0.0.1', port: 0 })}/teams`);
  await fastify.close();

  const plugins = [auditApollo(recorder, { account: ({ org }) => org })];
  const apollo = new ApolloServer({ typeDefs: 'type Query { a: Int } type Mutation { deleteUser: Int }', plugins });
  await apollo.executeOperation({ query: 'mutation { deleteUser }' }, { contextValue: { org: 'c1' } });
  await apollo.stop();

  await logs();
  expect(await owned(api)).toEqual([
    '3 team.create',
    'c1 user.create',
    'c1 user.delete',
    'c2 user.create',
    'null user.create',
  ]);
  expect([(await customer(api, '3')).name, problems]).toEqual(['Third', []]);
});

test.each([
  ['the callback', { account: () => 'c1', details: () => ({ outcome: 'MAYBE' }) }],
  ['the details', { details: () => ({ account: { externalId: 'c1' }, outcome: 'MAYBE' }) }],
  ['the callback, beside an accountId', { account: () => 'c1', details: () => ({ accountId: 'other' }) }],
])('a log whose details are refused stays with the customer from %s', async (_, options) => {
  const { api, recorder, logs, problems } = await application();
  await auditHandler(recorder, () => new Response(), options)(new Request('http://app/a', { method: 'POST' }));
  await logs();
  expect([await owned(api), problems.map(({ code }) => code)]).toEqual([['c1 http.post'], ['CALLBACK_FAILED']]);
});

test("a closed customer's log is reported once, and is stored nowhere", async () => {
  const { api, recorder, logs, problems } = await application();
  await recorder.commit({ action: 'first', account: { externalId: 'c1' } });
  await api.query(CLOSE, await customer(api, 'c1').then(({ id }) => ({ id })));
  const options = { account: () => 'c1', details: () => ({ resourceId: 'r' }) };
  await auditHandler(recorder, () => new Response(), options)(new Request('http://app/a', { method: 'POST' }));
  await logs();
  expect(await owned(api)).toEqual(['c1 first']);
  expect(problems).toMatchObject([
    { code: 'REJECTED', message: 'account: the customer "c1" is closed', log: { resourceId: 'r' } },
  ]);
});

test('a Hono application records its routes, refusals and errors, for the customer in its context', async () => {
  const { api, recorder, logs, problems } = await application();
  const app = new Hono().use(auditHono(recorder, { matchedRoutes, account: async (c) => c.get('user')?.org }));
  app.use(async (c, next) => {
    c.set('user', { id: 7, org: c.req.header('x-org') });
    return c.req.header('x-org') === 'banned' ? c.text('No', 403) : next();
  });
  app.route(
    '/api',
    new Hono().delete('/projects/:id{[0-9]+}', (c) => c.body(null, 204)),
  );
  app.post('/invites/:token/accept', (c) => Promise.reject(new Error(`No invite ${c.req.param('token')}`)));
  app.get('/projects', (c) => c.text('Read')).onError((_, c) => c.text('Sorry', 404));
  const running = serve({ fetch: app.fetch, port: 0, hostname: '127.0.0.1', overrideGlobalObjects: false });
  atEnd(() => running.close().closeAllConnections());
  await once(running, 'listening');
  const url = `http://127.0.0.1:${running.address().port}`;

  expect((await post(`${url}/api/projects/12`, 'c1', 'DELETE')).status).toBe(204);
  await post(`${url}/api/projects/13`, 'banned', 'DELETE');
  await post(`${url}/invites/s3cret/accept`, 'c2');
  await post(`${url}/projects`, 'c1', 'GET');
  const stored = (await logs()).sort((a, b) => a.http.statusCode - b.http.statusCode);
  expect(stored).toMatchObject([
    { resourceId: '12', outcome: 'SUCCESS', recordedActor: { externalId: '7' }, http: { route: '/api/projects/:id' } },
    { resourceId: '13', outcome: 'DENIED' },
    { outcome: 'FAILURE', errorMessage: 'No invite ***', http: { path: '/invites/***/accept' } },
  ]);
  expect([await owned(api), problems]).toEqual([
    ['banned project.delete', 'c1 project.delete', 'c2 invite.accept'],
    [],
  ]);
});

test("the wrapper reads a Next.js handler's route from its parameters, and passes on what the handler throws", async () => {
  const { recorder, logs } = await application();
  const call = (path, params, handler = () => new Response('Done')) =>
    auditHandler(recorder, handler)(new Request(`http://app${path}`, { method: 'POST' }), { params });
  const throwing = (error) => () => Promise.reject(error);
  const redirect = Object.assign(new Error('NEXT_REDIRECT'), { digest: 'NEXT_REDIRECT;replace;/a;b;307;' });

  expect(await (await call('/api/users', undefined)).text()).toBe('Done');
  await call('/api/users/a%20b/suspend', Promise.resolve({ id: 'a b' }));
  await call('/api/files/x/y', Promise.resolve({ token: ['x', 'y'] }));
  await expect(call('/api/teams', undefined, throwing(redirect))).rejects.toBe(redirect);
  await expect(call('/api/teams', undefined, throwing(new Error('Broken')))).rejects.toThrow('Broken');
  await call('/api/health', undefined);
  expect(await logs()).toMatchObject([
    { action: 'user.create', http: { host: 'app', route: '/api/users', statusCode: 200 } },
    { action: 'user.suspend', resourceId: 'a b', http: { route: '/api/users/:id/suspend' } },
    { http: { route: '/api/files/:token', path: '/api/files/***/***' } },
    { outcome: 'SUCCESS', errorMessage: null, http: { statusCode: 307 } },
    { outcome: 'FAILURE', errorMessage: 'Broken', http: { statusCode: 500 } },
  ]);
});

test('a failing async callback is reported, and costs neither the response nor the log', async () => {
  const { recorder, logs, problems } = await application();
  const waits = [];
  const wrapped = auditHandler(recorder, () => new Response('Done'), {
    skip: async (request) => request.url.endsWith('/skipped'),
    actor: () => Promise.reject(new Error('No session')),
    waitUntil: (sending) => waits.push(sending),
  });
  for (const path of ['/kept', '/skipped']) {
    expect(await (await wrapped(new Request(`http://app${path}`, { method: 'PUT' }))).text()).toBe('Done');
  }
  await Promise.all(waits);
  expect([waits.length, problems]).toEqual([1, [{ code: 'CALLBACK_FAILED', message: 'actor: No session' }]]);
  expect(await logs()).toMatchObject([{ action: 'http.put', http: { path: '/kept' } }]);
});

test.each([
  [
    'a wildcard before it',
    (app, done) => app.post('/invites/*', (_, next) => next()).post('/invites/:token/accept', done),
    '/invites/s3cret/accept',
    { action: 'invite.accept', http: { path: '/invites/***/accept' } },
  ],
  [
    'every method',
    (app, done) => app.all('/invites/:token/accept', done),
    '/invites/s3cret/accept',
    { action: 'invite.accept', http: { path: '/invites/***/accept' } },
  ],
  [
    'a parameter that spans segments',
    (app, done) => app.post('/files/:id{.+}/links/:token', done),
    '/files/a/b/links/s3cret',
    { http: { route: '/files/:id/links/:token', path: '/files/a/b/links/***' } },
  ],
  [
    'a secret that spans segments',
    (app, done) => app.post('/links/:token{.+}', done),
    '/links/s3/cret',
    { http: { path: '/links/***/***' } },
  ],
  ['an ID that spans segments', (app, done) => app.post('/files/:id{.+}', done), '/files/a/b', { resourceId: 'a/b' }],
])('a Hono route with %s is recorded right', async (_, addRoutes, path, expected) => {
  const { recorder, logs } = await application();
  const app = addRoutes(new Hono().use(auditHono(recorder, { matchedRoutes })), (c) => c.text('Done'));
  expect((await app.request(path, { method: 'POST' })).status).toBe(200);
  expect(await logs()).toMatchObject([expected]);
});

test.each([
  ['/users/suspend/suspend', { id: 'suspend' }, undefined, { action: 'http.post', resourceId: null }],
  [
    '/users/suspend/suspend',
    { id: 'suspend' },
    ['/users/:id/suspend'],
    { action: 'user.suspend', resourceId: 'suspend' },
  ],
  [
    '/links/s3cret.json',
    { token: 's3cret' },
    undefined,
    { action: 'http.post', http: { route: '/links/***', path: '/links/***' } },
  ],
  ['/projects/import', undefined, ['/projects/*', '/projects/:id', '/projects/import'], { action: 'project.import' }],
])("a parameter's value cannot choose the action of %s", async (path, params, routes, expected) => {
  const { recorder, logs } = await application();
  await auditHandler(recorder, () => new Response(), { routes })(new Request(`http://app${path}`, { method: 'POST' }), {
    params,
  });
  expect(await logs()).toMatchObject([expected]);
});

test("the message of an unexpected error stays out of a customer's log, unless the details put it there", async () => {
  const { recorder, logs } = await application();
  const account = () => 'c1';
  for (const options of [{ account }, { account, details: () => ({ errorMessage: 'Chosen' }) }, {}]) {
    const wrapped = auditHandler(recorder, () => Promise.reject(new Error('db.internal refused')), options);
    await expect(wrapped(new Request('http://app/a', { method: 'POST' }))).rejects.toThrow();
    await recorder.flush();
  }
  expect((await logs()).map((log) => log.errorMessage)).toEqual([null, 'Chosen', 'db.internal refused']);
});
