import { exitRates, rateAt, type RateMatrix } from '../matrix';
import { coded } from '../rate-list';
import { inBlocks } from '../specialise';
import { normalise } from '../vectors';
import { FLOOR } from './sweep';
import { scriptKernel, wasmKernel, type SweepKernel } from './sweep-kernels';

/** Engines allow only so many WebAssembly memories at once, so small chains take none. */
const WORTH_ASSEMBLING = 100_000;

/**
 * Gauss-Seidel sweeps over the rows of a chain as they are stored, by source, so that no transpose is needed. Each
 * state in turn hands on what has flowed into it since its last turn.
 */
export class OutflowSweeps {
  readonly kernel: SweepKernel;

  constructor(matrix: RateMatrix, guess?: Float64Array) {
    const { start, target } = matrix;
    this.kernel = (target.length >= WORTH_ASSEMBLING && wasmKernel(coded(matrix))) || scriptKernel(matrix);
    const { waiting, exit } = this.kernel;
    exitRates(matrix, exit);
    waiting.fill(guess ? FLOOR : 1);
    for (let i = 0; guess && i < guess.length; i++) {
      for (let k = start[i]; k < start[i + 1]; k++) {
        if (target[k] < i) waiting[target[k]] += guess[i] * rateAt(matrix, k);
      }
    }
    normalise(waiting);
  }

  /** The first sweep is not over-relaxed, so the result depends on `waiting` alone, which a caller may change. */
  run(sweeps: number, relaxation: number): void {
    const { sweep, flows } = this.kernel;
    for (let k = 0; k < sweeps; k++)
      inBlocks(flows.length, (from, to) => sweep(from, to, k === 0 ? 0 : relaxation - 1));
  }

  /** As the last sweep left it. */
  distribution(): Float64Array {
    const { flows, exit } = this.kernel;
    const x = new Float64Array(flows.length);
    for (let i = 0; i < x.length; i++) x[i] = flows[i] / exit[i];
    normalise(x);
    for (let i = 0; i < x.length; i++) x[i] += FLOOR;
    return x;
  }
}
