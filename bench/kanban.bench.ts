// The headline ratios: Sojourn's command line beside a C program written for the Kanban net alone.
import { netPath } from '../src/testing/nets';
import { baseline, medianRun, printTable, sojourn } from './measure';

const N = Number(process.argv[2] ?? 5);
const FIRINGS = 1e8;
const net = [netPath('reference/kanban.spn'), '--set', `N=${N}`];

const simulate = (workers: number) =>
  sojourn('simulate', ...net, '--stop', 'firings', '--firings', FIRINGS, '--controls', 'off', '--workers', workers);
const millionsPerSecond = ({ json, seconds }: ReturnType<typeof baseline>) => json.firings / seconds / 1e6;

const states = [
  medianRun(3, () => baseline('states', N)),
  medianRun(3, () => sojourn('states', ...net, '--method', 'explicit')),
];
const solve = [baseline('solve', N), sojourn('solve', ...net, '--method', 'ctmc')];
const [plainC, one, two] = [baseline('simulate', N, FIRINGS), simulate(1), simulate(2)].map(millionsPerSecond);

if (String(states[0].json.states) !== states[1].json.states) throw new Error('the counts of markings differ');
if (Math.abs(solve[0].json.cell1 / solve[1].json.measures.cell1.value - 1) > 1e-6)
  throw new Error('the solutions differ');

const row = (name: string, theirs: number, ours: number) => [name, theirs, ours, ours / theirs];
console.log(`N = ${N}, ${states[1].json.states} markings. Times are of whole processes, start-up included.\n`);
printTable([
  ['', 'C', 'Sojourn', 'ratio'],
  row('state space, seconds', states[0].seconds, states[1].seconds),
  row('solve, seconds', solve[0].seconds, solve[1].seconds),
  row('solve, peak megabytes', solve[0].megabytes, solve[1].megabytes),
  row('million firings a second, one thread', plainC, one),
  row('million firings a second, two threads', plainC, two),
]);
