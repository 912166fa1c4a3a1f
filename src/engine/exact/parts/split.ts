import { MethodError } from '../../../net/errors';
import { constantOf, variablesOf, type Formula } from '../../../net/expression/formula';
import { groupBy, remembered } from '../../../net/groups';
import { formatHugeCount } from '../../../net/numbers';
import type { Model, ModelTransition } from '../../model/model';
import { idle, Influence } from '../../model/relevant-part';
import { hasRate } from '../../model/tables';
import { sumBy } from '../../numerics/arithmetic';
import { DEFAULT_MAX_STATES } from '../../states/explicit/explore';
import { structuralBounds } from '../../structure/invariants';
import type { Found, Question, Solver } from '../types';
import { GateValues } from './gate-values';
import { gatesOf, tyingGates, type Gate } from './gates';
import { Parts, type Member, type Part } from './part';
import { sinksOf, subnetOf, tokensOf, type Subnet } from './subnet';

/** What independent parts show of the markings of a cone. */
export interface Size {
  /** Those of its listed parts, multiplied. */
  markings: number;
  /** The same if equal parts are only counted. */
  lumped: number;
  unlisted: number;
}

/** More than a part may have that is listed. */
const MANY_MARKINGS = 100_000;
/** Markings times transitions, for a search that may well be in vain: some seconds. */
const TRIAL = 2e8;

const fires = (each: ModelTransition): boolean => !hasRate(each) || constantOf(each.rate) !== 0;

/** A net as parts that cannot influence each other, and for any formula the least such parts that decide it. */
export class Split {
  readonly parts: Parts;
  /** The transitions that may fire. */
  readonly live: number[];
  readonly gates: Gate[];
  /** Of the net as it is, and of the net without the gates. */
  readonly influence: Influence;
  readonly ungated: Influence;
  /** The transitions that are in no gate. */
  readonly groups: number[][];
  /** All that a query has read. */
  readonly used = new Set<Member[]>();
  /** What has been solved together. */
  readonly joint = new Set<Part>();
  readonly stoppedSolutions: Found[] = [];
  /** Why the net cannot be solved whole, if that has been tried. */
  refusal?: MethodError;
  private readonly groupOf = new Map<number, number[]>();
  private readonly members = new Map<string, Member[]>();
  private readonly cones = new Map<string, number[][]>();
  private unitCount?: number;
  private values?: GateValues;

  constructor(
    readonly model: Model,
    question: Question,
    solveWhole: Solver<Found>,
  ) {
    const { transitions } = model;
    this.parts = new Parts(question, solveWhole);
    this.live = [...transitions.keys()].filter((t) => fires(transitions[t]));
    const without = (gates: Gate[]): [Influence, number[][]] => {
      const left = new Set(gates.flatMap((gate) => gate.transitions));
      const kept = transitions.map((each, t) => (fires(each) && !left.has(t) ? each : idle(each)));
      const influence = new Influence({ ...model, transitions: kept });
      const groups = influence.groupsOf(this.live.filter((t) => !left.has(t)));
      return [influence, groups.map((group) => group.filter((t) => fires(kept[t])))];
    };
    const whole = without([]);
    const gates = transitions.some(({ delay }) => delay?.memory === 'resample') ? [] : gatesOf(model);
    this.gates = gates.length > 0 ? this.tying(gates, ...without(gates)) : [];
    [this.influence] = whole;
    [this.ungated, this.groups] = this.gates.length > 0 ? without(this.gates) : whole;
    for (const group of this.groups) for (const t of group) this.groupOf.set(t, group);
  }

  get gateValues(): GateValues {
    const all = (): Member[] => this.groups.flatMap((group) => this.whole(group));
    return (this.values ??= new GateValues(this.model, this.gates, this.gates.length > 0 ? all() : []));
  }

  /** The copies of independent parts that the net has. */
  get units(): number {
    return (this.unitCount ??= sumBy(this.groups, (group) => this.copiesIn(group)));
  }

  /** One of the groups, with every place that it fills. */
  whole(group: number[]): Member[] {
    return this.membersOf(group, sinksOf(this.model, group));
  }

  /** The parts that decide these formulas, which read no gate, and the firings of these transitions. */
  partsFor(formulas: Formula[], transitions: number[] = []): Member[] {
    const { ungated } = this;
    const places = formulas.reduce((found, formula) => variablesOf(formula, found), new Set<number>());
    const groups = remembered(this.cones, ungated.keyOf(places, transitions), () =>
      ungated.groupsOf(ungated.coneOf(places, transitions).transitions.filter((t) => this.groupOf.has(t))),
    );
    const found = new Set(groups.map((group) => this.partFor(group, places)));
    for (const members of found) this.used.add(members);
    return [...found].flat();
  }

  /** As one part. */
  together(transitions: number[], places: Iterable<number>): Member {
    return this.memberOf(subnetOf(this.influence.model, transitions, [...places]), transitions);
  }

  /** A part of the same places and transitions, with a monitor. */
  withModel(member: Member, model: Model): Member {
    return this.memberOf({ ...member, model });
  }

  sizeOf(cone: number[]): Size {
    const groups = this.ungated.groupsOf(cone.filter((t) => this.groupOf.has(t)));
    // One net is not listed just to know its size.
    if (groups.length === 1 && this.copiesIn(groups[0]) === 1) return { ...this.sizeWithin(groups[0]), unlisted: 1 };
    return this.sizeOfAll(groups.flatMap((group) => this.partFor(group, new Set())));
  }

  /**
   * The limit on markings for solving a cone as one net. Throws a MethodError if it is sure to be passed, which it is
   * not if the net `stops` at a goal.
   */
  limitFor(cone: number[], stops = false): number | undefined {
    const { maxStates, reduce } = this.parts.question;
    if (this.refusal && !stops && cone.length === this.live.length) throw this.refusal;
    const { markings, lumped, unlisted } = this.sizeOf(cone);
    const most = maxStates ?? DEFAULT_MAX_STATES;
    if (markings <= most && unlisted < 2) return maxStates;
    if (stops || (reduce === false ? markings : lumped) <= most)
      return maxStates ?? Math.min(most, Math.ceil(TRIAL / cone.length));
    const count = formatHugeCount(BigInt(Math.round(Math.min(markings, 1e300))).toString());
    throw new MethodError({
      code: 'too-many-states',
      message: `the independent parts that bear on it have at least ${count} markings together, which is over the limit`,
      advice: [{ run: 'simulate' }],
    });
  }

  /** Of the parts within one group on which nothing else bears. */
  private sizeWithin(group: number[]): Size {
    const sources = this.ungated.sourcesOf(group.filter((t) => this.groupOf.has(t)));
    return this.sizeOfAll(sources.length > 1 ? sources.flatMap((source) => this.membersOf(source, [])) : []);
  }

  private sizeOfAll(members: Member[]): Size {
    const size = { markings: 1, lumped: 1, unlisted: 0 };
    for (const [part, equal] of groupBy(members, (each) => each.part)) {
      const copies = sumBy(equal, (each) => each.copies);
      const count = part.listing.found?.tangible.markings.length;
      const own = count ? { markings: count, lumped: count } : this.sizeWithin(equal[0].transitions);
      size.markings *= own.markings ** copies;
      size.lumped *= multisets(own.lumped, copies);
      size.unlisted += count ? 0 : copies;
    }
    return size;
  }

  /** The group that the net's figures need is taken where that costs little more, so that it is solved once. */
  private partFor(group: number[], wanted: Set<number>): Member[] {
    const around = this.groupOf.get(group[0]) ?? group;
    const whole = this.whole(around);
    if (whole.every(({ part }) => part.listing.found)) return whole;
    const [sinks, [{ model, places }]] = [sinksOf(this.model, group), whole];
    const kept = sinks.filter((place) => wanted.has(place));
    if (around.length > group.length || kept.length === sinks.length) return this.membersOf(group, kept);
    const bounds = structuralBounds(model);
    return sinks.every((place) => bounds[places.indexOf(place)] < Infinity) ? whole : this.membersOf(group, kept);
  }

  private membersOf(group: number[], kept: number[]): Member[] {
    return remembered(this.members, `${group.join()} ${kept.join()}`, () => {
      const subnet = subnetOf(this.ungated.model, group, kept);
      return this.tokensIn(subnet)?.map((each) => this.memberOf(each)) ?? [this.memberOf(subnet, group)];
    });
  }

  private copiesIn(group: number[]): number {
    const { model } = this.ungated;
    const mayHaveSome = group.every((t) => {
      const { inputs, servers, priority } = model.transitions[t];
      return inputs.length === 1 && (priority > 0 || constantOf(servers) !== 1);
    });
    return sumBy<{ copies: number }>(
      (mayHaveSome && this.tokensIn(subnetOf(model, group, sinksOf(model, group)))) || [{ copies: 1 }],
      ({ copies }) => copies,
    );
  }

  /** Tokens that a Markov chain can count, or that have a product form, are better left together. */
  private tokensIn(subnet: Subnet): Subnet[] | undefined {
    const { transitions, initial } = subnet.model;
    const isLarge = (): boolean =>
      multisets(
        initial.length,
        sumBy([...initial], (tokens) => Math.min(tokens, 1e4)),
      ) >
      2 * MANY_MARKINGS;
    const pays = transitions.some(({ delay }) => delay) || (this.parts.question.time !== undefined && isLarge());
    return pays ? tokensOf(subnet, this.ungated.writers) : undefined;
  }

  private memberOf(subnet: Subnet, cone?: number[]): Member {
    const { model, places } = subnet;
    const extent = cone && {
      isLarge: () => this.sizeWithin(cone).markings > MANY_MARKINGS,
      limit: () => this.limitFor(cone),
    };
    const part = this.parts.partOf(model, extent);
    const changes = places.flatMap((place, own): Member['changes'] =>
      this.ungated.writers[place].length > 0 ? [[place, own, model.initial[own]]] : [],
    );
    return {
      ...subnet,
      part,
      changes,
      get source() {
        return part.source;
      },
    };
  }

  private tying(gates: Gate[], ungated: Influence, groups: number[][]): Gate[] {
    const units = new Map<number, number[]>();
    for (const [at, group] of groups.entries()) {
      const hasClocks = group.some((t) => this.model.transitions[t].delay);
      const isMany = hasClocks && tokensOf(subnetOf(ungated.model, group, []), ungated.writers);
      for (const t of group) units.set(t, isMany ? [at, ~at] : [at]);
    }
    return tyingGates(this.model, gates, (place) => ungated.writers[place].flatMap((t) => units.get(t) ?? []));
  }
}

/** The ways to have so many like things, each in one of these states. */
function multisets(states: number, things: number): number {
  let ways = 1;
  for (let k = 1; k <= Math.min(things, states - 1) && ways < Infinity; k++)
    ways *= (Math.max(things, states - 1) + k) / k;
  return ways;
}
