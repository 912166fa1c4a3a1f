import type { Model, ModelArc } from '../model/model';
import { ClosedSet, type Rule } from './closed-set';
import { DEFAULT_LIMIT, type Enumeration, type EnumerationOptions } from './enumeration';
import { outcomesOf } from './incidence';

/** Steps of pruning allowed for each set that the limit allows. */
const WORK_PER_ITEM = 5000;
const LEAST_WORK = 1e6;
const MAX_DEPTH = 2000;

/** The minimal sets of places that, once empty, stay empty. */
export function minimalSiphons(model: Model, options?: EnumerationOptions<number[]>): Enumeration<number[]> {
  return new ClosedSetSearch(model.places.length, rulesOf(model, 'siphon'), options).run();
}

/** The minimal sets of places that, once marked, stay marked. */
export function minimalTraps(model: Model, options?: EnumerationOptions<number[]>): Enumeration<number[]> {
  return new ClosedSetSearch(model.places.length, rulesOf(model, 'trap'), options).run();
}

/** For each set of places, whether it holds a trap that is marked at the start, and so can never be empty. */
export function holdMarkedTraps(model: Model, sets: number[][]): boolean[] {
  const trap = new ClosedSet(model.places.length, rulesOf(model, 'trap'));
  return sets.map((places) => {
    trap.fill(places);
    return places.some((place) => trap.has(place) && model.initial[place] > 0);
  });
}

/** A weight that depends on the marking may be 0, so its arc raises a demand and never meets one. */
function rulesOf(model: Model, kind: 'siphon' | 'trap'): Rule[] {
  const placesOf = (arcs: ModelArc[]): number[] => arcs.map(({ place }) => place);
  return outcomesOf(model).map(({ inputs, outputs }) => {
    const [demanding, meeting] = kind === 'siphon' ? [outputs, inputs] : [inputs, outputs];
    return {
      ifAny: placesOf(demanding),
      thenAny: placesOf(meeting.filter(({ weight }) => weight.kind === 'constant')),
    };
  });
}

/**
 * Branch and bound. A problem asks for the minimal closed sets that lie within `allowed` and hold all of `required`.
 * Given any closed set, every other answer lacks one of its places, which splits the problem.
 */
class ClosedSetSearch {
  private readonly found: number[][] = [];
  private readonly required = new Set<number>();
  private readonly allowed: ClosedSet;
  private readonly trial: ClosedSet;
  private readonly limit: number;
  private complete = true;

  constructor(
    private readonly placeCount: number,
    rules: Rule[],
    private readonly options: EnumerationOptions<number[]> = {},
  ) {
    this.allowed = new ClosedSet(placeCount, rules);
    this.trial = new ClosedSet(placeCount, rules);
    this.limit = options.limit ?? DEFAULT_LIMIT;
  }

  run(): Enumeration<number[]> {
    const places = Array.from({ length: this.placeCount }, (_, place) => place);
    this.allowed.fill(places);
    for (const place of places) {
      if (!this.allowed.has(place) || !this.complete) continue;
      this.required.add(place);
      this.solve(0);
      this.required.clear();
      this.allowed.remove(place, this.required);
    }
    return { found: this.found, complete: this.complete };
  }

  private solve(depth: number): void {
    const { allowed, required, trial } = this;
    if (depth > MAX_DEPTH || allowed.work + trial.work > LEAST_WORK + this.limit * WORK_PER_ITEM) this.complete = false;
    if (!this.complete) return;
    const candidate = allowed.grow(required);
    trial.fill(candidate);
    this.shrink(candidate, required);
    const least = this.shrink(candidate, []);
    const open = least.filter((place) => !required.has(place));
    if (least.length - open.length === required.size) this.record(least);
    for (const place of open) {
      const removed = allowed.remove(place, required);
      if (removed) {
        this.solve(depth + 1);
        allowed.restore(removed);
      }
      required.add(place);
    }
    for (const place of open) required.delete(place);
  }

  /** Takes from the trial set every place that it can lose while it holds `kept` and is not empty. */
  private shrink(places: number[], kept: Iterable<number>): number[] {
    const needed = new Set(kept);
    for (const place of places) {
      if (this.trial.has(place) && !this.trial.remove(place, needed, 1)) needed.add(place);
    }
    return places.filter((place) => this.trial.has(place));
  }

  private record(places: number[]): void {
    if (this.found.length === this.limit) {
      this.complete = false;
      return;
    }
    const sorted = places.toSorted((a, b) => a - b);
    this.found.push(sorted);
    this.options.onFound?.(sorted);
  }
}
