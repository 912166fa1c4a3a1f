import { transposed, type Inflows } from '../matrix';
import { total } from '../vectors';
import { Aggregation } from './aggregation';
import { solveDirectly } from './direct';
import { sweepBackwards, sweeper } from './sweep';

const COARSEST = 60;
/** One cycle corrects by no more than this factor, since far from the solution the flows say little. */
const LARGEST_CORRECTION = 1e12;

/**
 * Multilevel aggregation. Sweeps even out the error among neighbours; a chain of groups, solved in the same way,
 * corrects what varies too slowly for sweeps to see.
 */
export class Multilevel {
  private readonly sweep: () => void;

  private below?: { aggregation: Aggregation; solver: Multilevel };

  constructor(
    private readonly chain: Inflows,
    private readonly x: Float64Array,
  ) {
    this.sweep = sweeper(chain, x);
  }

  /** Improves x in place. The groups are chosen in the first cycle. */
  cycle(): void {
    const { chain, x } = this;
    if (x.length <= COARSEST && solveCoarsest(chain, x)) return;
    this.sweep();
    const { aggregation, solver } = (this.below ??= this.coarsen());
    const { group, coarse } = aggregation;
    aggregation.restrict();
    const factors = solver.x.fill(1);
    solver.cycle();
    // A second visit is made wherever the total work stays in proportion to that of the finest level.
    if (factors.length > COARSEST && 2 * coarse.into.target.length < chain.into.target.length) solver.cycle();
    for (let g = 0; g < factors.length; g++) {
      factors[g] = Math.min(Math.max(factors[g], 1 / LARGEST_CORRECTION), LARGEST_CORRECTION);
    }
    for (let i = 0; i < x.length; i++) x[i] *= factors[group[i]];
    sweepBackwards(chain, x);
  }

  private coarsen(): NonNullable<Multilevel['below']> {
    const aggregation = new Aggregation(this.chain, this.x);
    const { coarse } = aggregation;
    return { aggregation, solver: new Multilevel(coarse, new Float64Array(coarse.exit.length)) };
  }
}

/** Solves the jump chain, whose entries are in range whatever the flows are. The total flow stays as it was. */
function solveCoarsest({ into, exit }: Inflows, x: Float64Array): boolean {
  if (x.length === 1) return true;
  const jumpsInto = { ...into, values: Float64Array.from(into.target, (source, k) => into.values[k] / exit[source]) };
  const visits = solveDirectly(transposed(jumpsInto), jumpsInto, Infinity);
  if (!visits) return false;
  const flow = total(exit);
  for (let i = 0; i < x.length; i++) x[i] = (visits[i] * flow) / exit[i];
  return true;
}
