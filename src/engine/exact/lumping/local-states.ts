import { checkShares } from '../../../net/distributions';
import { constant, constantOf, type Formula } from '../../../net/expression/formula';
import { isImmediate } from '../../../net/features';
import { remembered } from '../../../net/groups';
import { checkQuantity, type Quantity } from '../../../net/quantities';
import { serversAtWork } from '../../model/busy-servers';
import { mapFormulas } from '../../model/formulas';
import type { Model, ModelArc, ModelTransition } from '../../model/model';
import { arcsOf } from '../../model/tables';
import type { Group, Owner } from '../../symmetry/group';
import type { Row } from '../../symmetry/rows';

/** What a member holds. Those that symmetries within the member turn into each other are one. */
export interface LocalState {
  /** By place of the member. */
  tokens: Float64Array;
  /** How many it stands for. */
  images: bigint;
  steps: Step[];
  /** By shared transition that has arcs to every member: the next local state, or undefined if this one holds it back. */
  swept: Map<number, number | undefined>;
}

/** A transition of the first member, as it is in one local state. */
export interface Step {
  t: number;
  /** With numbers for the member's tokens, and only the arcs of shared places. */
  transition: ModelTransition;
  busy: Formula;
  /** By bag: the next local state. */
  next: number[];
}

type Firing = Omit<Step, 'next'> & { successors: Float64Array[] };

const ONE = constant(1);

/**
 * The states that a member may reach if the rest of the net allows it everything, the initial one first. Undefined if
 * there are more than `most`, or if the number of members in each would not say all that matters.
 */
export function localStates(group: Group, row: Row, most: number): LocalState[] | undefined {
  const { model } = group;
  const [{ places, transitions }] = row.members;
  const slots = new Map(places.map((place, at) => [place, at]));
  const sweeps = row.members.length > 1 && sweepsOf(group, row, slots);
  if (!sweeps) return undefined;
  const hasClocks = transitions.some((t) => model.transitions[t].delay);
  // A symmetry within a member, or a move of all members, would have to move their clocks too.
  if (hasClocks && (row.inner ?? sweeps.size > 0)) return undefined;
  const states: LocalState[] = [];
  const numbers = new Map<string, number>();
  const all = [...slots.values()];
  const numberOf = (tokens: Float64Array): number => {
    const images = row.inner ? row.inner.image.order / row.inner.image.choose(tokens, all) : 1n;
    return remembered(numbers, tokens.join(), () => states.push({ tokens, images, steps: [], swept: new Map() }) - 1);
  };
  numberOf(Float64Array.from(places, (place) => model.initial[place]));
  for (const state of states) {
    const firings = transitions.map((t) => firingOf(group, slots, state.tokens, t, model.transitions[t]));
    if (states.length > most || firings.includes('uncountable')) return undefined;
    for (const [t, arcs] of sweeps) {
      const firing = firingOf(group, slots, state.tokens, t, arcs);
      if (firing === 'uncountable') return undefined;
      state.swept.set(t, firing === 'disabled' ? undefined : numberOf(firing.successors[0]));
    }
    const possible = firings.filter((each) => typeof each !== 'string');
    const sure = hasClocks ? [] : possible.filter(({ transition }) => isSure(model, transition));
    state.steps = possible
      .filter(({ transition }) => sure.every((other) => other.transition.priority <= transition.priority))
      .map(({ successors, ...step }) => ({ ...step, next: successors.map(numberOf) }));
  }
  return states.every((state) => areClocksAlike(state, states)) ? states : undefined;
}

/** The formula in one local state of the member whose places these are. */
export function inState(group: Group, formula: Formula, slots: Map<number, number>, tokens: Float64Array): Formula {
  return group.substituted(formula, (place) => constant(tokens[slots.get(place) ?? NaN]));
}

/**
 * The shared transitions that have arcs to every member, such as a common-cause failure, each with only those of the
 * first. Undefined if one chooses among members or has several servers, or if any transition restarts a member's clock.
 */
function sweepsOf(group: Group, row: Row, slots: Map<number, number>): Map<number, ModelTransition> | undefined {
  const isInRow = (owner: Owner): boolean => typeof owner !== 'string' && owner.row === row;
  const own = (arcs: ModelArc[]): ModelArc[] => arcs.filter(({ place }) => slots.has(place));
  const sweeps = new Map<number, ModelTransition>();
  for (const [t, each] of group.model.transitions.entries()) {
    if (each.restarts?.some((other) => isInRow(group.ownerOfTransition(other)))) return undefined;
    if (group.ownerOfTransition(t) !== 'none' || own(arcsOf(each)).length === 0) continue;
    if (each.bags.length > 1 || constantOf(each.servers) !== 1) return undefined;
    const bags = [{ share: ONE, outputs: own(each.bags[0].outputs) }];
    sweeps.set(t, {
      ...each,
      guard: undefined,
      rate: ONE,
      inputs: own(each.inputs),
      inhibitors: own(each.inhibitors),
      bags,
    });
  }
  return sweeps;
}

/** A mistake that has become a constant is left to the net itself, which reports it only if it is reached. */
function firingOf(
  group: Group,
  slots: Map<number, number>,
  tokens: Float64Array,
  t: number,
  original: ModelTransition,
): Firing | 'disabled' | 'uncountable' {
  const { places } = group.model;
  const read = (formula: Formula): Formula => inState(group, formula, slots, tokens);
  const local = mapFormulas(original, read);
  const { guard = ONE, rate, servers, inputs, inhibitors, bags } = local;
  const own = (arcs: ModelArc[]): [slot: number, weight: number, place: number][] =>
    arcs.flatMap(({ place, weight }) => {
      const slot = slots.get(place);
      return slot === undefined ? [] : [[slot, constantOf(weight) ?? NaN, place]];
    });
  const shared = (arcs: ModelArc[]): ModelArc[] => arcs.filter(({ place }) => !slots.has(place));
  const left = tokens.slice();
  for (const [slot, weight] of own(inputs)) left[slot] -= weight;
  const isBlocked =
    left.some((each) => each < 0) ||
    own(inhibitors).some(([slot, weight]) => weight > 0 && tokens[slot] >= weight) ||
    bags.some(({ outputs }) => own(outputs).some(([slot, weight, at]) => left[slot] + weight > places[at].capacity));
  if (isBlocked || [guard, servers, rate].some((each) => constantOf(each) === 0)) return 'disabled';
  const shares = bags.map(({ share }) => constantOf(share) ?? NaN);
  const isFaulty = (quantity: Quantity, formula: Formula): boolean =>
    formula.kind === 'constant' && checkQuantity(quantity, formula.value) !== undefined;
  if (
    own(arcsOf(local)).some(([, weight]) => Number.isNaN(weight)) ||
    arcsOf(local).some(({ weight }) => isFaulty('multiplicity', weight)) ||
    (bags.every(({ share }) => share.kind === 'constant') && checkShares(shares)) ||
    isFaulty('guard', guard) ||
    isFaulty('servers', servers) ||
    isFaulty('rate', rate)
  )
    return 'uncountable';
  return {
    t,
    transition: {
      ...local,
      guard: guard.kind === 'constant' ? undefined : guard,
      inputs: shared(inputs),
      inhibitors: shared(inhibitors),
      bags: bags.map((bag) => ({ ...bag, outputs: shared(bag.outputs) })),
    },
    busy: constantOf(servers) === 1 ? ONE : read(serversAtWork(original)),
    successors: bags.map(({ outputs }, bag) => {
      if (shares[bag] === 0) return tokens.slice();
      const next = left.slice();
      for (const [slot, weight] of own(outputs)) next[slot] += weight;
      return next;
    }),
  };
}

/** Whether it is immediate, and nothing outside the member can hold it back. */
function isSure({ places }: Model, transition: ModelTransition): boolean {
  const { guard, rate, inputs, inhibitors, bags } = transition;
  const hasRoom = bags.every(({ outputs }) => outputs.every(({ place }) => places[place].capacity === Infinity));
  const isFree = !guard && inputs.length + inhibitors.length === 0 && hasRoom;
  return isImmediate(transition) && isFree && rate.kind === 'constant';
}

/**
 * The members in a state may share one transition with a server for each, if each has just one clock there, which starts
 * when it comes and is lost when it leaves or is held back.
 */
function areClocksAlike({ steps }: LocalState, states: LocalState[]): boolean {
  const [timed, ...more] = steps.filter(({ transition }) => transition.delay);
  if (!steps.includes(timed)) return true;
  const { delay, inputs } = timed.transition;
  const runsOn = steps.some(
    (step) => step !== timed && step.next.some((next) => states[next].steps.some(({ t }) => t === timed.t)),
  );
  return (
    more.length === 0 && !runsOn && inputs.length === 0 && constantOf(timed.busy) === 1 && delay?.memory === 'enabling'
  );
}
