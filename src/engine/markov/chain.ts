import { InputError } from '../../net/errors';
import { MARKOVIAN, requireSupport } from '../../net/features';
import type { Impulse } from '../../net/query';
import { featuresOf } from '../model/features';
import { describeMarking } from '../model/markings';
import type { Model } from '../model/model';
import { firingTables } from '../model/tables';
import { identity, type IndexArray } from '../graph/arrays';
import { explore, type ExploreOptions } from '../states/explicit/explore';
import type { StateGraph } from '../states/explicit/state-space';
import type { Elimination } from '../numerics/elimination';
import { exitRates, rateMatrix, type RateMatrix } from '../numerics/matrix';
import type { SolverOptions } from '../numerics/report';
import { inBlocks, RUN_ONCE, specialised, type Range } from '../numerics/specialise';
import { impulseSum } from './impulses';
import { removeVanishing } from './vanishing';
import { largest } from '../numerics/vectors';

/** Solvers multiply the rate out of a marking by small factors, and the product must stay finite. */
const GREATEST_EXIT_RATE = 1e307;

/** The continuous-time Markov chain of a net of exponential and immediate transitions. Its states are the tangible markings. */
export class Chain {
  readonly matrix: RateMatrix;
  /** With a row for every marking, and an entry for every edge. */
  readonly rates: RateMatrix;
  /** By state: the number of its marking in the space. */
  readonly markings: Int32Array;
  readonly initial: Float64Array;
  /** Absent when all markings are tangible. */
  readonly vanishing?: Elimination;

  /** Edges without rates of their own have those of their transitions. */
  constructor(readonly space: StateGraph) {
    const { edges, model } = space;
    const { values, code } = edges.rates ?? { values: firingTables(model).plainIntensity, code: edges.transition };
    const rates = (this.rates = rateMatrix(edges, values, code));
    refuseOverflow(space, rates);
    if (space.tangible < space.count) this.vanishing = removeVanishing(space, rates);
    this.matrix = this.vanishing?.reduced ?? rates;
    this.markings = this.vanishing?.kept ?? identity(space.count);
    this.initial = this.vanishing?.enter(this.start()) ?? this.start();
  }

  /**
   * By transition: its firings while the chain spends these times in its states. For a distribution they are
   * throughputs. `fromStart` adds the immediate firings that lead to the first tangible marking.
   */
  firings(times: Float64Array, fromStart = false): Float64Array {
    return this.firingsBy(this.byMarking(times, fromStart));
  }

  /** The same from a number for every marking, which the rates and weights of its edges multiply. */
  firingsBy(all: Float64Array): Float64Array {
    const { rates, space } = this;
    const { transition } = space.edges;
    const firings = new Float64Array(space.model.transitions.length);
    inBlocks(all.length, specialised(transition.length / RUN_ONCE, firingAdder, rates, transition, all, firings));
    return firings;
  }

  /** What these impulses add up to over the same firings. */
  impulses(impulses: Impulse[], times: Float64Array, fromStart = false): number {
    const { space, rates } = this;
    return impulseSum(
      space,
      { matrix: rates, transitions: space.edges.transition },
      this.byMarking(times, fromStart),
      impulses,
    );
  }

  /** For a vanishing marking, a number that gives its firings when multiplied by their weights. */
  private byMarking(times: Float64Array, fromStart: boolean): Float64Array {
    return this.vanishing?.expand(times, fromStart ? this.start() : undefined) ?? times;
  }

  private start(): Float64Array {
    return new Float64Array(this.space.count).fill(1, 0, 1);
  }
}

function firingAdder(rates: RateMatrix, transition: IndexArray, all: Float64Array, firings: Float64Array): Range {
  const { start, values, code } = rates;
  return (from, to) => {
    for (let i = from, k = start[from]; i < to; i++) {
      const weight = all[i];
      for (const end = start[i + 1]; k < end; k++) {
        firings[transition[k]] += weight * values[code === undefined ? k : code[k]];
      }
    }
  };
}

function refuseOverflow(space: StateGraph, rates: RateMatrix): void {
  if (largest(rates.values) * rates.target.length <= GREATEST_EXIT_RATE) return;
  const state = exitRates(rates).findIndex((exit) => exit > GREATEST_EXIT_RATE);
  if (state < 0) return;
  const marking = describeMarking(space.model, space.marking(state));
  throw new InputError(`the rates or weights add up to more than 1e307 in the marking (${marking}); scale them down`);
}

export interface ChainOptions extends SolverOptions {
  maxStates?: number;
  onExplore?: ExploreOptions['onProgress'];
  /** For a net with symmetries that its queries keep too. Only the markings that it gives are states. */
  canonical?: ExploreOptions['canonical'];
  /** For a caller that can make the chain more cheaply. */
  chainOf?: typeof chainOf;
}

/** Whether every edge has the rate of its transition, so that edges need none of their own. */
export function hasPlainRates(model: Model): boolean {
  const { plainIntensity } = firingTables(model);
  return model.transitions.every(({ bags }, t) => bags.length === 1 && plainIntensity[t] >= 0);
}

export function chainOf(model: Model, { maxStates, onExplore, canonical }: ChainOptions = {}): Chain {
  requireSupport(featuresOf(model), { name: 'a Markov chain with one generator', features: MARKOVIAN });
  const space = explore(model, {
    maxStates,
    onProgress: onExplore,
    canonical,
    edges: true,
    rates: !hasPlainRates(model),
  });
  space.markings.dropTable();
  return new Chain(space);
}
