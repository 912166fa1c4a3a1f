import { MethodError } from '../../../net/errors';
import { binary, constant, constantOf, type Formula } from '../../../net/expression/formula';
import { quoteName } from '../../../net/expression/tokens';
import { exactKey } from '../../../net/groups';
import { formatCount } from '../../../net/numbers';
import type { Taking } from '../../../options/response';
import { closure, holdersOf } from '../../graph/sets';
import type { Bag, Model, ModelArc, ModelTransition } from '../../model/model';
import { sumBy } from '../../numerics/arithmetic';
import { Disciplines, isOpen, type Discipline } from './discipline';
import type { Ends, JobPlaces } from './job-places';

/** Each job that a firing takes is a variable of the lifted transition, unless their number varies. */
const MOST_AT_ONCE = 1000;

/** Where a job that a firing gives comes from: one of those that it took, by position, or else it is new. */
export type Origin = number | 'begun' | 'untimed';

export interface Given {
  place: number;
  count: Formula;
  origin: Origin;
  /** Its position among the bag's `made`, in a place that has records already. */
  made?: number;
}

/** What a firing does with jobs. */
export interface Flow {
  /** A job each. `variable` is the transition's own, in a place that has records already. */
  taken: { place: number; variable?: number }[];
  /** Where their number depends on the marking: that number. `taken` then has one job, which stands for each in turn. */
  times?: Formula;
  /** All that it takes are parts of one job. */
  joins: boolean;
  discipline: Discipline;
  /** `ended` and `lost` are positions in `taken`. */
  bags: { given: Given[]; ended: number[]; lost: number[] }[];
}

/** By transition. */
export function flowsOf(model: Model, ends: Ends, jobs: JobPlaces, answers: Map<number, Taking>): Flow[] {
  const { units, forks, copies } = jobs;
  const [from, to] = [new Set(ends.from.indices), new Set(ends.to.indices)];
  const disciplines = new Disciplines(
    model,
    (place) => units.has(place),
    (t) => to.has(t),
    answers,
  );
  const jobsOn = ({ place, weight }: ModelArc): Formula =>
    units.get(place) === 1 ? weight : binary(constant(units.get(place) ?? 0), '*', weight);
  const hasRecords = ({ place }: { place: number }): boolean => model.places[place].queue !== undefined;

  return model.transitions.map((transition, t): Flow => {
    const moved = (arcs: ModelArc[]): ModelArc[] =>
      arcs.filter((arc) => units.has(arc.place) && !hasRecords(arc) && !disciplines.tests(transition, arc.place));
    const inputs = moved(transition.inputs);
    const bound = (transition.binds ?? []).flatMap(({ place, stays }, variable) =>
      units.has(place) && !stays ? { place, variable } : [],
    );
    const times = inputs.map(jobsOn).find((count) => constantOf(count) === undefined);
    if (sumBy(inputs, (arc) => constantOf(jobsOn(arc)) ?? 1) > MOST_AT_ONCE)
      throw refusal(transition, `takes more than ${formatCount(MOST_AT_ONCE)} jobs at once, which is the limit`);
    const counted = inputs.flatMap((arc) =>
      Array.from({ length: constantOf(jobsOn(arc)) ?? 1 }, () => ({ place: arc.place })),
    );
    const taken: Flow['taken'] = [...bound, ...counted];
    if (times && (forks || taken.length > 1))
      throw refusal(transition, 'takes a varying number of jobs together with other parts; give the tokens records');

    const givenBy = ({ outputs, made = [] }: Bag): Omit<Given, 'origin'>[] => [
      ...made.flatMap(({ place, count }, at) => (units.has(place) ? { place, count, made: at } : [])),
      ...moved(outputs).map((arc) => ({ place: arc.place, count: jobsOn(arc) })),
    ];
    const handOn = (bag: Bag, first: number[]): { given: Given[]; left: number[] } => {
      const left = [...taken.keys()].filter((at) => !first.includes(at));
      const isCopy = (forks || copies) && left.length > 0;
      const surplus: Origin = from.has(t) ? 'begun' : isCopy ? left[0] : 'untimed';
      const claim = (at: number | undefined): number | undefined =>
        at === undefined || !left.includes(at) ? at : left.splice(left.indexOf(at), 1)[0];
      // A record that is passed on is the job that it was.
      const parts = givenBy(bag).map((each) => {
        const passed = taken.findIndex(({ variable }) => variable === (bag.made?.[each.made ?? -1]?.from ?? -1));
        return { each, own: passed < 0 ? undefined : claim(passed) };
      });
      const given = parts.flatMap(({ each, own }): Given[] => {
        if (own !== undefined) return [{ ...each, origin: first.includes(own) ? 'untimed' : own }];
        if (forks) return [{ ...each, origin: surplus }];
        const count = constantOf(each.count);
        if (left.length === 0) return [{ ...each, origin: surplus }];
        if (times ? exactKey(each.count) === exactKey(times) : each.made !== undefined && count === 1)
          return [{ ...each, count: constant(1), origin: claim(left[0]) ?? surplus }];
        if (times || count === undefined || each.made !== undefined)
          throw refusal(transition, 'gives on a varying number of the jobs that it takes; give the tokens records');
        const singly = left.splice(0, count).map((origin) => ({ ...each, count: constant(1), origin }));
        const rest = count - singly.length;
        return rest > 0 ? [...singly, { ...each, count: constant(rest), origin: surplus }] : singly;
      });
      const goesOn = given.some(({ origin }) => typeof origin === 'number');
      return { given, left: forks ? left.slice(0, goesOn ? 0 : 1) : left };
    };
    const passed = transition.bags.map((bag) => handOn(bag, []));
    // A bag of the end that sends the job round again is a retry. If they all do, it goes on as one that has had its time.
    const endsAnyway = to.has(t) && taken.length > 0 && passed.every(({ left }) => left.length === 0);
    const bags = transition.bags.map((bag, at) => {
      if (endsAnyway) return { given: handOn(bag, forks ? [...taken.keys()] : [0]).given, ended: [0], lost: [] };
      const { given, left } = passed[at];
      return to.has(t) ? { given, ended: left, lost: [] } : { given, ended: [], lost: left };
    });

    const joins = forks && taken.length > 1;
    const kinds = inputs.map(({ place }) => disciplines.of(t, place));
    const mixes = !forks && counted.length > 1 && !answers.has(t) && (inputs.length > 1 || bags.some(goesSeveralWays));
    const picked = mixes ? 'mixing' : (kinds.find(isOpen) ?? kinds.at(0) ?? 'own');
    // Counts cannot time a transition that waits for certain tokens.
    const isBound = joins || transition.binds !== undefined;
    return { taken, times, joins, discipline: isBound && !isOpen(picked) ? 'own' : picked, bags };
  });
}

function goesSeveralWays({ given, ended, lost }: Flow['bags'][number]): boolean {
  const places = new Set(given.flatMap(({ place, origin }) => (typeof origin === 'number' ? place : [])));
  return places.size + Number(ended.length > 0) + Number(lost.length > 0) > 1;
}

function refusal({ id, name }: ModelTransition, fault: string): MethodError {
  return new MethodError({
    element: id,
    message: `jobs cannot be followed through ${quoteName(name)}, which ${fault}`,
  });
}

/** The flows that a job may meet from these transitions on, theirs included. */
export function flowsAfter({ places }: Model, flows: Flow[], first: number[]): Flow[] {
  const takers = holdersOf(flows, places.length, ({ taken }) => new Set(taken.map(({ place }) => place)));
  const next = (t: number): number[] =>
    [...flows[t].taken, ...flows[t].bags.flatMap(({ given }) => given)].flatMap(({ place }) => takers[place]);
  return [...closure(first, next)].map((t) => flows[t]);
}
