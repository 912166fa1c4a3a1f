import { compile } from '../src/engine/model/compile';
import { kernelFor } from '../src/engine/simulation/kernel';
import { startRun, type Probe } from '../src/engine/simulation/run';
import { randomStream } from '../src/engine/stats/random';
import { parseSpn } from '../src/formats/spn/read';
import { medianRun, printTable } from './measure';

// The cost of a firing with general delays.

const FIRINGS = 1_000_000;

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

speed();
