import { MethodError } from '../../net/errors';
import { sumBy } from '../numerics/arithmetic';
import { WideArray } from '../product-form/solution/wide';
import { stationFigures, type Station, type StationFigures } from './network';

/** Multiplications that the stations with several servers may take: about a minute's. */
const MAX_WORK = 5e9;

/** A closed network at one population. The throughput is that of a station with one visit. */
export interface MeanValues {
  population: number;
  throughput: number;
  stations: StationFigures[];
}

interface Centre {
  /** Service time for each cycle. */
  demand: number;
  /** Infinite where no job ever waits. */
  servers: number;
}

/**
 * Mean value analysis at each of the `wanted` populations, which rise. An arriving job sees the network as it is with
 * one job fewer. Several servers need the probability that exactly one is idle. The usual recursion finds that from
 * 1 minus a sum, and soon loses every digit, so here it comes from the normalising constants of the other stations.
 */
export function meanValues(stations: Station[], visits: number[], wanted: number[]): MeanValues[] {
  const most = wanted[wanted.length - 1];
  const centres = stations.map(({ rate, servers }, at) => ({
    demand: visits[at] / rate,
    servers: servers >= most ? Infinity : servers,
  }));
  const oneIdle = oneIdleProbabilities(centres, most);
  const allBusy = centres.map(() => 0);
  const waiting = centres.map(() => 0);
  const found: MeanValues[] = [];
  for (let population = 1; population <= most; population++) {
    const cycle = sumBy(centres, ({ demand, servers }, at) => demand * (1 + (waiting[at] + allBusy[at]) / servers));
    const throughput = population / cycle;
    for (const [at, { demand, servers }] of centres.entries()) {
      const load = (demand * throughput) / servers;
      const idle = oneIdle.get(at);
      waiting[at] = load * (waiting[at] + allBusy[at]);
      allBusy[at] = idle ? load * (allBusy[at] + idle[population - 1]) : load;
    }
    if (population !== wanted[found.length]) continue;
    const figures = stations.map((station, at) => stationFigures(station, visits[at] * throughput, waiting[at]));
    found.push({ population, throughput, stations: figures });
  }
  return found;
}

/** For each station with several servers, by population. */
function oneIdleProbabilities(centres: Centre[], most: number): Map<number, Float64Array> {
  const found = new Map<number, Float64Array>();
  const several = [...centres.keys()].filter((at) => centres[at].servers > 1 && centres[at].servers < Infinity);
  if (several.length === 0) return found;
  const servers = several.reduce((sum, at) => sum + centres[at].servers, 0);
  if (most * servers * Math.log2(2 * several.length) > MAX_WORK) {
    throw new MethodError('so many jobs with so many servers would take too long; lower either, or use delay stations');
  }
  const joined = (constants: WideArray, some: number[]): WideArray =>
    some.reduce((sofar, at) => convolved(sofar, centres[at]), constants);
  let whole: WideArray | undefined;
  // Halving gives each station the constants of all the others, in a logarithmic number of passes.
  const visit = (some: number[], others: WideArray): void => {
    if (some.length > 1) {
      const [left, right] = [some.slice(0, some.length >> 1), some.slice(some.length >> 1)];
      visit(left, joined(others, right));
      visit(right, joined(others, left));
      return;
    }
    const all = (whole ??= joined(others, some));
    const held = centres[some[0]].servers - 1;
    const weights = poissonWeights(centres[some[0]].demand, held);
    const share = (_: unknown, n: number): number => (n < held ? 0 : all.share(n, weights, held, others, n - held));
    found.set(some[0], Float64Array.from({ length: most }, share));
  };
  const delay = centres.reduce((sum, { demand, servers }) => sum + (servers === Infinity ? demand : 0), 0);
  const singles = [...centres.keys()].filter((at) => centres[at].servers === 1);
  visit(several, joined(poissonWeights(delay, most), singles));
  return found;
}

/** demand^k / k!, for k up to `last`. */
function poissonWeights(demand: number, last: number): WideArray {
  const weights = WideArray.unit(last + 1);
  if (demand === 0) return weights;
  const factor = WideArray.fromLogs([Math.log(demand)]);
  for (let k = 1; k <= last; k++) weights.addProduct(k, weights, k - 1, factor, 0, 1 / k);
  return weights;
}

/** The normalising constants with one more station. Once all its servers are busy, its weights are geometric. */
function convolved(constants: WideArray, { demand, servers }: Centre): WideArray {
  const weights = poissonWeights(demand, servers);
  const factor = WideArray.fromLogs([Math.log(demand)]);
  const sums = new WideArray(constants.length);
  for (let n = servers; n < sums.length; n++) {
    sums.addProduct(n, weights, servers, constants, n - servers);
    sums.addProduct(n, sums, n - 1, factor, 0, 1 / servers);
  }
  for (let n = 0; n < sums.length; n++) {
    for (let k = 0; k < servers && k <= n; k++) sums.addProduct(n, weights, k, constants, n - k);
  }
  return sums;
}
