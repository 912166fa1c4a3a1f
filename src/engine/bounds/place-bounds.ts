import { addStateEquation } from './balance';
import { sum, type Linear } from '../../net/expression/linear';
import type { Outline } from './outline';
import { Program } from './program';
import { withSolver, type Solver } from './solver';

/** Places get a program each while their number times the net's nodes stays below this. */
const WORK = 40_000;

/** The greatest value of a form that only takes whole ones. */
export function mostOf(solver: Solver, tokens: Linear): number {
  return Math.floor(solver.greatest(tokens).bound * (1 + 1e-12));
}

/** The most tokens that the state equation allows in each of these sets of places. */
export function mostTokens(net: Pick<Outline, 'places' | 'transitions'>, sets: number[][]): Promise<number[]> {
  if (sets.length === 0) return Promise.resolve([]);
  const program = new Program();
  const tokens = addStateEquation(program, net);
  return withSolver(program, (solver) => sets.map((places) => mostOf(solver, sum(places.map((p) => tokens[p])))));
}

/** Gives the bounds of the state equation to the places that have none. */
export async function boundOpenPlaces(outline: Outline): Promise<void> {
  const { places, transitions } = outline;
  const open = [...places.keys()].filter((p) => places[p].most === Infinity);
  const singles = open.slice(0, WORK / (places.length + transitions.length)).map((p) => [p]);
  // Those that get no program of their own share one, on their sum.
  const sets = singles.length < open.length ? [...singles, open.slice(singles.length)] : singles;
  const most = await mostTokens(outline, sets);
  for (const [at, set] of sets.entries()) for (const p of set) places[p].most = most[at];
}
