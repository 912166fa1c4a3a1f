import { sumBy, sumOf } from '../../numerics/arithmetic';
import type { Stream } from '../../stats/random';
import { ENOUGH, PATHS, pilotOffers, weighBranches, type Consequence, type Node } from './branch-tree';
import { hazardOf, type Offers } from './branches';
import type { Evidence, LongRunView, Scrutiny } from './evidence';
import type { TrialPath, Baseline } from './baseline';
import type { Walker } from './walker';

/** For all pilot excursions, in steps times their cost; and the most steps of one. */
const MOST_WORK = 60_000_000;
const LONGEST = 4096;
/** A lasting change must come and go so often in each replication, or their common start shows in the estimate. */
const CYCLES = 8;
/** A place that has left its range by more tokens than this is taken to be filling up. */
const RUNAWAY = 64;
/** In the time of a usual step. */
const BRIEF = 128;

export interface Pilot {
  walker: Walker;
  baseline: Baseline;
  /** What the walks of `baseline` passed by. */
  offers: Offers;
  random: Stream;
}

/**
 * Takes each rare branch on purpose and follows the net until it is as usual again. By the renewal-reward theorem a
 * branch of rate r, after which a query gathers D more than usual in a time T, moves its mean by r D / (1 + r T).
 * `lasting` is set when some branch was followed by a change that outlasted its pilot paths.
 */
export function longRunBranches(
  { walker, baseline, offers, random }: Pilot,
  { ends, time, counts }: LongRunView,
  scrutiny: Scrutiny,
): { evidence: Evidence[]; lasting: boolean } {
  const { steps, end } = budgetOf(walker, MOST_WORK);
  let lasting = false;
  const follow = ({ offer, weight }: Node, passed: Offers): Consequence => {
    const paths = offer.openings.map((opening) => {
      opening.run.sums.fill(0);
      passed.home = opening.home;
      return baseline.follow(walker.force(opening, random, passed), steps, opening.home, passed, opening);
    });
    const elapsed = sumBy(paths, ({ sums }) => sums[0]);
    const durations = paths.map((path) => durationOf(path, baseline, passed, elapsed));
    const duration = sumOf(durations) / PATHS;
    const returned = paths.every(({ ended }) => ended === 'returned');
    lasting ||= !returned;
    const seen = Math.min(weight * time, counts[offer.branch.transition] + 3);
    const unmixed = returned ? 0 : CYCLES * ends.length * Math.min(1 / seen, duration / time);
    const factor = Math.max(ENOUGH / seen, unmixed);
    const rate = weight / (1 + weight * duration);
    const perHazard = duration < Infinity ? (rate * duration) / elapsed : 0;
    const brief = returned && duration < BRIEF * baseline.stepTime;
    if (factor <= scrutiny.growth && !scrutiny.outOfReach) return { perHazard, shifts: [], factor, brief };
    // Where several occurrences are expected the interval shows their variance, unless a single one weighs too much.
    const share = unmixed > scrutiny.growth || scrutiny.outOfReach ? 1 : 1 / Math.max(1, seen * scrutiny.growth);
    const shifts = walker.indices.map((_, k) =>
      duration < Infinity
        ? share * rate * (surplus(paths, durations, baseline, k + 1) + heldUp(walker, paths, k))
        : Infinity,
    );
    return { perHazard, shifts, factor: 1.5 * factor, brief };
  };
  const evidence = weighBranches(walker, { offers, perHazard: 1 / baseline.sums[0], random, end }, follow, scrutiny);
  return { evidence, lasting };
}

/**
 * Rare branches that are passed only on the way from the initial marking. One that a replication takes with probability
 * p, and that leads to a closed class where a query's mean is greater by D, moves the long run by p D.
 */
export function startBranches(
  { walker, baseline, offers: steady, random }: Pilot,
  { starts }: LongRunView,
  scrutiny: Scrutiny,
): Evidence[] {
  const { steps, end } = budgetOf(walker, MOST_WORK / 4);
  const offers = pilotOffers(random, walker);
  for (let path = 0; path < PATHS; path++) baseline.follow(walker.start(random, offers), steps / 8, undefined, offers);
  for (const key of steady.byKey.keys()) offers.byKey.delete(key);
  const follow = ({ offer, weight }: Node, passed: Offers): Consequence => {
    const runs = offer.openings.map((opening) => walker.force(opening, random, passed));
    const paths = runs.map((run) => baseline.follow(run, steps, undefined, passed));
    const elapsed = sumBy(paths, ({ sums }) => sums[0]);
    const means = runs.flatMap((run, at) => {
      if (durationOf(paths[at], baseline, passed, elapsed) < Infinity) return [];
      run.sums.fill(0);
      if (baseline.follow(run, steps).ended === 'dead') walker.integrate(run, run.sums[0] * steps || 1);
      return [run.sums.map((sum, column) => sum / run.sums[0] - baseline.sums[column] / baseline.sums[0])];
    });
    for (const key of steady.byKey.keys()) passed.byKey.delete(key);
    const share = weight * starts >= ENOUGH ? 0 : weight / PATHS;
    const shifts = walker.indices.map((_, k) => share * sumBy(means, (row) => row[k + 1]));
    return { perHazard: weight / PATHS, shifts, factor: (1.5 * ENOUGH) / weight };
  };
  const found = weighBranches(walker, { offers, perHazard: 1 / PATHS, random, end }, follow, scrutiny);
  return found.map(({ code, message, queries, factor }) => ({ code, message, queries, starts: factor }));
}

/** The most steps of one excursion, and the walker's firings at which this work is used up. */
function budgetOf({ cost, firings }: Walker, work: number): { steps: number; end: number } {
  return { steps: Math.max(64, Math.min(LONGEST, work / cost / (8 * PATHS))), end: firings + work / cost };
}

/** Of an excursion; for one that did not end, as the slow transitions that could end it, or its pace, foretell. */
function durationOf(
  { sums, ended, astray, pending }: TrialPath,
  baseline: Baseline,
  passed: Offers,
  elapsed: number,
): number {
  if (ended !== 'away') return ended === 'dead' ? Infinity : sums[0];
  const offers = [...passed.byKey.values()];
  const waits = astray.flatMap(({ place, quiet, first, last }) => {
    if (last < first) return [(sums[0] * last) / (first - last)];
    if (!quiet) return [];
    const exits = offers.filter(({ branch }) => baseline.writers[place].includes(branch.transition));
    const hazard = hazardOf(exits);
    return [hazard > 0 ? elapsed / hazard : pending || Infinity];
  });
  return sums[0] + (waits.reduce((most, wait) => Math.max(most, wait), pending) || Infinity);
}

/** The mean of what the jobs that were still held up at the end of the excursions will add to a query when they leave. */
function heldUp({ records, queries }: Walker, paths: TrialPath[], k: number): number {
  const costs = paths.map(({ sums, astray, pending }) => {
    if (!records || pending === 0) return 0;
    const piled = sumBy(astray, ({ first, last }) => (last > first + RUNAWAY ? last - first : 0));
    return (1 + piled * (1 + pending / sums[0])) * records.lingering.costOfWaiting(queries[k], sums[0] + pending);
  });
  return sumOf(costs) / paths.length;
}

/** The mean of what the excursions add to a column's usual sum, less what chance alone would give. */
function surplus(paths: TrialPath[], durations: number[], baseline: Baseline, column: number): number {
  const mean = baseline.sums[column] / baseline.sums[0];
  const total = sumBy(paths, ({ sums, astray }, at) => {
    const stretch = durations[at] / sums[0] || 1;
    const filling = astray.some(({ first, last }) => last > first + RUNAWAY);
    return (sums[column] - mean * sums[0]) * stretch * (filling ? stretch : 1);
  });
  return Math.sign(total) * Math.max(0, Math.abs(total) / paths.length - 2 * baseline.noise[column]);
}
