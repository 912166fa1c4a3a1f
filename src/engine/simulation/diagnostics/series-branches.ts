import { constantOf } from '../../../net/expression/formula';
import type { Stream } from '../../stats/random';
import { addRow } from '../estimation/sample';
import type { Run } from '../run';
import { ENOUGH, pilotOffers, weighBranches, type Consequence, type Node } from './branch-tree';
import type { Offers } from './branches';
import type { Evidence, Scrutiny, SeriesView } from './evidence';
import { outcomeOf, walkTo } from './horizon';
import type { Walker } from './walker';

/** Pilot replications, or as many as make these steps. */
const PILOTS = 32;
const PILOT_STEPS = 50_000;
/** For further pilots, in search of transitions that those did not meet, in steps times their cost. */
const SEARCH_WORK = 4_000_000;
/** For the paths through branches, in steps times their cost; or this share of the run's own firings. */
const MOST_WORK = 60_000_000;
const SHARE_OF_THE_RUN = 1 / 8;
/** A path may take so many times the firings of a usual replication, and so many steps more. */
const PATIENCE = { factor: 16, steps: 20_000 };

/**
 * Takes each rare branch on purpose, in pilot replications. A branch that a replication takes with probability p, and
 * that changes its outcome by D, moves the mean by p D.
 */
export function seriesBranches(
  walker: Walker,
  { horizon, replications, firings }: SeriesView,
  scrutiny: Scrutiny,
  random: Stream,
  /** The transitions that can fire before the horizon, if they are known. */
  able?: Set<number>,
): Evidence[] {
  const queries = walker.indices.map((at) => walker.model.queries[at]);
  const steps = (PATIENCE.factor * firings) / replications + PATIENCE.steps;
  const outcome = (run: Run, passed: Offers): Float64Array => {
    const before = hazardsOf(passed);
    if (walkTo(walker, run, horizon, steps, passed)) return outcomeOf(walker, run);
    // A probability that is still open may go either way.
    if (queries[0].observation === 'reach') return Float64Array.of(1 / 2);
    if (!horizon.goal && !walker.latches) return outcomeOf(walker, run).fill(Infinity);
    // The path waits for something rare, at worst for the rarest that it has passed.
    const hazards = [...hazardsOf(passed)].map(([key, hazard]) => hazard - (before.get(key) ?? 0));
    const least = hazards.reduce((a, b) => (b > 0 ? Math.min(a, b) : a), 1);
    return outcomeOf(walker, run).map((sum) => (least < 1 ? sum / least : Infinity));
  };
  const offers = pilotOffers(random, walker);
  const usual = new Float64Array(queries.length);
  let pilots = 0;
  const unmet = new Set(able ?? walker.model.transitions.flatMap(({ rate }, t) => (constantOf(rate) === 0 ? [] : t)));
  const pilot = (passed: Offers): Float64Array => {
    const run = walker.start(random, passed);
    const found = outcome(run, passed);
    for (const t of unmet) if (run.counts[t] > 0) unmet.delete(t);
    for (const { branch } of passed.byKey.values()) unmet.delete(branch.transition);
    return found;
  };
  const pilotSteps = Math.min(PILOT_STEPS, MOST_WORK / walker.cost);
  for (; pilots < PILOTS && walker.firings < pilotSteps; pilots++) addRow(usual, pilot(offers));
  // A transition that no pilot has met may be a rare branch of a marking that is uncommon itself.
  const [sought, later] = [new Set(unmet), pilotOffers(random, walker)];
  let searches = 0;
  for (
    const last = walker.firings + SEARCH_WORK / walker.cost;
    unmet.size > 0 && walker.firings + searches < last;
    searches++
  )
    pilot(later);
  for (const [key, offer] of later.byKey) {
    if (sought.has(offer.branch.transition))
      offers.byKey.set(key, { ...offer, hazard: (offer.hazard * pilots) / (pilots + searches) });
  }
  const end = walker.firings + Math.max(MOST_WORK / walker.cost, SHARE_OF_THE_RUN * firings);
  const follow = ({ offer, weight }: Node, passed: Offers): Consequence => {
    const sums = new Float64Array(queries.length);
    let paths = 0;
    for (; paths < offer.openings.length && walker.firings < end; paths++) {
      addRow(sums, outcome(walker.force(offer.openings[paths], random, passed), passed));
    }
    const seen = weight * replications * scrutiny.growth;
    // Of n expected occurrences a run has about √n too many or too few.
    const share = scrutiny.outOfReach ? 1 : seen >= ENOUGH ? 0 : 1 / Math.sqrt(Math.max(1, seen));
    const shifts = queries.map((_, k) => share * weight * (sums[k] / paths - usual[k] / pilots));
    const factor = (1.5 * ENOUGH) / (weight * replications);
    return { perHazard: weight / paths, shifts, factor };
  };
  return weighBranches(walker, { offers, perHazard: 1 / pilots, random, end }, follow, scrutiny);
}

function hazardsOf({ byKey }: Offers): Map<number, number> {
  return new Map([...byKey].map(([key, { hazard }]) => [key, hazard]));
}
