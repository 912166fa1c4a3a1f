import { shapeOf } from '../engine/markov/rerate';
import { withSolved } from '../engine/exact/deferred';
import { compile } from '../engine/model/compile';
import { InputError, SojournError } from '../net/errors';
import { quoteName } from '../net/expression/tokens';
import { withParameters } from '../net/overrides';
import type { Net } from '../net/types';
import type { JobContext } from '../runtime/context';
import { PointRunner } from './point-runner';
import { SETTINGS } from './settings';
import type { Assignment, Axis, ExperimentProgress, SweepInput, SweepResult } from './types';
import { axesOf, gridOf } from './values';

/** Longer lanes give more points a good start, and more lanes keep more threads busy. */
const LANES_WANTED = 8;
const LONGEST_LANE = 8;

/** Runs a method at every combination of some parameters' values. Simulated points all use one seed. */
export async function sweep(input: SweepInput, context: JobContext<ExperimentProgress>): Promise<SweepResult> {
  const vary = axesOf(input.vary);
  checkAxes(vary);
  const grid = gridOf(vary);
  const runner = new PointRunner(input, context);
  runner.check(grid[0]);
  runner.total = grid.length;
  const iterates = (input.run ?? 'solve') === 'solve' && input.options?.time === undefined;
  await runner.compute(iterates ? lanesOf(input.net, vary) : grid.map((set) => [set]));
  return { kind: 'sweep', vary, ...runner.result(grid) };
}

function checkAxes(axes: Axis[]): void {
  if (axes.length === 0) throw new InputError('name a parameter to vary, and its values, as in N=1..5');
  for (const [at, { name, values }] of axes.entries()) {
    if (axes.findIndex((other) => other.name === name) < at) throw new InputError(`${quoteName(name)} is varied twice`);
    if (values.length === 0) throw new InputError(`${quoteName(name)} has no values`);
    const stray = values.find((value) => !Number.isFinite(value) && !SETTINGS.get(name)?.takesWords);
    if (stray !== undefined)
      throw new InputError(`the values of ${quoteName(name)} must be numbers, but one is ${stray}`);
  }
}

/** Points with one state space come together, in short runs along an axis that changes only rates. */
function lanesOf(net: Net, axes: Axis[]): Assignment[][] {
  const rates = axes.filter((axis) => changesOnlyRates(net, axis)).sort((a, b) => a.values.length - b.values.length);
  const grid = gridOf([...axes.filter((axis) => !rates.includes(axis)), ...rates]);
  const row = rates.at(-1)?.values.length ?? 1;
  const length = Math.min(LONGEST_LANE, Math.ceil(grid.length / LANES_WANTED));
  const lanes: Assignment[][] = [];
  for (const [at, set] of grid.entries()) {
    if ((at % row) % length === 0) lanes.push([]);
    lanes[lanes.length - 1].push(set);
  }
  return lanes;
}

/** A guess from two values, which only orders the work: each point checks for itself what it may reuse. */
function changesOnlyRates(net: Net, { name, values }: Axis): boolean {
  if (SETTINGS.has(name)) return false;
  const nets = values.slice(-2).map((value) => withParameters(net, { [name]: value }));
  try {
    return new Set(nets.map((each) => shapeOf(compile(withSolved(each))))).size === 1;
  } catch (error) {
    if (error instanceof SojournError) return false;
    throw error;
  }
}
