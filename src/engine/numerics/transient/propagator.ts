import { MethodError } from '../../../net/errors';
import { countOf, formatNumber } from '../../../net/numbers';
import type { Operator } from '../operator';
import type { SolverOptions } from '../report';
import { Squaring } from './squaring';
import { Uniformisation, type Advance } from './uniformisation';

const MAX_SQUARED_STATES = 1200;
/** Multiplications: some minutes' worth. */
const MAX_WORK = 2e11;
/** A step has a cost of its own, however small the chain. */
const STEP_OVERHEAD = 100;

/** Moves distributions through time, by uniformisation or, where that would take longer, by squaring. */
export class Propagator {
  private readonly uniformisation: Uniformisation;
  private readonly size: number;
  private squaring?: Squaring;
  private work = 0;
  private errorBound = 0;

  constructor(
    operator: Operator,
    private readonly options: SolverOptions = {},
  ) {
    this.uniformisation = new Uniformisation(operator, options);
    this.size = operator.exit.length;
  }

  /** Progress is reported as that of the part numbered `part` among `parts`. */
  advance(from: Float64Array, time: number, part = 0, parts = 1): Advance {
    const onShare = (share: number): void =>
      this.options.onProgress?.({ stage: 'stepping', share: Math.min(1, (part + share) / parts) });
    const found = (this.squaring ? undefined : this.step(from, time, onShare)) ?? this.square(from, time, onShare);
    this.errorBound += found.errorBound;
    const name = this.squaring ? 'squaring' : 'uniformisation';
    this.options.onSolved?.({ name, iterations: found.steps, errorBound: this.errorBound });
    return found;
  }

  private step(from: Float64Array, time: number, onShare: (share: number) => void): Advance | undefined {
    const { uniformisation, size } = this;
    const stepWork = uniformisation.stepWork + STEP_OVERHEAD;
    const squaringWork = 1e6 + size ** 3 * Math.min(40, Math.log2(2 + uniformisation.rate * time));
    const most = this.options.maxWork ?? MAX_WORK;
    const squares = size <= MAX_SQUARED_STATES && squaringWork <= most;
    const allowed = (squares ? squaringWork / 4 : most) - this.work;
    const found = uniformisation.advance(from, time, allowed / stepWork, onShare);
    this.work += (found?.steps ?? 0) * stepWork;
    return found;
  }

  private square(from: Float64Array, time: number, onShare: (share: number) => void): Advance {
    const { uniformisation, size } = this;
    if (size > MAX_SQUARED_STATES || size ** 3 > (this.options.maxWork ?? MAX_WORK) / 40) {
      throw new MethodError(
        `a time of ${formatNumber(time)} spans about ${formatNumber(uniformisation.rate * time, 2)} steps at the net's ` +
          `fastest rate, which is too many for ${countOf(size, 'marking')}, and the net does not settle sooner; ` +
          'ask for an earlier time or the long run, or make the fastest transitions immediate',
      );
    }
    // Without a limit on its steps, uniformisation always has an answer.
    this.squaring ??= new Squaring(
      size,
      uniformisation.rate,
      (v, short) => uniformisation.advance(v, short) as Advance,
    );
    return this.squaring.advance(from, time, onShare);
  }
}
