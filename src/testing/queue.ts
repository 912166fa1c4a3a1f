import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { createServer } from 'node:net';
import { tmpdir } from 'node:os';
import { fileURLToPath } from 'node:url';

const CLI = fileURLToPath(new URL('../../dist/cli.js', import.meta.url));
const SERVER = ['redis-server', 'valkey-server'].find((name) => spawnSync(name, ['--version']).status === 0);

export const hasQueueServer = SERVER !== undefined;

export async function freePort() {
  const server = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const { port } = server.address() as { port: number };
  await new Promise((done) => server.close(done));
  return port;
}

/** Starts a process, and waits until it says that it is ready. */
async function started(program: string, args: string[], env = {}) {
  const child = spawn(program, args, { cwd: tmpdir(), env: { ...process.env, ...env } });
  const end = () => child.kill('SIGKILL');
  process.on('exit', end);
  child.on('exit', () => process.off('exit', end));
  let said = '';
  await new Promise((ready, fail) => {
    child.stdout.on('data', (data) => /ready (to accept|for jobs)/i.test((said += data)) && ready(undefined));
    child.stderr.on('data', (data) => (said += data));
    child.on('exit', () => fail(new Error(said)));
  });
  const exited = once(child, 'exit');
  const kill = async () => void (await (child.kill('SIGKILL') && exited));
  return { kill, signal: (name: NodeJS.Signals) => child.kill(name), said: () => said };
}

/** A server on loopback that keeps nothing on disk. */
export const startQueueServer = (...args: (string | number)[]) =>
  started(SERVER!, ['--bind', '127.0.0.1', '--save', '', ...args.map(String)]);

export const startWorker = (url: string, env = {}) =>
  started(process.execPath, [CLI, 'worker', '--queue', url, '--workers', '1'], env);

/** Runs the built command line without blocking, so that things can happen to it on the way. */
export async function sojournLater(args: string[], env = {}) {
  const child = spawn(process.execPath, [CLI, ...args], { env: { ...process.env, ...env } });
  let [stdout, stderr] = ['', ''];
  child.stdout.on('data', (data) => (stdout += data));
  child.stderr.on('data', (data) => (stderr += data));
  const [status] = await once(child, 'close');
  return { status, stdout, stderr, json: () => JSON.parse(stdout) };
}
