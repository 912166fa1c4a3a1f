// Large systems solved by their structure, beside the time that a C program takes to list the Kanban net at N = 5.
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { netPath, netText } from '../src/testing/nets';
import { baseline, medianRun, printTable, sojourn } from './measure';

const PARTS = Number(process.argv[2] ?? 1000);
const RUNS = Number(process.argv[3] ?? 3);
const TARGET = 5;

const folder = mkdtempSync(join(tmpdir(), 'sojourn-'));
process.on('exit', () => rmSync(folder, { recursive: true }));

const parts = Array.from({ length: PARTS }, (_, at) => ({ fails: 1 / (100 + at), mends: 1 / (20 + (at % 7)) }));
const downAt = (time: number) =>
  parts.map(({ fails, mends }) => (-fails / (fails + mends)) * Math.expm1(-(fails + mends) * time));

/** A tree of OR and AND in turn, three to a gate, with the probability that it holds. */
function tree(from: number, to: number, isOr: boolean, down: number[]): [text: string, probability: number] {
  if (to - from === 1) return [`#down${from} = 1`, down[from]];
  const count = Math.min(3, to - from);
  const cut = (k: number) => from + Math.floor(((to - from) * k) / count);
  const branches = Array.from({ length: count }, (_, k) => tree(cut(k), cut(k + 1), !isOr, down));
  const text = `(${branches.map(([each]) => each).join(isOr ? ' OR ' : ' AND ')})`;
  return [text, branches.map(([, p]) => p).reduce((all, p) => (isOr ? all + (1 - all) * p : all * p))];
}

function atLeast(count: number, down: number[]): [text: string, probability: number] {
  const shares = down.reduce((sofar, p) => [...sofar, 0].map((q, k) => q * (1 - p) + (sofar[k - 1] ?? 0) * p), [1]);
  return [`${down.map((_, at) => `#down${at}`).join(' + ')} >= ${count}`, shares.slice(count).reduce((a, b) => a + b)];
}

function generated(name: string, [condition, failed]: [string, number], run: string[]) {
  const lines = parts.map(
    ({ fails, mends }, at) => `place up${at} = 1\nplace down${at}
transition fail${at}: up${at} -> down${at}; rate ${fails}\ntransition mend${at}: down${at} -> up${at}; rate ${mends}`,
  );
  const path = join(folder, `${name.replace(/\W/g, '')}.spn`);
  writeFileSync(path, `${lines.join('\n')}\nmeasure failed = P{${condition}}\n`);
  return { name: `${PARTS} unlike parts, ${name}`, path, run, measures: { failed } };
}

const cases = [
  ...JSON.parse(netText('cases/expected.json'))
    .filter(({ file }: { file: string }) => file.startsWith('modules/'))
    .map((each: { file: string }) => ({ ...each, name: each.file, path: netPath(`cases/${each.file}`) })),
  generated('AND and OR', tree(0, PARTS, true, downAt(Infinity)), ['solve']),
  generated('AND and OR at a time', tree(0, PARTS, true, downAt(10)), ['solve', '--time', '10']),
  generated('a tenth of them', atLeast(Math.ceil(PARTS / 10), downAt(Infinity)), ['solve']),
];

const { seconds: listing } = medianRun(RUNS, () => baseline('states', 5));
const rows = cases.map(({ name, path, run: [command, ...options], measures }) => {
  const { seconds, processorSeconds, json } = medianRun(RUNS, () => sojourn(command, path, ...options));
  const errors = Object.entries<number>(measures).map(([key, value]) => Math.abs(json.measures[key].value / value - 1));
  if (!errors.every((error) => error <= 1e-8)) throw new Error(`${name} is off by ${errors.join(', ')}`);
  return [name, json.method, json.solved ?? '', Math.max(...errors), processorSeconds, seconds, seconds / listing];
});
console.log(
  `C lists Kanban at N = 5 in ${listing.toFixed(2)} s. Times are of whole processes. The target ratio is ${TARGET}.\n`,
);
printTable([['', 'method', 'states solved', 'error', 'processor', 'seconds', 'ratio'], ...rows]);
