import path from 'node:path';
import { defineConfig } from 'vite';

const inProject = (name: string): string => path.join(import.meta.dirname, name);

export default defineConfig({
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
      input: { console: inProject('src/console/index.html'), explorer: inProject('src/explorer/index.html') },
    },
  },
});
