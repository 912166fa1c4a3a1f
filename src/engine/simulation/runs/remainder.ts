import type { Formula } from '../../../net/expression/formula';
import { rangeOf, type Interval } from '../../../net/expression/interval';
import { impulsesOf, rewardOf, type Query } from '../../../net/query';
import { isMarkovian } from '../../model/features';
import type { Marking, Model } from '../../model/model';
import { relevantPart, writersOf } from '../../model/relevant-part';
import { Ending } from '../ending';
import { Exploration, type SumToGoal } from '../exploration';
import { rangeOfValues } from '../slots';

/** What a run may still add to a sum that goes on to a goal. */
export class Remainder {
  /** Whatever the marking. */
  private readonly widest: Interval;
  private readonly ending: Ending;
  private endless?: (marking: Marking) => boolean;

  constructor(
    private readonly model: Model,
    private readonly query: Query,
  ) {
    const none = model.places.map((place) =>
      typeof place.slot === 'object' ? rangeOfValues(place.slot)[0] : place.holds ? -Infinity : 0,
    );
    const capacities = model.places.map(({ capacity }) => capacity);
    const addends: Formula[] = [rewardOf(query), ...impulsesOf(query).map(({ value }) => value)];
    const ranges = addends.map((each) => rangeOf(each, none, capacities));
    this.widest =
      query.observation === 'reach'
        ? [0, 1]
        : [ranges.every(([low]) => low >= 0) ? 0 : -Infinity, ranges.every(([, high]) => high <= 0) ? 0 : Infinity];
    this.ending = new Ending(model, [query]);
  }

  /** It is one number once the goal can no longer come, unless it is not known whether the sum stops growing. */
  from(marking: Marking): Interval {
    const known = this.ending.remainders(marking);
    if (!known) return this.widest;
    const [low, high] = this.widest;
    const rest =
      known[0] ?? (low * high !== -Infinity && (this.endless ??= this.trapTest())(marking) ? low + high : undefined);
    return rest === undefined ? this.widest : [rest, rest];
  }

  /** In a closed class of a finite Markov chain, whatever can happen does so again and again. */
  private trapTest(): (marking: Marking) => boolean {
    const part = relevantPart({ ...this.model, queries: [this.query] }, [0]);
    const trap = new Exploration(part).trapOf(this.query as SumToGoal);
    if (!trap || !(isMarkovian(part) || trap.range[0] > 0 || trap.range[1] < 0)) return () => false;
    const writers = writersOf(part);
    return (marking) => trap.holds(marking.map((tokens, at) => (writers[at].length > 0 ? tokens : part.initial[at])));
  }
}
