// Writes schema/schema.graphql from the type-graphql classes, and the typed operations from it.
// With --check it writes nothing, and fails if either is out of date.
import { execFileSync, spawnSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';

process.chdir(path.join(import.meta.dirname, '..'));
execFileSync(process.execPath, ['scripts/setup.js', '--server'], { stdio: 'inherit' });

const { lexicographicSortSchema, printSchema } = await import('graphql');
const { schema } = await import('../dist/src/server/schema.js');

const FILE = 'schema/schema.graphql';
const check = process.argv.includes('--check');
const sdl = `# Written by \`npm run generate\` from the classes in src/.\n\n${printSchema(lexicographicSortSchema(schema))}\n`;

if (!check) fs.writeFileSync(FILE, sdl);
else if (fs.readFileSync(FILE, 'utf8') !== sdl) {
  console.error(`${FILE} is out of date. Run: npm run generate`);
  process.exit(1);
}
const options = ['--config', 'codegen.yml', ...(check ? ['--check'] : [])];
const codegen = spawnSync('node_modules/.bin/graphql-codegen', options, { encoding: 'utf8' });
if (codegen.status !== 0) {
  console.error(codegen.stdout, codegen.stderr);
  process.exit(1);
}
