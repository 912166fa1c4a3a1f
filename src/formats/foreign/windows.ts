import { InputError } from '../../net/errors';
import { quoteName } from '../../net/expression/tokens';
import { append } from '../../net/groups';
import type { Timing, Transition } from '../../net/types';
import type { NetBuilder } from '../builder';
import { intermediateRestarts, spellOutRestarts, tokensOn } from './clocks';
import { exponential, general, immediate } from './timings';

/** The times after its enabling at which a transition of a time Petri net may fire. Open ends are not told apart. */
export interface FiringWindow {
  from: number;
  to: number;
}

type Outranks = (a: Transition, b: Transition) => boolean;

export const ANY_TIME: FiringWindow = { from: 0, to: Infinity };

export function isTimed(windows: ReadonlyMap<Transition, FiringWindow>): boolean {
  return [...windows.values()].some(({ from, to }) => from > 0 || to < Infinity);
}

/**
 * Times transitions whose arcs are in place. A window of one point is a fixed delay. Any other says nothing of probabilities,
 * so it gets a stand-in and a caveat. `outranks` tells the priorities that guards enforce.
 */
export function applyWindows(
  windows: ReadonlyMap<Transition, FiringWindow>,
  builder: NetBuilder,
  outranks: Outranks = () => false,
): void {
  const hasImmediate = [...windows.values()].some(({ to }) => to === 0);
  for (const [transition, { from, to }] of windows) {
    const where = `transition ${quoteName(transition.name)}`;
    if (!(from <= to)) throw new InputError({ where, message: 'its firing window is empty' });
    transition.timing = timingOf(from, to);
    if (from === to) continue;
    // In its tool it could fire at once, before a transition that is immediate here.
    const affects = from === 0 && hasImmediate ? 'markings' : 'delays';
    const message = 'a firing window gives no probabilities, so a delay within it was made up';
    builder.caveat(transition, affects, message, `${from} to ${to === Infinity ? 'infinity' : to}`);
  }
  markTies(windows, builder, outranks);
}

/** For a net of Tina, in which a transition without a window may fire at any time. */
export function timeTinaNet(
  windows: ReadonlyMap<Transition, FiringWindow>,
  builder: NetBuilder,
  outranks?: Outranks,
): void {
  const { transitions } = builder.net;
  applyWindows(new Map(transitions.map((each) => [each, windows.get(each) ?? ANY_TIME])), builder, outranks);
  const restarts = intermediateRestarts(builder.net);
  // Nodes are added only where they make the net exact.
  const message = 'a delay runs on when another firing takes its token and puts it back, where Tina restarts it';
  if (!transitions.some(({ caveats }) => caveats)) spellOutRestarts(restarts, builder);
  else for (const delay of restarts.keys()) builder.caveat(delay, 'delays', message);
}

function timingOf(from: number, to: number): Timing {
  if (to === 0) return immediate();
  if (to < Infinity && from < to) return general('uniform', [from, to]);
  return from > 0 ? general('det', [from]) : exponential();
}

/** A time Petri net leaves open which of two rivals fires when both are due. Those that start together and differ never are. */
function markTies(windows: ReadonlyMap<Transition, FiringWindow>, builder: NetBuilder, outranks: Outranks): void {
  const { net } = builder;
  const [takes, puts] = [tokensOn(net, 'input'), tokensOn(net, 'output')];
  const [needs, inhibitors] = [tokensOn(net, 'input', 'read'), tokensOn(net, 'inhibitor')];
  const conditionsOf = ({ id }: Transition): string =>
    JSON.stringify([needs, inhibitors].map((each) => [...(each.get(id) ?? [])].sort()));
  const enabling = new Map([...windows.keys()].map((each) => [each, conditionsOf(each)]));
  const delayOf = (transition: Transition): number | undefined => windows.get(transition)?.to;
  const fixed = [...windows].flatMap(([transition, { from, to }]) => (from === to ? transition : []));
  const tied = new Set<Transition>();
  for (const [changes, conditions] of [
    [takes, needs],
    [puts, inhibitors],
  ]) {
    const affected = new Map<string, Transition[]>();
    for (const each of fixed) for (const place of conditions.get(each.id)?.keys() ?? []) append(affected, place, each);
    const mayTie = (a: Transition, b: Transition): boolean => {
      if (a === b || (delayOf(a) === 0) !== (delayOf(b) === 0) || outranks(a, b) || outranks(b, a)) return false;
      return delayOf(a) === delayOf(b) || enabling.get(a) !== enabling.get(b);
    };
    for (const each of fixed) {
      for (const place of changes.get(each.id)?.keys() ?? []) {
        const rival = affected.get(place)?.find((other) => mayTie(each, other));
        if (rival) tied.add(each).add(rival);
      }
    }
  }
  const message = 'rivals that are due together are equally likely here, and the file leaves the choice open';
  for (const transition of tied) builder.caveat(transition, 'delays', message);
}
