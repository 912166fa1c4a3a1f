import { MethodError, SojournError } from '../../net/errors';
import { constant, constantOf, evaluate, variablesOf, type Formula } from '../../net/expression/formula';
import type { UntilQuery } from '../markov/queries';
import type { Marking, Model, ModelTransition } from '../model/model';
import { explore } from '../states/explicit/explore';
import { stronglyConnected, type Components } from '../graph/components';
import type { StateGraph } from '../states/explicit/state-space';
import { isMarkovian } from '../model/features';

const MOST_MARKINGS = 20_000;
/** Markings times the net's size: a few hundredths of a second. */
const MOST_WORK = 1_000_000;

/**
 * A short search of the reachable markings before a run. If it finds them all, it knows the closed classes and the
 * queries that never change. With general delays the graph over-approximates: it may hold markings that no run reaches,
 * so the long run is not known to keep to its closed classes.
 */
export class Exploration {
  /** Undefined when they are not known. */
  readonly closedClasses?: number;
  readonly deadMarkingFound: boolean = false;
  /** All the markings or, unless `complete`, the first of them. */
  readonly found?: StateGraph;
  private readonly graph?: StateGraph;
  private readonly components?: Components;
  private readonly tangible: number[] = [];
  /** The tangible markings of the closed classes. */
  private readonly lasting: number[] = [];
  private readonly firingSets = new Map<boolean, Set<number>>();

  constructor(model: Model) {
    const markovian = isMarkovian(model);
    const graph = tryToExplore(model, markovian);
    this.deadMarkingFound = markovian && graph !== undefined && graph.dead > 0;
    this.found = graph;
    if (!graph?.complete) return;
    this.graph = graph;
    for (let i = 0; i < graph.count; i++) if (!graph.isVanishing(i)) this.tangible.push(i);
    this.lasting = this.tangible;
    const components = stronglyConnected(graph.edges);
    this.components = components;
    if (!markovian) return;
    this.closedClasses = components.closed.reduce((sum, closed) => sum + closed, 0);
    this.lasting = this.tangible.filter((i) => this.isLasting(i));
  }

  get complete(): boolean {
    return this.graph !== undefined;
  }

  /** Undefined when it is not known. */
  reaches(marking: Marking): boolean | undefined {
    return this.graph && this.graph.indexOf(marking) >= 0;
  }

  /** Whether a run in this marking is known to be not yet in a closed class. */
  isTransient(marking: Marking): boolean {
    return this.graph !== undefined && !this.isLasting(this.graph.indexOf(marking));
  }

  /** Whether a test holds in every tangible marking, as far as that is known. */
  always(holds: (marking: Marking) => boolean): boolean {
    const { graph, tangible } = this;
    return graph !== undefined && tangible.length > 0 && tangible.every((i) => holds(graph.marking(i)));
  }

  /** The least and greatest value in the markings that count, in the long run or at any time. */
  range(formula: Formula, longRun: boolean): [number, number] | undefined {
    return this.rangeOver(formula, longRun ? this.lasting : this.tangible);
  }

  /** Whether the transition is known never to fire, in the long run or at all. */
  neverFires(t: number, longRun: boolean): boolean {
    return this.firing(longRun)?.has(t) === false;
  }

  /** The transitions that can fire, in the long run or at all. Undefined when they are not known. */
  private firing(longRun: boolean): Set<number> | undefined {
    const known = this.firingSets.get(longRun);
    if (known) return known;
    if (!this.graph) return undefined;
    const found = new Set<number>();
    const { start, transition } = this.graph.edges;
    for (let i = 0; i < this.graph.count; i++) {
      if (!longRun || this.isLasting(i)) for (let k = start[i]; k < start[i + 1]; k++) found.add(transition[k]);
    }
    this.firingSets.set(longRun, found);
    return found;
  }

  /** The range of a query's value in the markings that can come before its goal. */
  rangeBeforeGoal(query: UntilQuery): [number, number] | undefined {
    return this.rangeOver(query.value, this.wayTo(query.goal).before);
  }

  /** The closed classes where a run can stay for ever without meeting a query's goal, and its value's range in them. */
  trapOf(query: UntilQuery): { range: [number, number]; holds: (marking: Marking) => boolean } | undefined {
    const { graph, components } = this;
    if (!graph || !components) return undefined;
    const { goals, before } = this.wayTo(query.goal);
    const hopeful = new Set([...goals].map((i) => components.component[i]));
    const trapped = before.filter((i) => this.isClosed(i) && !hopeful.has(components.component[i]));
    const range = this.rangeOver(query.value, trapped);
    const members = new Set(trapped);
    return range && { range, holds: (marking) => members.has(graph.indexOf(marking)) };
  }

  /** The tangible markings that meet a goal, and those that can come before the first of them. */
  private wayTo(goal: Formula): { goals: Set<number>; before: number[] } {
    const { graph } = this;
    if (!graph) return { goals: new Set(), before: [] };
    const marking = graph.marking(0);
    const goals = new Set(this.tangible.filter((i) => evaluate(goal, graph.marking(i, marking)) === 1));
    const reached = new Set([0]);
    const { start, target } = graph.edges;
    for (const i of reached) if (!goals.has(i)) for (let k = start[i]; k < start[i + 1]; k++) reached.add(target[k]);
    return { goals, before: this.tangible.filter((i) => reached.has(i) && !goals.has(i)) };
  }

  private isLasting(i: number): boolean {
    return this.closedClasses === undefined || this.isClosed(i);
  }

  private isClosed(i: number): boolean {
    return !this.components || this.components.closed[this.components.component[i]] === 1;
  }

  private rangeOver(formula: Formula, markings: number[]): [number, number] | undefined {
    if (!this.graph || markings.length === 0) return undefined;
    const marking = this.graph.marking(0);
    let [least, most] = [Infinity, -Infinity];
    for (const i of variablesOf(formula).size > 0 ? markings : [0]) {
      const value = evaluate(formula, this.graph.marking(i, marking));
      least = Math.min(least, value);
      most = Math.max(most, value);
    }
    return [least, most];
  }
}

/** The markings that a net can have at time 0, which are few even where it is unbounded. */
export function exploreStart(model: Model): Exploration {
  const transitions = model.transitions.map((each) => (mayTakeNoTime(each) ? each : { ...each, guard: constant(0) }));
  return new Exploration({ ...model, transitions });
}

function mayTakeNoTime({ kind, delay }: ModelTransition): boolean {
  if (!delay) return kind === 'immediate';
  const positive = delay.arguments.map((each) => (constantOf(each) ?? 0) > 0);
  return delay.distribution === 'empirical' ? positive.includes(false) : !positive.includes(true);
}

function tryToExplore(model: Model, markovian: boolean): StateGraph | undefined {
  const size = model.places.length + model.transitions.length + model.queries.length + 1;
  const maxStates = Math.min(MOST_MARKINGS, Math.floor(MOST_WORK / size));
  // So large a net would cost more to prepare than so few markings could tell.
  if (maxStates < 200) return undefined;
  try {
    return explore(model, { edges: true, partial: true, maxStates });
  } catch (error) {
    // A fault in a reachable marking is the user's to know of, unless the delays may keep the net from reaching it.
    if (error instanceof MethodError || (error instanceof SojournError && !markovian)) return undefined;
    throw error;
  }
}
