// Runs the example from nothing: it starts a temporary auditgraph, installs the client from it, and starts app.js.
import { execSync, spawn } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';

process.chdir(import.meta.dirname);
const port = process.env.PORT || '3000';
const adminKey = randomBytes(24).toString('hex');
const dataDirectory = mkdtempSync(path.join(tmpdir(), 'auditgraph-example-'));
const children = [];
const interrupted = new Promise((resolve) => ['SIGINT', 'SIGTERM'].forEach((signal) => process.on(signal, resolve)));

/** The child gets only these variables, so that the example cannot reach a database that this shell is set up for. */
function start(args, variables, output) {
  const env = { PATH: process.env.PATH, ...variables };
  const child = spawn(process.execPath, args, { env, stdio: ['ignore', output, 'inherit'] });
  const started = { child, closed: once(child, 'close') };
  children.unshift(started);
  return started;
}

function startAuditgraph() {
  const variables = {
    PORT: '0',
    AUDITGRAPH_DATA_DIR: dataDirectory,
    AUDITGRAPH_ADMIN_KEY: adminKey,
    AUDITGRAPH_CORS_ORIGINS: `http://127.0.0.1:${port},http://localhost:${port}`,
    AUDITGRAPH_LOG_LEVEL: 'warn',
  };
  const { child, closed } = start(['../../dist/src/cli/main.js', 'serve'], variables, 'pipe');
  return new Promise((resolve, reject) => {
    let printed = '';
    child.stdout.on('data', (text) => {
      const url = /running at (\S+)\s/.exec((printed += text))?.[1];
      if (url) resolve(url);
    });
    closed.then(() => reject(new Error('auditgraph did not start.')));
  });
}

async function installClient(url) {
  const tarball = await fetch(`${url}/auditgraph-client.tgz`);
  writeFileSync('auditgraph-client.tgz', Buffer.from(await tarball.arrayBuffer()));
  // npm would keep an earlier build that has the same version.
  rmSync('node_modules/auditgraph-client', { recursive: true, force: true });
  execSync('npm install --no-package-lock --prefer-offline --no-audit --no-fund --loglevel=error', {
    stdio: 'inherit',
  });
}

try {
  const url = await startAuditgraph();
  await installClient(url);
  const { createRolesAndKey } = await import('./roles.js');
  const key = await createRolesAndKey(url, adminKey);
  console.log(`auditgraph's console is at ${url}, and its admin key is ${adminKey}`);
  const app = start(['app.js'], { PORT: port, AUDITGRAPH_URL: url, AUDITGRAPH_KEY: key }, 'inherit');
  await Promise.race([interrupted, app.closed.then(([code]) => (process.exitCode = code ?? 1))]);
} finally {
  for (const { child, closed } of children) {
    child.kill();
    await closed;
  }
  rmSync(dataDirectory, { recursive: true, force: true });
}
