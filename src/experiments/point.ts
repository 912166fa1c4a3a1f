import * as z from 'zod/mini';
import { rerate } from '../engine/markov/rerate';
import { withSolved } from '../engine/exact/deferred';
import { solveExactly } from '../engine/exact/solve';
import { chainOf } from '../engine/markov/chain';
import { compile } from '../engine/model/compile';
import { erased } from '../engine/model/erase';
import { isOfOneColour } from '../engine/model/folded-measures';
import { objectionTo, relativeWidth } from '../engine/simulation/types';
import type { StateGraph } from '../engine/states/explicit/state-space';
import { describeProblem, hasCode, InputError, SojournError, type Problem } from '../net/errors';
import { countOf } from '../net/numbers';
import { withParameters } from '../net/overrides';
import { toSaved } from '../net/saved';
import { checked, fromSaved } from '../net/schema';
import type { Net } from '../net/types';
import { bounds } from '../jobs/bounds/bounds';
import type { JobContext } from '../runtime/context';
import { simulateRare } from '../jobs/rare/simulate-rare';
import { simulate, type SimulateInput } from '../jobs/simulation/simulate';
import type { SolveInput } from '../jobs/solve/types';
import { withGaps } from './point-values';
import { applySettings, checkRun } from './settings';
import { type Assignment, type Point, type PointOptions } from './types';
import { POINT_SCHEMAS, type Run } from '../options/experiments';

/** All that one point needs, so that any thread or machine may compute it. */
export interface PointOrder {
  net: Net;
  run: Run;
  options: PointOptions;
  set: Assignment;
  /** A neighbour's `solution`, from which the iteration starts. */
  start?: Float64Array;
  /** A neighbour waits for this point's `solution`. */
  passOn?: boolean;
}

export interface PointDone {
  point: Point;
  /** Whether the markings of a chain were listed for it. */
  explored: boolean;
  /** Why it failed, for the caller to word: this thread may not know its medium. */
  problems?: Problem[];
  solution?: Float64Array;
}

/** The state space that a thread explored last. */
interface Kept {
  space?: StateGraph;
  maxStates?: number;
}

/** A solution may have to cross to another machine. */
const MOST_STATES_PASSED_ON = 4_000_000;

const orderSchema = z.object({
  run: z.enum(Object.keys(POINT_SCHEMAS)),
  options: z.record(z.string(), z.unknown()),
  set: z.record(z.string(), z.union([z.number(), z.string()])),
  start: z.optional(z.instanceof(Float64Array).check(z.refine((start) => start.every(Number.isFinite)))),
});

/** A point has one thread to itself, and is ended by ending that thread. */
const ALONE: JobContext<unknown> = {
  report: () => undefined,
  checkpoint: () => Promise.resolve(),
  threads: 1,
  openThread() {
    throw new Error('a point runs on one thread');
  },
};

/** Computes points. One that fails is returned with its reason; only a malformed order is thrown back. */
export function pointWorker(): (order: PointOrder) => Promise<PointDone> {
  const kept: Kept = {};
  return async (order) => {
    checked(orderSchema, order, { where: 'point' });
    const { run, set } = order;
    const { values, options: given } = applySettings(fromSaved(toSaved(order.net)), set, order.options);
    try {
      const { options } = checkRun(run, given);
      const net = withSolved(withParameters(order.net, values));
      const done: PointDone =
        run === 'solve'
          ? solvePoint({ ...options, net } as SolveInput, order, kept)
          : {
              point: await (run === 'bounds' ? boundedPoint : simulatedPoint)(set, { ...options, net } as never),
              explored: false,
            };
      return { ...done, point: tidied(net, done.point) };
    } catch (error) {
      if (!(error instanceof SojournError || error instanceof RangeError)) throw error;
      const problems =
        error instanceof SojournError
          ? error.problems
          : [{ message: `there is not enough memory for it (${error.message})` }];
      const cause = error instanceof InputError ? 'invalid' : hasCode(error, 'unstable') ? 'unstable' : undefined;
      return { point: { ...failedPoint(order, firstProblem(problems)), cause }, explored: false, problems };
    }
  };
}

/** One bad value may spoil many fields, and the reason has to fit in a row of a table. */
export function firstProblem([first, ...rest]: Problem[]): string {
  return describeProblem(first) + (rest.length > 0 ? ` (and ${countOf(rest.length, 'more problem')})` : '');
}

function solvePoint(input: SolveInput, { set, start, passOn }: PointOrder, kept: Kept): PointDone {
  const model = erased(compile(input.net));
  let explored = false;
  const reusing: typeof chainOf = (solved, options) => {
    const { maxStates, canonical } = options ?? {};
    // The rates of another point may break the symmetry by which these markings are chosen.
    if (canonical) {
      explored = true;
      return chainOf(solved, { maxStates, canonical });
    }
    const reused = kept.space && kept.maxStates === maxStates ? rerate(kept.space, solved) : undefined;
    if (reused) return reused;
    // Two spaces might not fit in memory.
    kept.space = undefined;
    const chain = chainOf(solved, { maxStates });
    Object.assign(kept, { space: chain.space, maxStates });
    explored = true;
    return chain;
  };
  const found = solveExactly(model, { ...input, chainOf: reusing, start });
  const { method, states, distribution, lumps, solvers, warnings } = found;
  const measures = Object.fromEntries(model.measures.map(({ name }, at) => [name, found.measures[at]]));
  const iterations = solvers.reduce((sum, report) => sum + report.iterations, 0);
  const size = lumps?.probabilities?.length ?? Number(states);
  const worthPassing = passOn && method === 'ctmc' && iterations > 0 && size <= MOST_STATES_PASSED_ON;
  return {
    point: { set, measures, method, states, iterations, warnings },
    explored,
    solution: worthPassing ? (distribution ?? lumps)?.probabilities : undefined,
  };
}

/** All points need the same measures, and the colours that the default ones cover may differ between points. */
function tidied(net: Net, { measures, warnings, ...point }: Point): Point {
  const totals = Object.entries(measures).filter(([name]) => net.measures.length > 0 || !isOfOneColour(name));
  return { ...point, measures: Object.fromEntries(totals), warnings: warnings?.length ? warnings : undefined };
}

async function simulatedPoint(set: Assignment, input: SimulateInput): Promise<Point> {
  const result = await (input.rare ? simulateRare : simulate)(input, ALONE);
  const { measures, watched, warnings, firings, stopReason, criterion, firingsPerReplication } = result;
  const widths = (criterion && watched ? watched : Object.values(measures))
    .flatMap((each) => (each.value === null || each.exact ? [] : relativeWidth(each)))
    .filter(Number.isFinite);
  return {
    set,
    measures,
    error: objectionTo(result),
    cause: result.unstable?.length ? 'unstable' : undefined,
    warnings,
    firings,
    stopReason,
    width: widths.length > 0 ? widths.reduce((a, b) => a + b) / widths.length : undefined,
    tolerance: criterion?.tolerance,
    firingsPerReplication,
  };
}

async function boundedPoint(set: Assignment, input: Parameters<typeof bounds>[0]): Promise<Point> {
  const { method, measures, assumptions, warnings } = await bounds(input, ALONE);
  const ends = Object.entries(measures).map(([name, { low, high, reason }]) => [name, { low, high, reason }] as const);
  return { set, measures: Object.fromEntries(ends), method, assumptions, warnings };
}

export function failedPoint({ net, run, set }: PointOrder, reason: string): Point {
  const names = net.measures.map(({ name }) => name);
  return withGaps({ set, measures: {}, error: reason }, names, run);
}
