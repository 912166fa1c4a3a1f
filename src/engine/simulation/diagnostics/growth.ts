import { constantOf, variablesOf } from '../../../net/expression/formula';
import type { Marking, Model, ModelTransition } from '../../model/model';
import { structuralBounds } from '../../structure/invariants';
import { formulasIn } from './depletion';

/** Doublings of the run over which growth must last. */
const DOUBLINGS = 3;
/** A balanced queue, whose tokens grow as the root of time, gains 1.41 a doubling, and an overloaded one 2. */
const SLOW = 1.15;
const STEADY = 1.8;
const FEW_TOKENS = 8;
/** A drift counts from this gain a doubling, and from so many tokens in all replications together. */
const DRIFT = 1.5;
const DRIFTED_TOKENS = 12;

/** Watches the mean tokens of each place as the length of the run doubles. */
export class Growth {
  /** Latest last. */
  private readonly means: Float64Array[] = [];
  private replications = 1;
  private bounds?: number[];

  constructor(private readonly model: Model) {}

  record(markings: Marking[]): void {
    const means = new Float64Array(this.model.places.length);
    for (const marking of markings) for (let p = 0; p < means.length; p++) means[p] += marking[p] / markings.length;
    this.replications = markings.length;
    if (this.means.push(means) > DOUBLINGS + 1) this.means.shift();
  }

  /** The places that have gained at every doubling. They may yet level off. */
  rising(factor = SLOW): number[] {
    return this.moving(1, factor, FEW_TOKENS);
  }

  /** The places that have moved one way at a steady pace, each with its change so far. */
  drifting(): Map<number, number> {
    const least = Math.max(1, DRIFTED_TOKENS / this.replications);
    const places = [1, -1].flatMap((sign) => this.moving(sign, DRIFT, least));
    return new Map(places.map((place) => [place, this.means[DOUBLINGS][place] - this.model.initial[place]]));
  }

  /** The rising places with no bound in sight. */
  unbounded(factor = SLOW): number[] {
    const rising = this.rising(factor);
    if (rising.length === 0) return [];
    const bounds = (this.bounds ??= structuralBounds(this.model));
    return rising.filter((place) => bounds[place] === Infinity);
  }

  /** Those that gain at a steady pace, and where more tokens would change nothing in the net. */
  runaway(): number[] {
    return this.unbounded(STEADY).filter((place) => !this.feedsBack(place, this.means[DOUBLINGS][place]));
  }

  private moving(sign: number, factor: number, least: number): number[] {
    const { means, model } = this;
    if (means.length <= DOUBLINGS) return [];
    const gain = (at: number, place: number): number => sign * (means[at][place] - model.initial[place]);
    return [...model.places.keys()].filter(
      (place) =>
        gain(DOUBLINGS, place) >= least &&
        means.slice(1).every((_, at) => gain(at, place) >= 0 && gain(at + 1, place) >= factor * gain(at, place)),
    );
  }

  private feedsBack(place: number, tokens: number): boolean {
    const awaitsMore = ({ inputs, inhibitors, servers }: ModelTransition): boolean =>
      inhibitors.some((arc) => arc.place === place) ||
      inputs.some(
        (arc) => arc.place === place && !((constantOf(arc.weight) ?? NaN) * (constantOf(servers) ?? NaN) <= tokens),
      );
    const { model } = this;
    return model.transitions.some(awaitsMore) || formulasIn(model).some((formula) => variablesOf(formula).has(place));
  }
}
