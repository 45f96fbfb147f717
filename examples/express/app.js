import { auditExpress, createClient, createRecorder } from 'auditgraph-client';
import express from 'express';
import path from 'node:path';
import { projects, users } from './data.js';

// Both read AUDITGRAPH_URL and AUDITGRAPH_KEY.
const recorder = createRecorder();
const auditgraph = createClient();
const { AUDITGRAPH_URL, PORT = 3000, SESSION_SECONDS = 900 } = process.env;

const accountOf = ({ company }) => ({ externalId: company.id, name: company.name });
const actorOf = ({ id, name, email, role }) => ({ externalId: id, name, handle: email, role });

const app = express();
app.use((request, response, next) => {
  // The viewer needs nothing from this policy but to reach its server.
  const policy = `default-src 'none'; script-src 'self'; style-src 'self'; connect-src 'self' ${AUDITGRAPH_URL}`;
  response.set('content-security-policy', `${policy}; require-trusted-types-for 'script'; trusted-types 'none'`);
  // This stands in for a real sign-in.
  request.user = users.find(({ id }) => request.headers.cookie?.split('; ').includes(`user=${id}`));
  next();
});

// One middleware records every change, each in the log of the user's company.
app.use(
  auditExpress(recorder, {
    account: ({ user }) => user && accountOf(user),
    actor: ({ user }) => user && actorOf(user),
    details: (_, response) => response.locals.audit,
    skip: (_, response) => response.locals.isRecorded,
  }),
);

app.use(express.static(path.join(import.meta.dirname, 'public')), express.json());
app.get('/viewer.js', (_, response) => {
  response.sendFile('node_modules/auditgraph-client/viewer.js', { root: import.meta.dirname });
});

app.get('/state', ({ user }, response) => {
  response.json({
    auditUrl: AUDITGRAPH_URL,
    users,
    user,
    projects: [...projects].filter((it) => it.company === user?.company),
  });
});

app.post('/sign-in', (request, response) => {
  request.user = users.find(({ id }) => id === request.body?.id);
  if (!request.user) return response.sendStatus(401);
  response.locals.audit = { action: 'user.sign_in', resourceType: 'user' };
  response.cookie('user', request.user.id, { httpOnly: true, sameSite: 'strict' }).sendStatus(204);
});

app.use(({ user }, response, next) => (user ? next() : response.sendStatus(401)));

// The viewer calls this for a token, and again before that expires. A member sees only their own events.
app.get('/audit-session', async ({ user }, response) => {
  const session = await auditgraph.createSession({
    account: accountOf(user),
    actor: actorOf(user),
    role: user.role === 'owner' ? 'audit-page' : 'own-activity',
    filter: user.role === 'owner' ? undefined : { actorExternalIds: [user.id] },
    ttlSeconds: Number(SESSION_SECONDS),
  });
  response.set('cache-control', 'no-store').json(session);
});

app.post('/projects', ({ user, body }, response) => {
  const name = String(body?.name ?? 'Untitled');
  const project = { id: crypto.randomUUID().slice(0, 8), company: user.company, name, visibility: 'private' };
  projects.add(project);
  response.locals.audit = { resourceId: project.id, metadata: { project: name } };
  response.sendStatus(201);
});

app.param('id', (request, response, next, id) => {
  request.project = [...projects].find((it) => it.id === id && it.company === request.user.company);
  if (!request.project) return response.sendStatus(404);
  response.locals.audit = { metadata: { project: request.project.name } };
  next();
});

app.patch('/projects/:id', ({ project, body }, response) => {
  const visibility = body?.visibility === 'public' ? 'public' : 'private';
  response.locals.audit.changes = [{ field: 'visibility', oldValue: project.visibility, newValue: visibility }];
  project.visibility = visibility;
  response.sendStatus(204);
});

app.delete('/projects/:id', async ({ user, project, ip }, response) => {
  if (user.role !== 'owner') return response.sendStatus(403);
  // A deletion must not happen unrecorded. If this throws, Express answers 500 and the project stays.
  await recorder.commit({
    ...response.locals.audit,
    account: accountOf(user),
    actor: actorOf(user),
    action: 'project.delete',
    resourceType: 'project',
    resourceId: project.id,
    ipAddress: ip,
  });
  response.locals.isRecorded = true;
  projects.delete(project);
  response.sendStatus(204);
});

const server = app.listen(Number(PORT), '127.0.0.1', (error) => {
  if (error) throw error;
  console.log(`The example is running at http://127.0.0.1:${PORT}`);
});

for (const signal of ['SIGINT', 'SIGTERM']) {
  process.on(signal, () => server.close(() => void recorder.close()).closeAllConnections());
}
