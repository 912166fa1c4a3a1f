import { solveExactly, type ExactResult } from '../../engine/exact/solve';
import { likeliest, type StateDistribution } from '../../engine/markov/distribution';
import { isErlangNet } from '../../engine/markov/regenerative/erlang';
import { compile } from '../../engine/model/compile';
import { erased } from '../../engine/model/erase';
import type { Marking, Model } from '../../engine/model/model';
import { totalOf, withTotals } from '../../engine/model/totals';
import type { JobContext } from '../../runtime/context';
import { withProvenance, type Provenance } from '../provenance';
import { checked, type Approximation } from './approximation';
import { elementFigures, totalHistogram } from './elements';
import { markingsCsv } from './files';
import { progressListeners } from './progress';
import type { MarkingTable, SolveInput, SolveProgress, SolveResult } from './types';

/** The measures of a net, in the long run or at a time, by a numerical or closed-form method. */
export function solve(input: SolveInput, context: JobContext<SolveProgress>): SolveResult {
  return withProvenance(input.net, () => {
    const model = erased(compile(input.net));
    return resultOf(model, solved(model, input, context), input);
  });
}

/** The job. It also finds how far off an approximation is, which may take a simulation. */
export async function solveOrApproximate(input: SolveInput, context: JobContext<SolveProgress>): Promise<SolveResult> {
  if (input.method !== 'erlang') return solve(input, context);
  const [started, model] = [performance.now(), erased(compile(input.net))];
  const found = solved(model, input, context);
  const result = isErlangNet(model) ? found : await checked(model, found, input, context);
  return {
    ...withProvenance(input.net, () => resultOf(model, result, input)),
    seconds: (performance.now() - started) / 1000,
  };
}

function solved(model: Model, input: SolveInput, context: JobContext<SolveProgress>): ExactResult {
  const listMarkings = input.markings !== undefined || input.markingsCsv;
  // A file of all markings has to name them.
  const reduce = input.markingsCsv ? false : input.reduce;
  return solveExactly(model, { ...input, listMarkings, reduce, ...progressListeners(context) });
}

function resultOf(model: Model, found: Approximation, input: SolveInput): Omit<SolveResult, keyof Provenance> {
  const { method, states, tangible, solvers, cutOff, curves, passages, warnings } = found;
  const byMeasure = <Entry>(entry: (at: number) => Entry): Record<string, Entry> =>
    Object.fromEntries(model.measures.map(({ name }, at) => [name, entry(at)]));
  return {
    method,
    time: input.time,
    states,
    tangible,
    solved: found.solved?.toString() ?? (method === 'product-form' ? '0' : tangible),
    lumped: found.lumped,
    parts: found.parts,
    solvers,
    cutOff: cutOff && Object.fromEntries([...cutOff].map(([place, tokens]) => [model.places[place].name, tokens])),
    measures: byMeasure((at) => ({
      ...found.measures[at],
      ...(found.errors?.[at] !== undefined && { error: found.errors[at] }),
    })),
    ...elementFigures(model, found),
    curves: curves && {
      times: curves.map(({ time }) => time),
      measures: byMeasure((at) => curves.map(({ measures }) => measures[at].value)),
    },
    passages: passages && Object.fromEntries(passages),
    ...tablesOf(model, found, input),
    warnings,
  };
}

function tablesOf(
  { places, folding }: Model,
  { distribution, lumps, histograms }: ExactResult,
  input: SolveInput,
): Pick<SolveResult, 'histograms' | 'markings' | 'markingsCsv'> {
  const names = places.map(({ name }) => name);
  const listed =
    input.markings && (distribution ? likeliestOf(distribution, input.markings) : lumps?.likeliest(input.markings));
  return {
    histograms:
      histograms &&
      known(
        withTotals(
          places,
          folding?.places,
          (place) => histograms[place],
          (family) => (distribution ? totalHistogram(distribution, family) : lumps?.histogramOf(totalOf(family))),
        ),
      ),
    markings: listed ? { ...markingTable(names, listed), ...(folding?.kept && { kept: folding.kept }) } : undefined,
    markingsCsv: distribution && input.markingsCsv ? markingsCsv(names, distribution) : undefined,
  };
}

function known<Entry>(entries: Record<string, Entry | undefined>): Record<string, Entry> {
  return Object.fromEntries(
    Object.entries(entries).filter((entry): entry is [string, Entry] => entry[1] !== undefined),
  );
}

function likeliestOf({ space, markings, probabilities }: StateDistribution, count: number): [Marking, number][] {
  return Array.from(likeliest(probabilities, count), (state) => [space.marking(markings[state]), probabilities[state]]);
}

/** A method may have added places of its own after the net's, and those are left out. */
function markingTable(places: string[], listed: [Marking, number][]): MarkingTable {
  const tokens = new Float64Array(listed.length * places.length);
  for (const [row, [marking]] of listed.entries()) tokens.set(marking.subarray(0, places.length), row * places.length);
  return { places, tokens, probabilities: Float64Array.from(listed, ([, probability]) => probability) };
}
