import { MethodError } from '../../../net/errors';
import { readsTime, type Formula } from '../../../net/expression/formula';
import { remembered } from '../../../net/groups';
import { stateQuery } from '../../../net/query';
import { antiderivative } from '../../markov/renewal/antiderivative';
import type { Precision, WorkBudget } from '../../markov/renewal/precision';
import { cutsFor } from '../../markov/renewal/reading-now';
import { Dates } from '../../model/dates';
import type { Model } from '../../model/model';
import { sumBy } from '../../numerics/arithmetic';
import type { PartBehaviour, PartCourse, PartLongRun } from './behaviour';
import { datesUpTo } from './stretches';

/** When the parts are read. */
export interface Moment {
  courses: Courses;
  /** Absent for the average over all time. In the long run it gives the phase of the dates. */
  time?: number;
  isBefore: boolean;
  /** By tangible marking. */
  probabilities: (part: PartBehaviour) => Float64Array;
}

/** What an integral over time must know of a part. */
export interface Pace {
  model: Model;
  scale: () => number;
  breaks: (courses: Courses) => Pick<PartCourse, 'jumps' | 'corners'>;
  mayCycle: () => boolean;
  /** Multiplications for one moment. */
  work: number;
}

/** The mean of a formula, at any moment. */
export interface Reading {
  /** One entry for each copy of a part that it reads. */
  parts: Pace[];
  /** What is left to read of the time once the marking is known. */
  timed: Formula[];
  work: number;
  at: (moment: Moment) => number;
}

const longRuns = new WeakMap<PartBehaviour, PartLongRun>();

export function longRunOf(part: PartBehaviour): PartLongRun {
  return remembered(longRuns, part, part.longRun);
}

/** The parts from time 0 to a horizon or, without one, in the long run. A part is solved when it is first read. */
export class Courses {
  private readonly courses = new Map<PartBehaviour, PartCourse>();
  private readonly integrals = new Map<Reading, (time: number) => number>();

  /** `earliest` is the least time up to which an integral must have digits of its own. */
  constructor(
    readonly model: Model,
    readonly horizon: number | undefined,
    readonly precision: Precision,
    readonly budget: WorkBudget,
    private readonly earliest = horizon,
  ) {}

  of(part: PartBehaviour): PartCourse {
    return remembered(this.courses, part, () => part.upTo(this.horizon ?? 0, this.precision, this.budget));
  }

  at(time?: number, isBefore = false): Moment {
    const known = new Map<PartBehaviour, Float64Array>();
    const find = (part: PartBehaviour): Float64Array => {
      if (this.horizon !== undefined) return this.of(part).probabilities(time ?? 0, isBefore);
      const { probabilities, mayCycle, inStep } = longRunOf(part);
      if (time === undefined || !mayCycle) return probabilities;
      if (inStep) return inStep(time);
      throw outOfStep();
    };
    return { courses: this, time, isBefore, probabilities: (part) => remembered(known, part, () => find(part)) };
  }

  jumpsOf(parts: Pace[]): number[] {
    const jumps = [...new Set(parts)].flatMap((part) => part.breaks(this).jumps);
    return [...new Set(jumps.map((jump) => Number(jump.toPrecision(15))))].sort((a, b) => a - b);
  }

  /** From 0 to any time up to the horizon. */
  integralOf(reading: Reading): (time: number) => number {
    return remembered(this.integrals, reading, () => {
      const { horizon = 0, earliest = 0 } = this;
      const ofNow = reading.timed.filter((formula) => readsTime(formula, 'now'));
      if (ofNow.some((formula) => readsTime(formula, 'schedule')))
        throw new MethodError('independent parts cannot add up what reads both a schedule and the time now');
      const jumps = [...this.jumpsOf(reading.parts), ...datesUpTo(this.datesOf([], reading.timed), horizon)];
      const corners = [...new Set(reading.parts)].flatMap((part) => part.breaks(this).corners);
      return this.integral(reading, [0, earliest, horizon], jumps, [...cutsFor(ofNow, horizon), ...corners]);
    });
  }

  /** In the long run. Parts that go round with their dates are independent at each instant, but not on average. */
  averageOf(reading: Reading, moment: Moment): number {
    const cycling = reading.parts.filter((part) => part.mayCycle());
    if (cycling.length < 2 && reading.timed.length === 0) return reading.at(moment);
    const dates = this.datesOf(cycling, reading.timed);
    const cycle = dates.cycle();
    if (!cycle) throw outOfStep();
    const { start, period } = cycle;
    if (period === 0) return reading.at(this.at(start));
    const jumps = [start, ...datesUpTo(dates, start + period).filter((date) => date > start)];
    return this.integral(reading, [start, start + period, start + period], jumps)(Infinity) / period;
  }

  private datesOf(parts: Pace[], timed: Formula[]): Dates {
    const transitions = [...new Set(parts)].flatMap(({ model }) => model.transitions);
    return new Dates({ transitions, queries: timed.map(stateQuery), schedules: this.model.schedules });
  }

  private integral(
    reading: Reading,
    [from, earliest, to]: number[],
    jumps: number[],
    corners: number[] = [],
  ): (time: number) => number {
    const { precision, budget } = this;
    const { parts } = reading;
    const valueAt = (time: number): number => (time < from ? 0 : reading.at(this.at(time)));
    const ends = [...[...new Set([...jumps, ...corners])].filter((each) => each < to).sort((a, b) => a - b), to];
    const work = reading.work + sumBy([...new Set(parts)], (part) => part.work);
    budget.expect(work * precision.rule.nodes.length * ends.length, 'there are too many dates for so many parts');
    const scale = parts.reduce((least, part) => Math.min(least, part.scale() / parts.length), Infinity);
    const first = Math.min((to - from) / 100 || 1, scale);
    // What is tiny beside the whole needs no digits of its own, as near time 0.
    const spans = [1e-3, 0.03, 0.3, 0.7, 0.99].map((share) => share * (earliest - from));
    const size = Math.max(...spans.map((span) => span * Math.abs(valueAt(from + span)) || 0));
    const floor = Math.max(precision.floor, (1e-3 * precision.tolerance * size) / first);
    const narrowest = precision.tolerance * first;
    return antiderivative({ valueAt, ends, jumps, first, narrowest, work }, { ...precision, floor }, budget);
  }
}

export function outOfStep(): MethodError {
  return new MethodError('several parts go round in fixed times, so in the long run they are not independent');
}
