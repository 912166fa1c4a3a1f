import { InputError, MethodError, type Advice, type Problem } from '../../../net/errors';
import { binary, constant, constantOf, readsData, variable, type Formula } from '../../../net/expression/formula';
import { quoteName } from '../../../net/expression/tokens';
import { countOf } from '../../../net/numbers';
import { listNames } from '../../../net/words';
import type { ResponseOptions, Taking } from '../../../options/response';
import type { Model } from '../../model/model';
import { TransitionNames } from '../../model/named-transitions';
import { placesBearingOn } from '../../model/relevant-part';
import { placeSemiflows } from '../../structure/invariants';
import { isOpen, OPEN_DISCIPLINES } from './discipline';
import { flowsAfter, flowsOf, type Flow } from './flows';
import { describeWays, jobPlaces, namedJobPlaces, type Ends, type JobPlaces } from './job-places';
import { lift, type Lifted } from './lift';

/** A transition of which the net does not say which job it takes. That matters only if it ever has a choice. */
export interface OpenChoice {
  transition: number;
  hasChoice: Formula;
  question: Problem;
  /** By Little's law the mean is the same for any order, where all jobs are timed and none is lost or forks. */
  keepsMean: boolean;
}

/** A net whose jobs can be followed. */
export interface JobStudy extends Lifted {
  /** What each firing adds to the jobs that have begun. Empty where none can be lost. */
  begun: { transition: number; value: Formula }[];
  /** The jobs that leave another way cannot be counted as they go, but only from those that are missing at the end. */
  losesUnseen: boolean;
  open: OpenChoice[];
  /** The transitions that wait for the parts of one job. */
  joins: number[];
  initialJobs: number;
  warnings: string[];
}

const ONE = constant(1);

export function jobStudy(model: Model, options: ResponseOptions): JobStudy {
  const names = new TransitionNames(model);
  const ends = { from: names.find(options.from), to: names.find(options.to) };
  const answers = new Map(
    Object.entries(options.takes ?? {}).flatMap(([name, taking]) =>
      names.find(name).indices.map((t): [number, Taking] => [t, taking]),
    ),
  );
  const found = placesFor(model, ends, options);
  const jobs = found ?? outside(model, options.initialJobs ?? 1);
  const flows = found ? flowsOf(model, ends, jobs, answers) : flowsOutside(model, ends, answers);
  for (const [name, taking] of Object.entries(options.takes ?? {}))
    checkAnswer(model, flows, name, taking, names.find(name).indices);
  const met = found ? flowsAfter(model, flows, ends.from.indices) : flows;
  if (!met.some(({ bags }) => bags.some(({ ended }) => ended.length > 0)))
    throw placesQuestion(
      ends,
      `no job comes by ${options.jobPlaces ? 'the places that were given' : 'the arcs'} to its end`,
    );
  const loses = (some: Flow[]): boolean => some.some(({ bags }) => bags.some(({ lost }) => lost.length > 0));
  const clears = model.transitions.some((each) => each.clears?.some((place) => jobs.units.has(place)));
  const hasStrangers = flows.some(({ bags }) =>
    bags.some(({ given }) => given.some(({ origin }) => origin === 'untimed')),
  );
  const open = flows.flatMap((flow, t): OpenChoice[] => {
    if (!isOpen(flow.discipline)) return [];
    const keepsMean = !jobs.forks && !hasStrangers && !(found && loses(flowsAfter(model, flows, [t])));
    const question = takingQuestion(model, t, flow, OPEN_DISCIPLINES[flow.discipline]);
    return [{ transition: t, hasChoice: hasChoice(model, jobs, flow), question, keepsMean }];
  });
  const begun = (found ? flows : []).flatMap(({ bags }, transition) => {
    const counts = bags.flatMap(({ given }, bag) => {
      const own = given.filter(({ origin }) => origin === 'begun').map(({ count }) => count);
      const { share } = model.transitions[transition].bags[bag];
      const isTurnedAway = own.length === 0 && ends.from.indices.includes(transition);
      return (isTurnedAway || (jobs.forks && own.length > 0) ? [ONE] : own).map((count) => binary(share, '*', count));
    });
    return counts.length > 0 ? { transition, value: counts.reduce((a, b) => binary(a, '+', b)) } : [];
  });
  const lifted = lift(model, jobs, flows);
  // A bag of the beginning that gives no job turns one away.
  for (const t of ends.from.indices)
    for (const [bag, { share }] of model.transitions[t].bags.entries())
      if (!flows[t].bags[bag].given.some(({ origin }) => origin === 'begun'))
        lifted.lost.push({ transition: t, by: t, begun: ONE, share });
  const losesUnseen = clears || (jobs.forks && lifted.lost.length > 0);
  return {
    ...lifted,
    begun,
    losesUnseen,
    open,
    joins: [...flows.keys()].filter((t) => flows[t].joins),
    initialJobs: jobs.initialJobs,
    warnings: remarksOn(model, ends, flows),
  };
}

/** Undefined where the jobs are kept outside the net, in a queue that `from` fills and `to` empties. */
function placesFor(
  model: Model,
  ends: Ends,
  { jobPlaces: named, initialJobs }: ResponseOptions,
): JobPlaces | undefined {
  // From a transition to itself, each firing ends the job that the one before began, and the first ends none.
  if (!named && ends.from.indices.join() === ends.to.indices.join()) return undefined;
  const places = named?.flatMap((name) => placesNamed(model, name));
  if (places) return namedJobPlaces(model, ends, [...new Set(places)]);
  const found = jobPlaces(model, ends, initialJobs !== undefined);
  if (!found && initialJobs === undefined) throw placesQuestion(ends, describeWays(model, ends));
  if (!found || initialJobs === undefined || initialJobs === found.initialJobs) return found;
  const outcome =
    initialJobs < found.initialJobs ? 'would end although none was under way' : "would be given another's time";
  throw new InputError(
    `the initial marking holds ${countOf(found.initialJobs, 'job')}, and with ${initialJobs} a job ${outcome}; leave the number out`,
  );
}

function placesNamed({ places, folding }: Model, name: string): number[] {
  const family = folding?.places.find((each) => each.name === name);
  if (family) return family.names.map((_, at) => family.first + at);
  const place = places.findIndex((each) => each.name === name);
  if (place < 0) throw new InputError(`there is no place named ${quoteName(name)}`);
  return [place];
}

function outside(model: Model, initialJobs: number): JobPlaces {
  return { units: new Map([[model.places.length, 1]]), forks: mayFork(model), copies: false, initialJobs };
}

function flowsOutside({ places, transitions }: Model, { from, to }: Ends, answers: Map<number, Taking>): Flow[] {
  const place = places.length;
  return transitions.map(({ bags }, t): Flow => {
    const given = from.indices.includes(t) ? [{ place, count: ONE, origin: 'begun' as const }] : [];
    const ends = to.indices.includes(t);
    return {
      ...(ends ? { taken: [{ place }], times: ONE } : { taken: [] }),
      joins: false,
      discipline: ends ? (answers.get(t) ?? 'uncounted') : 'own',
      bags: bags.map(() => ({ given, ended: ends ? [0] : [], lost: [] })),
    };
  });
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

/** On the lifted net, in which the place outside comes first after those of the model. */
function hasChoice(model: Model, { units }: JobPlaces, { taken, times, discipline }: Flow): Formula {
  if (discipline === 'mixing') return ONE;
  const tests = [...new Set(taken.map(({ place }) => place))].map((place) => {
    const there = binary(constant(model.places.at(place)?.queue ? 0 : (units.get(place) ?? 1)), '*', variable(place));
    return binary(there, '>', times ?? constant(taken.filter((each) => each.place === place).length));
  });
  return tests.reduce((a, b) => binary(a, 'or', b));
}

function checkAnswer(model: Model, flows: Flow[], name: string, taking: Taking, indices: number[]): void {
  const where = `transition ${quoteName(name)}`;
  if (indices.every((t) => flows[t].taken.every(({ variable: own }) => own !== undefined)))
    throw new InputError({ where, message: 'it takes no job from a place without records, so it has none to choose' });
  if (taking !== 'own' && indices.some((t) => flows[t].joins || model.transitions[t].binds))
    throw new InputError({ where, message: 'it waits for tokens that belong together, so it can only take its own' });
}

function placesQuestion({ from, to }: Ends, cause: string): MethodError {
  return new MethodError({
    code: 'open-job',
    message: `between ${quoteName(from.name)} and ${quoteName(to.name)}, ${cause}`,
    advice: [
      { change: 'give', option: 'jobPlaces' },
      { change: 'give', option: 'initialJobs' },
      'choose transitions between which jobs are kept',
    ],
  });
}

function takingQuestion({ transitions, folding }: Model, t: number, flow: Flow, cause: string): Problem {
  const { id, binds } = transitions[t];
  const family = folding?.transitions.find(({ first, names }) => t >= first && t < first + names.length);
  const name = quoteName(family?.name ?? transitions[t].name);
  const picks: Taking[] = ['oldest', 'newest', 'random'];
  const answers: Taking[] = flow.joins || binds ? ['own'] : flow.discipline === 'drops' ? ['own', ...picks] : picks;
  return {
    code: 'open-job',
    element: id,
    message: `the net does not say which of several jobs ${name} takes: ${cause}`,
    advice: answers.map((each): Advice => ({ change: 'give', option: 'takes', value: `${name}=${each}` })),
  };
}

/** Where a job is followed in a way that its user may not expect. */
function remarksOn(model: Model, { to }: Ends, flows: Flow[]): string[] {
  const { transitions } = model;
  const bearing = transitions.map((each) => placesBearingOn(model, each));
  const showsInCounts = (t: number): boolean => {
    const { kind, inputs, bags } = transitions[t];
    const touched = [...inputs, ...bags.flatMap(({ outputs }) => outputs)];
    return kind !== 'immediate' || bearing.some((read, u) => u !== t && touched.some(({ place }) => read.has(place)));
  };
  const comparesTokens = (t: number): boolean => readsData(transitions[t].guard ?? ONE);
  const joins = [...flows.keys()].filter((t) => flows[t].joins && !comparesTokens(t) && showsInCounts(t));
  const retries = to.indices.some(
    (t) => flows[t].taken.length > 0 && flows[t].bags.some(({ ended }) => ended.length === 0),
  );
  const names = listNames([...new Set(joins.map((t) => transitions[t].name))]);
  return [
    ...(joins.length > 0
      ? [
          `at ${names} a job waits for its own parts, while the net's measures let any tokens join, and may differ where parts overtake`,
        ]
      : []),
    ...(retries ? [`a job that ${quoteName(to.name)} sends round again has not ended`] : []),
  ];
}
