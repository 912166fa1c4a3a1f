import type { SimulationOptions } from '../../engine/simulation/types';
import type { Net } from '../../net/types';

/** A number, or text as the user typed it, such as `1/3`. Empty text counts as absent. */
export type Given = number | string;

/** For what neither a formula nor the net's solvers can answer. */
export interface Fallback {
  /** `auto` takes a formula, else the net's exact solution, else its simulation. */
  method?: Route;
  /** The most markings that are solved exactly. */
  maxStates?: number;
  simulation?: SimulationOptions;
}

export const ROUTES = ['auto', 'solve', 'simulate'] as const;
export type Route = (typeof ROUTES)[number];

/** The name that stands in place of Kendall's notation for rates by level. */
export const BIRTH_DEATH = 'birth-death';

export interface QueueInput extends Fallback {
  /** Kendall's notation, or `birth-death`. */
  kind: string;
  arrival?: Given;
  service?: Given;
  /** For G and H2: the coefficient of variation. */
  arrivalCv?: Given;
  serviceCv?: Given;
  /** For G: a distribution, such as `uniform(1, 3)`, in place of the rate. */
  arrivalTime?: string;
  serviceTime?: string;
  /** For `birth-death`: a list of rates, or an expression in the level n. */
  births?: string;
  deaths?: string;
  capacity?: Given;
}

/** A simulated value has an interval. */
export type Answer = { value: number; low?: number; high?: number; note?: string } | { value: null; reason: string };

export interface Answers {
  method: 'formula' | 'jackson' | 'mva' | 'solve' | 'simulate';
  /** The method in a sentence. */
  how: string;
  measures: Record<string, Answer>;
  warnings: string[];
  /** Of a simulation. */
  seed?: number;
  confidence?: number;
  firings?: number;
  /** The limit at which a simulation stopped short. */
  limit?: string;
}

/** Solves or simulates the net of a model that has no formula. `doubt` is what it means if jobs still pile up. */
export type ByNet = (
  netFor: (route: 'solve' | 'simulate') => Net,
  premises: { bounded: boolean; doubt: string },
  /** In place of the user's. */
  how?: Fallback,
) => Promise<Answers>;

export interface QueueResult extends Answers {
  queue: string;
  /** The probabilities of 0, 1, 2, … jobs. A long tail is cut. */
  distribution?: number[];
}

export interface StationInput {
  name: string;
  /** A count, or `delay`. The default is 1. */
  servers?: Given;
  /** The rate of one server, or its mean time. */
  service: Given;
  arrivals?: Given;
  capacity?: Given;
  whenFull?: string;
}

export interface NetworkInput extends Fallback {
  stations: StationInput[];
  /** The default is `rate`. */
  serviceAs?: 'rate' | 'time';
  /** From each station to each. */
  routing: Given[][];
  /** The share that leaves after each station. By default it is what the row lacks of 1. */
  leaving?: Given[];
  /** The jobs of a closed network. */
  population?: Given;
}

export const STATION_MEASURES = [
  'utilisation',
  'throughput',
  'jobs',
  'waiting',
  'response',
  'wait',
  'blocked',
  'loss',
] as const;

export interface StationResult {
  name: string;
  /** Visits and service time for each job or cycle, as the routing has them before any loss. */
  visits: number;
  demand: number;
  /** The share of its jobs that leave the network next. */
  leaving: number;
  measures: Record<string, Answer>;
}

export interface NetworkResult extends Answers {
  /** Absent for an open network. */
  population?: number;
  stations: StationResult[];
  /** The stations of the highest utilisation. */
  bottlenecks: string[];
  /** Where the first station saturates: the arrival rate of an open network, or the throughput of a closed one. */
  saturation?: number;
  curves?: {
    population: number[];
    throughput: number[];
    response: number[];
    stations: { name: string; utilisation: number[]; jobs: number[] }[];
  };
}
