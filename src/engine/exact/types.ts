import type { Formula } from '../../net/expression/formula';
import type { SolveOptions } from '../../options/solve';
import type { ChainOptions } from '../markov/chain';
import type { Histogram } from '../markov/histogram';
import type { Figures } from '../markov/queries';
import type { ChainSolution, PassageAnswer, TimeQuestion } from '../markov/solve-chain';
import type { Marking, Model } from '../model/model';
import type { SolverReport } from '../numerics/report';
import type { Value } from '../queries/measures';
import type { StateSpace } from '../states/explicit/state-space';

export type MethodName = Exclude<SolveOptions['method'], 'auto' | undefined>;

export const NOT_ASKED: Value = { value: null, reason: 'only times until a condition were asked for' };

/** What is asked of a model, and within which limits. */
export interface Question extends TimeQuestion, ChainOptions {
  method?: MethodName | 'auto';
  /** For the `erlang` method: the phases that stand for each delay. */
  phases?: number;
  /** False forbids lumping, and solving independent parts apart where the whole could be solved. */
  reduce?: boolean;
  /** Also give the distribution of the tokens in each place. */
  histograms?: boolean;
  /** Give the probability of each marking even if the method has no need of it. */
  listMarkings?: boolean;
  /** The net has been found to be bounded, or at least not to look open, so that need not be asked again. */
  seemsBounded?: boolean;
  /** By query: what has been found for it in another net. */
  apart?: (ApartValue | undefined)[];
  /** A relative error of the net itself, as when it is cut off, within which a probability reaches a quantile's level. */
  tie?: number;
}

export interface ApartValue {
  value: Value;
  /** For one that changes with the time. */
  curve?: { time: number; value: Value }[];
  passage?: PassageAnswer;
}

/** What a method hands back, by index. */
export interface Solution extends Figures, Partial<Omit<ChainSolution, keyof Figures>> {
  method: MethodName;
  /** Reachable markings, when they are finitely many and were counted. */
  states?: string;
  tangible?: string;
  /** The states of all the chains that were solved, if they are not the tangible markings. */
  solved?: number;
  /** Whether symmetric markings were taken as one state. */
  lumped?: true;
  /** It then stands in the place of `distribution`. */
  lumps?: Lumps;
  /** The independent parts that were solved apart. */
  parts?: number;
  /** By place. A part that was left out has none. */
  histograms?: (Histogram | undefined)[];
  /** By transition, in a net with dates: the skipped turns, up to the time or in a unit of time. */
  skips?: Float64Array;
  /** Says what is approximated, or why figures are missing. */
  note?: string;
  /** By unbounded place: the tokens at which it was cut off. */
  cutOff?: Map<number, number>;
}

/** What a solution that is lumped, or by parts, can say of the net's own markings. */
export interface Lumps {
  /** With their probabilities, the likeliest first. A net of very many places gets fewer than were asked for. */
  likeliest: (count: number) => [Marking, number][] | undefined;
  /** Of a count of tokens. */
  histogramOf: (formula: Formula) => Histogram | undefined;
  /** One of each set of symmetric markings, vanishing ones too. */
  reached?: Pick<StateSpace, 'count' | 'marking'>;
  /** By lumped state, as the `start` of a similar question. */
  probabilities?: Float64Array;
}

/** The model's measures, worked out from a solution. */
export interface Measured {
  measures: Value[];
  curves?: { time: number; measures: Value[] }[];
  solvers: SolverReport[];
}

export type Found = Solution & Measured;

export type Solver<Result = Solution> = (model: Model, question: Question) => Result;
