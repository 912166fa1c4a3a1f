import { constantOf, evaluate, variablesOf, type Formula } from '../../../net/expression/formula';
import { placesOf } from '../../../net/query';
import type { Marking, Model, ModelTransition } from '../../model/model';
import { placesRead } from '../../model/tables';
import { namesAt } from '../../product-form/words';
import { structuralBounds } from '../../structure/invariants';
import { readsTokens, withTotalled } from '../records/reading';
import { formulasIn } from './depletion';

/** Doublings of the run over which growth must last. */
const DOUBLINGS = 3;
/** A balanced queue, whose tokens grow as the root of time, gains 1.41 a doubling, and an overloaded one 2. */
const SLOW = 1.15;
const STEADY = 1.8;
const FEW_TOKENS = 8;
const FAR = 1e6;
/** A drift counts from this gain a doubling, and from so many tokens in all replications together. */
const DRIFT = 1.5;
const DRIFTED_TOKENS = 12;

export interface Instability {
  places: number[];
  message: string;
}

/** Watches the mean tokens of each place as the length of the run doubles. */
export class Growth {
  /** Latest last. */
  private readonly means: Float64Array[] = [];
  private replications = 1;
  private bounds?: number[];
  /** The places that a measure or a transition reads. Others may grow and do no harm. */
  private readonly read: Set<number>;

  constructor(private readonly model: Model) {
    const readers = [...model.queries.map(placesOf), ...model.transitions.map((each) => placesRead(model, each))];
    this.read = withTotalled(
      model,
      readers.flatMap((places) => [...places]),
    );
  }

  record(markings: Marking[]): void {
    const means = new Float64Array(this.model.places.length);
    for (const marking of markings) for (let p = 0; p < means.length; p++) means[p] += marking[p] / markings.length;
    this.replications = markings.length;
    if (this.means.push(means) > DOUBLINGS + 1) this.means.shift();
  }

  /** The places that are read, and have gained at every doubling. They may yet level off. */
  rising(): number[] {
    return this.moving(1, SLOW, FEW_TOKENS).filter((place) => this.read.has(place));
  }

  /** The places that have moved one way at a steady pace, each with its change so far. */
  drifting(): Map<number, number> {
    const least = Math.max(1, DRIFTED_TOKENS / this.replications);
    const places = [1, -1].flatMap((sign) => this.moving(sign, DRIFT, least));
    return new Map(places.map((place) => [place, this.means[DOUBLINGS][place] - this.model.initial[place]]));
  }

  /** Places that grow without limit, but that nothing reads. */
  counters(): number[] {
    return this.unbounded(SLOW).filter((place) => !this.read.has(place));
  }

  /**
   * It is sure where places gain at a steady pace, and more tokens would change nothing in the net. At a limit, slower
   * growth counts too.
   */
  instability(atLimit: boolean): Instability | undefined {
    const sure = this.unbounded(STEADY).filter((place) => !this.feedsBack(place, this.means[DOUBLINGS][place]));
    const places = sure.length === 0 && atLimit ? this.unbounded(SLOW) : sure;
    if (!places.some((place) => this.read.has(place))) return undefined;
    const names = namesAt(this.model.places, places);
    const finding =
      sure.length > 0
        ? `the net is unstable: the tokens in ${names} grow without limit`
        : `the net seems unstable: the tokens in ${names} grew for as long as it ran`;
    const advice =
      'lower the rates that bring them, raise those that take them, set a capacity, or measure up to a time';
    return { places, message: `${finding}; ${advice}` };
  }

  private unbounded(factor: number): number[] {
    const boundOf = (place: number): number => (this.bounds ??= structuralBounds(this.model))[place];
    return this.moving(1, factor, FEW_TOKENS).filter((place) => boundOf(place) === Infinity);
  }

  private moving(sign: number, factor: number, least: number): number[] {
    const { means, model } = this;
    if (means.length <= DOUBLINGS) return [];
    const gain = (at: number, place: number): number => sign * (means[at][place] - model.initial[place]);
    return [...model.places.keys()].filter(
      (place) =>
        !model.places[place].slot &&
        gain(DOUBLINGS, place) >= least &&
        means.slice(1).every((_, at) => gain(at, place) >= 0 && gain(at + 1, place) >= factor * gain(at, place)),
    );
  }

  private feedsBack(place: number, tokens: number): boolean {
    const { model } = this;
    const reads = (formula: Formula): boolean => withTotalled(model, variablesOf(formula)).has(place);
    const awaitsMore = ({ inputs, inhibitors, servers }: ModelTransition): boolean =>
      inhibitors.some((arc) => arc.place === place) ||
      inputs.some(
        (arc) => arc.place === place && !((constantOf(arc.weight) ?? NaN) * (constantOf(servers) ?? NaN) <= tokens),
      );
    const transitions = model.transitions.filter((each) => !this.sharesCapacity(each, place));
    return transitions.some(awaitsMore) || formulasIn({ transitions }).some(reads);
  }

  /** Processor sharing: it serves every record in the place, but does no more work for having more of them. */
  private sharesCapacity(transition: ModelTransition, place: number): boolean {
    const { model, means } = this;
    const { inputs, inhibitors, guard, servers, rate, delay } = transition;
    const pace = delay ? delay.speed : rate;
    const isAlone = inputs.length === 1 && inputs[0].place === place && inhibitors.length === 0 && !guard;
    if (!model.places[place].queue || !isAlone || !pace || constantOf(servers) !== Infinity) return false;
    const marking = means[DOUBLINGS].slice();
    const work = (tokens: number): number => tokens * evaluate(pace, marking.fill(tokens, place, place + 1));
    const present = work(marking[place]);
    return work(FAR * marking[place]) <= present * (1 + 1 / FEW_TOKENS) && !readsTokens(model, pace);
  }
}
