import { Queue } from 'bullmq';
import { Redis } from 'ioredis';
import { execFileSync } from 'node:child_process';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { scratchFile } from '../../testing/cli';
import { freePort, hasQueueServer, sojournLater, startQueueServer, startWorker } from '../../testing/queue';

const NET = `param K = 4
place jobs; capacity K
transition arrive: -> jobs; rate 2
transition serve: jobs -> ; rate 4
measure full = P{#jobs = K}`;
const PASSWORD = 'open@sesame';

async function untilTestEnds(starting) {
  const process = await starting;
  onTestFinished(process.kill);
  return process;
}

/** A server with a password, and a view of its queue. */
async function server(...settings) {
  const port = await freePort();
  const start = () => untilTestEnds(startQueueServer('--port', port, '--requirepass', PASSWORD, ...settings));
  const { kill } = await start();
  const queue = new Queue('sojourn', { connection: { host: '127.0.0.1', port, password: PASSWORD } });
  queue.on('error', () => {});
  onTestFinished(() => void queue.close());
  const until = (holds) =>
    vi.waitUntil(async () => holds(await queue.getJobCounts()), { timeout: 50_000, interval: 5 });
  return { url: `redis://:${encodeURIComponent(PASSWORD)}@127.0.0.1:${port}`, port, until, kill, start };
}

const simulation = (firings) => [
  'simulate',
  scratchFile('net.spn', NET),
  '--stop',
  'firings',
  '--firings',
  firings,
  '--json',
];

test('an unreachable server is named, and its password is not', async () => {
  const port = await freePort();
  for (const flag of ['--queue=', '--queu=']) {
    const { status, stderr } = await sojournLater([...simulation('1000'), `${flag}redis://:sesame@127.0.0.1:${port}`]);
    expect(status).toBe(flag === '--queue=' ? 3 : 2);
    expect(stderr).toContain(`127.0.0.1:${port}`);
    expect(stderr).not.toContain('sesame');
  }
});

test('a malformed address is explained in full, and not repeated', async () => {
  const { status, stderr } = await sojournLater([
    'worker',
    '--queue',
    `redis://:ses/a#me@127.0.0.1:${await freePort()}`,
  ]);
  expect([status, stderr]).toEqual([2, expect.stringMatching(/^(?!.*ses\/a).*percent-encoded.*HOST:PORT/s)]);
});

const solved = () => ['sweep', scratchFile('net.spn', NET), '--vary', 'K=1..3', '--no-journal', '--json'];
const FULL = [1 / 3, 1 / 7, 1 / 15].map((value) => expect.closeTo(value, 12));
const fullAt = ({ status, stderr, json }) =>
  status === 0 ? json().points.map(({ measures }) => measures.full.value) : stderr;

describe.skipIf(!hasQueueServer)('with a server', () => {
  const sweep = () => {
    const run = ['--run', 'simulate', '--stop', 'firings', '--firings', '4e6', '--no-journal', '--json'];
    return ['sweep', scratchFile('net.spn', NET), '--vary', 'K=1..8', ...run];
  };

  test.each([
    ['sweep', sweep, 'points'],
    ['simulation', () => simulation('4e7'), 'measures'],
  ])('a %s that loses a worker gives the digits of a local one', { timeout: 120_000 }, async (_, command, part) => {
    const { url, until } = await server();
    const [first] = await Promise.all([untilTestEnds(startWorker(url)), untilTestEnds(startWorker(url))]);
    const queued = sojournLater([...command(), '--queue', url]);
    await until(({ completed, active }) => completed > 0 && active === 2);
    first.kill();
    const [remote, local] = [await queued, await sojournLater(command())];
    expect([remote.status, local.status]).toEqual([0, 0]);
    expect(remote.json()[part]).toEqual(local.json()[part]);
    expect(first.said() + remote.stdout + remote.stderr).not.toContain('sesame');
  });

  test('an infinite value and the reason for a failed point come back whole', async () => {
    const { url } = await server();
    await untilTestEnds(startWorker(url));
    const options = ['--vary', 'K=2,0.5', '--measure', 'never=T{#jobs > K}', '--no-journal', '--json', '--queue', url];
    const { points } = (await sojournLater(['sweep', scratchFile('net.spn', NET), ...options])).json();
    expect(points[0].measures.never.value).toBe('Infinity');
    expect(JSON.stringify(points[1])).toMatch(/capacity.*whole number/);
  });

  test('a worker on another database is no worker', async () => {
    const { url } = await server();
    await untilTestEnds(startWorker(`${url}/1`));
    const [apart, together] = await Promise.all(
      [2, 1].map((database) => sojournLater([...solved(), '--queue', `${url}/${database}`])),
    );
    expect([apart.status, apart.stderr]).toEqual([3, expect.stringMatching(/no worker serves the queue at .*\/2/)]);
    expect(fullAt(together)).toEqual(FULL);
  });

  test('jobs that a restart of the server lost are sent again', { timeout: 120_000 }, async () => {
    const { url, until, kill, start } = await server();
    const worker = await untilTestEnds(startWorker(url));
    // A worker that stands still leaves the jobs waiting on the server.
    worker.signal('SIGSTOP');
    const signed = new Redis(url).on('error', () => {});
    onTestFinished(() => signed.disconnect());
    for (const key of await signed.keys('bull:sojourn:roster:*')) await signed.persist(key);
    const queued = sojournLater([...solved(), '--queue', url]);
    await until(({ waiting }) => waiting > 0);
    await kill();
    await start();
    worker.signal('SIGCONT');
    expect(fullAt(await queued)).toEqual(FULL);
  });

  test('a user who may not list clients is served, and one who may not write is told so', async () => {
    const user = (name, ...rules) => ['--user', name, 'on', '>pw', '~bull:*', '+@all', ...rules];
    const { port } = await server(...user('plain', '-@dangerous', '-client'), ...user('reader', '-@write'));
    const as = (name) => `redis://${name}:pw@127.0.0.1:${port}`;
    await untilTestEnds(startWorker(as('plain')));
    expect(fullAt(await sojournLater([...solved(), '--queue', as('plain')]))).toEqual(FULL);
    for (const command of [solved(), ['worker']]) {
      const { status, stderr } = await sojournLater([...command, '--queue', as('reader')]);
      expect([status, stderr]).toEqual([
        3,
        expect.stringMatching(/^sojourn: cannot use the queue.*the server refuses/),
      ]);
    }
  });

  test('a wrong password is told apart', async () => {
    const { url } = await server();
    const { status, stderr } = await sojournLater(['worker', '--queue', url.replace('open', 'shut')]);
    expect([status, stderr]).toEqual([3, expect.stringMatching(/^(?!.*sesame).*password is wrong/s)]);
  });

  test('TLS works with a trusted certificate, and only then', async () => {
    const [key, certificate, port] = [scratchFile('key.pem'), scratchFile('certificate.pem'), await freePort()];
    const request =
      'req -x509 -newkey ec -pkeyopt ec_paramgen_curve:prime256v1 -nodes -subj /CN=test -addext subjectAltName=IP:127.0.0.1';
    execFileSync('openssl', [...request.split(' '), '-keyout', key, '-out', certificate], { stdio: 'ignore' });
    const files = ['--tls-cert-file', certificate, '--tls-key-file', key];
    await untilTestEnds(startQueueServer('--port', 0, '--tls-port', port, '--tls-auth-clients', 'no', ...files));
    const [url, trust] = [`rediss://127.0.0.1:${port}`, { NODE_EXTRA_CA_CERTS: certificate }];
    await expect(startWorker(url)).rejects.toThrow(/certificate/);
    await untilTestEnds(startWorker(url, trust));
    expect((await sojournLater([...simulation('1e7'), '--queue', url], trust)).status).toBe(0);
  });
});
