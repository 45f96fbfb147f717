import { cpSync, symlinkSync } from 'node:fs';
import path from 'node:path';
import { expect, test } from '@jest/globals';
import { temporaryDirectory } from '../support/database.js';
import { launch } from '../support/processes.js';
import { compile } from './installed.js';

/** Creates a project that has the built client, none of the server, and only the given other packages. */
function project(...packages) {
  const directory = temporaryDirectory();
  for (const part of ['package.json', 'dist/src/client']) {
    cpSync(part, path.join(directory, 'node_modules/auditgraph', part), { recursive: true });
  }
  for (const name of packages)
    symlinkSync(path.resolve('node_modules', name), path.join(directory, 'node_modules', name));
  return directory;
}

test.each([
  ['module', 'await import'],
  ['commonjs', 'require'],
])('loads alone as %s, and exports only these names', async (type, load) => {
  const program = `console.log(Object.keys(${load}('auditgraph/client')).join(' '))`;
  const { stdout } = await launch(process.execPath, [`--input-type=${type}`, '-e', program], { cwd: project() }).exited;
  expect(stdout).toBe(
    'anthropicUsage auditApollo auditExpress auditFastify bedrockUsage createRecorder geminiUsage openAiUsage\n',
  );
});

test('its types need no other package, not even those of Node', async () => {
  const source = `
    import { anthropicUsage, createRecorder, type LogInput } from 'auditgraph/client';
    const log: LogInput = { kind: 'AI', action: 'chat', ai: { model: 'm', ...anthropicUsage({ input_tokens: 1 }) } };
    export const recorder = createRecorder({ onProblem: (problem) => problem.log?.action });
    recorder.record(log);
    // @ts-expect-error The action is required.
    recorder.record({ kind: 'AI' });
  `;
  const options = { exactOptionalPropertyTypes: true, declaration: true };
  expect(await compile(project(), source, options)).toMatchObject({ code: 0, stdout: '' });
});

test('its types fit those of Express, Fastify and Apollo Server', async () => {
  const source = `
    import { ApolloServer } from '@apollo/server';
    import { auditApollo, auditExpress, auditFastify, createRecorder } from 'auditgraph/client';
    import express, { type Request, type Response } from 'express';
    import Fastify, { type FastifyReply, type FastifyRequest } from 'fastify';
    const recorder = createRecorder();

    express().use(auditExpress(recorder));
    express().use('/api', auditExpress(recorder, { skip: (request) => request.method === 'PUT' }));
    express().use(auditExpress(recorder, { action: (request: Request, response: Response) => request.body.a ?? response.locals.a }));

    Fastify().register(auditFastify(recorder));
    Fastify().register(auditFastify(recorder, { action: (request: FastifyRequest, reply: FastifyReply) => request.id + reply.sent }));

    interface Context { userId: string }
    new ApolloServer({ typeDefs: '', plugins: [auditApollo(recorder)] });
    new ApolloServer<Context>({
      typeDefs: '',
      plugins: [auditApollo<Context>(recorder, { actor: (context, field) => ({ externalId: context.userId + field.name }) })],
    });
  `;
  const directory = project('@types', '@apollo', 'express', 'fastify');
  expect(await compile(directory, source, { skipLibCheck: true, types: ['node'] })).toMatchObject({
    code: 0,
    stdout: '',
  });
});
