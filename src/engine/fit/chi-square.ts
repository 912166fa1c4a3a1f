import gammainc from '@stdlib/math-base-special-gammainc';
import { upperQuantile } from '../stats/distributions';
import { dot, fittedDirections, without } from './directions';
import { cellShares, distributionFor, FAMILIES, type FamilyMember } from './families';
import { countBetween, type Cells, type Sample } from './sample';

export interface ChiSquare {
  /** The sum of (observed − expected)² / expected. */
  pearson: number;
  /** Pearson's sum, less the part that other parameters could remove. */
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
 * and Nikulin has it for any good estimate. Undefined when the cells leave no degree of freedom.
 */
export function chiSquareTest(law: FamilyMember, sample: Sample): ChiSquare | undefined {
  const { edges, counts } = sample.cells ? pooled(law, sample.cells, sample.count) : equallyLikely(law, sample);
  const directions = fittedDirections(law, edges, FAMILIES[law.distribution].size);
  const freedom = counts.length - directions.length;
  const cells = cellShares(law, edges).map((share, cell) => ({
    from: edges[cell],
    to: edges[cell + 1],
    observed: counts[cell],
    expected: share * sample.count,
  }));
  const residuals = cells.map(({ observed, expected }) => (observed - expected) / Math.sqrt(expected));
  const rest = without(residuals, directions);
  const statistic = dot(rest, rest);
  if (freedom < 1 || !Number.isFinite(statistic)) return undefined;
  const p = gammainc(statistic / 2, freedom / 2, true, true);
  return { pearson: dot(residuals, residuals), statistic, freedom, p, cells };
}
