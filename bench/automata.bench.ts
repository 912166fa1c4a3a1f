import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { EXAMPLE_NETWORKS } from '../src/generators/automata/examples';
import { engset } from '../src/testing/engset';
import { printTable, sojourn } from './measure';

// N clients share N / 2 resources. Through the descriptor, memory should follow the states and not the edges.

const folder = mkdtempSync(join(tmpdir(), 'sojourn-'));
const solve = (form: 'functional' | 'synchronising', method: string, N: number) => {
  const file = join(folder, `${form}.san`);
  writeFileSync(file, EXAMPLE_NETWORKS[form]);
  return sojourn('automata', file, '--method', method, '--set', `N=${N}`, '--set', `R=${N >> 1}`);
};
const idle = solve('functional', 'descriptor', 2).megabytes;
const N = Number(process.argv[2] ?? 20);
const runs = [
  ['functional', 'descriptor', N - 2],
  ['functional', 'descriptor', N],
  ['synchronising', 'descriptor', N],
  ['functional', 'sparse', N],
] as const;
const rows = runs.map(([form, method, size]) => {
  const { seconds, megabytes, json } = solve(form, method, size);
  const vectors = ((megabytes - idle) * 2 ** 20) / (8 * Number(json.states));
  const error = Math.abs(json.measures.all_taken.value / engset(size, size >> 1, 0.5).full - 1);
  return [form, method, size, json.states, seconds, megabytes - idle, vectors, error];
});
rmSync(folder, { recursive: true });
printTable([
  ['form', 'method', 'clients', 'states', 'seconds', 'MB over idle', 'in vectors', 'relative error'],
  ...rows,
]);
