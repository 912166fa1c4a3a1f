import type { SolverReport } from '../../engine/numerics/report';
import type { Value } from '../../engine/queries/measures';
import type { NetworkOptions } from '../../formats/automata/read';

export const AUTOMATA_METHODS = ['sparse', 'descriptor'] as const;
export type AutomataMethod = (typeof AUTOMATA_METHODS)[number];

export interface AutomataSource extends NetworkOptions {
  /** A stochastic automata network in its text form. */
  text: string;
}

export interface AutomataInput extends AutomataSource {
  /** `sparse`, the default, stores the generator, and `descriptor` does not. */
  method?: AutomataMethod;
  /** Without it, the long run. */
  time?: number;
  maxStates?: number;
}

/** A small matrix of the descriptor. Its entries that are not 0 are expressions, by the indices of the states. */
export interface LocalMatrix {
  automaton: string;
  states: string[];
  entries: { from: number; to: number; value: string }[];
}

export interface DescriptorView {
  /** The terms of the Kronecker sum, for the automata that have local events. */
  local: LocalMatrix[];
  /** Each adds its rate times (the product of `factors`, less that of `corrections`). The identity stands for other automata. */
  synchronising: { event: string; rate: string; factors: LocalMatrix[]; corrections: LocalMatrix[] }[];
}

export interface AutomataResult {
  method: AutomataMethod;
  time?: number;
  productStates: string;
  /** Those that the events lead to. */
  states: string;
  solvers: SolverReport[];
  measures: Record<string, Value>;
  /** The probability of each local state. */
  automata: Record<string, Record<string, number>>;
  events: Record<string, { throughput: number; synchronising: boolean }>;
  descriptor: DescriptorView;
  warnings: string[];
  seconds: number;
  netVersion: string;
}
