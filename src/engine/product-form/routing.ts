import exp from '@stdlib/math-base-special-exp';
import ln from '@stdlib/math-base-special-ln';
import { groupBy } from '../../net/groups';
import { closure } from '../graph/sets';
import type { Model } from '../model/model';
import { failure, type Move, type NoProductForm, type RoutingClass } from './form';
import type { Moves } from './moves';
import { describeBag, namesAt } from './words';

/** The moves by connected class of the routing chain, provided that every move can be undone by others. */
export function routingClasses(model: Model, { bags, moves }: Moves): Move[][] | NoProductForm {
  const leaving = groupBy(moves, ({ from }) => from);
  const entering = groupBy(moves, ({ to }) => to);
  const names = (some: Move[]): string => namesAt(model.transitions, transitionsOf(some));
  for (const [sides, others, side, other] of [
    [entering, leaving, 'output', 'input'],
    [leaving, entering, 'input', 'output'],
  ] as const) {
    const unmatched = [...sides].filter(([bag]) => !others.has(bag));
    if (unmatched.length === 0) continue;
    const [[bag, users]] = unmatched;
    const more = unmatched.length > 1 ? `, and ${unmatched.length - 1} more like it` : '';
    const reason = `the ${side} bag ${describeBag(model, bags[bag])} of ${names(users)} is no transition's ${other} bag${more}`;
    return failure('bags', reason, transitionsOf(unmatched.flatMap(([, some]) => some)));
  }

  const classes: Move[][] = [];
  const placed = new Set<number>();
  for (const start of leaving.keys()) {
    if (placed.has(start)) continue;
    const after = closure([start], (bag) => leaving.get(bag)?.map(({ to }) => to) ?? []);
    const before = closure([start], (bag) => entering.get(bag)?.map(({ from }) => from) ?? []);
    const inside = [...after].filter((bag) => before.has(bag));
    const own = inside.flatMap((bag) => leaving.get(bag) ?? []);
    const exits = own.filter(({ to }) => !before.has(to));
    if (exits.length > 0) {
      const [from, to] = [exits[0].from, exits[0].to].map((bag) => describeBag(model, bags[bag]));
      const cause = `${names([exits[0]])} turns ${from} into ${to}, and no chain of transitions turns it back`;
      return failure('routing', `the traffic equations have no positive solution: ${cause}`, transitionsOf(exits));
    }
    for (const bag of inside) placed.add(bag);
    classes.push(own);
  }
  return classes;
}

export function transitionsOf(moves: Move[]): number[] {
  return moves.map(({ transition }) => transition);
}

/** A class as pairs of opposite moves, each to balance alone. Undefined if some move has no opposite. */
export function reversiblePairs(moves: Move[]): Move[][] | undefined {
  const pairs = [...groupBy(moves, ({ from, to }) => `${Math.min(from, to)} ${Math.max(from, to)}`).values()];
  return pairs.every((pair) => pair.some(({ from }) => from !== pair[0].from)) ? pairs : undefined;
}

/** log f by position in the class, with f = 1 at its first bag. State reduction subtracts nothing, so no digits go. */
export function solveTraffic({ bags, moves, logRates }: RoutingClass): number[] {
  const position = new Map(bags.map((bag, at) => [bag, at]));
  const out = bags.map(() => new Map<number, number>());
  const into = bags.map(() => new Set<number>());
  const add = (from: number, to: number, rate: number): void => {
    out[from].set(to, (out[from].get(to) ?? 0) + rate);
    into[to].add(from);
  };
  for (const [at, { from, to }] of moves.entries()) {
    add(position.get(from) ?? -1, position.get(to) ?? -1, exp(logRates[at]));
  }
  const feeders: [number, number][][] = [];
  for (let last = bags.length - 1; last > 0; last--) {
    const exits = [...out[last]].filter(([to]) => to < last);
    const total = exits.reduce((sum, [, rate]) => sum + rate, 0);
    const sources = [...into[last]].filter((from) => from < last);
    feeders[last] = sources.map((from) => [from, (out[from].get(last) ?? 0) / total]);
    for (const [from, ratio] of feeders[last]) for (const [to, rate] of exits) add(from, to, ratio * rate);
  }
  const logs = [0];
  for (let at = 1; at < bags.length; at++) {
    const top = feeders[at].reduce((most, [from]) => Math.max(most, logs[from]), -Infinity);
    logs[at] = top + ln(feeders[at].reduce((sum, [from, ratio]) => sum + ratio * exp(logs[from] - top), 0));
  }
  return logs;
}
