import { execFileSync } from 'node:child_process';
import { mkdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { temporaryDirectory } from '../support/database.js';
import { launch } from '../support/processes.js';

/** Creates a project that has the package that a server offers, and links to these other packages. */
export async function projectWithClient(serverUrl, ...packages) {
  const directory = temporaryDirectory();
  const tarball = await (await fetch(`${serverUrl}/auditgraph-client.tgz`)).arrayBuffer();
  const installed = path.join(directory, 'node_modules/auditgraph-client');
  mkdirSync(installed, { recursive: true });
  execFileSync('tar', ['xz', '--strip-components=1', '-C', installed], { input: Buffer.from(tarball) });
  for (const name of packages)
    symlinkSync(path.resolve('node_modules', name), path.join(directory, 'node_modules', name));
  return directory;
}

export function compile(directory, source, options, file = 'main.mts') {
  const compilerOptions = { strict: true, noEmit: true, module: 'NodeNext', lib: ['ES2022'], types: [], ...options };
  writeFileSync(path.join(directory, file), source);
  writeFileSync(path.join(directory, 'tsconfig.json'), JSON.stringify({ compilerOptions, files: [file] }));
  return launch(process.execPath, [path.resolve('node_modules/typescript/bin/tsc'), '-p', directory]).exited;
}

/** Bundles a program for a runtime without Node's modules. An import that the project cannot resolve is an error. */
export async function bundle(directory, source, file = 'entry.js') {
  const [input, output] = [path.join(directory, file), path.join(directory, 'bundle.js')];
  writeFileSync(input, source);
  const config = `export default {
    input: ${JSON.stringify(input)},
    output: { file: ${JSON.stringify(output)} },
    platform: 'browser',
    onLog: (_, log) => { if (log.code === 'UNRESOLVED_IMPORT') throw new Error(log.message); },
  }`;
  writeFileSync(path.join(directory, 'rolldown.config.mjs'), config);
  const { code, stderr } = await launch(path.resolve('node_modules/.bin/rolldown'), ['-c'], { cwd: directory }).exited;
  if (code !== 0) throw new Error(stderr);
  return readFileSync(output, 'utf8');
}
