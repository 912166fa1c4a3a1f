import { compile } from '../src/engine/model/compile';
import { kernelFor } from '../src/engine/simulation/kernel';
import { startRun, type Probe } from '../src/engine/simulation/run';
import { randomStream } from '../src/engine/stats/random';
import { parseSpn } from '../src/formats/spn/read';
import { runJob } from '../src/dispatch/run-job';
import { medianRun, printTable } from './measure';

// The cost of a firing with general delays, and with `coverage`, how often response times' intervals hold the truth.

const FIRINGS = 1_000_000;
const SEEDS = 400;

function nanosecondsInRing(size: number, timing: string) {
  const lines = Array.from(
    { length: size },
    (_, i) => `place p${i} = 1\ntransition t${i}: p${i} -> p${(i + 1) % size}; ${timing}`,
  );
  const model = compile(parseSpn(lines.join('\n')));
  const probe: Probe = { integrands: [], holding: 'sampled' };
  const [kernel, run] = [kernelFor(model, probe), startRun(model, probe, randomStream(1, 0))];
  const { seconds } = medianRun(3, () => {
    const start = performance.now();
    kernel.advance(run, FIRINGS);
    return { seconds: (performance.now() - start) / 1000 };
  });
  return (1e9 * seconds) / FIRINGS;
}

function speed() {
  const rows = ['rate 1', 'delay det(1)', 'delay uniform(0.5, 1.5)', 'delay lognormal(0, 1)'].map((timing) => {
    const [small, large] = [100, 10_000].map((size) => nanosecondsInRing(size, timing));
    return [timing, small, large, large / small];
  });
  printTable([['ring', 'ns a firing, 100', 'ns a firing, 10,000', 'ratio'], ...rows]);
}

async function coverage() {
  const net = parseSpn('place jobs = 20\ntransition arrive: -> jobs; rate 1\ntransition serve: jobs -> ; rate 2');
  const percentiles = [50, 90, 99];
  const exact = [1, ...percentiles.map((percent) => -Math.log(1 - percent / 100))];
  const held = exact.map(() => 0);
  for (let seed = 1; seed <= SEEDS; seed++) {
    const result = await runJob('responseTimes', {
      net,
      from: 'arrive',
      to: 'serve',
      seed,
      percentiles,
      relError: 0.05,
    });
    for (const [at, { low, high }] of [result.mean, ...result.percentiles].entries())
      held[at] += Number(low <= exact[at] && exact[at] <= high);
  }
  printTable([
    ['M/M/1', 'mean', ...percentiles.map((percent) => `${percent}%`)],
    ['covered %', ...held.map((count) => (100 * count) / SEEDS)],
  ]);
}

if (process.argv.includes('coverage')) await coverage();
else speed();
