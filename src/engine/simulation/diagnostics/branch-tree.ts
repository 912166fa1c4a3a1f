import { constantOf } from '../../../net/expression/formula';
import { drawnId } from '../../../net/instances';
import { listOf } from '../../../net/words';
import type { Model } from '../../model/model';
import { relevantPart } from '../../model/relevant-part';
import { sumBy } from '../../numerics/arithmetic';
import type { Stream } from '../../stats/random';
import { describeBranch, Offers, type Branch, type Offer } from './branches';
import type { Evidence, Scrutiny } from './evidence';
import type { Walker } from './walker';

/** Occurrences from which an interval shows what a branch adds. */
export const ENOUGH = 30;
/** Pilot paths that are sent through each branch. */
export const PATHS = 8;
/** A branch is noted when its probability is below this share of an even chance. */
const UNLIKELY = 0.4;
/** And it is rare below this share, taken together with those that lead to it. */
const RARE = 0.05;
/** Pilot paths that were expected to take a branch so often have shown what follows it. */
const COVERED = 5;
/** So that the third failure in a row is still looked at. */
const VISITS = 3;
const FEW_MEASURES = 64;
/** The branches that can be followed at best, times the cost of a step. */
const ROOM = 250_000;
/** From this cost on, copies of runs are dear: a branch keeps one, and none if its turn will not come. */
const LARGE = 1000;

/** A branch after the branches that lead to it. */
export interface Node {
  offer: Offer;
  /** Occurrences in a unit of time, or in a replication. */
  weight: number;
  rarity: number;
  lineage: Branch[];
}

/** What pilot paths through a node showed. */
export interface Consequence {
  /** The weight of a branch that those paths passed, for a unit of its hazard. */
  perHazard: number;
  /** By query of the walker: how far a run may be off for want of the node. */
  shifts: number[];
  /** A plain run this many times as long would see it enough. */
  factor: number;
  /** Its effects were over within a few steps. */
  brief?: boolean;
}

export function isUnlikely(probability: number, alternatives: number): boolean {
  return probability * alternatives < UNLIKELY;
}

export function pilotOffers(random: Stream, { model, cost }: Walker): Offers {
  const offers = new Offers(isUnlikely, PATHS, random);
  offers.room = {
    most: Math.max(PATHS, ROOM / cost),
    copies: cost < LARGE ? PATHS : 1,
    familyOf: (branch) => familyOf(model, branch),
  };
  return offers;
}

function familyOf({ transitions }: Model, { transition, kind, index }: Branch): string {
  return `${drawnId(transitions[transition].id)} ${kind} ${index}`;
}

/**
 * Follows the branches that pilot paths passed by, and those that come after them, and weighs what they could add.
 * It stops when the walker has made `end` firings.
 */
export function weighBranches(
  walker: Walker,
  root: { offers: Offers; perHazard: number; random: Stream; end: number },
  follow: (node: Node, offers: Offers) => Consequence,
  scrutiny: Scrutiny,
): Evidence[] {
  const { model, indices } = walker;
  const visits = new Map<number, number>();
  const children = ({ byKey, expired }: Offers, perHazard: number, parent?: Node): Node[] =>
    inOrder(model, [...byKey.values()]).flatMap((offer) => {
      const { branch, hazard } = offer;
      // No single moment tells whether a clock is unlikely to run out.
      const rarity = branch.kind === 'expiry' ? Math.min(1, hazard) : offer.rarity;
      const visited = visits.get(branch.key) ?? 0;
      if (offer.openings.length === 0) return [];
      if (hazard >= COVERED || expired.has(branch.key) || visited >= VISITS || !(perHazard > 0)) return [];
      visits.set(branch.key, visited + 1);
      const lineage = [...(parent?.lineage ?? []), branch];
      return [{ offer, weight: hazard * perHazard, rarity: rarity * (parent?.rarity ?? 1), lineage }];
    });
  const queue = children(root.offers, root.perHazard);
  const weighed: { node: Node; factor: number; harm: Float64Array }[] = [];
  const brief = new Set<number>();
  for (const [at, node] of queue.entries()) {
    if (walker.firings >= root.end) break;
    const offers = pilotOffers(root.random, walker);
    const isInReach = queue.length - at < Math.max(PATHS, ROOM / walker.cost) || walker.cost < LARGE;
    offers.isFollowed = ({ key }) => isInReach && (visits.get(key) ?? 0) < VISITS;
    const found = follow(node, offers);
    const shifts = new Map(found.shifts.flatMap((shift, k) => (shift ? [[indices[k], shift]] : [])));
    if (found.brief && node.lineage.length === 1) brief.add(node.offer.branch.key);
    if (node.rarity < RARE && shifts.size > 0)
      weighed.push({ node, factor: found.factor, harm: scrutiny.harm(shifts) });
    queue.push(...children(offers, found.perHazard, node));
  }
  const doubted = [...model.measures.keys()].filter((measure) => sumBy(weighed, ({ harm }) => harm[measure]) > 1);
  if (doubted.length === 0) return [];
  const worst = ({ harm }: (typeof weighed)[number]): number => doubted.reduce((most, k) => Math.max(most, harm[k]), 0);
  weighed.sort((a, b) => Math.sign(worst(b) - worst(a)) || 0);
  // What is left out must add up to little.
  let rest = 0;
  const culprits = weighed.slice(0, weighed.findLastIndex((each) => (rest += worst(each)) > 1 / 2) + 1);
  const branches = culprits.map(({ node }) => node.lineage.map(({ key }) => key));
  for (const key of branches.flat()) brief.delete(key);
  const writers = culprits.flatMap(({ node }) => node.lineage.map(({ transition }) => transition));
  const reached = (measure: number): boolean => {
    const { transitions } = relevantPart(model, scrutiny.queriesOf(measure));
    return writers.some((t) => constantOf(transitions[t].rate) !== 0);
  };
  // Noise in a long excursion must not cast doubt on a measure that the branch has no bearing on.
  const measures = doubted.length > FEW_MEASURES ? doubted : doubted.filter(reached);
  if (measures.length === 0) return [];
  const names = new Set(culprits.map(({ node }) => describeBranch(model, node.offer.branch)));
  return [
    {
      code: 'rare-branch',
      message: `the run saw too little of ${listOf([...names])}, and what follows from that could move the estimates out of their intervals`,
      queries: [...new Set(measures.flatMap(scrutiny.queriesOf))],
      // The lesser ones may not count any more once the worst has been seen.
      factor: culprits[0].factor,
      branches,
      brief: [...brief],
    },
  ];
}

/** Rarest first, but one binding of each coloured transition before a second of any, since the work may run out. */
function inOrder(model: Model, offers: Offer[]): Offer[] {
  const ranks = new Map<string, number>();
  return offers
    .sort((a, b) => a.rarity - b.rarity)
    .map((offer) => {
      const family = familyOf(model, offer.branch);
      const rank = ranks.get(family) ?? 0;
      ranks.set(family, rank + 1);
      return { offer, rank };
    })
    .sort((a, b) => a.rank - b.rank)
    .map(({ offer }) => offer);
}
