// A sweep of one rate of the Kanban net, beside a solve of each point on its own. `npm run bench -- sweep [N]`
import { parseValues } from '../src/experiments/values';
import { sojournLater } from '../src/testing/queue';
import { netPath } from '../src/testing/nets';
import { printTable, timed } from './measure';

const N = process.argv[2] ?? '3';
const VALUES = '0.5..1.5:lin20';
const net = [netPath('reference/kanban.spn'), '--set', `N=${N}`, '--json'];

/** So many commands run side by side, each on one thread. */
async function solveEach(threads: number) {
  const [waiting, results] = [parseValues(VALUES).entries(), []];
  const work = async () => {
    for (const [at, demand] of waiting) {
      results[at] = (await sojournLater(['solve', ...net, '--set', `demand=${demand}`, '--workers', '1'])).json();
    }
  };
  await Promise.all(Array.from({ length: threads }, work));
  return results;
}

const sum = (numbers: number[]) => numbers.reduce((a, b) => a + b);
const rows = [];
for (const threads of [1, 2]) {
  const args = ['sweep', ...net, '--vary', `demand=${VALUES}`, '--workers', String(threads), '--no-journal'];
  const sweep = await timed(() => sojournLater(args));
  const solves = await timed(() => solveEach(threads));
  const { points, explorations } = sweep.value.json();
  for (const [at, { measures }] of solves.value.entries()) {
    if (!(Math.abs(points[at].measures.cell1.value / measures.cell1.value - 1) < 1e-8)) throw new Error('they differ');
  }
  const iterations = [points, solves.value.flatMap(({ solvers }) => solvers)].map((list) =>
    String(sum(list.map((each) => each.iterations))),
  );
  rows.push([
    threads,
    explorations,
    iterations.join(' / '),
    sweep.seconds,
    solves.seconds,
    solves.seconds / sweep.seconds,
  ]);
}

console.log(`Kanban, N = ${N}, demand = ${VALUES}. Times are of whole processes, start-up included.\n`);
printTable([['threads', 'explorations', 'iterations, sweep / solves', 'sweep, s', '20 solves, s', 'ratio'], ...rows]);
