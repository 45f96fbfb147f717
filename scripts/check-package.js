// Installs the package outside the checkout, from `npm pack` and from a git URL, and uses it as a user would.
// The git URL gives the last commit, not the working tree. An installation ignores package-lock.json, so
// --engine-strict makes this fail when a new release of a dependency stops supporting the Node that runs it.
import assert from 'node:assert/strict';
import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';

const root = path.join(import.meta.dirname, '..');
const scratch = mkdtempSync(path.join(tmpdir(), 'auditgraph-package-'));
const env = Object.fromEntries(
  Object.entries(process.env).filter(
    ([name]) => !/^(npm_(?!config_(registry|cache))|DATABASE_|AUDITGRAPH_)/.test(name),
  ),
);
const run = (cwd, program, ...args) =>
  execFileSync(program, args, { cwd, env, encoding: 'utf8', stdio: ['ignore', 'pipe', 'inherit'] });

const PROGRAM = `
import { createRecorder, type LogInput } from 'auditgraph/client';
const log: LogInput = { action: 'package.check' };
// @ts-expect-error An action is required, so the types are real.
export const wrong: LogInput = {};
export async function record(url: string, key: string): Promise<void> {
  const recorder = createRecorder({ url, key });
  recorder.record(log);
  await recorder.close();
}`;

async function checkServer(project) {
  // The server gets its own process group, so that a signal reaches it through npx as Ctrl-C would.
  const server = spawn('npx', ['auditgraph', 'serve'], {
    cwd: project,
    env: { ...env, PORT: '0' },
    stdio: ['ignore', 'pipe', 'inherit'],
    detached: true,
  });
  const closed = once(server, 'close');
  try {
    const [, url, key] = await new Promise((resolve, reject) => {
      let output = '';
      server.stdout.on(
        'data',
        (text) => /Ctrl-C/.test((output += text)) && resolve(/running at (\S+)[^]*Admin key\s+(\S+)/.exec(output)),
      );
      closed.then(() => reject(new Error(`The server did not start: ${output}`)));
    });
    for (const page of ['/', '/graphiql']) {
      const [, script] = /<script[^>]* src="([^"]+)"/.exec(await (await fetch(url + page)).text());
      assert.match((await fetch(new URL(script, url + page))).headers.get('content-type'), /javascript/);
    }
    await (await import(path.join(project, 'program.js'))).record(url, key);
    const query = '{ logs(filter: {actions: ["package.check"]}) { totalCount } }';
    const response = await fetch(`${url}/graphql?query=${encodeURIComponent(query)}`, {
      headers: { authorization: `Bearer ${key}` },
    });
    assert.deepEqual(await response.json(), { data: { logs: { totalCount: 1 } } });
  } finally {
    if (server.exitCode === null) process.kill(-server.pid, 'SIGINT');
    await closed;
  }
}

async function check(name, source) {
  const project = path.join(scratch, name);
  mkdirSync(project);
  writeFileSync(path.join(project, 'package.json'), '{ "private": true, "type": "module" }');
  writeFileSync(path.join(project, 'program.ts'), PROGRAM);
  run(project, 'npm', 'install', '--engine-strict', '--no-audit', '--no-fund', '--loglevel=error', source);
  run(project, path.join(root, 'node_modules/.bin/tsc'), '--strict', '--module', 'nodenext', 'program.ts');
  await checkServer(project);
  console.log(`Installed from ${name}: the server, its pages and the typed client work.`);
}

try {
  const tarball = run(root, 'npm', 'pack', '--silent', '--pack-destination', scratch).trim().split('\n').at(-1);
  await check('tarball', path.join(scratch, tarball));
  await check('git', `git+file://${root}#${run(root, 'git', 'rev-parse', 'HEAD').trim()}`);
} finally {
  rmSync(scratch, { recursive: true, force: true });
}
