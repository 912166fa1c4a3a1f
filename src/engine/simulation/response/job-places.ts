import { MethodError } from '../../../net/errors';
import { quoteName } from '../../../net/expression/tokens';
import type { Model } from '../../model/model';
import type { NamedTransitions } from '../../model/named-transitions';
import { outcomesOf, transpose, type Outcome, type Vector } from '../../structure/incidence';
import { weightedTokens } from '../../structure/invariants';
import { minimalSemiflows } from '../../structure/semiflows';

/** Where the jobs between two transitions are. */
export interface JobPlaces {
  /** By place: the jobs that a token stands for, or 1 if jobs fork and it is a part of one. */
  units: Map<number, number>;
  /** A job may be in several tokens at once, which are joined again. */
  forks: boolean;
  initialJobs: number;
}

/** A weighted sum of tokens that is `each` times the number of jobs under way. */
interface JobCount {
  weights: Vector;
  each: bigint;
}

/**
 * The jobs under way are a weighted sum of tokens that only `from` raises, and only `to` and losses lower. Each branch
 * of a fork has a sum of its own. Throws a MethodError if the arcs show none.
 */
export function jobPlaces(model: Model, from: NamedTransitions, to: NamedTransitions): JobPlaces {
  const kept = jobCounts(model, from, to, () => false);
  const counts = kept.length > 0 ? kept : jobCounts(model, from, to, mayLose(model, from, to));
  if (counts.length === 0) {
    const [first, second] = [from, to].map(({ name }) => quoteName(name));
    throw new MethodError(
      `the arcs do not show that each firing of ${second} ends one job that ${first} began: jobs may be multiplied or come from elsewhere. ` +
        'Choose transitions between which they are kept or, if guards keep them, give the number of jobs at the start',
    );
  }
  const jobsIn = ({ weights, each }: JobCount): number => Number(weightedTokens(weights, model.initial) / each);
  // Larger sums take in tokens that are no jobs, such as idle servers or a stock.
  const initialJobs = counts.reduce((least, count) => Math.min(least, jobsIn(count)), Infinity);
  const least = counts.filter((count) => jobsIn(count) === initialJobs);
  // A place that only `from` fills and only `to` empties counts the jobs, and holds none up.
  const ends = new Set([...from.indices, ...to.indices]);
  const between = new Set(
    outcomesOf(model).flatMap(({ transition, change }) => (ends.has(transition) ? [] : [...change.keys()])),
  );
  const routed = least.filter(({ weights }) => [...weights.keys()].some((place) => between.has(place)));
  const branches = routed.length > 0 ? routed : least;
  const forks = branches.length > 1 || branches[0].each > 1n;
  const entries = branches.flatMap(({ weights }) => [...weights]);
  return { units: new Map(entries.map(([place, weight]) => [place, forks ? 1 : Number(weight)])), forks, initialJobs };
}

/** The semiflows of the net with one more place that `from` empties and `to` fills, and one that takes up each loss. */
function jobCounts(
  model: Model,
  from: NamedTransitions,
  to: NamedTransitions,
  loses: (outcome: Outcome) => boolean,
): JobCount[] {
  const counter = model.places.length;
  const [begins, ends] = [new Set(from.indices), new Set(to.indices)];
  const columns: Vector[] = [];
  const losses: Vector[] = [];
  for (const outcome of outcomesOf(model)) {
    const balance = BigInt(ends.has(outcome.transition)) - BigInt(begins.has(outcome.transition));
    const change = balance === 0n ? outcome.change : new Map([...outcome.change, [counter, balance]]);
    for (const column of [change, ...outcome.varying]) {
      if (loses(outcome)) losses.push(new Map([[columns.length, 1n]]));
      columns.push(column);
    }
  }
  const { found, complete } = minimalSemiflows([...transpose(columns, counter + 1), ...losses]);
  // A sum that was not found may be the other branch of a fork.
  if (!complete)
    throw new MethodError(
      'the net has too many invariants to find the places of the jobs; give the number of jobs at the start',
    );
  return found.flatMap((semiflow) => {
    const each = semiflow.get(counter);
    const weights = new Map([...semiflow].filter(([place]) => place < counter));
    return each ? [{ weights, each }] : [];
  });
}

/** A job can be lost only where it has a choice: of output bags, or of transitions that take from its place. */
function mayLose(
  { places, transitions }: Model,
  from: NamedTransitions,
  to: NamedTransitions,
): (outcome: Outcome) => boolean {
  const takers = new Int32Array(places.length);
  for (const { inputs } of transitions) for (const { place } of inputs) takers[place]++;
  return ({ transition }) => {
    const { bags, inputs } = transitions[transition];
    if (to.indices.includes(transition)) return false;
    return bags.length > 1 || (!from.indices.includes(transition) && inputs.some(({ place }) => takers[place] > 1));
  };
}
