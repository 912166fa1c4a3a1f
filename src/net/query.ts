import { constant, isCondition, variablesOf, type Formula } from './expression/formula';
import { exactKey } from './groups';

/** Each firing of the transition adds the value, read in the marking that it fires from. A list has a transition once. */
export interface Impulse {
  transition: number;
  value: Formula;
}

/** Each firing from a marking that meets the condition gives one sample of the value. */
export interface FiringSample extends Impulse {
  condition?: Formula;
}

/** It is met in the first tangible marking where `goal` holds, or at the first firing of one of `fires`. */
export interface Goal {
  goal: Formula;
  /** Absent or not empty. */
  fires?: number[];
  /** Some of `fires` meet it only with certain tokens, on which these values are not 0. Absent or not empty. */
  firesIf?: Impulse[];
}

/** What one run yields. Alone, as a query, it stands for its mean. */
type Outcome =
  /**
   * `E` and `P`: a function of the marking, as a time average in the long run or at the instant asked for. `given`
   * marks the probability of a conditional measure's condition, by which it is divided.
   */
  | { observation: 'state'; value: Formula; given?: true }
  /** `N`: the firings up to the time asked for. */
  | { observation: 'firings'; transition: number }
  /** `N` with IF: the sum of the impulses up to then. */
  | { observation: 'impulse-total'; impulses: Impulse[] }
  /** `A`: the integral up to then. */
  | { observation: 'accumulated'; value: Formula }
  /** `A` with UNTIL, and `T`: the integral up to the goal. */
  | ({ observation: 'until'; value: Formula } & Goal)
  /** `N` with UNTIL. A firing that meets the goal counts, and none after it. */
  | ({ observation: 'impulses-until'; impulses: Impulse[] } & Goal);

/** What is observed of a net's behaviour. */
export type Observation =
  | Outcome
  /** `X`: firings in a unit of time, in the long run or at the instant asked for. */
  | { observation: 'throughput'; transition: number }
  /** `X` with IF: the same for impulses. */
  | { observation: 'impulse-rate'; impulses: Impulse[] }
  /** `E` and `P` with AT are a quotient of two of these: a rate in the long run, and a total up to a time. */
  | { observation: 'each-firing'; impulses: Impulse[]; given?: true }
  /** `P` with UNTIL or EVER: the goal is met, by the time `within`, and every tangible marking before has `holds`. */
  | ({ observation: 'reach'; holds: Formula; within?: number } & Goal)
  /** `E` and `P` over runs. The variables of `value` index `parts`. */
  | { observation: 'run'; value: Formula; parts: RunPart[]; given?: true }
  /** `Q`: the least value whose cumulative probability reaches the level, which is above 0 and below 1. */
  | { observation: 'state-quantile'; level: number; value: Formula; condition?: Formula }
  | { observation: 'firing-quantile'; level: number; samples: FiringSample[] }
  | { observation: 'run-quantile'; level: number; value: Formula; condition?: Formula; parts: RunPart[] }
  /** Stands for a measure that has a mistake of its own, so that the others can go on. */
  | { observation: 'mistake'; reason: string };

export type ObservationKind = Observation['observation'];

/** What is asked of an observation. A probability is the mean of a condition. */
export type Statistic = 'mean' | 'probability' | 'quantile';

/** What a solver or simulator has to find. Every measure is arithmetic over these. */
export type Query = Observation & { statistic: Statistic };

export type QueryOf<Kind extends ObservationKind> = Extract<Query, { observation: Kind }>;

export type RunPart = QueryOf<Outcome['observation']>;

export function stateQuery(value: Formula): QueryOf<'state'> {
  return { observation: 'state', statistic: isCondition(value) ? 'probability' : 'mean', value };
}

/** What a query reads. */
interface Reads {
  /** The function of the marking that it averages or integrates. */
  reward?: Formula;
  impulses?: FiringSample[];
  goal?: Goal;
  /** Any other formulas on the marking. */
  others?: (Formula | undefined)[];
  parts?: RunPart[];
  /** Whether a measure is divided by it, as the weight of its condition. */
  given?: true;
}

const ONE = constant(1);

function readsOf(query: Query): Reads {
  switch (query.observation) {
    case 'state':
      return { reward: query.value, given: query.given };
    case 'accumulated':
      return { reward: query.value };
    case 'until':
      return { reward: query.value, goal: query };
    case 'throughput':
    case 'firings':
      return { impulses: [{ transition: query.transition, value: ONE }] };
    case 'impulse-rate':
    case 'impulse-total':
      return { impulses: query.impulses };
    case 'each-firing':
      return { impulses: query.impulses, given: query.given };
    case 'impulses-until':
      return { impulses: query.impulses, goal: query };
    case 'reach':
      return { goal: query, others: [query.holds] };
    case 'state-quantile':
      return { others: [query.value, query.condition] };
    case 'firing-quantile':
      return { impulses: query.samples };
    case 'run':
      return { parts: query.parts, given: query.given };
    case 'run-quantile':
      return { parts: query.parts };
    case 'mistake':
      return {};
  }
}

/** The function of the marking that a query averages or integrates. Firings are counted apart. */
export function rewardOf(query: Query): Formula {
  return readsOf(query).reward ?? constant(0);
}

/** The firings that a query adds up or samples. `X` and `N` have an impulse of 1. */
export function impulsesOf(query: Query): FiringSample[] {
  return readsOf(query).impulses ?? [];
}

/** What a query runs up to. One that has a goal is the same whatever time is asked for. */
export function goalOf(query: Query): Goal | undefined {
  const { goal } = readsOf(query);
  return (
    goal && {
      goal: goal.goal,
      ...(goal.fires && { fires: goal.fires }),
      ...(goal.firesIf && { firesIf: goal.firesIf }),
    }
  );
}

/** The same for equal goals. */
export function goalKey({ goal, fires, firesIf }: Goal): string {
  return exactKey([goal, fires, firesIf]);
}

/** The outcomes of which a query over runs is a function. Other queries have none. */
export function runPartsOf(query: Query): RunPart[] {
  return readsOf(query).parts ?? [];
}

export function isGiven(query: Query): boolean {
  return readsOf(query).given === true;
}

/** Every formula of a query that is read on the marking, its reward first. */
export function formulasOf(query: Query): Formula[] {
  const { reward, impulses = [], goal, others = [], parts = [] } = readsOf(query);
  const ofFirings = impulses.flatMap(({ value, condition }) => (value === ONE ? [] : [value, condition]));
  const ofGoal = goal ? [goal.goal, ...(goal.firesIf ?? []).map(({ value }) => value)] : [];
  const own = [reward, ...ofFirings, ...ofGoal, ...others].filter((formula) => formula !== undefined);
  return [...own, ...parts.flatMap(formulasOf)];
}

/** The places that a query reads. */
export function placesOf(query: Query): Set<number> {
  return formulasOf(query).reduce((found, formula) => variablesOf(formula, found), new Set<number>());
}

/** The transitions whose firings a query counts or waits for. */
export function transitionsOf(query: Query): number[] {
  const { impulses = [], goal, parts = [] } = readsOf(query);
  return [...impulses.map(({ transition }) => transition), ...(goal?.fires ?? []), ...parts.flatMap(transitionsOf)];
}

/** For the last case of a switch that only a method's supported queries reach. */
export function untaught({ observation }: Query): Error {
  return new Error(`a query of the kind ${observation} was not refused`);
}
