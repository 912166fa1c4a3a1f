// Bounds on one measure of large nets, and on the shared-memory model as its processors grow. An argument sets the transitions.
import { readFileSync } from 'node:fs';
import { parseSpn } from '../src/formats/spn/read';
import { runJob } from '../src/dispatch/run-job';
import { withParameters } from '../src/net/overrides';
import type { Net } from '../src/net/types';
import { printTable } from './measure';

const size = Number(process.argv[2] ?? 2000);
const each = (count: number, line: (at: number) => string) =>
  Array.from({ length: count }, (_, at) => line(at)).join('\n');
const rate = (at: number) => 1 + ((at * 7919) % 1000) / 1000;
const [half, side] = [size >> 1, Math.round(Math.sqrt(size))];
const cell = (row: number, column: number) => ((row + side) % side) * side + ((column + side) % side);

const NETS = {
  'ring of queues': each(
    size,
    (at) =>
      `place p${at} = ${at % 10 === 0 ? 3 : 0}\ntransition t${at}: p${at} -> p${(at + 1) % size}; rate ${rate(at)}`,
  ),
  diners: each(half, (at) => {
    const forks = `fork${at} + fork${(at + 1) % half}`;
    return `place fork${at} = 1\nplace thinks${at} = 1\nplace eats${at}
      transition t${at}: thinks${at} + ${forks} -> eats${at}; rate ${rate(at)}
      transition put${at}: eats${at} -> thinks${at} + ${forks}; delay det(${rate(at + 1)})`;
  }),
  'torus of forks and joins': each(side * side, (at) => {
    const [row, column] = [Math.floor(at / side), at % side];
    return `place across${at} = ${column % 4 === 0 ? 2 : 0}\nplace down${at} = ${row % 4 === 0 ? 2 : 0}
      transition t${at}: across${at} + down${at} -> across${cell(row, column + 1)} + down${cell(row + 1, column)}; rate ${rate(at)}`;
  }),
};

async function medianOf(times: number, net: Net) {
  const runs = [];
  for (let run = 0; run < times; run++) runs.push(await runJob('bounds', { net }));
  return runs.sort((a, b) => a.seconds - b.seconds)[times >> 1];
}

const memory = parseSpn(readFileSync(new URL('../public/examples/shared-memory.spn', import.meta.url), 'utf8'));
// The first runs load and compile the solver.
await medianOf(20, memory);
const colours: (string | number)[][] = [['processors', 'constraints', 'ms', 'against 4', 'low', 'high']];
let first: number | undefined;
for (const N of [4, 1000, 1_000_000]) {
  const { program, seconds, measures } = await medianOf(21, withParameters(memory, { N }));
  first ??= seconds;
  const { low, high } = measures.external;
  colours.push([String(N), program.constraints, 1000 * seconds, seconds / first, low ?? 'none', high ?? 'none']);
}
printTable(colours);

const large: (string | number)[][] = [['net', 'transitions', 'constraints', 'seconds', 'low', 'high']];
for (const [name, text] of Object.entries(NETS)) {
  const net = parseSpn(`${text}\nmeasure flow = X{t0}`);
  const { program, seconds, measures } = await medianOf(1, net);
  const { low, high } = measures.flow;
  large.push([
    name,
    String(net.transitions.length),
    String(program.constraints),
    seconds,
    low ?? 'none',
    high ?? 'none',
  ]);
}
printTable(large);
