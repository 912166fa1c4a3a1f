import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync } from 'node:fs';
import type { AddressInfo } from 'node:net';
import { fileURLToPath } from 'node:url';
import { InputError, messageOf } from '../../net/errors';
import { defineCommand } from '../command';
import { whole, yesOrNo } from '../../options/values';

/** A browser keeps the user's nets by address, so the port stays the same from one run to the next. */
const DEFAULT_PORT = 4173;
/** The build puts the page beside the bundle that holds this module. */
const PAGE_FOLDER = './page';
const OPENERS: Partial<Record<NodeJS.Platform, string>> = { darwin: 'open', win32: 'explorer' };

export const command = defineCommand({
  name: 'serve',
  description: 'serve the page to this machine alone, and open it',
  schema: {
    options: {
      port: {
        type: whole(0, 65535),
        label: 'Port',
        help: 'the port, where 0 takes any free one',
        default: DEFAULT_PORT,
      },
      noOpen: { type: yesOrNo, label: 'No browser', help: 'do not start a browser' },
    },
  },
  shared: {},
  action: ({ options: { port = DEFAULT_PORT, noOpen } }) => serve(port, !noOpen),
});

async function serve(port: number, open: boolean): Promise<void> {
  const folder = fileURLToPath(new URL(PAGE_FOLDER, import.meta.url));
  if (!existsSync(folder)) throw new InputError('the page is not built; run npm run build');
  const [{ createServer }, { default: serveFiles }] = await Promise.all([import('node:http'), import('sirv')]);
  const server = createServer(serveFiles(folder, { etag: true })).listen(port, '127.0.0.1');
  await once(server, 'listening').catch((error: unknown) => {
    const taken = (error as NodeJS.ErrnoException).code === 'EADDRINUSE';
    throw new InputError(
      `cannot use port ${port}: ${taken ? 'it is taken' : messageOf(error)}; choose another with --port`,
    );
  });
  const address = `http://127.0.0.1:${(server.address() as AddressInfo).port}/`;
  process.stdout.write(`Sojourn is at ${address}\n`);
  if (!open || !process.stdout.isTTY) return;
  // Without a browser to start, the printed address is enough.
  spawn(OPENERS[process.platform] ?? 'xdg-open', [address], { stdio: 'ignore', detached: true })
    .on('error', () => undefined)
    .unref();
}
