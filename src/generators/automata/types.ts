import type { SolverReport } from '../../engine/numerics/report';
import type { Value } from '../../engine/queries/measures';
import type { AutomataInput } from '../../options/chains';

export type AutomataMethod = NonNullable<AutomataInput['method']>;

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
