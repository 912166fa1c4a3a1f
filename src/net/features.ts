import { MethodError, type Advice, type Problem } from './errors';
import { readsTime, type TimeLeaf } from './expression/formula';
import { quoteName } from './expression/tokens';
import { formulasOf, goalOf, runPartsOf, type ObservationKind, type Query, type Statistic } from './query';
import type { Drops, Id, Memory, Timing } from './types';

const TAKES_TIME: Record<Timing['kind'], boolean> = {
  exponential: true,
  immediate: false,
  general: true,
  calendar: true,
};

/** Whether it makes a marking vanishing. Any other fires only in a tangible one. */
export function isImmediate({ kind }: { kind: Timing['kind'] }): boolean {
  return !TAKES_TIME[kind];
}

/** What a net may use beyond places and arcs of fixed weight. */
export type Feature =
  | Timing['kind']
  | `${Memory}-memory`
  | `drops-${Drops}`
  | 'capacities'
  | 'guards'
  | 'inhibitors'
  | 'priorities'
  | 'bags'
  | 'servers'
  | 'varying-rates'
  | 'varying-delays'
  | 'varying-servers'
  | 'varying-arcs'
  | 'varying-shares'
  | 'waits'
  | 'schedules'
  | 'speed'
  | 'restarts'
  | 'aged'
  | 'now'
  | 'records';

/** An element that has a feature. */
export interface FeatureUse {
  kind: 'place' | 'transition';
  id: Id;
  name: string;
}

/** The first element that has each of the net's features. */
export type Features = ReadonlyMap<Feature, FeatureUse>;

/** What a solver, proof or writer has been taught. It refuses whatever is not listed, and so all that is added later. */
export interface Support {
  /** As it stands in "… cannot take guards". */
  name: string;
  features: readonly Feature[];
}

/** A method that answers measures. */
export interface MethodSupport extends Support {
  /** `fires` is a goal with FIRES, in any kind that is listed. */
  observations: readonly (ObservationKind | 'fires')[];
  statistics: readonly Statistic[];
  /** What the formulas of its queries may read of time. By default, nothing. */
  reads?: readonly TimeLeaf['kind'][];
}

/** These only decide which markings follow which, so a method that leaves that to the firing rule takes them all. */
export const FIRING_RULE = [
  'capacities',
  'guards',
  'inhibitors',
  'priorities',
  'bags',
  'servers',
  'varying-rates',
  'varying-servers',
  'varying-arcs',
  'varying-shares',
] as const satisfies Feature[];

/** A net with no other features is a continuous-time Markov chain. */
export const MARKOVIAN = [...FIRING_RULE, 'exponential', 'immediate'] as const satisfies Feature[];

/** Delays that are drawn for a clock. */
export const CLOCKS = [
  'general',
  'enabling-memory',
  'age-memory',
  'resample-memory',
  'varying-delays',
] as const satisfies Feature[];

/** A net has one of these only if some of a transition's clocks can be dropped while others run on. */
export const DROPS = ['drops-oldest', 'drops-newest', 'drops-random'] as const satisfies Feature[];

/** What happens at fixed dates. `schedules` says that a transition reads one. */
export const DATES = ['calendar', 'waits', 'schedules'] as const satisfies Feature[];

/** What changes a general delay's clocks. `now` says that a delay reads the time. */
export const WEAR = ['speed', 'restarts', 'aged', 'now'] as const satisfies Feature[];

const FEATURE_NAMES: Record<Feature, string> = {
  exponential: 'exponential delays',
  immediate: 'immediate transitions',
  general: 'delays that are not exponential',
  'enabling-memory': 'delays with enabling memory',
  'age-memory': 'delays with age memory',
  'resample-memory': 'delays that are drawn again after every firing',
  'drops-oldest': 'several clocks of which the oldest is dropped first',
  'drops-newest': 'several clocks of which the newest is dropped first',
  'drops-random': 'several clocks of which one is dropped at random',
  capacities: 'capacities',
  guards: 'guards',
  inhibitors: 'inhibitor arcs',
  priorities: 'priorities',
  bags: 'output bags',
  servers: 'several servers',
  'varying-rates': 'rates or weights that depend on the marking',
  'varying-delays': 'delays that depend on the marking',
  'varying-servers': 'servers that depend on the marking',
  'varying-arcs': 'arcs that depend on the marking',
  'varying-shares': 'shares that depend on the marking',
  calendar: 'calendar transitions',
  waits: 'calendar turns that wait',
  schedules: 'schedules',
  speed: 'delays with a speed',
  restarts: 'firings that restart delays',
  aged: 'delays that start aged',
  now: 'delays or goals that read the time now',
  records: 'tokens with data',
};

const OBSERVATION_NAMES: Record<ObservationKind | 'fires', string> = {
  state: 'E{…} and P{…}',
  throughput: 'X{…}',
  firings: 'N{…}',
  accumulated: 'A{…}',
  until: 'T{…} and A{… UNTIL …}',
  'impulse-rate': 'X{… IF …}',
  'impulse-total': 'N{… IF …}',
  'each-firing': 'E{… AT …} and P{… AT …}',
  'impulses-until': 'N{… UNTIL …}',
  reach: 'P{… UNTIL …} and P{EVER …}',
  run: 'E{…} and P{…} over runs',
  'state-quantile': 'Q{…}',
  'firing-quantile': 'Q{… AT …}',
  'run-quantile': 'Q{…} over runs',
  mistake: 'a measure with a mistake',
  fires: 'a goal with FIRES',
};

const TIME_LEAVES = ['schedule', 'now'] as const;

const STATISTIC_NAMES: Record<Statistic, string> = {
  mean: 'means',
  probability: 'probabilities',
  quantile: 'quantiles',
};

/** The first feature that is not supported, at the element that has it. */
export function unsupported(features: Features, support: Support): Problem | undefined {
  for (const [feature, { kind, id, name }] of features) {
    if (support.features.includes(feature)) continue;
    const message = `${support.name} cannot take ${FEATURE_NAMES[feature]}`;
    return { element: id, where: `${kind} ${quoteName(name)}`, message };
  }
  return undefined;
}

export function requireSupport(features: Features, support: Support, advice?: Advice[]): void {
  const problem = unsupported(features, support);
  if (problem) throw new MethodError({ ...problem, code: 'unsupported', advice });
}

/** The form of a query, as it is written. */
export function termOf(query: Query): string {
  const waits = query.observation === 'until' && query.fires;
  return waits ? 'T{FIRES …} and A{… UNTIL FIRES …}' : OBSERVATION_NAMES[query.observation];
}

/** Why the method has no value for this query, if it has none. The other queries go on. */
export function unsupportedQuery(query: Query, support: MethodSupport): string | undefined {
  if (query.observation === 'mistake') return query.reason;
  const lacking = [query, ...runPartsOf(query)]
    .flatMap((each) => [each.observation, ...(goalOf(each)?.fires ? ['fires' as const] : [])])
    .find((form) => !support.observations.includes(form));
  if (lacking) return `${support.name} cannot give ${OBSERVATION_NAMES[lacking]}`;
  const unread = TIME_LEAVES.find(
    (kind) => !support.reads?.includes(kind) && formulasOf(query).some((formula) => readsTime(formula, kind)),
  );
  if (unread)
    return `${support.name} cannot give a measure that reads ${unread === 'now' ? 'the time now' : 'a schedule'}`;
  const { statistic } = query;
  return support.statistics.includes(statistic)
    ? undefined
    : `${support.name} cannot give ${STATISTIC_NAMES[statistic]}`;
}
