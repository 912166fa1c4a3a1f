// Stiff chains at a time, beside the time that C takes to solve Kanban N = 5. `npm run bench -- stiff`
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { netText } from '../src/testing/nets';
import { baseline, printTable, sojourn } from './measure';

const YEAR = 8760;
const lines = (count: number, line: (i: number) => string) =>
  Array.from({ length: count }, (_, i) => line(i)).join('\n');

// Units that do not bear on each other have a closed form. They are solved as one chain, as if they did.
const fail = (i: number) => (1 + i / 10) * 10 ** -(3 + (i % 4));
const mend = (i: number) => 10 ** (2 - (i % 6));
const isDown = (i: number) => (fail(i) / (fail(i) + mend(i))) * -Math.expm1(-(fail(i) + mend(i)) * YEAR);
const units = (count: number) => ({
  text: `${lines(
    count,
    (i) => `place d${i}; capacity 1
      transition f${i}: -> d${i}; rate ${fail(i)}
      transition r${i}: d${i} -> ; rate ${mend(i)}`,
  )}\nmeasure m = P{#d0 + #d1 + #d2 + #d5 = 4}`,
  value: isDown(0) * isDown(1) * isDown(2) * isDown(5),
});
const queues = (count: number, room: number) => ({
  text: `${lines(
    count,
    (i) => `place q${i}; capacity ${room}
      transition in${i}: -> q${i}; rate 100
      transition out${i}: q${i} -> ; rate 200`,
  )}\nplace ok = 1\ntransition wear: ok -> ; rate 1e-4\nmeasure m = P{#ok = 1 AND #q0 = 10}`,
  value: (Math.exp(-1e-4 * YEAR) * 2 ** -11) / (1 - 2 ** -(room + 1)),
});
const year = { text: netText('cases/speed/stiff-year.spn').replace('measure down', 'measure m'), value: 9.7654727e-7 };

const CASES: [string, { text: string; value: number }, ...(string | number)[]][] = [
  ['stiff-year.spn', year],
  ['the same, with 100 points', year, '--points', 100],
  ['13 units', units(13)],
  ['17 units', units(17)],
  ['2 queues and a wear-out', queues(2, 100)],
  ['3 queues and a wear-out', queues(3, 20)],
];

const folder = mkdtempSync(join(tmpdir(), 'sojourn-'));
try {
  const ofC = baseline('solve', 5).processorSeconds;
  const rows = CASES.map(([name, { text, value }, ...options]) => {
    const file = join(folder, 'net.spn');
    writeFileSync(file, text);
    const { processorSeconds, json } = sojourn('solve', file, '--time', YEAR, '--reduce', 'off', ...options);
    const error = Math.abs(json.measures.m.value / value - 1);
    if (!(error <= 1e-6)) throw new Error(`${name}: ${json.measures.m.value} should be ${value}`);
    return [name, json.states, json.solvers.at(-1).iterations, error, processorSeconds, processorSeconds / ofC];
  });
  console.log(`C solves Kanban N = 5 in ${ofC.toFixed(1)} s. The target for the first row is 0.5 of that.\n`);
  printTable([['at time 8760', 'markings', 'steps', 'error', 'processor, s', 'of C'], ...rows]);
} finally {
  rmSync(folder, { recursive: true });
}
