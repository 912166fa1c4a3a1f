import { BLOCK, inBlocks, specialised } from '../specialise';
import { normalise } from '../vectors';
import { FLOOR, TRUSTED } from './sweep';

/** Smaller changes are mostly rounding. */
const NOISE = 1e-13;
/** Single precision holds about seven digits, and the normal equations square the condition. */
const RIDGE = 1e-10;
const SAMPLED_RUN = 4 * BLOCK;

/** Steps and leaps are logarithms of ratios. They are all differences, for which single precision is enough. */
interface History {
  x: Float64Array;
  before: Float64Array;
  /** The latest step. */
  step: Float32Array;
  /** `depth` rows each: differences between successive steps, and between successive results. */
  stepChanges: Float32Array;
  resultChanges: Float32Array;
  /** By row. */
  weights: Float64Array;
}

/**
 * Anderson acceleration of an iteration on distributions: the next iterate is the mix of the last few whose steps
 * cancel best. It works on logarithms, so that probabilities stay positive and tiny ones count as much as large ones.
 */
export class Anderson {
  /** The largest ratio seen of a move to the change that it made in the step: how far a step understates the error. */
  amplification = 1;
  private readonly history: History;
  private readonly loops: Loops;
  private readonly gram: number[][] = [];
  private count = 0;

  constructor(
    x: Float64Array,
    /** Three or more. */
    private readonly depth: number,
    /** Fit the mix to an eighth of the states. That is quicker and takes less memory, but `amplification` is then a guess. */
    private readonly isSampled = false,
  ) {
    this.history = {
      x,
      before: new Float64Array(x.length),
      step: new Float32Array(x.length),
      stepChanges: new Float32Array(depth * x.length),
      resultChanges: new Float32Array(depth * x.length),
      weights: new Float64Array(depth),
    };
    this.loops = specialised(x.length, loopsOver, this.history, FLOOR, TRUSTED);
  }

  /** Forgets the history, as it must when the iteration itself changes. */
  restart(): void {
    this.count = 0;
  }

  /** Applies the iteration to x in place, and returns the largest relative change. */
  iterate(improve: () => void): number {
    const { x, before } = this.history;
    before.set(x);
    improve();
    normalise(x);
    const { record, note } = this.loops;
    const row = Math.max(0, this.count++ - 1) % this.depth;
    const sums = new Float64Array(3);
    inBlocks(x.length, (from, to) => (this.counts(from) ? record : note)(from, to, row, sums));
    const [change, moved, felt] = sums;
    if (this.count > 1 && change < 1e-3 && change > NOISE && felt > 0) {
      this.amplification = Math.max(this.amplification, Math.sqrt(moved / felt));
    }
    return change;
  }

  /** Moves x on to the best mix of the results so far. */
  extrapolate(): void {
    const { x, weights } = this.history;
    const fitted = this.fit();
    weights.fill(0);
    if (fitted.every(Number.isFinite)) weights.set(fitted);
    // The oldest row takes the leap, and `record` adds the next step to it.
    inBlocks(x.length, (from, to) => this.loops.leap(from, to, (this.count - 1) % this.depth));
  }

  /** Whether the block that starts at this state is fitted. The others leave their pages of steps unwritten. */
  private counts(state: number): boolean {
    return !this.isSampled || state % (8 * SAMPLED_RUN) < SAMPLED_RUN;
  }

  /** The least-squares fit of the latest step by the differences of steps. */
  private fit(): number[] {
    const { gram } = this;
    const newest = (this.count - 2) % this.depth;
    const right: number[] = [];
    for (let row = 0; row < Math.min(this.count - 1, this.depth); row++) {
      const sums = new Float64Array(2);
      inBlocks(this.history.x.length, (from, to) => {
        if (this.counts(from)) this.loops.multiply(from, to, row, newest, sums);
      });
      (gram[row] ??= [])[newest] = (gram[newest] ??= [])[row] = sums[0];
      right.push(sums[1]);
    }
    return solveNormalEquations(gram, right);
  }
}

interface Loops {
  /** Sums: the largest step, the squared move since the last, and the squared change of step. */
  record: (from: number, to: number, row: number, sums: Float64Array) => void;
  /** The same for states that are not fitted: only the largest step. */
  note: Loops['record'];
  /** Sums: the products of a row with another, and with the latest step. */
  multiply: (from: number, to: number, row: number, other: number, sums: Float64Array) => void;
  leap: (from: number, to: number, row: number) => void;
}

function loopsOver(history: History, floor: number, trusted: number): Loops {
  const { x, before, step, stepChanges, resultChanges, weights } = history;
  const size = x.length;
  // Below this, a short series is as good as a logarithm or an exponential, and far faster.
  const small = 0.5;
  const longestLeap = 2;
  const stepOf = (i: number): number => {
    const near = (2 * (x[i] - before[i])) / (x[i] + before[i]);
    const series = near * (1 + near * near * (1 / 12 + near * near * (1 / 80)));
    return x[i] < trusted ? 0 : Math.abs(near) < small ? series : Math.log(x[i] / before[i]);
  };
  return {
    note(from, to, row, sums) {
      let change = sums[0];
      for (let i = from, at = row * size + from; i < to; i++, at++) {
        const next = stepOf(i);
        resultChanges[at] += next;
        if (!(Math.abs(next) <= change)) change = Math.abs(next);
      }
      sums[0] = change;
    },
    record(from, to, row, sums) {
      let change = sums[0];
      let moved = 0;
      let felt = 0;
      for (let i = from, at = row * size + from; i < to; i++, at++) {
        const next = stepOf(i);
        const move = step[i] + resultChanges[at];
        const difference = next - step[i];
        stepChanges[at] = difference;
        resultChanges[at] += next;
        step[i] = next;
        if (!(Math.abs(next) <= change)) change = Math.abs(next);
        moved += move * move;
        felt += difference * difference;
      }
      sums[0] = change;
      sums[1] += moved;
      sums[2] += felt;
    },
    multiply(from, to, row, other, sums) {
      let withOther = 0;
      let withStep = 0;
      for (let i = from; i < to; i++) {
        withOther += stepChanges[row * size + i] * stepChanges[other * size + i];
        withStep += stepChanges[row * size + i] * step[i];
      }
      sums[0] += withOther;
      sums[1] += withStep;
    },
    leap(from, to, row) {
      // Engines do not unroll so short a loop.
      const first = weights[0];
      const second = weights[1];
      const third = weights[2];
      for (let i = from; i < to; i++) {
        let leap = -first * resultChanges[i] - second * resultChanges[size + i] - third * resultChanges[2 * size + i];
        for (let j = 3; j < weights.length; j++) leap -= weights[j] * resultChanges[j * size + i];
        if (Math.abs(leap) > longestLeap) leap = Math.sign(leap) * longestLeap;
        resultChanges[row * size + i] = leap;
        const series = 1 + leap * (1 + leap * (1 / 2 + leap * (1 / 6 + leap * (1 / 24))));
        x[i] = x[i] * (Math.abs(leap) < small ? series : Math.exp(leap)) + floor;
      }
    },
  };
}

/** Gauss-Jordan elimination; the matrix is positive definite, so it needs no pivoting. */
function solveNormalEquations(gram: number[][], right: number[]): number[] {
  const size = right.length;
  const rows = right.map((value, i) => [...gram[i].slice(0, size).with(i, gram[i][i] * (1 + RIDGE)), value]);
  for (const [i, pivotRow] of rows.entries()) {
    for (const row of rows) {
      if (row === pivotRow) continue;
      const factor = row[i] / pivotRow[i];
      for (let j = i; j <= size; j++) row[j] -= factor * pivotRow[j];
    }
  }
  return rows.map((row, i) => row[size] / row[i]);
}
