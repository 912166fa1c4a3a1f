import { constantOf, variablesOf } from '../../../net/expression/formula';
import type { Taking } from '../../../options/response';
import { holdersOf } from '../../graph/sets';
import type { Model, ModelTransition } from '../../model/model';
import { structuralBounds } from '../../structure/invariants';

/** Why the net does not say which of several jobs a firing takes. */
export const OPEN_DISCIPLINES = {
  'varying-rate': 'its rate depends on the marking, which may stand for several servers',
  threshold: 'it looks at how many are there, and may be meant for the first or for the last of them',
  loss: 'it loses one of them, and has no server for each',
  'self-loop': 'it puts one back, where it was or behind the others',
  drops: 'the clocks that are dropped there need not be those of the jobs that leave',
  mixing: 'it moves several at once, and they may go either way',
  uncounted: 'the arcs do not show the way that jobs take',
} as const;

export type OpenDiscipline = keyof typeof OPEN_DISCIPLINES;

/**
 * Which job a firing takes from a place. Under `own` each server works on a job of its own, the oldest that is free.
 * Under the others the transition is timed as in the plain net, and picks the job as it fires.
 */
export type Discipline = Taking | OpenDiscipline;

export function isOpen(discipline: Discipline): discipline is OpenDiscipline {
  return discipline in OPEN_DISCIPLINES;
}

export class Disciplines {
  /** By place: the transitions that do more with it than test it. */
  private readonly takers: number[][];
  private readonly bounds: number[];

  constructor(
    private readonly model: Model,
    private readonly holdsJobs: (place: number) => boolean,
    /** Whether a transition is the one that ends a job. */
    private readonly ends: (t: number) => boolean,
    /** By transition: what the user has said. */
    private readonly answers: Map<number, Taking>,
  ) {
    this.takers = holdersOf(model.transitions, model.places.length, (each) =>
      each.inputs.map(({ place }) => place).filter((place) => !this.tests(each, place)),
    );
    this.bounds = structuralBounds(model);
  }

  /** It puts back what it takes from the place, and acts on other tokens: a breakdown that needs a job in service. */
  tests(transition: ModelTransition, place: number): boolean {
    const used = transition.inputs.filter((arc) => !returns(transition, arc.place));
    if (!returns(transition, place)) return false;
    if (used.length > 0) return !used.some((arc) => this.holdsJobs(arc.place)) || !this.holdsJobs(place);
    const given = transition.bags.flatMap(({ outputs }) => outputs).filter((arc) => !returns(transition, arc.place));
    return !this.holdsJobs(place) || given.some((arc) => this.holdsJobs(arc.place));
  }

  of(t: number, place: number): Discipline {
    const transition = this.model.transitions[t];
    const answer = this.answers.get(t);
    if (answer) return answer;
    const rivals = this.takers[place].length > 1;
    if (returns(transition, place)) return 'self-loop';
    if (rivals && looksAt(transition, place)) return 'threshold';
    const loses = transition.bags.every(({ outputs }) => !outputs.some((arc) => this.holdsJobs(arc.place)));
    if (rivals && loses && !this.ends(t) && constantOf(transition.servers) !== Infinity) return 'loss';
    switch (transition.kind) {
      case 'immediate':
      case 'calendar':
        return 'oldest';
      case 'exponential':
        if (this.hasServers(transition)) return 'own';
        return this.hasPlainRate(transition) ? 'oldest' : 'varying-rate';
      case 'general':
        if (!this.hasServers(transition)) return 'oldest';
        return this.clocksFollowJobs(t, place) ? 'own' : 'drops';
    }
  }

  private hasServers({ servers, inputs }: ModelTransition): boolean {
    const single = inputs.some(({ place, weight }) => this.bounds[place] < 2 * (constantOf(weight) ?? 0));
    return !single && (constantOf(servers) ?? Infinity) > 1;
  }

  /** A rate that reads one switch, such as whether the server is up, cannot stand for several servers. */
  private hasPlainRate({ rate }: ModelTransition): boolean {
    const read = [...variablesOf(rate)];
    return read.length <= 1 && read.every((place) => this.bounds[place] <= 1 && !this.holdsJobs(place));
  }

  /** Whether the n-th clock of the plain transition stays the n-th job's, whichever clocks are dropped. */
  private clocksFollowJobs(t: number, place: number): boolean {
    const { transitions } = this.model;
    const { delay, servers, inputs } = transitions[t];
    if (!delay || delay.memory === 'resample') return true;
    const others = (input: number): number[] => this.takers[input].filter((u) => u !== t);
    const losesServers = inputs.some((arc) => arc.place !== place && others(arc.place).length > 0);
    if (others(place).length === 0) {
      if (losesServers) return delay.drops === 'newest';
      return constantOf(servers) !== undefined || (delay.drops ?? 'newest') === 'newest';
    }
    const takesOldest = (u: number): boolean => {
      const [other, answer = 'own'] = [transitions[u], this.answers.get(u)];
      const isFixed = other.delay?.distribution === 'det' && constantOf(other.delay.arguments[0]) !== undefined;
      return (
        other.inputs.every(({ weight }) => weight.kind === 'constant') &&
        !other.bags.some(({ outputs }) => outputs.some((arc) => arc.place === place)) &&
        (answer === 'own' ? !this.hasServers(other) || isFixed : answer === 'oldest')
      );
    };
    const timesEach = constantOf(servers) === Infinity && inputs.length === 1 && delay.memory === 'enabling';
    return timesEach && (delay.drops ?? 'oldest') === 'oldest' && others(place).every(takesOldest);
  }
}

/** Every output bag gives back the tokens that the transition takes from the place. */
function returns({ inputs, bags }: ModelTransition, place: number): boolean {
  const weight = (arcs: ModelTransition['inputs']): number | undefined => {
    const arc = arcs.find((each) => each.place === place);
    return arc ? constantOf(arc.weight) : 0;
  };
  return weight(inputs) !== undefined && bags.every(({ outputs }) => weight(outputs) === weight(inputs));
}

function looksAt({ guard, servers, inputs, inhibitors, bags }: ModelTransition, place: number): boolean {
  const formulas = [servers, ...(guard ? [guard] : []), ...inputs.map(({ weight }) => weight)];
  return (
    formulas.some((formula) => variablesOf(formula).has(place)) ||
    inhibitors.some((arc) => arc.place === place) ||
    bags.every(({ outputs }) => outputs.some((arc) => arc.place === place))
  );
}
