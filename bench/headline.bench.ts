// The headline ratios: Sojourn's command line, on one thread, beside C programs that are each written for one net.
import { CARDS, FIRINGS, FLEETS, onCommandLine, SIMULATE_KANBAN, SOLVE_KANBAN, STIFF_YEAR, type Case } from './cases';
import { baseline, measure, printTable, programIn } from './measure';

type Run = ReturnType<typeof measure>;

/** By plain uniformisation, in 700,000 steps. */
const DOWN_AFTER_A_YEAR = 9.7654727e-7;

const rows: (string | number)[][] = [];

function addRow(work: string, ofC: number, own: number, bound: 'at least' | 'at most', target: number) {
  const ratio = own / ofC;
  const isMet = bound === 'at least' ? ratio >= target : ratio <= target;
  rows.push([work, ofC, own, ratio, `${bound} ${target}`, isMet ? 'met' : 'missed']);
}

/** Speed counts only with the right answer. */
function checked(work: Case, name: string, expected: number, error: number): Run {
  const run = onCommandLine(work);
  const { value } = run.json.measures[name];
  if (Math.abs(value / expected - 1) <= error) return run;
  throw new Error(`${work.title}: ${name} is ${value}, and should be ${expected}`);
}

function simulation(work: Case, plainC: Run, name: string, target: number) {
  const millionsPerSecond = ({ json, seconds }: Run) => json.firings / seconds / 1e6;
  const own = checked(work, name, plainC.json[name], 0.05);
  addRow(
    `${work.title}: million firings a second`,
    millionsPerSecond(plainC),
    millionsPerSecond(own),
    'at least',
    target,
  );
}

for (const fleet of FLEETS)
  simulation(fleet, measure(programIn('events.c'), ['fleet', fleet.set.N, FIRINGS]), 'down', 0.4);

const solvedInC = baseline('solve', CARDS);
const solved = checked(SOLVE_KANBAN, 'cell1', solvedInC.json.cell1, 1e-8);
const year = checked(STIFF_YEAR, 'down', DOWN_AFTER_A_YEAR, 1e-6);
addRow(`${STIFF_YEAR.title}: seconds, against C's Kanban`, solvedInC.seconds, year.seconds, 'at most', 0.5);
addRow(`${SOLVE_KANBAN.title}: seconds`, solvedInC.seconds, solved.seconds, 'at most', 0.7);
addRow(`${SOLVE_KANBAN.title}: peak megabytes`, solvedInC.megabytes, solved.megabytes, 'at most', 2);

simulation(SIMULATE_KANBAN, baseline('simulate', CARDS, FIRINGS), 'cell1', 0.9);

console.log('Times are of whole processes, start-up included.\n');
printTable([['', 'C', 'Sojourn', 'ratio', 'target', ''], ...rows]);
