import { Elimination } from '../elimination';
import { MatrixBuilder, sizeOf, type RateMatrix } from '../matrix';
import { normalise, total } from '../vectors';

/** Takes one backward Euler step after another. */
export interface Walker {
  next: () => Float64Array;
  /** The relative error that it may have left in each probability so far. */
  error: number;
}

/** A backward Euler step takes a distribution to that after an exponential time, whose mean is the step's length. */
export interface EulerSteps {
  /** Multiplications: so far, for a new length, and for one step. */
  work: number;
  readonly lengthWork: number;
  readonly stepWork: number;
  /** The steps taken so far. */
  count: number;
  /** A length that is cheap to take, from `longest` down to half of that. */
  lengthUpTo: (longest: number) => number;
  /** `tolerance` is the relative error that a step may leave. */
  walker: (from: Float64Array, step: number, tolerance: number) => Walker;
}

/** Entries of the factors that are kept for later steps of the same lengths. */
const KEPT_ENTRIES = 2e7;

/** Steps by an elimination that never subtracts. */
export class EliminatedSteps implements EulerSteps {
  work = 0;
  count = 0;
  readonly lengthWork: number;
  readonly stepWork: number;
  private readonly factors = new Map<number, Elimination>();

  constructor(
    private readonly matrix: RateMatrix,
    private readonly order: Int32Array,
    eliminationWork: number,
  ) {
    this.lengthWork = 1.5 * eliminationWork + 300 * order.length;
    this.stepWork = 5000 + 15 * order.length + 2 * Math.sqrt(eliminationWork * order.length);
  }

  lengthUpTo(longest: number): number {
    return [...this.factors.keys()].find((step) => step <= longest * (1 + 1e-9) && step > longest / 2) ?? longest;
  }

  walker(from: Float64Array, step: number): Walker {
    const [factors, mass] = [this.factorsFor(step), total(from)];
    let now = from;
    const next = (): Float64Array => {
      this.work += this.stepWork;
      this.count++;
      return (now = normalise(factors.timesFrom(now), mass));
    };
    return { next, error: 0 };
  }

  /** Of the chain with a last state that every other leaves for after a mean time of `step`. */
  private factorsFor(step: number): Elimination {
    const { matrix, factors } = this;
    const known = factors.get(step);
    if (known) return known;
    const size = sizeOf(matrix);
    const ended = new MatrixBuilder(matrix.target.length + size);
    for (let i = 0; i < size; i++) {
      ended.addRow(matrix, i).add(size, 1 / step);
      ended.endRow();
    }
    ended.endRow();
    if (factors.size * this.stepWork > KEPT_ENTRIES) factors.clear();
    const elimination = new Elimination(ended.finish(), this.order);
    factors.set(step, elimination);
    this.work += this.lengthWork;
    return elimination;
  }
}
