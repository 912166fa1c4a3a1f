import { parseSpn } from '../src/formats/spn/read';
import { runJob } from '../src/dispatch/run-job';
import { RARE_NETS, type RareNet } from '../src/testing/rare-nets';
import { printTable } from './measure';

// Rare-event runs to a relative error of 0.1, against the exact solver. SEEDS and NETS (a pattern) narrow it down.

const seeds = Number(process.env.SEEDS ?? 10);
const wanted = new RegExp(process.env.NETS ?? '');

const rows: (string | number)[][] = [
  ['net', 'exact', 'method', 'covered', 'bias %', 'median million firings', 'ns a firing'],
];
for (const [name, { text, time, exact: known }] of Object.entries<RareNet>(RARE_NETS)) {
  if (!wanted.test(name)) continue;
  const net = parseSpn(text);
  const exact = known ?? (await runJob('solve', { net, time })).measures.m.value ?? NaN;
  const results = [];
  for (let seed = 1; seed <= seeds; seed++)
    results.push(await runJob('simulateRare', { net, time, seed, relError: 0.1 }));
  const estimates = results.map(({ measures }) => measures.m);
  const total = (values: number[]) => values.reduce((a, b) => a + b);
  const firings = results.map((result) => result.firings).sort((a, b) => a - b);
  rows.push([
    name,
    exact.toExponential(2),
    [...new Set(results.map(({ rare }) => rare[0].method))].join(', '),
    `${estimates.filter(({ low, high }) => low !== null && low <= exact && exact <= high).length}/${seeds}`,
    (100 * (total(estimates.map(({ value }) => value ?? NaN)) / seeds / exact - 1)).toFixed(1),
    firings[seeds >> 1] / 1e6,
    (1e9 * total(results.map(({ seconds }) => seconds))) / total(firings),
  ]);
}
printTable(rows);
