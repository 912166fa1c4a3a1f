// `npm run bench -- exact [PART] [N]`, where PART is kanban, scipy, hard or largest. Without one: all but largest.
import { spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { netPath, netText } from '../src/testing/nets';
import { baseline, measure, medianRun, printTable, sojourn } from './measure';

const [part, cards = '5'] = process.argv.slice(2);
const KANBAN = netPath('reference/kanban.spn');
const folder = mkdtempSync(join(tmpdir(), 'sojourn-'));
process.on('exit', () => rmSync(folder, { recursive: true }));

// The balance equations, from a uniform guess, by BiCGStab with a Jacobi preconditioner. Reading is not timed.
const SCIPY = `
import inspect, json, sys, time, scipy, scipy.io, scipy.sparse, scipy.sparse.linalg as linalg
balance = scipy.io.mmread(sys.argv[1]).T.tocsr()
start = time.perf_counter()
system = scipy.sparse.diags(1 / balance.diagonal()) @ balance
guess = [1 / system.shape[0]] * system.shape[0]
tolerance = "rtol" if "rtol" in inspect.signature(linalg.bicgstab).parameters else "tol"
step, status = linalg.bicgstab(system, -(system @ guess), atol=0, **{tolerance: 1e-10})
x = guess + step
print(json.dumps({"seconds": time.perf_counter() - start, "first": x[0] / x.sum(), "status": status, "version": scipy.__version__}))`;

function kanban() {
  const rows = ['states', 'solve'].map((command) => {
    const runs = command === 'states' ? 3 : 1;
    const c = medianRun(runs, () => baseline(command, cards));
    const method = command === 'states' ? 'explicit' : 'auto';
    const ours = medianRun(runs, () => sojourn(command, KANBAN, '--set', `N=${cards}`, '--method', method));
    if (ours.json.states !== String(c.json.states)) throw new Error('the counts of markings differ');
    const gap = command === 'solve' ? Math.abs(ours.json.measures.cell1.value / c.json.cell1 - 1) : '';
    const [time, memory] = [ours.seconds / c.seconds, ours.megabytes / c.megabytes];
    return [command, ours.seconds, c.seconds, time, ours.megabytes, c.megabytes, memory, gap];
  });
  printTable([[`Kanban, N = ${cards}`, 's', 'C: s', 'ratio', 'MB', 'C: MB', 'ratio', 'cell1 differs by'], ...rows]);
}

function scipy() {
  if (spawnSync('python3', ['-c', 'import scipy']).status !== 0) return console.log('SciPy is not installed.\n');
  const file = join(folder, 'kanban.mtx');
  const { solvers } = sojourn('solve', KANBAN, '--set', `N=${cards}`, '--generator', file).json;
  const start = [1, 2, 3, 4].map((cell) => `#cards${cell} = N`).join(' AND ');
  const ours = sojourn('solve', KANBAN, '--set', `N=${cards}`, '--measure', `first=P{${start}}`);
  const theirs = measure('python3', ['-c', SCIPY, file]);
  if (theirs.json.status !== 0) throw new Error(`SciPy's BiCGStab ended with status ${theirs.json.status}`);
  printTable([
    [`Kanban, N = ${cards}`, 's', 'MB', 'probability of the initial marking'],
    [
      `Sojourn, ${solvers[0].name}, exploration included`,
      ours.seconds,
      ours.megabytes,
      String(ours.json.measures.first.value),
    ],
    [`SciPy ${theirs.json.version}, BiCGStab alone`, theirs.json.seconds, theirs.megabytes, String(theirs.json.first)],
  ]);
}

/** Chains that defeat plain iteration, each with a measure known in closed form. */
function hard() {
  const queue = (name: string, capacity: number, load: string) =>
    `place ${name}; capacity ${capacity}\ntransition ${name}In: -> ${name}; rate ${load}\ntransition ${name}Out: ${name} -> \n`;
  const modes = `place on; capacity 1\ntransition up: -> on; rate 1e-12\ntransition down: on -> ; rate 3e-12\n`;
  const halves =
    netText('reference/kanban.spn').replace('N = 2', 'N = 4').replace('rate demand', 'rate 1 + #on') + modes;
  const cases: [string, string, string, number][] = [
    ['Kanban, N = 4, in two modes that switch at 1e-12', halves, 'P{#on = 1}', 1 / 4],
    ['a queue of a million at load 1', queue('a', 1e6, '1'), 'E{#a}', 5e5],
    ['two queues of 500, one at load 1', queue('a', 500, '1') + queue('b', 500, '0.9 + #a / 5000'), 'E{#a}', 250],
    [
      'three queues of 60, with a barrier',
      queue('a', 60, 'if(#a < 30, 1 / 3, 3)') + queue('b', 60, '0.5 + #a / 60') + queue('c', 60, '1'),
      'E{#a}',
      30,
    ],
  ];
  const rows = cases.map(([title, text, asked, expected]) => {
    const file = join(folder, 'net.spn');
    writeFileSync(file, text);
    const { json, seconds, megabytes } = sojourn('solve', file, '--method', 'ctmc', '--measure', `m=${asked}`);
    const [{ name, iterations }] = json.solvers;
    return [title, json.states, name, iterations, seconds, megabytes, Math.abs(json.measures.m.value / expected - 1)];
  });
  printTable([['chain', 'markings', 'solver', 'sweeps', 's', 'MB', 'relative error'], ...rows]);
}

function largest() {
  const { json, seconds, megabytes } = sojourn('solve', KANBAN, '--set', 'N=6');
  printTable([
    ['Kanban, N = 6', 'sweeps', 's', 'MB', 'cell1'],
    [json.states, json.solvers[0].iterations, seconds, megabytes, String(json.measures.cell1.value)],
  ]);
}

const PARTS = new Map(Object.entries({ kanban, scipy, hard, largest }));
for (const name of part ? [part] : ['kanban', 'scipy', 'hard']) {
  const run = PARTS.get(name);
  if (!run) throw new Error(`there is no part named ${name}; there are: ${[...PARTS.keys()].join(', ')}`);
  run();
}
