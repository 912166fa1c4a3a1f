import react from '@vitejs/plugin-react';
import { defineConfig } from 'vite';
import { VitePWA } from 'vite-plugin-pwa';
import { leftOut } from './scripts/left-out.js';
import { notices } from './scripts/notices.js';

// Workbox is written into the service worker after the build.
const licences = notices(['workbox-core']);

export default defineConfig({
  // Relative addresses let any static host serve the page from any folder.
  base: './',
  plugins: [
    react(),
    leftOut(),
    licences.write,
    VitePWA({
      injectRegister: false,
      manifest: {
        name: 'Sojourn',
        short_name: 'Sojourn',
        description: 'Draw, solve and simulate stochastic Petri nets.',
        theme_color: '#1f5fd1',
        icons: [{ src: 'icon.svg', sizes: 'any', type: 'image/svg+xml' }],
      },
      workbox: {
        globPatterns: ['**/*.{html,js,css,svg,spn,wasm,woff2}'],
        maximumFileSizeToCacheInBytes: 5_000_000,
        inlineWorkboxRuntime: true,
        // The first visit's own page must find the cache too, for what it has not loaded yet.
        clientsClaim: true,
        // The page has one address, and other pages of the host may lie under it.
        navigateFallback: null,
        ignoreURLParametersMatching: [/./],
      },
    }),
  ],
  resolve: {
    // The maths of @stdlib brings polyfills for typed arrays and defineProperty. These are its own files without them.
    alias: [
      { find: /^@stdlib\/array-(float64|uint8|uint16|uint32)$/, replacement: '@stdlib/array-$1/lib/main.js' },
      { find: /^@stdlib\/utils-define-property$/, replacement: '@stdlib/utils-define-property/lib/builtin.js' },
    ],
  },
  worker: { format: 'es', plugins: () => [leftOut(), licences.gather()] },
  // The layout engine and the PDF font are large, and load on demand.
  build: { outDir: 'dist/page', chunkSizeWarningLimit: 2000 },
});
