import { MethodError, SojournError } from '../../net/errors';
import { conjuncts, constant, constantOf, evaluate, type Formula } from '../../net/expression/formula';
import { rangeOf } from '../../net/expression/interval';
import { remembered } from '../../net/groups';
import { goalOf, runPartsOf, type Goal, type Impulse, type QueryOf } from '../../net/query';
import { closure } from '../graph/sets';
import { allOf } from '../model/busy-servers';
import { skeletonOf } from '../model/erase';
import { formulasIn } from '../model/formulas';
import type { Marking, Model, ModelTransition } from '../model/model';
import { sumOf } from '../numerics/arithmetic';
import { explore } from '../states/explicit/explore';
import { stronglyConnected, type Components } from '../graph/components';
import type { StateGraph } from '../states/explicit/state-space';
import { isMarkovian } from '../model/features';
import { hasRecords } from './dependencies';
import { readsTokens } from './records/reading';
import { firstSlot, rangeOfValues, readsNow, readsSlot, scheduleSlots } from './slots';

export type SumToGoal = QueryOf<'until' | 'impulses-until'>;

const MOST_MARKINGS = 20_000;
/** Markings times the net's size: a few hundredths of a second. */
const MOST_WORK = 1_000_000;

/**
 * A short search of the reachable markings before a run. If it finds them all, it knows the closed classes and the
 * queries that never change. With general delays, dates or fields the graph over-approximates: it may hold markings that no run reaches,
 * so the long run is not known to keep to its closed classes.
 */
export class Exploration {
  /** Undefined when they are not known. */
  readonly closedClasses?: number;
  readonly deadMarkingFound: boolean;
  /** All the markings or, unless `complete`, the first of them. */
  readonly found?: StateGraph;
  private readonly graph?: StateGraph;
  private readonly components?: Components;
  private readonly tangible: number[] = [];
  private readonly firingSets = new Map<boolean, Set<number>>();

  constructor(private readonly model: Model) {
    const markovian = isMarkovian(model);
    const goals = model.queries.flatMap((query) => [query, ...runPartsOf(query)].flatMap((each) => goalOf(each) ?? []));
    const graph = (this.found = goals.some(({ goal }) => readsSlot(model, goal)) ? undefined : tryToExplore(model));
    this.deadMarkingFound = markovian && graph !== undefined && graph.dead > 0;
    if (!graph?.complete) return;
    this.graph = graph;
    this.tangible = [...graph.kinds.keys()].filter((i) => !graph.isVanishing(i));
    this.components = stronglyConnected(graph.edges);
    if (markovian) this.closedClasses = sumOf([...this.components.closed]);
  }

  get complete(): boolean {
    return this.graph !== undefined;
  }

  /** Undefined when it is not known. */
  reaches(marking: Marking): boolean | undefined {
    return this.graph && this.indexOf(marking) >= 0;
  }

  /** Whether a run in this marking is known to be not yet in a closed class. */
  isTransient(marking: Marking): boolean {
    return this.graph !== undefined && !this.isLasting(this.indexOf(marking));
  }

  /** Whether a test holds in every tangible marking, as far as that is known. */
  always(holds: (marking: Marking) => boolean): boolean {
    const { graph, tangible } = this;
    return graph !== undefined && tangible.length > 0 && tangible.every((i) => holds(graph.marking(i)));
  }

  /** The least and greatest value in the markings that count, in the long run or at any time. */
  range(formula: Formula, longRun: boolean): [number, number] | undefined {
    return this.rangeOver(formula, longRun ? this.tangible.filter((i) => this.isLasting(i)) : this.tangible);
  }

  /** Whether the transition is known never to fire, in the long run or at all. */
  neverFires(t: number, longRun: boolean): boolean {
    return (
      this.graph !== undefined &&
      !remembered(this.firingSets, longRun, () => this.firingFrom(this.counting(longRun))).has(t)
    );
  }

  /** The transitions that can fire before a goal is met, or at all. Undefined when they are not known. */
  firingBefore(goal?: Goal): Set<number> | undefined {
    if (!this.graph || (goal && readsSlot(this.model, goal.goal))) return undefined;
    return this.firingFrom(goal ? this.wayTo(goal).before : this.counting(false));
  }

  /** The range of what the impulses add at the firings that can come, in the long run or at all. 0 is within it. */
  rangeAtFirings(impulses: Impulse[], longRun: boolean): [number, number] | undefined {
    return this.rangeOfImpulses(impulses, this.counting(longRun));
  }

  /** The range of what a query adds in the markings that can come before its goal. */
  rangeBeforeGoal(query: SumToGoal): [number, number] | undefined {
    return this.rangeOfSum(query, this.wayTo(query).before);
  }

  /** The closed classes where a run can stay for ever without meeting a query's goal, and what it adds in them. */
  trapOf(query: SumToGoal): { range: [number, number]; holds: (marking: Marking) => boolean } | undefined {
    const { graph, components } = this;
    if (!graph || !components) return undefined;
    const { goals, before } = this.wayTo(query);
    const hopeful = new Set(goals.map((i) => components.component[i]));
    const trapped = before.filter((i) => this.isClosed(i) && !hopeful.has(components.component[i]));
    const range = this.rangeOfSum(query, trapped);
    const members = new Set(trapped);
    return range && { range, holds: (marking) => members.has(this.indexOf(marking)) };
  }

  /** The markings that meet a goal or can fire it, and those that can come before it is met. */
  private wayTo({ goal, fires }: Goal): { goals: number[]; before: number[] } {
    const { graph } = this;
    if (!graph) return { goals: [], before: [] };
    const [marking, stops] = [graph.marking(0), new Set(fires)];
    const met = new Set(this.tangible.filter((i) => evaluate(goal, graph.marking(i, marking)) === 1));
    const { start, target, transition } = graph.edges;
    const next = (i: number): Int32Array =>
      target.subarray(start[i], start[i + 1]).filter((_, k) => !stops.has(transition[start[i] + k]));
    const firing = [...graph.kinds.keys()].filter((i) => fires && next(i).length < start[i + 1] - start[i]);
    const reached = closure([0], (i) => (met.has(i) ? [] : next(i)));
    return { goals: [...met, ...firing], before: [...reached].filter((i) => !met.has(i)) };
  }

  /** The markings that count in the long run, or at any time. Vanishing ones are among them. */
  private counting(longRun: boolean): number[] {
    return [...(this.graph?.kinds.keys() ?? [])].filter((i) => !longRun || this.isLasting(i));
  }

  private firingFrom(markings: number[]): Set<number> {
    const edges = this.graph?.edges;
    return new Set(
      markings.flatMap((i) => [...(edges?.transition.subarray(edges.start[i], edges.start[i + 1]) ?? [])]),
    );
  }

  private rangeOfSum(query: SumToGoal, markings: number[]): [number, number] | undefined {
    if (query.observation === 'impulses-until') return this.rangeOfImpulses(query.impulses, markings);
    return this.rangeOver(
      query.value,
      markings.filter((i) => !this.graph?.isVanishing(i)),
    );
  }

  private rangeOfImpulses(impulses: Impulse[], markings: number[]): [number, number] | undefined {
    if (!this.graph || !impulses.every((each) => isReadOnEdges(this.model, each))) return undefined;
    const { start, transition } = this.graph.edges;
    const values = new Map(impulses.map((each) => [each.transition, each.value]));
    let [least, most] = [0, 0];
    for (const i of markings) {
      for (const t of transition.subarray(start[i], start[i + 1])) {
        const formula = values.get(t);
        const value = formula ? evaluate(formula, this.graph.marking(i)) : 0;
        [least, most] = [Math.min(least, value), Math.max(most, value)];
      }
    }
    return [least, most];
  }

  /** The graph's markings have 0 in every slot. */
  private indexOf(marking: Marking): number {
    return this.graph?.indexOf(marking.slice().fill(0, firstSlot(this.model))) ?? -1;
  }

  private isLasting(i: number): boolean {
    return this.closedClasses === undefined || this.isClosed(i);
  }

  private isClosed(i: number): boolean {
    return !this.components || this.components.closed[this.components.component[i]] === 1;
  }

  private rangeOver(formula: Formula, markings: number[]): [number, number] | undefined {
    const { graph } = this;
    if (!graph || markings.length === 0 || readsNow(this.model, formula) || readsTokens(this.model, formula))
      return undefined;
    const marking = graph.marking(0);
    if (readsSlot(this.model, formula)) {
      const slots = scheduleSlots(this.model).map(({ place, schedule }) => ({ place, range: rangeOfValues(schedule) }));
      const ends = markings.flatMap((i) => {
        const [low, high] = [graph.marking(i), graph.marking(i)];
        for (const { place, range } of slots) [low[place], high[place]] = range;
        return rangeOf(formula, low, high);
      });
      return [Math.min(...ends), Math.max(...ends)];
    }
    const values = (formula.kind === 'constant' ? [0] : markings).map((i) =>
      evaluate(formula, graph.marking(i, marking)),
    );
    return [Math.min(...values), Math.max(...values)];
  }
}

/** Whether the marking that a transition fires from gives its impulse. A turn's is read before anything at its instant fires. */
export function isReadOnEdges(model: Model, { transition, value }: Impulse): boolean {
  return !readsSlot(model, value) && (value.kind === 'constant' || !model.transitions[transition].calendar);
}

/** The net without the firings that take time. Its markings are few even where the whole is unbounded. */
export function atTimeZero(model: Model): Model {
  const transitions = model.transitions.map((each) => (mayTakeNoTime(each) ? each : { ...each, guard: constant(0) }));
  return { ...model, transitions };
}

function mayTakeNoTime({ kind, delay, calendar }: ModelTransition): boolean {
  switch (kind) {
    case 'immediate':
      return true;
    case 'exponential':
      return false;
    case 'calendar':
      return calendar?.first === 0;
    case 'general': {
      const positive = delay?.arguments.map((each) => (constantOf(each) ?? 0) > 0) ?? [];
      return delay?.distribution === 'empirical' ? positive.includes(false) : !positive.includes(true);
    }
  }
}

export function tryToExplore(model: Model): StateGraph | undefined {
  const size = model.places.length + model.transitions.length + model.queries.length + 1;
  const maxStates = Math.min(MOST_MARKINGS, Math.floor(MOST_WORK / size));
  // So large a net would cost more to prepare than so few markings could tell.
  const untimed = maxStates < 200 ? undefined : byCountsAlone(model);
  if (!untimed) return undefined;
  try {
    return explore(untimed, { edges: true, partial: true, maxStates });
  } catch (error) {
    // A fault in a reachable marking is the user's to know of, unless the delays may keep the net from reaching it.
    if (error instanceof MethodError || (error instanceof SojournError && !isMarkovian(model))) return undefined;
    throw error;
  }
}

/**
 * A net that can do all that this one can, whatever its schedules and fields are. Undefined where they bear on more than whether a
 * timed transition may fire.
 */
function byCountsAlone(whole: Model): Model | undefined {
  if (scheduleSlots(whole).length === 0 && !hasRecords(whole)) return whole;
  const model = skeletonOf({ ...whole, queries: [] });
  const reads = (formula: Formula): boolean => readsSlot(model, formula);
  const transitions = model.transitions.map((each): ModelTransition => {
    if (each.priority > 0) return each;
    const [rate, servers] = [each.rate, each.servers].map((formula) => (reads(formula) ? constant(1) : formula));
    const guard = each.guard && allOf(conjuncts(each.guard).filter((part) => !reads(part)));
    return { ...each, rate, servers, guard };
  });
  const isFree = (each: ModelTransition): boolean => !formulasIn({ ...each, delay: undefined }).some(reads);
  return transitions.every(isFree) ? { ...model, transitions, queries: whole.queries } : undefined;
}
