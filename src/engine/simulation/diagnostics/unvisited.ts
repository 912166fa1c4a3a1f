import { unlessInvalid } from '../../../net/errors';
import { describeMarking } from '../../model/markings';
import type { Marking } from '../../model/model';
import { attempt } from '../../queries/answers';
import type { StateGraph } from '../../states/explicit/state-space';
import type { Evidence, LongRunView } from './evidence';
import type { Pilot } from './long-run-branches';
import { distributionIn } from './tails';
import type { Baseline } from './baseline';
import type { Walker } from './walker';

/** For one path, in steps times their cost. */
const MOST_WORK = 20_000_000;
const MOST_STARTS = 16;
/** A path whose steps take so many times as long as usual has been held up, and has not just had far to go. */
const SLUGGISH = 30;

/**
 * Starts paths in known markings far from where the replications are. One that does not come back has found a region
 * that the net may prefer, however long it takes to get there.
 */
export function unvisitedMarkings(
  { walker, baseline, random }: Pilot,
  view: LongRunView,
  graph: StateGraph,
): Evidence[] {
  const steps = MOST_WORK / walker.cost;
  // A path that is short beside the run may only be slow on its way down a long queue.
  const isShort = !graph.complete && 4 * steps < view.time / baseline.stepTime;
  const staysAway = (marking: Marking): boolean => {
    const run = walker.start(random, undefined, marking);
    const { ended, sums, astray } = baseline.follow(run, steps);
    if (ended === 'returned') return sums[0] > Math.max(view.time, SLUGGISH * baseline.stepTime * run.firings);
    // A slow place whose every change the run has seen, such as the phase of a long period, only waits for its turn.
    const lost = astray.filter(
      ({ place, quiet }) => graph.complete || !quiet || baseline.writers[place].some((t) => view.counts[t] === 0),
    );
    return ended === 'dead' || lost.some(({ first, last }) => last > (isShort ? 2 * first : first / 2));
  };
  const starts = farMarkings(walker, baseline, view, graph).filter((marking) => baseline.isUnusual(marking));
  // General delays may keep the net from a marking in which an expression has no value.
  const far = starts
    .slice(0, MOST_STARTS)
    .find((marking) => unlessInvalid(() => attempt(() => staysAway(marking)).found));
  if (!far) return [];
  const message = `the net can come to the marking (${describeMarking(walker.model, far)}) and then stays away from what the run has seen, but the run cannot tell how soon`;
  return [{ code: 'unvisited-markings', message, queries: walker.indices }];
}

/**
 * Of the markings ahead of the replications: a dead one, the first after each transition that never fired, the last,
 * and those with the most and the fewest tokens in each place. Of a net that may have no end, these are within reach.
 */
function farMarkings(walker: Walker, baseline: Baseline, { ends, counts }: LongRunView, graph: StateGraph): Marking[] {
  const { start, target, transition } = graph.edges;
  const reached = new Set(ends.map(({ marking }) => graph.indexOf(marking)).filter((i) => i >= 0 && i < graph.count));
  const mayWin = raceTest(walker, counts);
  const firstAfter = new Map<number, number>();
  for (const i of reached) {
    const enabled = transition.subarray(start[i], start[i + 1]);
    for (let k = 0; k < enabled.length; k++) {
      const t = enabled[k];
      const next = target[start[i] + k];
      if (next >= graph.count || !mayWin(t, enabled)) continue;
      reached.add(next);
      if (counts[t] === 0 && !firstAfter.has(t)) firstAfter.set(t, next);
    }
  }
  const ahead = [...reached];
  const far = [...ahead.filter((i) => graph.isDead(i)).slice(0, 1), ...firstAfter.values()];
  const marking = graph.marking(0);
  const [most, fewest] = [-Infinity, Infinity].map((tokens) => marking.slice().fill(tokens));
  const [withMost, withFewest] = [new Int32Array(marking.length), new Int32Array(marking.length)];
  let last = -1;
  for (const i of ahead) {
    graph.marking(i, marking);
    if (!graph.complete && !baseline.isWithinReach(marking)) continue;
    last = i;
    for (let p = 0; p < marking.length; p++) {
      if (marking[p] > most[p]) [most[p], withMost[p]] = [marking[p], i];
      if (marking[p] < fewest[p]) [fewest[p], withFewest[p]] = [marking[p], i];
    }
  }
  if (last >= 0) far.push(last, ...withMost, ...withFewest);
  return [...new Set(far)].map((i) => graph.marking(i));
}

/**
 * Whether a transition can fire before the others that are enabled. Against a rival of bounded delay that depends on
 * the ages of the clocks, so it is believed only of a transition that did fire, and can be the quicker from the start.
 */
function raceTest({ model }: Walker, counts: Float64Array): (t: number, enabled: ArrayLike<number>) => boolean {
  const supports = model.transitions.map(({ delay }) => delay && distributionIn(delay, model.initial)?.breaks);
  const longest = (t: number): number => supports[t]?.at(-1) ?? Infinity;
  return (t, enabled) => {
    const shortest = supports[t]?.[0] ?? 0;
    if (shortest === 0) return true;
    const beats = (rival: number): boolean =>
      longest(rival) === Infinity || (counts[t] > 0 && shortest <= longest(rival));
    return Array.from(enabled).every((rival) => rival === t || beats(rival));
  };
}
