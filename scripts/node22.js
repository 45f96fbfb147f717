// Installs bench/peer, and prints the path of the Node 22 that comes with it.
import { execSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import path from 'node:path';

const peer = path.join(import.meta.dirname, '../bench/peer');
const folder = path.join(peer, 'node_modules/node');
const binary = path.join(folder, 'bin/node');
if (!existsSync(binary)) {
  const stdio = ['ignore', 2, 2];
  execSync('npm ci --ignore-scripts --no-audit --no-fund --loglevel=error', { cwd: peer, stdio });
  // The package's own install script, which npm may hold back. It installs the binary for this platform.
  execSync('node installArchSpecificPackage.js', { cwd: folder, stdio });
}
console.log(binary);
