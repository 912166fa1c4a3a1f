import { MethodError } from '../../net/errors';
import { identity } from '../graph/arrays';
import { membersOf, reachableFrom, stronglyConnected, type Graph } from '../graph/components';
import { isPlainlyIrreducible } from '../graph/irreducible';
import { MatrixBuilder, rateAt, sizeOf, submatrix, type RateMatrix } from './matrix';
import type { SolverOptions } from './report';
import { stationary } from './stationary/stationary';
import { normalise, total } from './vectors';

/** The closed classes that a chain can reach from its initial distribution, and the states on the way. */
export class Classes {
  readonly count: number;
  /** By state: its closed class, or -1. */
  readonly classOf: Int32Array;
  readonly transient: Int32Array;
  private readonly members: Graph;
  /** By state: its position in the class that was last solved. */
  private readonly position: Int32Array;

  constructor(
    private readonly matrix: RateMatrix,
    private readonly initial: Float64Array,
  ) {
    const components = stronglyConnected(matrix);
    const { component, closed } = components;
    const reached = reachableFrom(
      matrix,
      identity(initial.length).filter((i) => initial[i] > 0),
    ).sort();
    const numbers = new Int32Array(components.count).fill(-1);
    const transient = new Int32Array(component.length);
    let [count, transients] = [0, 0];
    this.classOf = new Int32Array(component.length).fill(-1);
    for (const i of reached) {
      if (closed[component[i]] === 0) transient[transients++] = i;
      else this.classOf[i] = numbers[component[i]] < 0 ? (numbers[component[i]] = count++) : numbers[component[i]];
    }
    this.count = count;
    this.transient = transient.subarray(0, transients);
    this.members = membersOf(this.classOf, count);
    this.position = new Int32Array(component.length);
  }

  statesOf(closedClass: number): Int32Array {
    return this.members.target.subarray(this.members.start[closedClass], this.members.start[closedClass + 1]);
  }

  /** The stationary distribution of a class, over `statesOf`. */
  within(closedClass: number, options: SolverOptions, guess?: Float64Array): Float64Array {
    const states = this.statesOf(closedClass);
    if (states.length === 1) return Float64Array.of(1);
    if (states.length === sizeOf(this.matrix)) return stationary(this.matrix, options, guess);
    for (let at = 0; at < states.length; at++) this.position[states[at]] = at;
    return stationary(submatrix(this.matrix, states, this.position), options, guess);
  }

  /** By state: its share of the long run, given the probability of each class. `guess` is such a vector too. */
  mixed(fates: ArrayLike<number>, options: SolverOptions, guess?: Float64Array): Float64Array {
    const distribution = new Float64Array(this.classOf.length);
    for (let c = 0; c < this.count; c++) {
      const states = this.statesOf(c);
      const within = this.within(c, options, guess && Float64Array.from(states, (state) => guess[state]));
      for (let at = 0; at < states.length; at++) distribution[states[at]] = fates[c] * within[at];
    }
    return distribution;
  }

  /**
   * By state: the expected time spent in it before a closed class is entered. A chain that starts afresh at that
   * moment is irreducible, and its stationary distribution is in proportion to these times.
   */
  transientTimes(options: SolverOptions): Float64Array {
    const { matrix, initial, transient } = this;
    const times = new Float64Array(initial.length);
    if (transient.length === 0) return times;
    const number = new Int32Array(initial.length);
    const renewed = new MatrixBuilder(matrix.target.length + 1);
    for (const [at, state] of transient.entries()) number[state] = at + 1;
    for (const state of transient) if (initial[state] > 0) renewed.add(number[state], initial[state]);
    renewed.endRow();
    for (const state of transient) renewed.addRow(matrix, state, number).endRow();
    const shares = stationary(renewed.finish(), options);
    for (const [at, state] of transient.entries()) times[state] = shares[at + 1] / shares[0];
    if (Number.isFinite(total(times))) return times;
    throw new MethodError(
      'the expected time until the net settles, or meets the condition, is too long to be held in floating point; ' +
        'ask about a likelier condition, or for values at a time',
    );
  }

  /** By class: the probability of ending in it, given the `transientTimes`. */
  fates(times: Float64Array): Float64Array {
    const { matrix, initial, classOf } = this;
    const fates = new Float64Array(this.count);
    for (let i = 0; i < initial.length; i++) if (classOf[i] >= 0) fates[classOf[i]] += initial[i];
    for (const i of this.transient) {
      for (let k = matrix.start[i]; k < matrix.start[i + 1]; k++) {
        if (classOf[matrix.target[k]] >= 0) fates[classOf[matrix.target[k]]] += times[i] * rateAt(matrix, k);
      }
    }
    return normalise(fates);
  }
}

/** The long-run share of time in each state, for any chain. */
export function longRun(matrix: RateMatrix, initial: Float64Array, options: SolverOptions = {}): Float64Array {
  if (isPlainlyIrreducible(matrix)) return stationary(matrix, options, options.start);
  const classes = new Classes(matrix, initial);
  const fates = classes.count === 1 ? [1] : classes.fates(classes.transientTimes(options));
  return classes.mixed(fates, options);
}
