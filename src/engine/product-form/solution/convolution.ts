import type { Interval } from '../../../net/expression/interval';
import type { Marking } from '../../model/model';
import type { Stream } from '../../stats/random';
import { logPlaceWeight, type ProductForm } from '../form';
import { drawAlong, relativeWeights, type Algorithm, type Distribution, type FiniteBlock } from './block';
import type { Walk, WalkStep } from './block';
import { Lattice, type Invariants, type Station } from './lattice';
import { ONE, WideArray } from './wide';

/** Buzen's convolution, over as many invariants as there are: G for every total up to the net's own. */
export class ConvolutionBlock implements FiniteBlock {
  readonly algorithm: Algorithm = 'convolution';
  readonly places: number[];
  logConstant: number;
  protected readonly lattice: Lattice;
  protected readonly stations: Station[];
  /** By station and units held. */
  protected readonly weights: WideArray[];
  /** The weight of the tokens that never move. */
  protected readonly logScale: number;
  protected readonly stationOf: Map<number, number>;
  /** G without any station. */
  private readonly nothing: WideArray;
  private readonly partial = new Map<string, WideArray>();
  private whole: Walk | undefined;

  constructor(
    protected readonly form: ProductForm,
    { stations, totals }: Invariants,
  ) {
    this.stations = stations;
    this.places = stations.map(({ place }) => place);
    this.stationOf = new Map(this.places.map((place, at) => [place, at]));
    this.lattice = new Lattice(totals);
    this.weights = stations.map(({ place, offset }) => relativeWeights(form, place, offset, this.counts(place)));
    this.logScale = stations.reduce((sum, { place, offset }) => sum + logPlaceWeight(form, place, offset), 0);
    const top = this.lattice.size - 1;
    this.nothing = WideArray.unit(top + 1);
    this.logConstant = this.logScale + this.convolve(this.complement(0), 0, top).log(top);
  }

  count(): bigint {
    const counts = Array<bigint>(this.lattice.size).fill(0n).fill(1n, 0, 1);
    for (const station of this.stations) {
      const stride = this.lattice.stride(station);
      for (let point = 0; point < counts.length; point++) {
        if (this.lattice.room(station, point) > 0) counts[point] += counts[point - stride];
      }
    }
    return counts[counts.length - 1];
  }

  range(place: number): Interval {
    const station = this.stations[this.stationOf.get(place) ?? -1];
    return [station.offset, station.offset + station.unit * this.lattice.room(station, this.lattice.size - 1)];
  }

  distribution(place: number): Distribution {
    const at = this.stationOf.get(place) ?? -1;
    const others = this.complement(at);
    const found: Distribution = { tokens: [], probabilities: [] };
    const top = this.lattice.size - 1;
    this.step(at, others, this.convolve(others, at, top)).branch(top, (tokens, _, probability) => {
      found.tokens.push(tokens);
      found.probabilities.push(probability);
      return false;
    });
    return found;
  }

  walk(places: number[]): Walk {
    const chosen = new Set(places.map((place) => this.stationOf.get(place) ?? -1));
    const others = [...this.stations.keys()].filter((at) => !chosen.has(at));
    let sums = this.extend(this.nothing, others);
    const top = this.lattice.size - 1;
    const steps = [...chosen]
      .sort((a, b) => Number(this.isGeometric(a)) - Number(this.isGeometric(b)))
      .map((at, index) => {
        const before = sums;
        sums = this.convolve(before, at, index === chosen.size - 1 ? top : undefined);
        return this.step(at, before, sums);
      });
    return { start: new Map([[top, 1]]), steps: steps.reverse() };
  }

  contains(marking: ArrayLike<number>): boolean {
    const missing = [...this.lattice.totals];
    for (const { place, offset, unit, column } of this.stations) {
      if (marking[place] % unit !== offset) return false;
      for (const [invariant, weight] of column) missing[invariant] -= (weight * (marking[place] - offset)) / unit;
    }
    return missing.every((rest) => rest === 0);
  }

  draw(stream: Stream, into: Marking): void {
    drawAlong((this.whole ??= this.walk(this.places)), stream, into);
  }

  private counts(place: number): number[] {
    const [least, most] = this.range(place);
    const { unit } = this.stations[this.stationOf.get(place) ?? -1];
    return Array.from({ length: (most - least) / unit + 1 }, (_, units) => least + units * unit);
  }

  /** G for some stations. Those with a load come first, since the first station costs the least. */
  private extend(sums: WideArray, stations: number[]): WideArray {
    const inOrder = [
      ...stations.filter((at) => !this.isGeometric(at)),
      ...stations.filter((at) => this.isGeometric(at)),
    ];
    return inOrder.reduce((sofar, at) => this.convolve(sofar, at), sums);
  }

  private isGeometric(at: number): boolean {
    return this.form.loads[this.stations[at].place].kind === 'single';
  }

  /** G without one station. Halving shares the work among stations, and spares the subtraction that loses digits. */
  private complement(station: number): WideArray {
    const all = [...this.stations.keys()];
    const [plain, loaded] = [true, false].map((wanted) => all.filter((at) => this.isGeometric(at) === wanted));
    const isPlain = this.isGeometric(station);
    let [sums, left] = isPlain ? [this.shared('loaded', this.nothing, loaded), plain] : [this.nothing, loaded];
    while (left.length > 1) {
      const halves = [left.slice(0, left.length >> 1), left.slice(left.length >> 1)];
      const [own, other] = halves[0].includes(station) ? halves : halves.reverse();
      sums = this.shared(`${own[0]} ${own.length}`, sums, other);
      left = own;
    }
    return isPlain ? sums : this.extend(sums, plain);
  }

  private shared(key: string, sums: WideArray, stations: number[]): WideArray {
    let known = this.partial.get(key);
    if (!known) this.partial.set(key, (known = this.extend(sums, stations)));
    return known;
  }

  /** Adds a station. With `only`, just that point is worked out. */
  private convolve(before: WideArray, at: number, only?: number): WideArray {
    const { lattice } = this;
    const [station, weights] = [this.stations[at], this.weights[at]];
    const stride = lattice.stride(station);
    const after = new WideArray(lattice.size);
    if (before === this.nothing) {
      for (let units = 0; units < weights.length; units++) after.addProduct(units * stride, weights, units, ONE, 0);
      return after;
    }
    const geometric = only === undefined && this.isGeometric(at);
    for (let point = only ?? 0; point <= (only ?? lattice.size - 1); point++) {
      const room = lattice.room(station, point);
      after.addProduct(point, ONE, 0, before, point);
      if (geometric && room > 0) after.addProduct(point, weights, 1, after, point - stride);
      for (let units = 1; !geometric && units <= room; units++) {
        after.addProduct(point, weights, units, before, point - units * stride);
      }
    }
    return after;
  }

  private step(at: number, before: WideArray, after: WideArray): WalkStep {
    const station = this.stations[at];
    const stride = this.lattice.stride(station);
    return {
      place: station.place,
      branch: (point, visit): void => {
        for (let units = 0, room = this.lattice.room(station, point); units <= room; units++) {
          const rest = point - units * stride;
          if (before.isZero(rest)) continue;
          const probability = after.share(point, this.weights[at], units, before, rest);
          if (visit(station.offset + units * station.unit, rest, probability)) return;
        }
      },
    };
  }
}
