// The headline's jobs in Chromium, beside the command line. It needs `npm run build:page` first.
import { readFileSync } from 'node:fs';
import { parseSpn } from '../src/formats/spn/read';
import { withParameters } from '../src/net/overrides';
import { FLEETS, onCommandLine, SIMULATE_KANBAN, SOLVE_KANBAN, STIFF_YEAR } from './cases';
import { printTable, timed } from './measure';
import { withPageWorker } from './page-worker';

const TARGET = 1.2;
/** The Solve tab always asks for these too. */
const TABLES = { histograms: true, markings: 100_000 };

await withPageWorker(async (run, version) => {
  const rows = [];
  for (const work of [...FLEETS, STIFF_YEAR, SOLVE_KANBAN, SIMULATE_KANBAN]) {
    const net = withParameters(parseSpn(readFileSync(work.file, 'utf8')), work.set);
    const input = { net, ...work.options, ...(work.job === 'solve' && TABLES) };
    const [inNode, inPage] = [onCommandLine(work), await timed(() => run(work.job, input, 1))];
    // Simulations that were cut short are compared by the firing.
    const done = work.job === 'simulate' ? inPage.value.firings / inNode.json.firings : 1;
    const ratio = inPage.seconds / done / inNode.seconds;
    rows.push([
      work.title,
      inNode.seconds,
      inPage.seconds,
      ratio,
      `at most ${TARGET}`,
      ratio <= TARGET ? 'met' : 'missed',
    ]);
  }
  console.log('Seconds on one thread, with the start of the process or of the worker.\n');
  printTable([['', 'command line', version, 'ratio', 'target', ''], ...rows]);
});
