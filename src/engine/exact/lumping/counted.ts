import { binary, call, constant, constantOf, variable, type Formula } from '../../../net/expression/formula';
import { isImmediate } from '../../../net/features';
import { append, remembered } from '../../../net/groups';
import type { FiringSample } from '../../../net/query';
import { mapFormulas } from '../../model/formulas';
import type { Marking, Model, ModelArc, ModelPlace, ModelTransition } from '../../model/model';
import { sumOf } from '../../model/totals';
import { gather, gatheredIn, gatheringOf, mapOperands, NEUTRAL, type Gathering } from '../../symmetry/gathering';
import type { Group, Owner } from '../../symmetry/group';
import type { Row } from '../../symmetry/rows';
import { inState, type LocalState, type Step } from './local-states';

/** A row whose members are counted. Its local states are the places from `first` on. */
export interface CountedRow {
  row: Row;
  states: LocalState[];
  first: number;
  /** The position of each place of the first member. */
  slots: Map<number, number>;
}

/** Thrown for a formula that reads members in a way that their numbers do not tell. */
export class Uncountable extends Error {}

const [ZERO, ONE, ENDLESS] = [0, 1, Infinity].map(constant);

/** The net in which the members of some rows are tokens, with a place for each local state. The rest is kept. */
export class CountedNet {
  readonly model: Model;
  readonly rows = new Map<Row, CountedRow>();
  /** The original of each kept place, and of each transition. A step has that of the first member. */
  readonly places: number[];
  readonly transitions: number[];
  /** By original place that is kept. */
  readonly placeNumbers: Map<number, number>;
  /** By original transition: what it has become, and in which local state. */
  readonly copies = new Map<number, { t: number; within?: [CountedRow, LocalState] }[]>();
  private readonly known = new WeakMap<Formula, Formula>();

  constructor(
    private readonly group: Group,
    counted: Map<Row, LocalState[]>,
  ) {
    const { places, transitions, initial, schedules } = group.model;
    const isKept = (owner: Owner): boolean => typeof owner === 'string' || !counted.has(owner.row);
    this.places = [...places.keys()].filter((place) => isKept(group.ownerOfPlace(place)));
    this.placeNumbers = new Map(this.places.map((place, at) => [place, at]));
    this.transitions = [...transitions.keys()].filter((t) => isKept(group.ownerOfTransition(t)));
    for (const [at, t] of this.transitions.entries()) this.copies.set(t, [{ t: at }]);
    const [all, tokens] = [this.places.map((place) => places[place]), this.places.map((place) => initial[place])];
    for (const [row, states] of counted) {
      const slots = new Map(row.members[0].places.map((place, at) => [place, at]));
      this.rows.set(row, { row, states, first: all.length, slots });
      all.push(...states.map((state) => placeOf(group.model, row, state)));
      tokens.push(...states.map((_, at) => (at === 0 ? row.members.length : 0)));
    }
    const made = this.transitions.map((t) => this.shared(t));
    for (const row of this.rows.values()) {
      for (const [at, state] of row.states.entries()) {
        for (const step of state.steps) {
          append(this.copies, step.t, { t: made.length, within: [row, state] });
          this.transitions.push(step.t);
          made.push(this.forAll(step, row.first, at));
        }
      }
    }
    const rest = { measures: [], queries: [], ...(schedules && { schedules }) };
    this.model = { places: all, transitions: made, initial: Float64Array.from(tokens), ...rest };
  }

  /** A formula that singles out no counted member, on the places of this net. */
  readonly formula = (formula: Formula): Formula => {
    if (formula.kind === 'variable') {
      const place = this.placeNumbers.get(formula.index);
      if (place === undefined) throw new Uncountable();
      return variable(place);
    }
    return remembered(this.known, formula, () => {
      const kind = this.group.ownerOf(formula) === 'none' ? gatheringOf(formula) : undefined;
      return (kind && this.overMembers(formula, kind)) ?? mapOperands(formula, this.formula);
    });
  };

  /** Likewise for firings, of which those of each member must match those of the first. */
  readonly firings = (samples: FiringSample[]): FiringSample[] =>
    samples.flatMap((sample) => {
      const { transition, value, condition } = sample;
      const isCounted = this.countedRow(this.group.ownerOfTransition(transition));
      if (isCounted && this.group.ownerOfSample(sample) === 'several') throw new Uncountable();
      return (this.copies.get(transition) ?? []).map(({ t, within }) => {
        const read = (each: Formula): Formula => (within ? this.within(each, ...within) : this.formula(each));
        return { transition: t, value: read(value), ...(condition && { condition: read(condition) }) };
      });
    });

  /** One of the original markings for which a marking of this net stands. */
  original(marking: Marking, into: Marking): Marking {
    for (const [at, place] of this.places.entries()) into[place] = marking[at];
    for (const { row, states, first } of this.rows.values()) {
      let member = 0;
      for (const [state, { tokens }] of states.entries()) {
        for (const end = member + marking[first + state]; member < end; member++) {
          const { places } = row.members[member];
          for (let at = 0; at < places.length; at++) into[places[at]] = tokens[at];
        }
      }
    }
    return into;
  }

  private countedRow(owner: Owner): CountedRow | undefined {
    return typeof owner === 'string' ? undefined : this.rows.get(owner.row);
  }

  private within(formula: Formula, { slots }: CountedRow, { tokens }: LocalState): Formula {
    return this.formula(inState(this.group, formula, slots, tokens));
  }

  /** It is symmetric, so each member has in it what the first has. Undefined if that is nothing. */
  private overMembers(formula: Formula, kind: Gathering): Formula | undefined {
    const parts = gatheredIn(formula).map((part) => ({ ...part, owner: this.group.ownerOf(part.operand) }));
    const others = parts.filter(({ owner }) => !this.countedRow(owner));
    if (others.length === parts.length) return undefined;
    const terms = [...this.rows.values()].flatMap((row) => {
      const own = parts.filter(({ owner }) => typeof owner !== 'string' && owner.row === row.row && owner.member === 0);
      return row.states.flatMap((state, at) => {
        const each = gather(
          kind,
          own.map(({ operand, inverse }) => ({ operand: this.within(operand, row, state), inverse })),
        );
        if (constantOf(each) === NEUTRAL[kind]) return [];
        return { operand: repeated(kind, each, variable(row.first + at)), inverse: false };
      });
    });
    return gather(kind, [...others.map((part) => ({ ...part, operand: this.formula(part.operand) })), ...terms]);
  }

  /** A transition that is kept. Its arcs to all members move the whole of each local state's tokens. */
  private shared(t: number): ModelTransition {
    const original = this.group.model.transitions[t];
    const kept = (arcs: ModelArc[]): ModelArc[] => arcs.filter(({ place }) => this.placeNumbers.has(place));
    const own = this.renumbered({
      ...original,
      inputs: kept(original.inputs),
      inhibitors: kept(original.inhibitors),
      bags: original.bags.map((bag) => ({ ...bag, outputs: kept(bag.outputs) })),
    });
    const arrivals = new Map<number, Formula[]>();
    for (const { states, first } of this.rows.values()) {
      for (const [at, { swept }] of states[0].swept.has(t) ? states.entries() : []) {
        const [place, next] = [first + at, swept.get(t)];
        if (next === undefined) own.inhibitors.push({ place, weight: ONE });
        else if (next !== at) {
          own.inputs.push({ place, weight: variable(place) });
          append(arrivals, first + next, variable(place));
        }
      }
    }
    for (const [place, parts] of arrivals) own.bags[0].outputs.push({ place, weight: sumOf(parts) });
    return own;
  }

  private renumbered(original: ModelTransition): ModelTransition {
    const { inputs, inhibitors, bags, restarts, ...rest } = mapFormulas(original, this.formula);
    const arcs = (list: ModelArc[]): ModelArc[] =>
      list.map(({ place, weight }) => ({ place: this.placeNumbers.get(place) ?? NaN, weight }));
    return {
      ...rest,
      ...(restarts && { restarts: restarts.flatMap((t) => this.copies.get(t)?.[0].t ?? []) }),
      inputs: arcs(inputs),
      inhibitors: arcs(inhibitors),
      bags: bags.map((bag) => ({ ...bag, outputs: arcs(bag.outputs) })),
    };
  }

  /** The step of whichever member is in its state. Each of them adds its own rate, weight or clock. */
  private forAll({ transition, busy, next }: Step, first: number, state: number): ModelTransition {
    const own = this.renumbered(transition);
    const moving = {
      ...own,
      inputs: [{ place: first + state, weight: ONE }, ...own.inputs],
      bags: own.bags.map((bag, at) => ({
        ...bag,
        outputs: [{ place: first + next[at], weight: ONE }, ...bag.outputs],
      })),
    };
    if (own.delay) return { ...moving, servers: ENDLESS, delay: { ...own.delay, drops: 'random' } };
    const working = this.formula(busy);
    const each = constantOf(working) === 1 ? own.rate : unlessZero(working, binary(working, '*', own.rate), ZERO);
    const isPlain = !isImmediate(own) && own.inputs.length === 0 && own.servers.kind === 'constant';
    if (isPlain) return { ...moving, rate: each, servers: ENDLESS };
    // A number of servers that is not a count is passed on, for the firing rule to report.
    const isCount = binary(own.servers, '=', call('abs', [call('floor', [own.servers])]));
    return {
      ...moving,
      rate: binary(variable(first + state), '*', each),
      servers: call('if', [isCount, ONE, own.servers]),
    };
  }
}

/** What so many members, each with this operand, come to. The operand need have no value where there are none. */
function repeated(kind: Gathering, each: Formula, members: Formula): Formula {
  const neutral = constant(NEUTRAL[kind]);
  if (kind === '*') return unlessZero(members, binary(each, '^', members), neutral);
  if (kind !== '+') return unlessZero(members, each, neutral);
  if (constantOf(each) === 1) return members;
  const product = binary(each, '*', members);
  return Number.isFinite(constantOf(each)) ? product : unlessZero(members, product, neutral);
}

function unlessZero(test: Formula, value: Formula, otherwise: Formula): Formula {
  return call('if', [test, value, otherwise]);
}

function placeOf({ places }: Model, { members: [first] }: Row, { tokens }: LocalState): ModelPlace {
  const marked = first.places.flatMap((place, at) => (tokens[at] > 0 ? `${places[place].name} = ${tokens[at]}` : []));
  const [{ id, name }] = first.places.map((place) => places[place]);
  return { id, name: `members like ${marked.join(', ') || `${name} = 0`}`, capacity: Infinity };
}
