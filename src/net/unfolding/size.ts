import { MethodError } from '../errors';
import { formatCount, formatNumber } from '../numbers';
import type { TypedArc, TypedNet } from '../typed/typed-net';
import { Bindings } from './bindings';
import { domainSize, tupleWidth } from './tuples';

/** Places, transitions and arcs together. */
const MAX_UNFOLDED_ELEMENTS = 2_000_000;
/** Evaluations of guards, to count the bindings. */
const MAX_GUARD_TRIALS = 20_000_000;

export interface UnfoldedSize {
  places: number;
  transitions: number;
  /** At most: tuples of one arc may meet in a colour, or cancel. */
  arcs: number;
  /** False when the guards had too many bindings to try, so that `transitions` is only an upper bound. */
  counted: boolean;
}

/** What the net would unfold to, found without unfolding it. */
export function unfoldedSize({ places, transitions }: TypedNet, trials = MAX_GUARD_TRIALS): UnfoldedSize {
  const widthOf = ({ kind, place, weight }: TypedArc): number => {
    const size = domainSize(places[place].domain);
    const added = weight.reduce((sum, { sign, tuple }) => sum + (sign > 0 ? tupleWidth(tuple) : 0), 0);
    return kind === 'reset' ? size : Math.min(size, added);
  };
  const size = { places: 0, transitions: 0, arcs: 0, counted: true };
  for (const { domain } of places) size.places += domainSize(domain);
  const budget = { trials };
  for (const transition of transitions) {
    const bindings = new Bindings(transition);
    const counted = bindings.count(budget);
    const count = counted ?? bindings.most;
    size.counted &&= counted !== undefined;
    size.transitions += count;
    for (const arc of transition.arcs) size.arcs += count * widthOf(arc);
  }
  return size;
}

export function describeSize({ places, transitions, arcs, counted }: UnfoldedSize): string {
  const count = (value: number, noun: string): string =>
    `${Number.isSafeInteger(value) ? formatCount(value) : formatNumber(value, 3)} ${noun}${value === 1 ? '' : 's'}`;
  return `${count(places, 'place')}, ${counted ? '' : 'up to '}${count(transitions, 'transition')} and up to ${count(arcs, 'arc')}`;
}

/** Throws a MethodError with the counts if the net is too large to unfold. */
export function checkSize(size: UnfoldedSize): void {
  if (size.counted && size.places + size.transitions + size.arcs <= MAX_UNFOLDED_ELEMENTS) return;
  const limit = size.counted
    ? `the limit is ${formatCount(MAX_UNFOLDED_ELEMENTS)} in all`
    : `its guards have more than ${formatCount(MAX_GUARD_TRIALS)} bindings to try`;
  throw tooLarge(
    `the net would unfold to ${describeSize(size)}, and ${limit}`,
    'ask for bounds, which need no unfolding on a symmetric net',
  );
}

export function tooLarge(message: string, remedy = 'keep a total in a plain place'): MethodError {
  return new MethodError({ code: 'too-large-to-unfold', message, advice: ['use fewer colours', remedy] });
}
