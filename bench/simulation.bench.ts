// The simulator's speed and memory. `npm run bench -- simulation [node chromium delays ring memory heavy]` runs the chosen
// parts; `chromium` needs `npm run build:page` first.
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import { parseSpn } from '../src/formats/spn/read';
import { withParameters } from '../src/net/overrides';
import { netPath, netText } from '../src/testing/nets';
import { baseline, medianRun, printTable, sojourn } from './measure';
import { withPageWorker } from './page-worker';

const FIRINGS = 1e8;
const KANBAN = [netPath('reference/kanban.spn'), '--set', 'N=5'];

const fire = (net: string[], firings: number, workers: number, ...more: string[]) =>
  sojourn(
    'simulate',
    ...net,
    '--stop',
    'firings',
    '--firings',
    firings,
    '--controls',
    'off',
    '--workers',
    workers,
    ...more,
  );
/** By the program's own clock, which leaves out only the start of the process and the reading of the net. */
const millionsPerSecond = ({ firings, seconds }: { firings: number; seconds: number }) => firings / seconds / 1e6;

/** One thread and two take turns, three times, so that a slow spell of the machine does not fall on one of them. */
async function onOneAndTwo(speed: (threads: number) => number | Promise<number>) {
  const speeds: number[][] = [[], []];
  for (const threads of [1, 2, 1, 2, 1, 2]) speeds[threads - 1].push(await speed(threads));
  return speeds.map((three) => three.sort((a, b) => a - b)[1]);
}

function printSpeeds(speeds: Record<string, number>) {
  const plainC = millionsPerSecond(baseline('simulate', 5, FIRINGS).json);
  const rows = Object.entries({ C: plainC, ...speeds }).map(([name, speed]) => [name, speed, speed / plainC]);
  printTable([['Kanban, N = 5', 'million firings a second', 'ratio to C'], ...rows]);
}

async function inNode() {
  const speed = (...args: Parameters<typeof fire>) => millionsPerSecond(fire(...args).json);
  const [one, two] = await onOneAndTwo((workers) => speed(KANBAN, 3 * FIRINGS, workers));
  const sampled = speed(KANBAN, FIRINGS, 1, '--holding', 'sampled');
  printSpeeds({ 'one thread': one, 'two threads': two, 'one thread, sampled holding times': sampled });
  console.log(`Two threads do ${(two / one).toFixed(2)} times what one does.\n`);
}

async function inChromium() {
  const net = withParameters(parseSpn(netText('reference/kanban.spn')), { N: 5 });
  await withPageWorker(async (runJob, version) => {
    const run = (options: object, threads: number) => runJob('simulate', { net, ...options }, threads);
    const timed = { firings: 3 * FIRINGS, controls: false };
    const [one, two] = await onOneAndTwo(async (workers) => millionsPerSecond(await run(timed, workers)));
    printSpeeds({ [`${version}, one worker`]: one, 'two workers': two });
    const precise = [
      await run({ relError: 0.002 }, 2),
      sojourn('simulate', ...KANBAN, '--rel-error', 0.002, '--workers', 1).json,
    ];
    const same = isDeepStrictEqual(precise[0].measures, precise[1].measures);
    console.log(`Two workers in Chromium and one thread in Node give ${same ? 'the same' : 'DIFFERENT'} digits.\n`);
  });
}

async function delays() {
  const net = [netPath('reference/md1k.spn')];
  const [one, two] = await onOneAndTwo((workers) => millionsPerSecond(fire(net, FIRINGS, workers).json));
  printTable([
    ['', 'one thread', 'two threads', 'ratio'],
    ['M/D/1/K, million firings a second', one, two, two / one],
  ]);
}

function rings() {
  const folder = mkdtempSync(join(tmpdir(), 'sojourn-'));
  const nanoseconds = (size: number, measure: string) => {
    const file = join(folder, 'ring.spn');
    const stations = Array.from(
      { length: size },
      (_, i) => `place p${i} = 1\ntransition t${i}: p${i} -> p${(i + 1) % size}`,
    );
    writeFileSync(file, [...stations, measure].join('\n'));
    return 1000 / millionsPerSecond(fire([file], FIRINGS / 5, 1).json);
  };
  const rows = Object.entries({ one: 'measure first = E{#p0}', 'every place and transition': '' }).map(
    ([name, measure]) => {
      const [small, large] = [100, 10_000].map((size) => nanoseconds(size, measure));
      return [name, small, large, large / small];
    },
  );
  rmSync(folder, { recursive: true });
  printTable([['measures', 'ns a firing, ring of 100', 'ring of 10,000', 'ratio'], ...rows]);
}

function memory() {
  const [short, long] = [FIRINGS / 5, 2 * FIRINGS].map((firings) => fire(KANBAN, firings, 1).megabytes);
  printTable([
    ['', '20 million firings', '200 million', 'ratio'],
    ['peak megabytes', short, long, long / short],
  ]);
}

function heavy() {
  const rates = Object.entries({ r1: 1.5, r2: 3, r3: 11, r4: 19, r5: 9, r6: 2, r7: 1.6, r8: 3 });
  const net = [netPath('reference/open-five.spn'), ...rates.flatMap(([name, rate]) => ['--set', `${name}=${rate}`])];
  const { json, seconds } = medianRun(3, () =>
    sojourn('simulate', ...net, '--measure', 'p5=E{#p5}', '--rel-error', 0.005),
  );
  const { value, low, high } = json.measures.p5;
  console.log(
    `Heavy open net: E{#p5} = ${value} in [${low}, ${high}], ${json.firings} firings, ${seconds.toFixed(2)} s.\n`,
  );
}

const PARTS = { node: inNode, chromium: inChromium, delays, ring: rings, memory, heavy };
const chosen = process.argv.slice(2);
for (const [name, part] of Object.entries(PARTS)) if (chosen.length === 0 || chosen.includes(name)) await part();
