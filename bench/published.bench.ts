// GreatSPN projects of the Quantitative Verification Benchmark Set against their published results.
import { readPnpro } from '../src/formats/greatspn/read-project';
import { runJob } from '../src/dispatch/run-job';
import { withMeasures } from '../src/net/overrides';
import { deadCondition } from '../src/testing/dead-condition';
import { corpusCases, corpusPath, corpusText, hasCorpus } from '../src/testing/corpus';
import { printTable } from './measure';

// The published intervals are centred on values rounded to ten digits, and one is narrower than that rounding.
const ROUNDING = 5e-10;

if (!hasCorpus) throw new Error(`this benchmark needs ${corpusPath('')}`);
const rows: (string | number)[][] = [['philosophers', 'result', 'found', 'published', '']];

function compare(size: number, result: string, found: number | string, low: number | string, high = low) {
  const matches = typeof found === 'string' ? found === low : found >= Number(low) && found <= Number(high);
  if (!matches) process.exitCode = 1;
  rows.push([size, result, String(found), low === high ? low : `${low} to ${high}`, matches ? 'match' : 'DIFFER']);
}

for (const size of [4, 16, 20, 32]) {
  const { file, states, results } = corpusCases.find(({ file }) => file.endsWith(`philosophers.${size}.PNPRO`));
  const { net } = readPnpro(corpusText(`${file}`));
  compare(size, 'markings', (await runJob('states', { net })).states, states);
  if (size > 16) continue;
  const dead = deadCondition(net);
  const measures = { MinExpTimeDeadlock: `T{${dead}}`, MaxPrReachDeadlockTB: `P{${dead}}` };
  const solved = await runJob('solve', { net: withMeasures(net, measures), time: 1 });
  for (const { name, recomputed, lower, upper } of results.filter(({ name }) => name in measures)) {
    const [low, high] = [(lower ?? recomputed) * (1 - ROUNDING), (upper ?? recomputed) * (1 + ROUNDING)];
    compare(size, name, solved.measures[name].value ?? NaN, low, high);
  }
}
printTable(rows);
