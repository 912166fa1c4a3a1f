import { MethodError } from '../errors';
import { formatCount, formatNumber } from '../numbers';
import type { TypedArc, TypedNet, TypedTransition } from '../typed/typed-net';
import { Bindings } from './bindings';
import { occurring, type Occurring } from './occurring';
import { domainSize, tupleWidth } from './tuples';

/** Places, transitions and arcs together. */
const MAX_UNFOLDED_ELEMENTS = 2_000_000;
/** Evaluations of guards, to count the bindings. */
const MAX_GUARD_TRIALS = 20_000_000;
/** The share of them that is spent before what can occur is sought. */
const FIRST_SHARE = 0.01;
const [FEW_ELEMENTS, LEAST_GAIN] = [50_000, 10];

export interface UnfoldedSize {
  places: number;
  transitions: number;
  /** At most: tuples of one arc may meet in a colour, or cancel. */
  arcs: number;
  /** False when the guards had too many bindings to try, so that `transitions` is only an upper bound. */
  counted: boolean;
}

/** What the net would unfold to, found without unfolding it. */
export function unfoldedSize(net: TypedNet, trials = MAX_GUARD_TRIALS): UnfoldedSize {
  return planUnfolding(net, trials).size;
}

/** A large net keeps only what can occur, if that is far less or all that fits. A small one shows every binding. */
export function planUnfolding(net: TypedNet, trials = MAX_GUARD_TRIALS): { size: UnfoldedSize; only?: Occurring } {
  const rough = fullSize(net, trials * FIRST_SHARE);
  const elements = elementsIn(rough);
  const fits = rough.counted && elements <= MAX_UNFOLDED_ELEMENTS;
  const most = { elements: fits ? elements / LEAST_GAIN : MAX_UNFOLDED_ELEMENTS, trials: fits ? elements : trials / 4 };
  const fullSizeOf = (transition: TypedTransition): number => {
    const { transitions, counted } = fullSize({ ...net, transitions: [transition] }, most.trials);
    return counted ? transitions * (1 + transition.arcs.length) : 0;
  };
  const only = net.coloured && elements > FEW_ELEMENTS ? occurring(net, most, fullSizeOf) : undefined;
  if (!only) return { size: rough.counted ? rough : fullSize(net, trials) };
  const [places, transitions] = [only.colours, only.bindings].map((lists) =>
    lists.reduce((sum, { length }) => sum + length, 0),
  );
  return { size: { places, transitions, arcs: only.arcs, counted: true }, only };
}

function elementsIn({ places, transitions, arcs }: UnfoldedSize): number {
  return places + transitions + arcs;
}

function fullSize({ places, transitions }: TypedNet, trials: number): UnfoldedSize {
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
  if (size.counted && elementsIn(size) <= MAX_UNFOLDED_ELEMENTS) return;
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
