// Builds the viewer and its page, and the package auditgraph-client. The server offers them from dist/embed.
// The client's type declarations come from the server's build, which must have run.
import { execSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { gzipSync } from 'node:zlib';
import { generateDtsBundle } from 'dts-bundle-generator';
import { build } from 'vite';

const [EMBED, PACKAGE] = ['dist/embed', 'dist/.client-package'];
const read = (file) => fs.readFileSync(file, 'utf8');

function write(file, content) {
  fs.mkdirSync(path.dirname(file), { recursive: true });
  fs.writeFileSync(file, content);
}

/** Returns the code of an entry point with all that it imports, once for each format. */
async function bundle(entry, formats, { minify }) {
  const results = await build({
    configFile: false,
    logLevel: 'error',
    build: {
      write: false,
      minify,
      // These are the first versions with light-dark(), which would otherwise be rewritten for a page's root element.
      cssTarget: ['chrome123', 'firefox120', 'safari17.5'],
      lib: { entry, formats, name: 'auditgraph' },
      rolldownOptions: { output: { comments: false } },
    },
  });
  return results.map(({ output }) => output[0].code);
}

/** Returns the types of an entry point as one file, with only what its exports need. */
function typesOf(filePath) {
  const output = { noBanner: true, exportReferencedTypes: false };
  return generateDtsBundle([{ filePath, output }], { preferredConfigPath: 'scripts/tsconfig.types.json' })[0];
}

for (const folder of [EMBED, PACKAGE]) fs.rmSync(folder, { recursive: true, force: true });

// The viewer has no imports or exports, so the same file works as a script, an ES module and a CommonJS module.
const [viewerCode] = await bundle('src/viewer/element.tsx', ['iife'], { minify: true });
const viewer = `/*! The auditgraph viewer includes Preact.\n\n${read('node_modules/preact/LICENSE')}*/\n${viewerCode}`;
const [page] = await bundle('src/viewer/page/main.ts', ['iife'], { minify: true });
write(`${EMBED}/viewer.js`, viewer);
write(`${EMBED}/viewer.js.gz`, gzipSync(viewer));
write(`${EMBED}/viewer-page.js`, page);
for (const name of ['viewer.html', 'viewer-page.css']) fs.copyFileSync(`src/viewer/page/${name}`, `${EMBED}/${name}`);

const [esModule, commonJs] = await bundle('src/client/package.ts', ['es', 'cjs'], { minify: false });
write(`${PACKAGE}/index.mjs`, esModule);
write(`${PACKAGE}/index.js`, commonJs);
write(`${PACKAGE}/viewer.js`, viewer);
write(`${PACKAGE}/index.d.ts`, typesOf('dist/src/client/package.d.ts'));
write(`${PACKAGE}/index.d.mts`, "export * from './index.js';\n");
write(`${PACKAGE}/viewer-api.d.ts`, typesOf('src/viewer/api.ts'));
write(`${PACKAGE}/viewer.d.ts`, read('src/viewer/globals.d.ts').replaceAll('./api.js', './viewer-api.js'));
fs.copyFileSync('LICENSE', `${PACKAGE}/LICENSE`);
fs.copyFileSync('src/client/README.md', `${PACKAGE}/README.md`);

const { version, license } = JSON.parse(read('package.json'));
const manifest = {
  name: 'auditgraph-client',
  version,
  description: 'Records and reads the logs of an auditgraph server, and shows them to your customers',
  license,
  engines: { node: '>=20' },
  main: './index.js',
  exports: {
    '.': {
      import: './index.mjs',
      default: './index.js',
    },
    './viewer': './viewer.js',
    './package.json': './package.json',
  },
  sideEffects: ['./viewer.js'],
};
write(`${PACKAGE}/package.json`, `${JSON.stringify(manifest, null, 2)}\n`);

// This can run inside another npm command, whose options would otherwise reach this one through the environment.
const env = Object.fromEntries(Object.entries(process.env).filter(([name]) => !/^npm_(?!config_cache)/i.test(name)));
execSync('npm pack --offline --loglevel=error', { cwd: PACKAGE, env, stdio: ['ignore', 'ignore', 2] });
fs.renameSync(`${PACKAGE}/auditgraph-client-${version}.tgz`, `${EMBED}/auditgraph-client.tgz`);
fs.rmSync(PACKAGE, { recursive: true });
