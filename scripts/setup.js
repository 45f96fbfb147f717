// Installs and builds whatever is missing or out of date. It uses nothing but Node, since it runs before the install.
import { execSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import fs from 'node:fs';
import path from 'node:path';

const [major, minor] = process.versions.node.split('.').map(Number);
if (major < 20 || (major === 20 && minor < 19)) {
  console.error(`auditgraph needs Node 20.19 or later, and this is ${process.version}.`);
  process.exit(2);
}
process.chdir(path.join(import.meta.dirname, '..'));

function filesIn(name) {
  if (!fs.existsSync(name)) return [];
  return fs.statSync(name).isDirectory() ? fs.readdirSync(name).flatMap((it) => filesIn(path.join(name, it))) : [name];
}

/** Runs `work` unless the inputs are the same as when it last wrote `stamp`. */
function step(title, stamp, inputs, work) {
  const hash = createHash('sha256');
  for (const file of inputs.sort()) hash.update(file).update(fs.readFileSync(file));
  const digest = hash.digest('hex');
  if (fs.existsSync(stamp) && fs.readFileSync(stamp, 'utf8') === digest) return;
  console.error(`${title}…`);
  work();
  fs.writeFileSync(stamp, digest);
}

function run(command) {
  try {
    execSync(command, { stdio: ['ignore', 2, 2] });
  } catch {
    process.exit(1);
  }
}

const lock = filesIn('package-lock.json');
const sources = filesIn('src');
const isWeb = (file) => /^src.(console|explorer|viewer|web)\b/.test(file);
// npm passes --installed when it calls this script after its own install, so there is nothing left to install.
const install = process.argv.includes('--installed')
  ? () => {}
  : () => run('npm ci --include=dev --ignore-scripts --no-audit --no-fund --no-global --loglevel=error');

step('Installing', 'node_modules/.auditgraph-installed', lock, install);

const server = [
  ...sources.filter((it) => !isWeb(it)),
  ...filesIn('migrations'),
  'ormconfig.ts',
  'tsconfig.json',
  ...lock,
];
step('Building the server', 'dist/.server-built', server, () => {
  for (const folder of ['dist/src', 'dist/migrations']) fs.rmSync(folder, { recursive: true, force: true });
  run('node node_modules/typescript/bin/tsc --noCheck');
  fs.chmodSync('dist/src/cli/main.js', 0o755);
});

// The pages import the code that scripts/generate.js writes, so they may not build until that script has run.
if (process.argv.includes('--server')) process.exit(0);

const inFolders = (...names) => sources.filter((file) => names.includes(file.split(path.sep)[1]));
const shared = [...inFolders('client', 'merkle', 'web'), ...lock];
const pages = [
  ...inFolders('console', 'explorer', 'values'),
  ...shared,
  ...filesIn('schema/examples'),
  'vite.config.ts',
];
step('Building the pages', 'dist/.web-built', pages, () =>
  run('node node_modules/vite/bin/vite.js build --logLevel error'),
);

const client = [...inFolders('viewer'), ...shared, 'scripts/build-client.js', 'scripts/tsconfig.types.json'];
step('Building the client package', 'dist/.client-built', client, () => run('node scripts/build-client.js'));
