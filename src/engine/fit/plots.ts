import { upperQuantile } from '../stats/distributions';
import { distributionFor, type FamilyMember } from './families';
import { closedBins, countBetween, type Cells, type Observations, type Sample } from './sample';

const MOST_BARS = 40;
const MOST_QUANTILES = 100;

/** Counts between finite edges. A far tail is left off, so that it does not squeeze the rest into one bar. */
export function histogramOf(observations: Observations, { count, values, untied, step, cells }: Sample): Cells {
  if ('bins' in observations) {
    const bins = closedBins(observations.bins);
    const edges = [...new Set(bins.flatMap(({ from, to }) => [from, to]))];
    const counts = new Map(bins.map((bin) => [bin.from, bin.count]));
    return { edges, counts: edges.slice(0, -1).map((edge) => counts.get(edge) ?? 0) };
  }
  const [least, most, high] = [untied[0], untied[count - 1], untied[Math.ceil(0.98 * count) - 1]];
  const end = most - least > 3 * (high - least) && high > least ? high : most;
  const rough = (end - least) / Math.min(MOST_BARS, Math.ceil(2 * Math.cbrt(count)));
  const unit = 10 ** Math.floor(Math.log10(rough));
  // Bars hold equally many points of the values' grid, or they would rise and fall in turn.
  const onGrid = step > 0 && (cells !== undefined || step > rough / 10);
  const width = onGrid ? step * Math.ceil(rough / step) : unit * ([1, 2, 2.5, 5].find((x) => x * unit >= rough) ?? 10);
  const start = onGrid ? values[0] - step / 2 : width * Math.floor(least / width);
  const edges = Array.from({ length: Math.floor((end - start) / width) + 2 }, (_, at) =>
    Math.max(0, start + at * width),
  );
  edges[0] = Math.min(edges[0], least);
  return { edges, counts: countBetween(untied, edges) };
}

/** Observed delays, and the fitted law's delays of the same rank. Counts give one point at each edge. */
export function quantilePairs(
  law: FamilyMember,
  { count, values, cells }: Sample,
): { observed: number[]; fitted: number[] } {
  let points: { delay: number; share: number }[];
  if (cells) {
    let below = 0;
    points = cells.counts
      .map((own, cell) => ({ own, delay: cells.edges[cell + 1], share: (below += own) / count }))
      .filter(({ own, share }) => own > 0 && share < 1);
  } else {
    const size = Math.min(count, MOST_QUANTILES);
    points = Array.from({ length: size }, (_, at) => {
      const rank = Math.floor(((at + 0.5) * count) / size);
      return { delay: values[rank], share: (rank + 0.5) / count };
    });
  }
  const distribution = distributionFor(law);
  return {
    observed: points.map(({ delay }) => delay),
    fitted: points.map(({ share }) => upperQuantile(distribution, 1 - share)),
  };
}
