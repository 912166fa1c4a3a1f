import { MethodError } from '../../../net/errors';
import type { Chain, ChainOptions } from '../../markov/chain';
import { Course } from '../../markov/dated/course';
import { everAfter } from '../../markov/dated/ever-after';
import type { NetMarkings } from '../../markov/dated/markings';
import type { Mover } from '../../markov/dated/mover';
import type { Occupation } from '../../markov/dated/tally';
import { isLater } from '../../model/dates';
import { longRun } from '../../numerics/long-run';
import { exitRates } from '../../numerics/matrix';
import { storedOperator } from '../../numerics/operator';
import { Propagator } from '../../numerics/transient/propagator';
import type { Moved } from '../../numerics/transient/recycler';
import { addScaled, largest } from '../../numerics/vectors';
import type { PartBehaviour, PartCourse, PartLongRun } from './behaviour';
import { smallChainCourse } from './small-chain';
import { datesUpTo } from './stretches';

/** Moments that are kept: more than an integral looks at before it turns back. */
const KEPT = 40;
/** About how many times a part is asked for. */
const ADVANCES = 16;
const FEW_STATES = 12;
/** States of a part whose round is tried from each of them. */
const MOST_IN_STEP = 500;

/** Gives what stands at any time, from the latest earlier one that was kept. */
function stepping<Moment extends { time: number }>(
  start: Moment,
  advance: (from: Moment, time: number) => Moment,
): (time: number) => Moment {
  const kept: Moment[] = [];
  return (time) => {
    const from = kept.reduce((best, each) => (each.time <= time && each.time > best.time ? each : best), start);
    if (from.time === time) return from;
    if (kept.push(advance(from, time)) > KEPT) kept.shift();
    return kept[kept.length - 1];
  };
}

export function chainBehaviour(chain: Chain, options: ChainOptions): PartBehaviour {
  const { matrix, initial } = chain;
  let propagator: Propagator | undefined;
  const momentAt = stepping<Moved & { time: number }>(
    { time: 0, at: initial, integral: initial.map(() => 0) },
    (from, time) => {
      propagator ??= new Propagator(storedOperator(matrix), options, ADVANCES);
      const { at, integral } = propagator.advance(from.at, time - from.time);
      addScaled(integral, 1, from.integral);
      return { time, at, integral };
    },
  );
  const scale = (): number => 1 / largest(exitRates(matrix));
  let quick: ((time: number) => Float64Array) | undefined;
  const probabilities = (time: number): Float64Array => {
    if (initial.length > FEW_STATES) return momentAt(time).at;
    if (!quick) options.onSolved?.({ name: 'squaring', iterations: Math.ceil(Math.log2(2 + time / scale())) });
    return (quick ??= smallChainCourse(matrix, initial))(time);
  };
  const course: PartCourse = {
    jumps: [],
    corners: [],
    probabilities,
    throughputs: (time) => chain.firings(probabilities(time)),
    firings: (time) => chain.firings(momentAt(time).integral, true),
  };
  return {
    scale,
    upTo: () => course,
    longRun() {
      const shares = longRun(matrix, initial, options);
      return { probabilities: shares, throughputs: chain.firings(shares), mayCycle: false };
    },
  };
}

/** Of a part that is a Markov chain between its dates. */
export function datedChainBehaviour(mover: Mover, markings: NetMarkings): PartBehaviour {
  const { model, turns, dates, horizon, allRegimes } = mover.timeline;
  const probabilitiesOf = (tally: Occupation): Float64Array => markings.distribution(tally).probabilities;
  const firingsOf = (tally: Occupation): Float64Array => tally.firings(turns.model.transitions.length);
  const own = (tally: Occupation): Float64Array => firingsOf(tally).slice(0, model.transitions.length);
  const skipsOf = (tally: Occupation): Float64Array => {
    const counts = firingsOf(tally);
    return Float64Array.from(model.transitions, (_, t) => counts[turns.skip.get(t) ?? -1] ?? 0);
  };
  const courseAt = following(new Course(mover));
  const course: Omit<PartCourse, 'jumps'> = {
    corners: [],
    probabilities: (...instant) => probabilitiesOf(courseAt(...instant).present),
    throughputs: (...instant) => own(courseAt(...instant).present).map((rate, t) => (turns.due.has(t) ? NaN : rate)),
    firings: (...instant) => own(courseAt(...instant).tally),
    skips: (...instant) => skipsOf(courseAt(...instant).tally),
  };
  const requireUpTo = (time: number): void => {
    if (isLater(time, horizon)) throw new MethodError('the dates of one of the independent parts never repeat');
  };
  return {
    scale: () => 1 / largest(Float64Array.from(allRegimes, ({ chain }) => largest(exitRates(chain.matrix)))),
    upTo(time) {
      requireUpTo(time);
      return { ...course, jumps: datesUpTo(dates, time) };
    },
    longRun(): PartLongRun {
      requireUpTo(Infinity);
      const { average, settled } = everAfter(mover, false);
      const mayCycle = mover.timeline.cycle.length > 0;
      let settledAt: ReturnType<typeof following> | undefined;
      return {
        ...{ probabilities: probabilitiesOf(average), throughputs: own(average), skips: skipsOf(average), mayCycle },
        inStep: (time) => probabilitiesOf((settledAt ??= following(inStep(mover, settled)))(time, false).present),
      };
    },
  };
}

function following(start: Course): (time: number, isBefore: boolean) => Course {
  const after = stepping(start, (from, time) => {
    const course = from.clone();
    course.advanceTo(time);
    return course;
  });
  return (time, isBefore) => {
    if (!isBefore) return after(time);
    const course = after(time * (1 - 1e-11)).clone();
    course.stay(time);
    return course;
  };
}

/** The course from the start of the cycle, with the distribution that its rounds tend to. */
function inStep(mover: Mover, settled: Float64Array): Course {
  // Rounds that take turns have an average and no limit. That cannot be where each state may come again at once.
  const mayStay = (share: number, state: number): boolean =>
    share === 0 || mover.round(new Float64Array(settled.length).fill(1, state, state + 1))[state] > 0;
  if (settled.length > MOST_IN_STEP || !settled.every(mayStay))
    throw new MethodError('several parts keep in step with their dates, and one may not be the same in each round');
  const course = new Course(mover);
  course.advanceTo(mover.timeline.cycle[0].start);
  course.vector = settled;
  return course;
}
