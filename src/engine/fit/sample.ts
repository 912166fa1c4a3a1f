import { InputError } from '../../net/errors';
import { gcd } from '../numerics/arithmetic';
import { momentsOf } from './moments';

/** So many delays above `from`, up to `to`, which may be Infinity. */
export interface Bin {
  from: number;
  to: number;
  count: number;
}

/** Delays of 0 or more, or rising bins that do not overlap. */
export type Observations = { values: ArrayLike<number> } | { bins: Bin[] };

/** Counts between edges that run from 0 to Infinity. */
export interface Cells {
  edges: number[];
  counts: number[];
}

export interface Sample {
  count: number;
  mean: number;
  /** With n − 1 as its divisor. */
  sd: number;
  /** Rising. For bins, stand-ins that are spread evenly over each. */
  values: Float64Array;
  /** The same, with ties spread over the interval that rounds to them, and so without zeros. */
  untied: Float64Array;
  /** The spacing of the values, if any are tied or 0. */
  step: number;
  /** Present when the likelihood is that of counts: for bins, and for coarsely rounded values. */
  cells?: Cells;
}

const STAND_INS = 1000;
const MAX_CELLS = 120;
/** The outermost values keep cells of their own, since they decide the tails. */
const OUTER_CELLS = 10;
const FEWEST_TO_GROUP = 20;

/** The coarsest grid that holds all the values. */
function stepOf(distinct: number[]): number {
  const top = Math.floor(Math.log10(distinct[distinct.length - 1]));
  for (let power = top; power > top - 12; power--) {
    const unit = Number(`1e${power}`);
    if (!distinct.every((x) => Math.abs(x / unit - Math.round(x / unit)) <= (1e-14 * x) / unit)) continue;
    // Many values on a shifted grid, such as 85, 95, 105, are the middles of its cells.
    const origin = distinct.length >= 5 ? distinct[0] : 0;
    return unit * distinct.reduce((divisor, x) => gcd(Math.round((x - origin) / unit), divisor), 0);
  }
  return distinct.reduce((least, x, at) => (at > 0 ? Math.min(least, x - distinct[at - 1]) : least), Infinity);
}

function cellsOf(bins: Bin[]): Cells {
  const [edges, counts] = [[0], [] as number[]];
  for (const { from, to, count } of [...bins, { from: Infinity, to: Infinity, count: 0 }]) {
    const end = edges[edges.length - 1];
    if (from - end > (to === Infinity ? 0 : 1e-6 * (to - from))) {
      edges.push(from);
      counts.push(0);
    }
    if (from === Infinity) break;
    edges.push(to);
    counts.push(count);
  }
  return { edges, counts };
}

/** Joins neighbours, so that fitting costs the same for any number of bins. */
function thinned(bins: Bin[], total: number): Bin[] {
  if (bins.length <= MAX_CELLS) return bins;
  const joined: Bin[] = [];
  for (const [at, bin] of bins.entries()) {
    const last = joined[joined.length - 1];
    const inward = Math.min(at, bins.length - at);
    const opens =
      inward <= OUTER_CELLS || Number.isInteger(Math.log2(inward)) || last.count + bin.count > total / MAX_CELLS;
    if (opens) joined.push({ ...bin });
    else Object.assign(last, { to: bin.to, count: last.count + bin.count });
  }
  return joined;
}

/** The bins, with an open last one as wide as the one before it. */
export function closedBins(bins: Bin[]): Bin[] {
  return bins.map((bin, at) =>
    bin.to < Infinity ? bin : { ...bin, to: bin.from + bins[at - 1].to - bins[at - 1].from },
  );
}

/** `size` values that divide the bins' contents evenly. */
function spreadOver(bins: Bin[], total: number, size: number): Float64Array {
  let [at, before] = [0, 0];
  return Float64Array.from({ length: size }, (_, index) => {
    const rank = ((index + 0.5) * total) / size;
    while (before + bins[at].count < rank) before += bins[at++].count;
    const { from, to, count } = bins[at];
    return from + ((to - from) * (rank - before)) / count;
  });
}

function fromBins(given: Bin[]): Sample {
  const bins = closedBins(given).filter(({ count }) => count > 0);
  const total = (term: (middle: number) => number): number =>
    bins.reduce((sum, { from, to, count }) => sum + count * term((from + to) / 2), 0);
  const count = total(() => 1);
  if (bins.length < 2) throw new InputError('a fit needs counts in two bins at least');
  const mean = total((x) => x) / count;
  const values = spreadOver(bins, count, Math.min(count, STAND_INS));
  const sd = Math.sqrt(total((x) => (x - mean) ** 2) / (count - 1));
  return { count, mean, sd, values, untied: values, step: 0, cells: cellsOf(thinned(given, count)) };
}

function fromValues(given: ArrayLike<number>): Sample {
  const values = Float64Array.from(given).sort();
  const count = values.length;
  if (values[0] === values[count - 1]) return { count, mean: values[0], sd: 0, values, untied: values, step: 0 };
  const { mean, sd } = momentsOf(values);
  const exact = { count, mean, sd: sd * Math.sqrt(count / (count - 1)), values, untied: values, step: 0 };
  const [distinct, ties]: number[][] = [[], []];
  for (const value of values) {
    if (value === distinct[distinct.length - 1]) ties[ties.length - 1]++;
    else ties[distinct.push(value) - 1] = 1;
  }
  const zeros = values[0] === 0 ? ties[0] : 0;
  if (distinct.length === count && zeros === 0) return exact;

  const step = stepOf(distinct);
  const bins = distinct.map((x, at) => ({ from: Math.max(0, x - step / 2), to: x + step / 2, count: ties[at] }));
  // Ties matter once they are of the order of the sampling noise in the counts.
  const coarse = ties.some((tie) => tie >= Math.max(8, 0.75 * Math.sqrt(count))) || zeros >= Math.max(2, count / 200);
  const cells = coarse && count >= FEWEST_TO_GROUP ? cellsOf(thinned(bins, count)) : undefined;
  return { ...exact, step, untied: spreadOver(bins, count, count), cells };
}

export function sampleOf(observations: Observations): Sample {
  const sample = 'bins' in observations ? fromBins(observations.bins) : fromValues(observations.values);
  const most = sample.values[sample.values.length - 1];
  if (most > 1e100 || (most > 0 && most < 1e-100))
    throw new InputError('the longest delay must lie between 1e-100 and 1e100; choose another unit of time');
  return sample;
}

/** The means of at most `size` equal slices of rising values. Together they keep the mean. */
export function sliceMeans(values: Float64Array, size: number): Float64Array {
  if (values.length <= size) return values;
  const width = values.length / size;
  return Float64Array.from({ length: size }, (_, slice) => {
    const [start, end] = [slice * width, Math.min(values.length, (slice + 1) * width)];
    let sum = 0;
    for (let at = Math.floor(start); at < end; at++) sum += values[at] * (Math.min(end, at + 1) - Math.max(start, at));
    return sum / width;
  });
}

/** How many of the rising values lie between each edge and the next. */
export function countBetween(values: Float64Array, edges: number[]): number[] {
  let at = values.findIndex((x) => x >= edges[0]);
  return edges.slice(1).map((edge) => {
    const start = at;
    while (at < values.length && values[at] <= edge) at++;
    return at - start;
  });
}
