import { constantOf, type Formula } from '../../net/expression/formula';
import { MARKOVIAN, unsupported, type Feature, type Features, type FeatureUse } from '../../net/features';
import { dropsOf, type ModelPart } from './drops';
import { transitionReads } from './formulas';
import type { Delay, Model, ModelArc, ModelPlace, ModelTransition } from './model';
import { isFixedDelay } from './tables';

/** A rule for every field, so that a new field does not compile until its features are named. */
type Rules<Element> = Record<keyof Element, (element: Element) => (Feature | false)[]>;

const none = (): Feature[] => [];
const varies = (formula: Formula): boolean => constantOf(formula) === undefined;
const anyVaries = (arcs: ModelArc[]): boolean => arcs.some(({ weight }) => varies(weight));

const PLACE: Rules<ModelPlace> = {
  id: none,
  name: none,
  capacity: ({ capacity }) => [capacity < Infinity && 'capacities'],
  slot: ({ slot }) => [typeof slot === 'object' && 'schedules'],
  holds: none,
  queue: ({ queue }) => [queue !== undefined && 'records'],
};

const DELAY: Rules<Delay> = {
  distribution: none,
  arguments: (delay) => [!isFixedDelay(delay) && 'varying-delays'],
  memory: ({ memory }) => [`${memory}-memory`],
  // Whether it matters depends on the other transitions; see `dropsOf`.
  drops: none,
  speed: ({ speed }) => [speed !== undefined && 'speed'],
  aged: ({ aged }) => [aged !== undefined && 'aged'],
};

const TRANSITION: Rules<ModelTransition> = {
  id: none,
  name: none,
  kind: ({ kind }) => [kind],
  priority: ({ priority }) => [priority > 1 && 'priorities'],
  rate: ({ rate }) => [varies(rate) && 'varying-rates'],
  servers: ({ servers }) => [constantOf(servers) !== 1 && 'servers', varies(servers) && 'varying-servers'],
  delay: ({ delay }) => (delay ? featuresBy(DELAY, delay) : []),
  calendar: ({ calendar }) => [calendar?.waits === true && 'waits'],
  restarts: ({ restarts }) => [restarts !== undefined && 'restarts'],
  guard: ({ guard }) => [guard !== undefined && 'guards'],
  inputs: ({ inputs }) => [anyVaries(inputs) && 'varying-arcs'],
  inhibitors: ({ inhibitors }) => [inhibitors.length > 0 && 'inhibitors', anyVaries(inhibitors) && 'varying-arcs'],
  // The places of their tokens have the feature.
  binds: none,
  clears: none,
  preempts: none,
  late: none,
  bags: ({ bags }) => [
    bags.length > 1 && 'bags',
    bags.some(({ share }) => varies(share)) && 'varying-shares',
    bags.some(({ outputs }) => anyVaries(outputs)) && 'varying-arcs',
  ],
};

/** What it reads of time comes first, since a rate that reads a schedule would also pass for one that reads the marking. */
function featuresOfTransition(transition: ModelTransition, hasSchedules: boolean): Feature[] {
  const own = featuresBy(TRANSITION, transition);
  if ((transition.delay ?? transition.guard) && transitionReads(transition, 'now')) own.unshift('now');
  return hasSchedules && transitionReads(transition, 'schedule') ? ['schedules', ...own] : own;
}

function featuresBy<Element>(rules: Rules<Element>, element: Element): Feature[] {
  const found: Feature[] = [];
  for (const field in rules) for (const feature of rules[field](element)) if (feature) found.push(feature);
  return found;
}

const known = new WeakMap<object, Features>();

export function featuresOf(model: ModelPart): Features {
  const cached = known.get(model);
  if (cached) return cached;
  const features = new Map<Feature, FeatureUse>();
  const note = (kind: FeatureUse['kind'], { id, name }: ModelPlace | ModelTransition, found: Feature[]): void => {
    for (const feature of found) if (!features.has(feature)) features.set(feature, { kind, id, name });
  };
  for (const place of model.places) note('place', place, featuresBy(PLACE, place));
  const drops = dropsOf(model);
  for (const [t, transition] of model.transitions.entries()) {
    const dropped = drops[t].map((policy): Feature => `drops-${policy}`);
    note('transition', transition, [...featuresOfTransition(transition, model.schedules !== undefined), ...dropped]);
  }
  known.set(model, features);
  return features;
}

/** All the elements that have a feature. Those of dropped clocks, which depend on the whole net, are not looked for. */
export function usersOf({ places, transitions }: ModelPart, feature: Feature): { name: string }[] {
  return [
    ...places.filter((place) => featuresBy(PLACE, place).includes(feature)),
    ...transitions.filter((transition) => featuresOfTransition(transition, true).includes(feature)),
  ];
}

export function isMarkovian(model: Model): boolean {
  return !unsupported(featuresOf(model), { name: 'a Markov chain', features: MARKOVIAN });
}
