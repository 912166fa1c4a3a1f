import { storedOperator } from '../numerics/operator';
import type { Passage } from './passage';
import type { SolverOptions } from '../numerics/report';
import { dot } from '../numerics/vectors';
import { Propagator } from '../numerics/transient/propagator';

export interface PassageCurve {
  times: number[];
  /** The probability that the goal has been reached by each time. */
  probabilities: number[];
  /** That it has not: the reliability, if the goal is a failure. It is summed apart, to keep the digits of a small one. */
  survival: number[];
}

export interface PassageTime extends PassageCurve {
  /** The time is infinite when the goal is reached with a lower probability than that. */
  percentiles: { percent: number; time: number }[];
}

const PERCENTS = [5, 25, 50, 75, 90, 95, 99];
/** The curve goes on until this share of the probability of ever reaching the goal. */
const COVERED = 0.995;
const POINTS_A_MEAN = 20;
/** After so many points the spacing doubles, which gets through a long tail. */
const POINTS_A_SPACING = 120;
const PRECISION = 1e-11;

interface Moment {
  time: number;
  at: Float64Array;
}

/** The distribution of the time to the goal, as a curve and by its percentiles. */
export function passageTime(passage: Passage, options: SolverOptions = {}): PassageTime {
  const { goal, probability } = passage;
  const operator = storedOperator(passage.matrix);
  const propagator = new Propagator(operator, { ...options, onProgress: undefined }, POINTS_A_SPACING);
  const advance = ({ time, at }: Moment, span: number): Moment => ({
    time: time + span,
    at: propagator.advance(at, span).at,
  });
  const arrivals = operator.backward(goal);
  let now: Moment = { time: 0, at: passage.initial };
  let reached = dot(now.at, goal);
  const [curve, record] = curveOf(goal);
  record(now);
  const percentiles = PERCENTS.map((percent) => ({ percent, time: reached >= percent / 100 ? 0 : Infinity }));
  // A level that the curve only approaches is never reached.
  const open = percentiles.filter(({ percent, time }) => time > 0 && percent / 100 < probability - 1e-9);
  for (let spacing = passage.duration / POINTS_A_MEAN; reached < COVERED * probability || open.length > 0;) {
    const next = advance(now, spacing);
    reached = dot(next.at, goal);
    while (open.length > 0 && reached >= open[0].percent / 100) {
      const [percentile] = open.splice(0, 1);
      percentile.time = crossing(percentile.percent / 100, now, next.time, advance, goal, arrivals);
    }
    now = next;
    record(now);
    if (curve.times.length % POINTS_A_SPACING === 0) spacing *= 2;
    options.onProgress?.({ stage: 'stepping', share: reached / probability });
  }
  return { ...curve, percentiles };
}

/** The curve from 0 to a time, in equal steps. */
export function passageUpTo(passage: Passage, time: number, steps: number, options: SolverOptions = {}): PassageCurve {
  const propagator = new Propagator(storedOperator(passage.matrix), { ...options, onProgress: undefined }, steps);
  const [curve, record] = curveOf(passage.goal);
  let at = passage.initial;
  record({ time: 0, at });
  for (let step = 1; step <= steps && time > 0; step++) {
    ({ at } = propagator.advance(at, time / steps));
    record({ time: step === steps ? time : (time * step) / steps, at });
    options.onProgress?.({ stage: 'stepping', share: step / steps });
  }
  return curve;
}

/** An empty curve, and what adds a moment to it. */
function curveOf(goal: Float64Array): [PassageCurve, (moment: Moment) => void] {
  const curve: PassageCurve = { times: [], probabilities: [], survival: [] };
  const elsewhere = goal.map((inside) => 1 - inside);
  const record = ({ time, at }: Moment): void => {
    curve.times.push(time);
    curve.probabilities.push(Math.min(1, dot(at, goal)));
    curve.survival.push(Math.min(1, dot(at, elsewhere)));
  };
  return [curve, record];
}

/** When the curve crosses a level: Newton's method, with bisection whenever it would leave the bracket. */
function crossing(
  level: number,
  before: Moment,
  after: number,
  advance: (from: Moment, span: number) => Moment,
  goal: Float64Array,
  arrivals: Float64Array,
): number {
  let [low, high, latest] = [before, after, before];
  for (let steps = 0; high - low.time > PRECISION * high; steps++) {
    const newton = latest.time + (level - dot(latest.at, goal)) / dot(latest.at, arrivals);
    if (Math.abs(newton - latest.time) <= PRECISION * latest.time) return newton;
    const inside = newton > low.time && newton < high && steps % 8 < 7;
    latest = advance(low, (inside ? newton : (low.time + high) / 2) - low.time);
    if (dot(latest.at, goal) < level) low = latest;
    else high = latest.time;
  }
  return high;
}
