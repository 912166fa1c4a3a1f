import { addClosedSets } from '../../engine/bounds/closed-sets';
import { Formulation } from '../../engine/bounds/formulation';
import { measureRange } from '../../engine/bounds/measure-range';
import { addProvedLive, balanceStablePlaces, boundDrainedPlaces } from '../../engine/bounds/refine';
import { withSolver, type Solver } from '../../engine/bounds/solver';
import { BOUNDS } from '../../engine/bounds/support';
import { variablesOf } from '../../net/expression/formula';
import { linearForm } from '../../net/expression/linear';
import { unsupportedQuery } from '../../net/features';
import { meaningHash } from '../../net/meaning';
import { listNames } from '../../net/words';
import type { JobContext } from '../../runtime/context';
import { assumptionsOf } from './assumptions';
import { Explainer } from './explain';
import { subjectOf, type Subject } from './subject';
import type { BoundsInput, BoundsProgress, BoundsResult, MeasureBounds } from './types';

/** Each explanation may be as long as the program, so only the first measures get one. */
const MAX_EXPLAINED = 500;
const MILLISECONDS_BETWEEN_REPORTS = 150;

/** Bounds on the long-run measures, from the structure and the mean delays. */
export async function bounds(input: BoundsInput, context: JobContext<BoundsProgress>): Promise<BoundsResult> {
  const started = performance.now();
  const { net, live = false, unfold = false } = input;
  const subject = await subjectOf(net, [...(net.facts ?? []), ...(input.facts ?? [])], unfold);
  await context.checkpoint();
  const { formulation, unproved } = await formulate(subject, live);
  const { program } = formulation;
  const explainer = new Explainer(program, net, input.constraints ?? false);
  const measures: [string, MeasureBounds][] = [];
  const means = subject.queries.map((query) => formulation.meanOf(query));
  const loose: string[] = [];
  await withSolver(program, async (solver: Solver) => {
    const contradiction = solver.contradiction();
    if (contradiction) throw explainer.infeasible(contradiction, live, subject.facts.length > 0);
    let reported = performance.now();
    for (const [done, measure] of subject.measures.entries()) {
      if (performance.now() - reported > MILLISECONDS_BETWEEN_REPORTS) {
        context.report({ done, total: subject.measures.length });
        reported = performance.now();
      }
      await context.checkpoint();
      const reason = [...variablesOf(measure.formula)]
        .map((at) => unsupportedQuery(subject.queries[at], BOUNDS))
        .find(Boolean);
      if (reason) {
        measures.push([
          measure.name,
          { low: null, high: null, reason: `${reason}; they are for the long-run terms E, P and X` },
        ]);
        continue;
      }
      const ends = measureRange(solver, measure.formula, means);
      if (ends.low.loose || ends.high.loose) loose.push(measure.name);
      measures.push([measure.name, explainer.measure(ends, done < MAX_EXPLAINED)]);
    }
  });
  return {
    method: subject.method,
    measures: Object.fromEntries(measures),
    assumptions: assumptionsOf(subject, formulation, live, unproved),
    program: { variables: program.variables.length, constraints: explainer.count },
    ...(input.constraints && { constraints: explainer.constraints() }),
    warnings:
      loose.length > 0
        ? [
            `the numbers span too many orders of magnitude to find the best bounds on ${listNames(loose)}; those given hold, but may be wider`,
          ]
        : [],
    seconds: (performance.now() - started) / 1000,
    netVersion: meaningHash(net),
  };
}

/** `unproved` counts the traps and siphons that were left out. */
async function formulate(
  { outline, model, queries, facts }: Subject,
  live: boolean,
): Promise<{ formulation: Formulation; unproved: number }> {
  await boundDrainedPlaces(outline, facts);
  const formulation = new Formulation(outline, facts);
  const { program } = formulation;
  for (const query of queries) formulation.meanOf(query);
  const averages = facts.flatMap((fact) => {
    if (fact.kind !== 'average') return [];
    const { left, relation, right } = fact.comparison;
    const [one, other] = [left, right].map((side) =>
      linearForm(side, (query) => formulation.meanOf(fact.queries[query]).mean),
    );
    return one && other ? [{ source: fact.source, left: one, relation, right: other }] : [];
  });
  let pending = model ? addClosedSets(model, formulation) : [];
  formulation.envelopes.finish();
  if (live) program.constraints.push(...pending.splice(0).map(({ constraint }) => constraint));
  await balanceStablePlaces(formulation);
  pending = await addProvedLive(formulation, pending);
  // Last, since a fact on averages need not hold along each run, as the proofs above require.
  for (const { source, left, relation, right } of averages) {
    const elements = [...left.terms.keys(), ...right.terms.keys()].flatMap((at) => program.variables[at].elements);
    program.addFact(source, left, relation, right, elements);
  }
  return { formulation, unproved: pending.length };
}
