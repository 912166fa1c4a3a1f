import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { defineConfig, type Plugin } from 'vite';
import { leftOut } from './scripts/left-out.js';
import { notices } from './scripts/notices.js';

// HiGHS looks for its WebAssembly beside the chunk that holds it.
const solver: Plugin = {
  name: 'highs-wasm',
  generateBundle() {
    const source = readFileSync(createRequire(import.meta.url).resolve('highs/runtime'));
    this.emitFile({ type: 'asset', fileName: 'highs.wasm', source });
  },
};

// The command line, the library and their worker thread. Dependencies are bundled, so the package installs none.
export default defineConfig({
  publicDir: false,
  plugins: [leftOut(), notices().write, solver],
  ssr: { noExternal: true },
  build: {
    ssr: true,
    target: 'node20',
    outDir: 'dist',
    emptyOutDir: false,
    rolldownOptions: {
      input: {
        cli: 'src/cli/main.ts',
        'index.node': 'src/index.node.ts',
        'node-worker': 'src/dispatch/node/worker.ts',
      },
      // The queue's packages are optional peers.
      external: ['bullmq', 'ioredis'],
      // Flat and unhashed: the worker is found beside whichever chunk starts it, and a rebuild leaves nothing stale.
      output: { entryFileNames: '[name].js', chunkFileNames: 'part-[name].js' },
    },
  },
});
