import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { gzipSync } from 'node:zlib';
import { defineConfig, type Plugin } from 'vite';

const inProject = (name: string): string => path.join(import.meta.dirname, name);

/** Compresses each script and style sheet once, so that the server does not for each visitor. */
const precompress: Plugin = {
  name: 'precompress',
  writeBundle() {
    const assets = inProject('dist/web/assets');
    for (const name of readdirSync(assets).filter((it) => /\.(js|css)$/.test(it))) {
      const file = path.join(assets, name);
      writeFileSync(`${file}.gz`, gzipSync(readFileSync(file)));
    }
  },
};

export default defineConfig({
  plugins: [precompress],
  root: inProject('src'),
  publicDir: false,
  worker: { format: 'es' },
  build: {
    outDir: inProject('dist/web'),
    emptyOutDir: true,
    // The console's Content-Security-Policy allows no data: addresses.
    assetsInlineLimit: 0,
    modulePreload: { polyfill: false },
    reportCompressedSize: false,
    chunkSizeWarningLimit: Infinity,
    rolldownOptions: {
      input: {
        console: inProject('src/console/index.html'),
        explorer: inProject('src/explorer/index.html'),
        'not-found': inProject('src/console/not-found.html'),
      },
    },
  },
});
