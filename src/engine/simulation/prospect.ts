import { unlessInvalid } from '../../net/errors';
import { binary, constant, evaluate, variablesOf, type Formula } from '../../net/expression/formula';
import { rangeOf, truthOf } from '../../net/expression/interval';
import type { Goal, Impulse, Query } from '../../net/query';
import { closure, holdersOf } from '../graph/sets';
import { allOf, concessionOf } from '../model/busy-servers';
import type { Marking, Model } from '../model/model';
import { relevantPart, writersOf } from '../model/relevant-part';
import type { StateGraph } from '../states/explicit/state-space';
import { influences } from '../structure/influence';
import { hasClocks } from './dependencies';
import { isReadOnEdges, tryToExplore } from './exploration';
import { countsDecide } from './records/reading';
import { decidedBy } from './rewards';
import { firstSlot, rangeOfValues, readsSlot, scheduleSlots } from './slots';

/** What a run may wait for: a tangible marking that meets the goal, or an impulse that is not 0. */
export interface AwaitedEvent {
  goal: Formula;
  impulses: Impulse[];
  /** The run ends in a tangible marking where this does not hold. */
  holds: Formula;
}

const [ZERO, ONE] = [constant(0), constant(1)];

export function targetOf({ goal, fires = [], holds = ONE }: Goal & { holds?: Formula }): AwaitedEvent {
  return { goal, impulses: fires.map((transition) => ({ transition, value: ONE })), holds };
}

/**
 * Whether a target can still come. It is told by the markings of the part of the net that bears on it, if those are
 * few, and else by bounds on the tokens. Delays are left out, so what can come by this test may never do so.
 */
export class Prospect {
  private readonly part: Model;
  /** The places that the part never changes. */
  private readonly still: number[];
  private readonly known?: KnownMarkings;
  private readonly bounds: TokenBounds;

  constructor(model: Model, wanted: AwaitedEvent) {
    // An impulse that its marking does not give may be anything.
    const impulses = wanted.impulses.map((each) => (isReadOnEdges(model, each) ? each : { ...each, value: ONE }));
    const target = { ...wanted, impulses };
    const decided = decidedBy(target);
    const query: Query = { observation: 'impulses-until', statistic: 'mean', impulses, goal: decided };
    const part = (this.part = relevantPart({ ...model, queries: [query] }, [0]));
    this.still = writersOf(part).flatMap((writers, place) => (writers.length === 0 ? place : []));
    const open = binary(decided, '=', ZERO);
    const transitions = part.transitions.map((each) =>
      each.priority > 0 ? each : { ...each, guard: allOf([open, each.guard ?? ONE]) },
    );
    // The run itself reports a fault, if it comes to one.
    const graph = readsSlot(model, decided) ? undefined : unlessInvalid(() => tryToExplore({ ...part, transitions }));
    this.known = graph?.complete ? new KnownMarkings(graph, target) : undefined;
    this.bounds = new TokenBounds(part, target);
  }

  /** True only if the target cannot come from this marking. */
  isHopeless(marking: Marking): boolean {
    const own = marking.slice();
    for (const place of this.still) own[place] = this.part.initial[place];
    return this.known?.isHopeless(own) ?? this.bounds.isHopeless(marking);
  }

  /** True only if it comes with probability 1. */
  isSure(): boolean {
    const { part } = this;
    const isExact = scheduleSlots(part).length === 0 && part.transitions.every((each) => countsDecide(part, each));
    return isExact && this.known?.isSure() === true;
  }
}

class KnownMarkings {
  /** By edge: whether its firing is the target. */
  private readonly hits: Uint8Array;
  private readonly hopeful: Set<number>;
  /** Some condition has no value in a tangible marking. That is left for a run to come upon. */
  private isUndefined = false;

  constructor(
    private readonly graph: StateGraph,
    { goal, impulses, holds }: AwaitedEvent,
  ) {
    const { start, target, transition } = graph.edges;
    const values = new Map(impulses.map((each) => [each.transition, each.value]));
    const all = [...graph.kinds.keys()];
    const decided = decidedBy({ goal, holds });
    this.hits = new Uint8Array(start[graph.count]);
    const next = all.filter((i) => {
      const marking = graph.marking(i);
      for (let k = start[i]; k < start[i + 1]; k++)
        this.hits[k] = Number(evaluate(values.get(transition[k]) ?? ZERO, marking) !== 0);
      const mayHit = this.hits.subarray(start[i], start[i + 1]).includes(1);
      if (graph.isVanishing(i)) return mayHit;
      const [met, open] = [evaluate(goal, marking), evaluate(decided, marking)];
      this.isUndefined ||= Number.isNaN(met + open);
      return mayHit || met !== 0 || Number.isNaN(open);
    });
    const sources = holdersOf(all, graph.count, (i) => target.subarray(start[i], start[i + 1]));
    this.hopeful = closure(next, (i) => sources[i]);
  }

  /** Undefined for a marking that comes only after the end. */
  isHopeless(marking: Marking): boolean | undefined {
    const index = this.graph.indexOf(marking);
    return index < 0 ? undefined : !this.hopeful.has(index);
  }

  /** In a finite Markov chain, what can always come will come. */
  isSure(): boolean {
    const { edges, model } = this.graph;
    const from = (i: number): number[] =>
      Array.from({ length: edges.start[i + 1] - edges.start[i] }, (_, k) => edges.start[i] + k);
    const before = closure([0], (i) => from(i).flatMap((k) => (this.hits[k] ? [] : edges.target[k])));
    const isMarkovian = (i: number): boolean => !from(i).some((k) => hasClocks(model.transitions[edges.transition[k]]));
    return !this.isUndefined && [...before].every((i) => this.hopeful.has(i) && isMarkovian(i));
  }
}

/** Widens the tokens of each place as far as the transitions that may then fire could take them. */
class TokenBounds {
  private readonly enabling: Formula[];
  private readonly readers: number[][];
  private readonly influence: { raises: Set<number>; lowers: Set<number> }[];

  constructor(
    private readonly model: Model,
    private readonly target: AwaitedEvent,
  ) {
    this.enabling = model.transitions.map((each) => allOf([concessionOf(model, each), each.rate]));
    this.readers = holdersOf(this.enabling, model.places.length, (each) => variablesOf(each));
    this.influence = influences(model).of;
  }

  isHopeless(marking: Marking): boolean {
    const { model, enabling, readers, influence, target } = this;
    const [low, high] = [
      marking.slice().fill(-Infinity, firstSlot(model)),
      marking.slice().fill(Infinity, firstSlot(model)),
    ];
    for (const { place, schedule } of scheduleSlots(model)) [low[place], high[place]] = rangeOfValues(schedule);
    const mayHold = (formula: Formula): boolean => truthOf(rangeOf(formula, low, high)) !== false;
    const able = new Set<number>();
    const pending = [...enabling.keys()];
    const widen = (ends: Marking, place: number, end: number): void => {
      if (ends[place] !== end) for (const reader of readers[place]) pending.push(reader);
      ends[place] = end;
    };
    for (const t of pending) {
      if (able.has(t) || !mayHold(enabling[t])) continue;
      able.add(t);
      for (const place of influence[t].raises) widen(high, place, model.places[place].capacity);
      for (const place of influence[t].lowers) widen(low, place, 0);
    }
    return (
      !mayHold(target.goal) && !target.impulses.some(({ transition, value }) => able.has(transition) && mayHold(value))
    );
  }
}
