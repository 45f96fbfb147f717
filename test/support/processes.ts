import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { createServer } from 'node:net';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { ADMIN_KEY, Api } from './api.js';
import { atEnd, temporaryDirectory } from './database.js';

export const MAIN = path.resolve('dist/src/cli/main.js');

/** Starts a program, and collects its output. The program is stopped if it still runs when the test file is done. */
export function launch(program, args, options = {}) {
  const child = spawn(program, args, options);
  const output = { stdout: '', stderr: '' };
  for (const name of ['stdout', 'stderr']) child[name].setEncoding('utf8').on('data', (text) => (output[name] += text));
  const exited = once(child, 'close').then(([code]) => ({ code, ...output }));
  atEnd(() => child.kill() && exited);

  /** Waits until the output matches, and returns the match. */
  function printed(pattern, name = 'stdout') {
    return new Promise((resolve, reject) => {
      const look = () => {
        const match = pattern.exec(output[name]);
        if (!match) return;
        child[name].off('data', look);
        resolve(match);
      };
      child[name].on('data', look);
      look();
      exited.then(() => reject(new Error(`It exited without printing ${pattern}:\n${output.stdout}${output.stderr}`)));
    });
  }
  return { child, output, exited, printed };
}

/** The environment variables that make a Node process run this code first. */
export const preloading = (code) => ({ NODE_OPTIONS: `--import=data:text/javascript,${encodeURIComponent(code)}` });

/** The variables under which the built command also has the feature that this JavaScript file exports. */
export const addingFeature = (file) => ({
  NODE_OPTIONS: `--import=${pathToFileURL('test/support/adding-feature.js')}`,
  TEST_FEATURE: pathToFileURL(file).href,
});

/** Starts the built `auditgraph` command with only these variables. */
export function command(args, environment = {}, options = {}) {
  return launch(process.execPath, [MAIN, ...args], { env: { PATH: process.env.PATH, ...environment }, ...options });
}

/** Runs a client command with `api`'s key, waits for it to exit, and returns `{code, stdout, stderr}`. */
export function cli(api, args, input: string | Buffer = '') {
  const { child, exited } = command(args, { AUDITGRAPH_URL: api.url, AUDITGRAPH_KEY: api.key });
  child.stdin.on('error', () => {}).end(input);
  return exited;
}

/** A server in a process of its own. Without DATABASE_URL it runs its own embedded PostgreSQL. */
export async function serverProcess(environment = {}, args = [], options = {}) {
  const variables = {
    PORT: '0',
    AUDITGRAPH_ADMIN_KEY: ADMIN_KEY,
    AUDITGRAPH_DATA_DIR: temporaryDirectory(),
    ...environment,
  };
  const running = command(['serve', ...args], variables, options);
  const [, url] = await running.printed(/running at (\S+)[^]*Ctrl-C/);
  return { ...running, url, environment: variables, admin: new Api(url, ADMIN_KEY) };
}

/** Finds a port that is free now, for a program that must know its port, or another's, before it starts. */
export async function freePort() {
  const server = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const { port } = server.address();
  await once(server.close(), 'close');
  return String(port);
}
