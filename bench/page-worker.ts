import { chromium } from '@playwright/test';
import { readdirSync } from 'node:fs';
import { createRequire } from 'node:module';
import { preview } from 'vite';
import { launchOptions } from '../scripts/chromium.js';

/** Runs a job in a new worker, as the page does. A table of markings is too long to bring back. */
type RunJob = (job: string, input: object, threads: number) => Promise<ReturnType<typeof JSON.parse>>;

/** Talks to the built page's own worker, on a page that has nothing else to do. It needs `npm run build:page` first. */
export async function withPageWorker(work: (run: RunJob, version: string) => Promise<void>) {
  const assets = new URL('../dist/page/assets/', import.meta.url);
  const workers = readdirSync(assets).filter((file) => /^worker-.*\.js$/.test(file));
  if (workers.length !== 1) throw new Error(`the page should have one worker script, and has ${workers.length}`);
  const script = `/assets/${workers[0]}`;
  const server = await preview({ preview: { host: '127.0.0.1', port: 0 }, logLevel: 'silent' });
  const browser = await chromium.launch(launchOptions());
  try {
    const page = await browser.newPage();
    await page.route('**/blank', (route) =>
      route.fulfill({ contentType: 'text/html', body: '<title>Benchmark</title>' }),
    );
    await page.goto(`${server.resolvedUrls?.local[0]}blank`);
    await page.addScriptTag({ path: createRequire(import.meta.url).resolve('comlink/dist/umd/comlink.js') });
    const run: RunJob = (job, input, threads) =>
      page.evaluate(`(async () => {
        const [worker, { port1 }] = [new Worker('${script}', { type: 'module' }), new MessageChannel()];
        const input = ${JSON.stringify(input)};
        const result = await Comlink.wrap(worker).run('${job}', input, ${threads}, Comlink.transfer(port1, [port1]));
        worker.terminate();
        return { ...result, markings: undefined };
      })()`);
    await work(run, `Chromium ${browser.version()}`);
  } finally {
    await browser.close();
    await server.close();
  }
}
