// The Model Checking Contest's nets against their published counts and verdicts. An argument leaves out smaller nets.
import { corpusCases, corpusPath, hasCorpus } from '../src/testing/corpus';
import { printTable, sojourn } from './measure';

const COUNTS = ['states', 'edges', 'maxTokensPlace', 'maxTokensMarking', 'deadlock', 'safe'];
const VERDICTS = ['bounded', 'live', 'quasiLive', 'stableMarking'];

if (!hasCorpus) throw new Error(`this benchmark needs ${corpusPath('')}`);
const least = Number(process.argv[2] ?? 0);
const rows = [['net', 'markings', 'default s', 'method', 'listed s', 'verdicts s', 'verdicts MB', 'published values']];

for (const published of corpusCases) {
  if (!/^mcc\/(explicit|unbounded)\//.test(published.file) || Number(published.states) < least) continue;
  const states = (...options: string[]) => sojourn('states', corpusPath(`${published.file}`), ...options);
  const [chosen, listed, judged] = [states(), states('--method', 'explicit'), states('--behaviour')];
  const differing = (found: Record<string, unknown>, keys: string[]) =>
    keys.filter((key) => key in published && found[key] !== published[key]);
  const wrong = new Set([
    ...[chosen, listed, judged].flatMap(({ json }) => differing(json, COUNTS)),
    ...differing(judged.json, VERDICTS),
  ]);
  if (wrong.size > 0) process.exitCode = 1;
  rows.push([
    published.file.replace(/.*\/|\.pnml/g, ''),
    published.states ?? 'unbounded',
    chosen.seconds,
    chosen.json.method,
    listed.seconds,
    judged.seconds,
    judged.megabytes,
    wrong.size === 0 ? 'match' : `DIFFER: ${[...wrong].join(', ')}`,
  ]);
}
printTable(rows);
