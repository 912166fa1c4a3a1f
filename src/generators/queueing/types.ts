import type { SimulationOptions } from '../../options/simulate';
import type { Net } from '../../net/types';
import type { FALLBACK, NETWORK, QUEUE } from '../../options/queueing';
import type { ValuesOf } from '../../options/schema';

/** A number, or text as the user typed it, such as `1/3`. Empty text counts as absent. */
export type Given = number | string;

/** For what neither a formula nor the net's solvers can answer. */
export type Fallback = ValuesOf<typeof FALLBACK> & { simulation?: SimulationOptions };

export type QueueInput = ValuesOf<typeof QUEUE.options> & Fallback;
export type NetworkInput = ValuesOf<typeof NETWORK.options> & Fallback;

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
