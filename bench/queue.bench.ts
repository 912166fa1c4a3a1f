// A simulated sweep on one queue worker and on two, and what a job costs. `npm run bench -- queue [FIRINGS]`
import { Redis } from 'ioredis';
import { isDeepStrictEqual } from 'node:util';
import { freePort, hasQueueServer, sojournLater, startQueueServer, startWorker } from '../src/testing/queue';
import { netPath } from '../src/testing/nets';
import { printTable, timed } from './measure';

if (!hasQueueServer) throw new Error('this benchmark needs redis-server or valkey-server');
const FIRINGS = process.argv[2] ?? '3e7';
const [POINTS, SMALL_JOBS] = [20, 1000];

const REPORT_CPU = `process.on('exit', () => { const { user, system } = process.cpuUsage(); console.error((user + system) / 1e6) })`;
const CPU_ON_EXIT = { NODE_OPTIONS: `--import=data:text/javascript,${encodeURIComponent(REPORT_CPU)}` };

const port = await freePort();
const url = `redis://127.0.0.1:${port}`;
const started = [await startQueueServer('--port', port)];
const server = new Redis(url);

function sweep(points: number, ...options: string[]) {
  const vary = ['--vary', `demand=0.5..1.5:lin${points}`, '--no-journal', '--json', '--queue', url];
  return sojournLater(['sweep', netPath('reference/kanban.spn'), ...vary, ...options], CPU_ON_EXIT);
}
const simulate = (firings: string) => sweep(POINTS, '--run', 'simulate', '--firings', firings, '--controls', 'off');

/** What a sweep of points that take next to no work costs the command and the server. */
async function cost(points: number) {
  const used = async () => {
    const info = await server.info();
    const read = (name: string) => Number(new RegExp(`^${name}:(.*)`, 'm').exec(info)?.[1]);
    return [
      read('used_cpu_user') + read('used_cpu_sys'),
      read('total_net_input_bytes') + read('total_net_output_bytes'),
    ];
  };
  const before = await used();
  const { stderr } = await sweep(points, '--set', 'N=0');
  return [Number(stderr), ...(await used()).map((after, at) => after - before[at])];
}

try {
  const runs = [];
  while (runs.length < 2) {
    started.push(await startWorker(url));
    await simulate('1e5');
    runs.push(await timed(() => simulate(FIRINGS)));
  }
  const [one, two] = runs;
  if (!isDeepStrictEqual(one.value.json().points, two.value.json().points)) throw new Error('the results differ');
  console.log(`Kanban, ${POINTS} points of ${FIRINGS} firings. Each worker has one thread.\n`);
  printTable([
    ['one worker, s', 'two workers, s', 'ratio'],
    [one.seconds, two.seconds, one.seconds / two.seconds],
  ]);

  const [few, many] = [await cost(POINTS), await cost(POINTS + SMALL_JOBS)];
  const [command, redis, bytes] = many.map((total, at) => (total - few[at]) / SMALL_JOBS);
  printTable([
    ['a job costs: command, ms', 'server, ms', 'kB', 'most jobs a second'],
    [1000 * command, 1000 * redis, bytes / 1000, 1 / Math.max(command, redis)],
  ]);
} finally {
  server.disconnect();
  for (const each of started) void each.kill();
}
