import { defineConfig } from '@playwright/test';
import { launchOptions } from './scripts/chromium.js';

const port = Number(process.env.SOJOURN_TEST_PORT ?? 4319);

export default defineConfig({
  testDir: 'e2e',
  timeout: 150_000,
  expect: { timeout: 20_000 },
  workers: 2,
  fullyParallel: true,
  grepInvert: process.env.SOJOURN_SLOW ? undefined : /@slow/,
  reporter: 'list',
  forbidOnly: Boolean(process.env.CI),
  use: {
    baseURL: `http://127.0.0.1:${port}/`,
    viewport: { width: 1280, height: 720 },
    // Compositing on an emulated graphics card takes a fifth of the time.
    launchOptions: launchOptions('--disable-gpu', '--disable-gpu-compositing'),
    serviceWorkers: 'block',
  },
  webServer: { command: `vite preview --host 127.0.0.1 --port ${port} --strictPort`, port },
});
