// Decision diagrams and product forms against the time that C takes to list the Kanban net at N = 5.
// With the argument `corpus`: the large nets of the Model Checking Contest against their published counts.
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { nextWord, randomStream } from '../src/engine/stats/random';
import { corpusCases, corpusPath } from '../src/testing/corpus';
import { netPath, netText } from '../src/testing/nets';
import { baseline, medianRun, printTable, sojourn } from './measure';

const SHUFFLES = 3;
const FIGURES = ['states', 'edges', 'maxTokensPlace', 'maxTokensMarking', 'deadlock'];

function shuffled(text: string, seed: number) {
  const stream = randomStream(seed, 0);
  const lines = text.split('\n');
  const places = lines.filter((line) => line.startsWith('place ')).map((line) => ({ line, key: nextWord(stream) }));
  const others = lines.filter((line) => !line.startsWith('place '));
  return [...places.sort((a, b) => a.key - b.key).map(({ line }) => line), ...others].join('\n');
}

function againstC() {
  const folder = mkdtempSync(join(tmpdir(), 'sojourn-'));
  process.on('exit', () => rmSync(folder, { recursive: true }));
  const listing = medianRun(3, () => baseline('states', 5)).seconds;
  const rows: (string | number)[][] = [['net', 'command', 'markings', 's', 'MB', 'ratio to C', 'slowest shuffle / s']];
  for (const [file, command, ...options] of [
    ['kanban.spn', 'states', '--method', 'symbolic', '--set', 'N=50'],
    ['kanban.spn', 'states', '--method', 'symbolic', '--set', 'N=200'],
    ['ring.spn', 'solve', '--method', 'product-form', '--set', 'N=200'],
    ['pair-ring.spn', 'solve', '--method', 'product-form', '--set', 'N=200'],
    ['ring.spn', 'solve', '--method', 'product-form', '--set', 'N=5000'],
    ['diners-100.spn', 'solve', '--method', 'product-form'],
  ]) {
    const { seconds, megabytes, json } = medianRun(3, () => sojourn(command, netPath(`reference/${file}`), ...options));
    const times = Array.from({ length: SHUFFLES }, (_, seed) => {
      writeFileSync(join(folder, file), shuffled(netText(`reference/${file}`), seed));
      const run = sojourn(command, join(folder, file), ...options);
      if (run.json.states !== json.states) throw new Error(`shuffling ${file} changed its count`);
      return run.seconds;
    });
    const name = `${file} ${options.slice(3).join('')}`;
    rows.push([
      name,
      command,
      Number(json.states).toExponential(1),
      seconds,
      megabytes,
      seconds / listing,
      Math.max(...times) / seconds,
    ]);
  }
  printTable([['C lists Kanban at N = 5 in', listing, 's']]);
  printTable(rows);
}

function corpus() {
  const rows: (string | number)[][] = [['net', 'markings', 's', 'MB', 'published values']];
  for (const published of corpusCases) {
    if (!published.file.startsWith('mcc/symbolic/')) continue;
    const { seconds, megabytes, json } = sojourn('states', corpusPath(`${published.file}`), '--method', 'symbolic');
    const wrong = FIGURES.filter((key) => key in published && json[key] !== published[key]);
    if (wrong.length > 0) process.exitCode = 1;
    const verdict = wrong.length === 0 ? 'match' : `DIFFER: ${wrong.join(', ')}`;
    rows.push([
      published.file.replace(/.*\/|\.pnml/g, ''),
      Number(json.states).toExponential(1),
      seconds,
      megabytes,
      verdict,
    ]);
  }
  printTable(rows);
}

if (process.argv[2] === 'corpus') corpus();
else againstC();
