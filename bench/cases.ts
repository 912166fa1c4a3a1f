// The work on which Sojourn is held against C. The headline and the page's benchmark run the same jobs.
import { fileURLToPath } from 'node:url';
import { netPath } from '../src/testing/nets';
import { sojourn } from './measure';

export interface Case {
  title: string;
  job: 'simulate' | 'solve';
  file: string;
  set: Record<string, number>;
  /** As a job's input names them. */
  options: Record<string, string | number | false>;
}

/** An argument scales the simulations, and below 1 takes the Kanban net at N = 4. Targets hold for the full size. */
const SCALE = Number(process.argv[2] ?? 1);
export const FIRINGS = 1e8 * SCALE;
export const CARDS = SCALE < 1 ? 4 : 5;

const KANBAN = { file: netPath('reference/kanban.spn'), set: { N: CARDS } };
/** A slow simulation is cut short, and its speed still counts. */
const RUN = { stop: 'firings', firings: FIRINGS, maxSeconds: 30 };

export const FLEETS = [20, 200, 2000].map((N): Case => ({
  title: `Simulate fleet.spn, N = ${N.toLocaleString('en')}`,
  job: 'simulate',
  file: fileURLToPath(new URL('baseline/fleet.spn', import.meta.url)),
  set: { N },
  options: RUN,
}));

export const STIFF_YEAR: Case = {
  title: 'Solve stiff-year.spn at time 8760',
  job: 'solve',
  file: netPath('cases/speed/stiff-year.spn'),
  set: {},
  options: { time: 8760 },
};

export const SOLVE_KANBAN: Case = { title: `Solve Kanban, N = ${CARDS}`, job: 'solve', ...KANBAN, options: {} };

export const SIMULATE_KANBAN: Case = {
  title: `Simulate Kanban, N = ${CARDS}`,
  job: 'simulate',
  ...KANBAN,
  options: { ...RUN, controls: false },
};

/** On one thread. */
export function onCommandLine({ job, file, set, options }: Case) {
  const flag = (name: string) => `--${name.replace(/[A-Z]/g, (capital) => `-${capital.toLowerCase()}`)}`;
  return sojourn(
    job,
    file,
    ...Object.entries(set).flatMap(([name, value]) => ['--set', `${name}=${value}`]),
    ...Object.entries(options).flatMap(([name, value]) => [flag(name), value === false ? 'off' : value]),
    ...(job === 'simulate' ? ['--workers', 1] : []),
  );
}
