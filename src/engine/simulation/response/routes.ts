import { InputError, MethodError } from '../../../net/errors';
import { binary, constant, constantOf, type Formula } from '../../../net/expression/formula';
import { countOf, formatCount } from '../../../net/numbers';
import type { Model, ModelArc, ModelTransition } from '../../model/model';
import type { NamedTransitions } from '../../model/named-transitions';
import { placesBearingOn } from '../../model/relevant-part';
import { placeSemiflows } from '../../structure/invariants';
import { Disciplines, type Discipline } from './discipline';
import { jobPlaces, type JobPlaces } from './job-places';

export const MOST_JOBS = 200_000;

/** An arc along which jobs move, and how many do. */
export interface JobArc {
  queue: number;
  count: Formula;
}

/** What a firing does with jobs. */
export interface Route {
  begins: boolean;
  ends: boolean;
  takes: (JobArc & { kind: Discipline })[];
  /** By output bag. */
  gives: JobArc[][];
  /** It takes or begins one job, and passes it on, ends it or loses it. */
  single?: boolean;
}

/** How jobs move through a net. Plain data. */
export interface Routes {
  /** One for each place that holds jobs: the place, and the jobs or parts there at the start. */
  queues: { place: number; initial: number }[];
  /** By transition. */
  routes: Route[];
  /** Where the parts of a job wait for each other, if it ends when the last of them comes. */
  meeting?: { queue: number; parts: number }[];
  forks: boolean;
  initialJobs: number;
}

/** `given` is the user's number of jobs at the start, with which it is taken on trust that the net keeps its jobs. */
export function routesOf(
  model: Model,
  from: NamedTransitions,
  to: NamedTransitions,
  given: number | undefined,
): Routes {
  // From a transition to itself, each firing ends the job that the one before began, and the first ends none.
  if (from.indices.join() === to.indices.join()) return unseenRoutes(model, from, to, given ?? 1);
  let places: JobPlaces;
  try {
    places = jobPlaces(model, from, to);
  } catch (error) {
    if (given === undefined || !(error instanceof MethodError)) throw error;
    return unseenRoutes(model, from, to, given);
  }
  const { units, forks, initialJobs } = places;
  if (given !== undefined && given !== initialJobs) {
    const outcome = given < initialJobs ? 'would end although none was under way' : "would be given another's time";
    throw new InputError(
      `the initial marking holds ${countOf(initialJobs, 'job')}, and with ${given} a job ${outcome}; leave the number out`,
    );
  }
  const queues = [...units].map(([place, each]) => ({ place, initial: checked(each * model.initial[place]) }));
  const queueOf = new Map(queues.map(({ place }, queue) => [place, queue]));
  const [begins, ends] = [new Set(from.indices), new Set(to.indices)];
  const disciplines = new Disciplines(
    model,
    (place) => units.has(place),
    (t) => ends.has(t),
  );
  const routes = model.transitions.map((transition, t): Route => {
    const moved = (arcs: ModelArc[]): ModelArc[] =>
      arcs.filter(({ place }) => units.has(place) && !disciplines.tests(transition, place));
    const along = ({ place, weight }: ModelArc): JobArc => ({
      queue: queueOf.get(place) ?? -1,
      count: binary(constant(units.get(place) ?? 0), '*', weight),
    });
    return {
      begins: begins.has(t),
      ends: ends.has(t),
      takes: moved(transition.inputs).map((arc) => ({ ...along(arc), kind: disciplines.of(t, arc.place) })),
      gives: transition.bags.map(({ outputs }) => moved(outputs).map(along)),
    };
  });
  const meeting = forks && initialJobs === 0 ? meetingOf(model, routes, to.indices) : undefined;
  if (meeting) routes[to.indices[0]] = { begins: false, ends: true, takes: [], gives: [] };
  const marked = routes.map((route) => ({ ...route, single: !meeting && isSingle(route) }));
  return { queues, routes: marked, meeting, forks, initialJobs };
}

/**
 * A join takes any tokens, and so parts of different jobs if they overtake. But if it is the end, takes no time and
 * bears on nothing, the branches run just as they would if it waited for each job's own parts.
 */
function meetingOf(model: Model, routes: Route[], [end, ...others]: number[]): Routes['meeting'] {
  const join = model.transitions[end];
  const { takes } = routes[end];
  const touched = [...join.inputs, ...join.bags.flatMap(({ outputs }) => outputs)].map(({ place }) => place);
  const isRead = (each: ModelTransition): boolean => {
    const read = placesBearingOn(model, each);
    return each !== join && touched.some((place) => read.has(place));
  };
  const loses = (route: Route): boolean =>
    !route.ends && (route.begins || route.takes.length > 0) && route.gives.some(({ length }) => length === 0);
  const meeting = takes.map(({ queue, count }) => ({ queue, parts: constantOf(count) ?? 0 }));
  const onlyJoins = join.kind === 'immediate' && !join.guard && placesBearingOn(model, join).size === takes.length;
  const isPlain =
    onlyJoins &&
    join.inhibitors.length === 0 &&
    constantOf(join.rate) !== undefined &&
    meeting.every(({ parts }) => parts > 0);
  return others.length === 0 && isPlain && !model.transitions.some(isRead) && !routes.some(loses) ? meeting : undefined;
}

function isSingle({ begins, ends, takes, gives }: Route): boolean {
  return (
    takes.length + Number(begins) === 1 &&
    gives.every(({ length }) => length + Number(ends) <= 1) &&
    [...takes, ...gives.flat()].every(({ count }) => constantOf(count) === 1)
  );
}

/** One queue outside the net, which `from` fills and `to` empties. */
function unseenRoutes(model: Model, from: NamedTransitions, to: NamedTransitions, initialJobs: number): Routes {
  const one = { queue: 0, count: constant(1) };
  const routes = model.transitions.map(({ bags }, t): Route => {
    const [begins, ends] = [from.indices.includes(t), to.indices.includes(t)];
    return {
      begins,
      ends,
      takes: ends ? [{ ...one, kind: 'uncounted' }] : [],
      gives: bags.map(() => (begins ? [one] : [])),
    };
  });
  return { queues: [{ place: -1, initial: checked(initialJobs) }], routes, forks: mayFork(model), initialJobs };
}

/** Some firing gives several tokens, and no invariant shows all but one of them to be a resource that comes back. */
function mayFork(model: Model): boolean {
  const forking = model.transitions.flatMap(({ inputs, bags }) =>
    bags.map(({ outputs }) => outputs.filter((arc) => !inputs.some(({ place }) => place === arc.place))),
  );
  const { found } = placeSemiflows(model);
  const resources = new Set(
    found.flatMap((weights) => [...weights.keys()].filter((place) => model.initial[place] > 0)),
  );
  return forking.some(
    (outputs) =>
      outputs.reduce((sum, { place, weight }) => sum + (resources.has(place) ? 0 : (constantOf(weight) ?? 2)), 0) > 1,
  );
}

function checked(jobs: number): number {
  if (jobs <= MOST_JOBS) return jobs;
  throw new MethodError(
    `at most ${formatCount(MOST_JOBS)} jobs can be followed at once, and more are there at the start`,
  );
}
