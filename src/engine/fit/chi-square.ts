import gammainc from '@stdlib/math-base-special-gammainc';
import { dot } from '../numerics/arithmetic';
import { upperQuantile } from '../stats/distributions';
import { fittedDirections, without } from './directions';
import { cellShares, distributionFor, FAMILIES, type FamilyMember } from './families';
import { countBetween, type Cells, type Sample } from './sample';

export interface ChiSquare {
  /** The sum of (observed − expected)² / expected. */
  pearson: number;
  /** Pearson's sum, less the part that other parameters could remove; or all of it, where that speaks more strongly. */
  statistic: number;
  freedom: number;
  p: number;
  cells: { from: number; to: number; observed: number; expected: number }[];
}

const LEAST_EXPECTED = 5;
const MOST_CELLS = 50;

function equallyLikely(law: FamilyMember, { count, untied }: Sample): Cells {
  const size = Math.max(1, Math.floor(Math.min(count / LEAST_EXPECTED, 2 * count ** 0.4, MOST_CELLS)));
  const distribution = distributionFor(law);
  const inner = Array.from({ length: size - 1 }, (_, at) => upperQuantile(distribution, 1 - (at + 1) / size));
  const edges = [0, ...inner, Infinity];
  return { edges, counts: countBetween(untied, edges) };
}

/** Joins neighbours until each expects enough. */
function pooled(law: FamilyMember, cells: Cells, count: number): Cells {
  const least =
    cells.counts.length > MOST_CELLS ? Math.max(LEAST_EXPECTED / count, 1 / MOST_CELLS) : LEAST_EXPECTED / count;
  const [edges, counts] = [[0], [] as number[]];
  let [share, observed] = [0, 0];
  for (const [cell, own] of cellShares(law, cells.edges).entries()) {
    share += own;
    observed += cells.counts[cell];
    if (share < least) continue;
    edges.push(cells.edges[cell + 1]);
    counts.push(observed);
    [share, observed] = [0, 0];
  }
  if (counts.length === 0) return { edges: [0, Infinity], counts: [count] };
  counts[counts.length - 1] += observed;
  return { edges: edges.with(-1, Infinity), counts };
}

/**
 * Pearson's sum has the chi-square law only if the parameters were fitted to these very cells. The form of Dzhaparidze
 * and Nikulin has it for any good estimate, but is blind to a misfit that other parameters seem to remove. So the whole
 * sum is also held against the law that it would have with nothing fitted, which bounds its own. Undefined when the
 * cells leave no degree of freedom.
 */
export function chiSquareTest(law: FamilyMember, sample: Sample): ChiSquare | undefined {
  const { edges, counts } = sample.cells ? pooled(law, sample.cells, sample.count) : equallyLikely(law, sample);
  // Exact values fix the ends of a uniform law so sharply that they are as good as known.
  const size = law.distribution === 'uniform' && !sample.cells ? 0 : FAMILIES[law.distribution].size;
  const directions = fittedDirections(law, edges, size);
  const cells = cellShares(law, edges).map((share, cell) => ({
    from: edges[cell],
    to: edges[cell + 1],
    observed: counts[cell],
    expected: share * sample.count,
  }));
  const residuals = cells.map(({ observed, expected }) => (observed - expected) / Math.sqrt(expected));
  const rest = without(residuals, directions);
  const pearson = dot(residuals, residuals);
  if (counts.length <= directions.length || !Number.isFinite(pearson)) return undefined;
  const [reduced, whole] = [
    { statistic: dot(rest, rest), freedom: counts.length - directions.length },
    { statistic: pearson, freedom: counts.length - 1 },
  ].map((test) => ({ ...test, p: gammainc(test.statistic / 2, test.freedom / 2, true, true) }));
  return { pearson, ...(whole.p < reduced.p ? whole : reduced), cells };
}
