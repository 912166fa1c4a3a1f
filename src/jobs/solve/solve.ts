import { likeliest, type Distribution } from '../../engine/markov/distribution';
import { tokenHistograms } from '../../engine/markov/histogram';
import { SolverLog } from '../../engine/markov/report';
import { compile } from '../../engine/model/compile';
import { withComplements } from '../../engine/queries/complements';
import { cancellations, measureValue } from '../../engine/queries/measures';
import type { Model } from '../../engine/model/model';
import { withTotals } from '../../engine/model/totals';
import { InputError } from '../../net/errors';
import type { JobContext } from '../../runtime/context';
import { checkLimit, withProvenance } from '../states/options';
import { elementFigures, totalHistogram } from './elements';
import { markingsCsv } from './files';
import { solveModel } from './methods';
import { progressListeners } from './progress';
import {
  SOLVE_METHODS,
  type Solution,
  type MarkingTable,
  type SolveInput,
  type SolveProgress,
  type SolveResult,
} from './types';

const MAX_POINTS = 10_000;
const MAX_TIME = 1e100;

/** The measures of a net, in the long run or at a time, by a numerical or closed-form method. */
export function solve(input: SolveInput, context: JobContext<SolveProgress>): SolveResult {
  checkOptions(input);
  return withProvenance(input.net, () => {
    const model = withComplements(compile(input.net));
    const log = new SolverLog();
    const solution = solveModel(model, input, { ...progressListeners(context), onSolved: log.add });
    const { method, states, tangible, passages } = solution;
    return {
      method,
      time: input.time,
      states,
      tangible,
      solvers: log.reports,
      measures: byName(model.measures, (measure) => measureValue(model, measure, solution.values)),
      ...elementFigures(model, solution),
      curves: curvesOf(model, solution),
      passages: passages && Object.fromEntries(passages),
      ...tablesOf(model, solution, input),
      warnings: solutionWarnings(model, solution),
    };
  });
}

export function solutionWarnings(model: Model, { note, values }: Solution): string[] {
  return [...(note === undefined ? [] : [note]), ...cancellations(model, values)];
}

export function checkOptions({ method = 'auto', time, points, maxStates, markings, phases }: SolveInput): void {
  if (!SOLVE_METHODS.includes(method)) throw new InputError(`the method must be one of ${SOLVE_METHODS.join(', ')}`);
  checkTime(time);
  if (points !== undefined && time === undefined) throw new InputError('a curve needs the time at which it ends');
  if (points !== undefined && !(Number.isInteger(points) && points >= 1 && points <= MAX_POINTS)) {
    throw new InputError(`the number of points must be a whole number from 1 to ${MAX_POINTS}`);
  }
  if (phases !== undefined && method !== 'erlang') throw new InputError('only the method erlang has phases');
  checkLimit('markings', maxStates);
  checkLimit('listed markings', markings);
}

export function checkTime(time: number | undefined): void {
  if (time !== undefined && !(typeof time === 'number' && time >= 0 && time <= MAX_TIME)) {
    throw new InputError(`the time must be a number from 0 to ${MAX_TIME}; leave it out for the long run`);
  }
}

function byName<Item extends { name: string }, Entry>(
  items: Item[],
  entry: (item: Item, index: number) => Entry,
): Record<string, Entry> {
  return Object.fromEntries(items.map((item, index) => [item.name, entry(item, index)]));
}

function curvesOf(model: Model, { curve }: Solution): SolveResult['curves'] {
  if (!curve) return undefined;
  return {
    times: curve.map(({ time }) => time),
    measures: byName(model.measures, (measure) =>
      curve.map(({ values }) => measureValue(model, measure, values).value),
    ),
  };
}

function tablesOf(
  { places, folding }: Model,
  { distribution, histograms: known }: Solution,
  input: SolveInput,
): Pick<SolveResult, 'histograms' | 'markings' | 'markingsCsv'> {
  const names = places.map(({ name }) => name);
  const histograms = input.histograms ? (known ?? (distribution && tokenHistograms(distribution))) : undefined;
  return {
    histograms:
      histograms &&
      withTotals(
        places,
        folding?.places,
        (place) => histograms[place],
        (family) => distribution && totalHistogram(distribution, family),
      ),
    markings: distribution && input.markings ? markingTable(names, distribution, input.markings) : undefined,
    markingsCsv: distribution && input.markingsCsv ? markingsCsv(names, distribution) : undefined,
  };
}

/** A method may have added places of its own after the net's, and those are left out. */
function markingTable(places: string[], { space, markings, probabilities }: Distribution, count: number): MarkingTable {
  const states = likeliest(probabilities, count);
  const tokens = new Float64Array(states.length * places.length);
  for (const [row, state] of states.entries()) {
    tokens.set(space.marking(markings[state]).subarray(0, places.length), row * places.length);
  }
  return { places, tokens, probabilities: Float64Array.from(states, (state) => probabilities[state]) };
}
