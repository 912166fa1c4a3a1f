import { MethodError } from '../../../net/errors';
import { binary, call, constant, readsTime, type Formula } from '../../../net/expression/formula';
import type { Goal } from '../../../net/query';
import type { GoalTime } from '../../markov/renewal/passage';
import { precisionAt, WorkBudget, type Precision } from '../../markov/renewal/precision';
import type { Model } from '../../model/model';
import { sumBy } from '../../numerics/arithmetic';
import { definedValue } from '../../queries/answers';
import type { Value } from '../../queries/measures';
import { Courses, type Moment, type Pace } from './courses';
import type { Diagram } from './diagram';
import { Product } from './product';
import type { Split } from './split';
import { lastingParts } from './stopping';

const ZERO = constant(0);
const [GROWTH, MOST_GROWTHS] = [16, 200];

/** A condition that stays true once it holds has been met by a time just if it holds then. */
export class LastingGoal implements GoalTime {
  readonly usual: number;
  private readonly model: Model;
  private readonly product: Product;
  private readonly condition: Formula;
  private readonly reward: Formula;
  private readonly diagram: Diagram;
  private readonly read: Pace[];
  private readonly hasVanishing: boolean;
  /** The condition is the same throughout each class that the parts may end in, so their phases do not matter to it. */
  private readonly inTheEnd: Moment;

  /** Throws a MethodError for a goal that cannot be made one. `reward` is what is added up until then. */
  constructor(split: Split, { goal, fires }: Goal, reward = constant(1)) {
    if (fires || readsTime(goal) || readsTime(reward, 'now'))
      throw new MethodError('independent parts cannot give a goal that waits for a firing or reads the time');
    [this.model, this.condition, this.reward] = [
      split.model,
      split.gateValues.before(goal),
      split.gateValues.before(reward),
    ];
    const members = split.partsFor([this.condition, this.reward]);
    const lasting = lastingParts(split, members, this.condition);
    if (!lasting) {
      throw new MethodError(
        'over independent parts, only the time to a condition that stays true once it holds, or that parts meet each on their own, is solved exactly',
      );
    }
    this.product = new Product(this.model.initial, lasting);
    this.diagram = this.product.diagramOf(this.condition);
    this.read = this.diagram.levels.map(({ unit }) => this.product.units[unit].source);
    this.hasVanishing =
      split.gates.length > 0 || members.some(({ model }) => model.transitions.some(({ priority }) => priority > 0));
    this.inTheEnd = new Courses(this.model, undefined, precisionAt(2), new WorkBudget()).at();
    const scales = this.read.map((part) => part.scale()).filter(Number.isFinite);
    this.usual = scales.reduce((a, b) => Math.max(a, b), 0) || 1;
  }

  get probability(): number {
    const [met, unmet] = this.finalShares();
    return unmet === 0 ? 1 : met;
  }

  /** The probabilities that it is ever met, and that it is not. */
  finalShares(): [met: number, unmet: number] {
    const shares = this.shares(this.inTheEnd);
    // Its parts may only pass through it together, or it may hold in vanishing markings alone.
    if (shares[0] === 0 && this.hasVanishing)
      throw new MethodError('its condition holds in no tangible marking of the independent parts');
    return shares;
  }

  upTo(horizon: number, precision: Precision, budget: WorkBudget): ReturnType<GoalTime['upTo']> {
    const courses = new Courses(this.model, horizon, precision, budget);
    return { jumps: courses.jumpsOf(this.read), sharesAt: (time, isBefore) => this.shares(courses.at(time, isBefore)) };
  }

  /** The mean integral of the reward until the goal: of the reward while the goal does not hold, over all time. */
  accumulated(precision: Precision, budget: WorkBudget): Value {
    const { product, condition, reward } = this;
    const whileUnmet = (value: Formula): Formula => call('if', [binary(condition, '=', ZERO), value, ZERO]);
    const [, neverMet] = this.finalShares();
    if (neverMet > 0) {
      const [above, below] = (['>', '<'] as const).map((side) =>
        product.meanOf(whileUnmet(binary(reward, side, ZERO))).at(this.inTheEnd),
      );
      if (above > 0 && below > 0)
        throw new MethodError('its expression has both signs where the condition can no longer hold');
      if (above + below !== 0) return definedValue((above - below) * Infinity);
    }
    const [earned, size] = [reward, call('abs', [reward])].map((each) => product.meanOf(whileUnmet(each)));
    let most = Infinity;
    for (let [horizon, growths] = [4 * this.usual, 0]; growths < MOST_GROWTHS; horizon *= GROWTH, growths++) {
      const courses = new Courses(this.model, horizon, precision, budget);
      const [first, late, last] = [0, 0.9, 1].map((share) => size.at(courses.at(share * horizon)));
      const isOver = (sum: number): boolean =>
        !(horizon * Math.max(late, last) > 1e-2 * precision.tolerance * Math.abs(sum));
      // However little is left, it may count if it falls more slowly than 1 / time: a rare branch can be very long.
      if (last > 0.9 * late) continue;
      // The integral is dear, so the tail is first held against what it is likely to be.
      if (!isOver(Math.min(most, horizon * Math.max(1, first)))) continue;
      const value = courses.integralOf(earned)(horizon);
      most = 2 * Math.abs(value) || Infinity;
      // A reward that is 0 so far, or just now, may be yet to come.
      const [, unmet] = this.shares(courses.at(horizon));
      const isSettled =
        unmet <= neverMet * (1 + precision.tolerance) + (last > 0 ? Infinity : value && 1e-2 * precision.tolerance);
      if (isOver(value) && isSettled) return definedValue(value);
    }
    throw new MethodError('the time has so long a tail that its mean may be infinite');
  }

  private shares(moment: Moment): [met: number, unmet: number] {
    const values = this.diagram.distribution(moment);
    if (values.some(([value]) => Number.isNaN(value)))
      throw new MethodError('its condition is undefined in a reachable marking');
    const share = (holds: boolean): number =>
      sumBy(values, ([value, probability]) => ((value !== 0) === holds ? probability : 0));
    return [share(true), share(false)];
  }
}
