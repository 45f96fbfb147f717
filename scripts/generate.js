// Writes schema/schema.graphql and docs/api.md from the type-graphql classes, and then the typed operations.
// With --check it writes nothing, and fails if any of them is out of date.
import { execFileSync, spawnSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';

process.chdir(path.join(import.meta.dirname, '..'));
execFileSync(process.execPath, ['scripts/setup.js', '--server'], { stdio: 'inherit' });

const { lexicographicSortSchema, printSchema } = await import('graphql');
const { schema } = await import('../dist/src/server/schema.js');
const { apiReference } = await import('./api-reference.js');

const check = process.argv.includes('--check');
const sorted = lexicographicSortSchema(schema);
const FILES = {
  'schema/schema.graphql': `# Written by \`npm run generate\` from the classes in src/.\n\n${printSchema(sorted)}\n`,
  'docs/api.md': apiReference(sorted),
};

for (const [file, text] of Object.entries(FILES)) {
  if (!check) fs.writeFileSync(file, text);
  else if (!fs.existsSync(file) || fs.readFileSync(file, 'utf8') !== text) {
    console.error(`${file} is out of date. Run: npm run generate`);
    process.exit(1);
  }
}
const options = ['--config', 'codegen.yml', ...(check ? ['--check'] : [])];
const codegen = spawnSync('node_modules/.bin/graphql-codegen', options, { encoding: 'utf8' });
if (codegen.status !== 0) {
  console.error(codegen.stdout, codegen.stderr);
  process.exit(1);
}
