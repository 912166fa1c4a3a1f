import exp from '@stdlib/math-base-special-exp';
import ln from '@stdlib/math-base-special-ln';
import { formatNumber } from '../../net/numbers';
import type { Model } from '../model/model';
import { placeSemiflows } from '../structure/invariants';
import {
  failure,
  type Move,
  type NoProductForm,
  type ProductForm,
  type RoutingClass,
  type TokenBag,
  type Working,
} from './form';
import { fitPlace, type Misfit } from './kinetics';
import type { Load } from './load';
import { movesOf, type Moves } from './moves';
import { localMove, countsHeld, type LocalMove } from './range';
import { rankTest } from './rank';
import { reversiblePairs, routingClasses, solveTraffic, transitionsOf } from './routing';
import { namesAt } from './words';

const SEMIFLOWS_TRIED = 200;

/** Applies the theorem of Coleman, Henderson and Taylor. It lists no markings. */
export function detectProductForm(model: Model): ProductForm | NoProductForm {
  const net = movesOf(model, []);
  if ('holds' in net && net.condition === 'timing') return net;
  const isPlain = !('holds' in net) && net.moves.every(({ factors }) => factors.size === 0);
  const verdict = isPlain ? applyTheorem(model, net) : undefined;
  if (verdict?.holds) return verdict;
  // Bounds cost more, but may show that what stands in the way never happens.
  const semiflows = placeSemiflows(model, { limit: SEMIFLOWS_TRIED + model.places.length });
  const bounded = movesOf(model, semiflows.found);
  return 'holds' in bounded ? bounded : applyTheorem(model, bounded);
}

function applyTheorem(model: Model, net: Moves): ProductForm | NoProductForm {
  const groups = routingClasses(model, net);
  if ('holds' in groups) return groups;

  let obstacle: NoProductForm | undefined;
  let fitted = fitClasses(model, net, groups);
  while ('refusal' in fitted) {
    // What upsets a whole class may leave a reversible one balanced pair by pair.
    const pairs = reversiblePairs(groups[fitted.class]);
    obstacle = fitted.refusal;
    if (!pairs || pairs.length === 1) return obstacle;
    groups.splice(fitted.class, 1, ...pairs);
    fitted = fitClasses(model, net, groups);
  }

  const { classes, loads, idle } = fitted;
  const logTraffic = classes.map(solveTraffic);
  if (!logTraffic.flat().every(Number.isFinite)) {
    return failure('routing', 'the rates lie too far apart to solve the traffic equations', []);
  }
  const { rank, conditions, logY } = rankTest(model.places.length, net.bags, classes, logTraffic);
  const working = { bags: net.bags, classes, logTraffic, rank, conditions };
  if (conditions.some(({ holds }) => !holds)) return wrongRates(model, working, obstacle);
  return { holds: true, logY, loads, dead: [...net.dead, ...idle], working };
}

type Fitted = { classes: RoutingClass[]; loads: Load[]; idle: number[] } | { refusal: NoProductForm; class: number };

function fitClasses(model: Model, { bags, most }: Moves, groups: Move[][]): Fitted {
  const classes = groups.map((moves): RoutingClass => ({
    bags: [...new Set(moves.flatMap(({ from, to }) => [from, to]))],
    moves,
    logRates: moves.map(({ rate }) => ln(rate)),
    blockedAt: [],
  }));
  const loads = model.places.map((): Load => ({ kind: 'single' }));
  const meeting = model.places.map(() => new Set<number>());
  const varying = new Set(groups.flat().flatMap(({ factors }) => [...factors.keys()]));
  for (const [index, moves] of groups.entries()) {
    for (const { from, factors } of moves) {
      for (const place of [...bags[from].map((entry) => entry.place), ...factors.keys()]) meeting[place].add(index);
    }
  }

  const idle = new Set<RoutingClass>();
  for (const place of varying) {
    const indices = [...meeting[place]];
    const views = indices.map((index) => viewFrom(place, bags, groups[index]));
    const local = views.map(({ distinct }) => distinct);
    const range = countsHeld(local.flat(), model.initial[place], most[place]);
    if (!range) return { refusal: unchecked(model, groups.flat(), place), class: indices[0] };
    const found = fitPlace(local, range, most[place]);
    if ('kind' in found) {
      const [index, { kindOf }] = [indices[found.class], views[found.class]];
      const culprits = found.moves.map((kind) => groups[index][kindOf.indexOf(kind)].transition);
      return { refusal: misfit(model, place, found.kind, culprits), class: index };
    }
    loads[place] = found.load;
    for (const [at, { logScales, blocked }] of found.fits.entries()) {
      const each = classes[indices[at]];
      if (blocked) each.blockedAt.push(place);
      if (logScales) each.logRates = each.logRates.map((log, move) => log + logScales[views[at].kindOf[move]]);
      else idle.add(each);
    }
  }
  const active = classes.filter((each) => !idle.has(each));
  // A transition with several bags may still fire the one that changes nothing.
  const stopped = [...idle].flatMap(({ moves }) => transitionsOf(moves));
  return { classes: active, loads, idle: stopped.filter((t) => model.transitions[t].bags.length === 1) };
}

/** A class's moves as one place sees them. All that pass it by are alike, which keeps large classes cheap. */
function viewFrom(place: number, bags: TokenBag[], moves: Move[]): { distinct: LocalMove[]; kindOf: number[] } {
  const distinct: LocalMove[] = [];
  let passing: number | undefined;
  const kindOf = moves.map((move) => {
    const local = localMove(bags, move, place);
    if (local.takes > 0 || local.gives > 0 || local.factor) return distinct.push(local) - 1;
    return (passing ??= distinct.push(local) - 1);
  });
  return { distinct, kindOf };
}

function unchecked({ places, transitions }: Model, moves: Move[], place: number): NoProductForm {
  const readers = transitionsOf(moves.filter(({ factors }) => factors.has(place)));
  const name = namesAt(places, [place]);
  const reason = `${name} may hold very many tokens, and the way it affects ${namesAt(transitions, readers)} cannot be checked for them all`;
  return failure('dependence', reason, readers);
}

function misfit(
  { places, transitions }: Model,
  place: number,
  kind: Misfit['kind'],
  culprits: number[],
): NoProductForm {
  const [first, second] = culprits.map((t) => namesAt(transitions, [t]));
  const name = namesAt(places, [place]);
  if (kind === 'invalid') {
    return failure('dependence', `the rate of ${first} is negative or undefined at some tokens in ${name}`, culprits);
  }
  if (kind === 'dependence') {
    const reason = `the rates of ${first} and ${second} depend on the tokens in ${name} in ways that no one load function explains`;
    return failure('dependence', reason, culprits);
  }
  const limit = places[place].capacity < Infinity ? 'the capacity of' : 'an inhibitor, guard or zero rate on';
  const reason = `${limit} ${name} blocks ${first} while ${second} goes on; the theorem allows blocking only where the chain is reversible`;
  return failure('blocking', reason, [culprits[0]]);
}

function wrongRates({ transitions }: Model, working: Working, obstacle: NoProductForm | undefined): NoProductForm {
  const missed = working.conditions.filter(({ holds }) => !holds);
  const involved = new Set(missed.flatMap(({ factors }) => factors.map((factor) => factor.class)));
  const culprits = [...involved].flatMap((index) => transitionsOf(working.classes[index].moves));
  const gap = exp(Math.abs(missed[0].logProduct));
  const by = gap < 1.001 ? `${formatNumber(gap - 1, 2)} of its value` : `a factor of ${formatNumber(gap, 4)}`;
  const cause = `the rates of ${namesAt(transitions, culprits)} miss the condition of the rank test by ${by}`;
  const reason = obstacle ? `${obstacle.reason}, and ${cause}` : `no y solves the equations at these rates: ${cause}`;
  return { ...failure('rates', reason, culprits), working };
}
