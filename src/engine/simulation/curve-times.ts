import { constantOf } from '../../net/expression/formula';
import { isLater } from '../model/dates';
import type { Model, ModelTransition } from '../model/model';
import { kernelFor } from './kernel';
import { NO_PROBE, startRun } from './run';
import type { Runner } from './runner';
import { datesOf, hasDates } from './slots';
import { FAMILY } from './streams';

// Evenly spaced points alias with a period: they may all fall on the tests of a periodically tested system. So the
// curve gets a point on each side of each date. Pilot runs find those at which general delays end together.

const EVEN_STEPS = 40;
const MOST_EVEN_STEPS = 240;
const STEPS_PER_DATE = 4;
const MOST_DATES = 160;
const MOST_KNOWN = 1100;
const PILOT = { runs: 16, firings: 50_000, shareOfAllowance: 1 / 8 };
/** As shares of a time: two times this close are one instant, and a point this much earlier is before it. */
const SAME = 1e-12;
const JUST_BEFORE = 1e-9;
const GOLDEN = (Math.sqrt(5) - 1) / 2;

/** When the replications all fire a transition: at one instant, or within a short while. */
type DateWindow = [first: number, last: number];

/** The times at which a curve is read, rising from 0 to `time`. `points` asks for so many equal steps. */
export function curveTimes(model: Model, time: number, runner: Runner, points?: number): number[] {
  // Runs that go on to a dead marking have no common course.
  if (time === Infinity) return [time];
  const known = knownDates(model, time);
  const hasDelays = time > 0 && points === undefined && model.transitions.some(({ delay }) => delay);
  const dates = [...known, ...(hasDelays ? datesSeen(model, time, runner) : [])];
  const steps = points ?? Math.max(EVEN_STEPS, Math.min(MOST_EVEN_STEPS, STEPS_PER_DATE * dates.length));
  // With too few points for each period, even steps would still alias between the dates.
  const shift = (step: number): number => (!points && steps < STEPS_PER_DATE * dates.length ? (step * GOLDEN) % 1 : 0);
  const even = Array.from({ length: steps }, (_, step) =>
    points ? time * (step / points) : (time * (step + shift(step))) / steps,
  );
  const sides = dates.flatMap(([first, last]) => [first * (1 - JUST_BEFORE), last]);
  const times = [...even, ...sides].filter((each) => each < time * (1 - SAME)).sort((a, b) => a - b);
  return [...times.filter((each, at) => at === 0 || each > times[at - 1] * (1 + SAME)), time];
}

/** Those of the calendars and schedules: all of them, unless they are too many. */
function knownDates(model: Model, time: number): DateWindow[] {
  const dates = datesOf(model);
  const found: number[] = [];
  for (let date = dates.next(0); !isLater(date, time) && found.length <= MOST_KNOWN; date = dates.next(date))
    found.push(date);
  const sampled = (): number[] =>
    Array.from({ length: MOST_DATES }, (_, at) => dates.next(((at + ((at * GOLDEN) % 1)) * time) / MOST_DATES));
  return (found.length > MOST_KNOWN ? sampled().filter((date) => date <= time) : found).map((date) => [date, date]);
}

function datesSeen(model: Model, time: number, runner: Runner): DateWindow[] {
  const kernel = kernelFor(model, NO_PROBE);
  const most = Math.min(PILOT.firings, Math.floor((PILOT.shareOfAllowance * runner.allowance) / PILOT.runs));
  /** By transition with a general delay, and by run. */
  const fired = model.transitions.map((each) =>
    Array.from({ length: each.delay ? PILOT.runs : 0 }, (): number[] => []),
  );
  let reach = time;
  for (let index = 0; index < PILOT.runs; index++) {
    const run = startRun(model, NO_PROBE, runner.stream(index, FAMILY.dates));
    let done = 0;
    const halt = kernel.observe(
      run,
      most,
      ({ transition, time: now }) => {
        if (now > time * (1 + SAME)) return true;
        if (now > 0) fired[transition].at(index)?.push(now);
        return ++done >= most;
      },
      hasDates(model) ? time : Infinity,
    );
    runner.firings += run.firings;
    if (halt !== 'dead') reach = Math.min(reach, run.time);
  }
  const dates = fired.flatMap((runs, t) => {
    const seen = [...windowsIn(runs), ...instantsIn(runs)].sort(([a], [b]) => a - b);
    return reach < time ? [...seen, ...beyond(model.transitions[t], instantsIn(runs), reach, time)] : seen;
  });
  const sorted = dates
    .sort(([a], [b]) => a - b)
    .filter(([first], at) => at === 0 || first > dates[at - 1][0] * (1 + SAME));
  return spread(sorted.length).map((at) => sorted[at]);
}

/** The instants at which two or more runs fired. */
function instantsIn(runs: number[][]): DateWindow[] {
  const times = runs.flatMap((run) => [...new Set(run)]).sort((a, b) => a - b);
  const same = (at: number): boolean => at > 0 && at < times.length && times[at] <= times[at - 1] * (1 + SAME);
  return times.flatMap((each, at): DateWindow[] => (same(at) && !same(at + 1) ? [[each, each]] : []));
}

/** For delays that vary a little: the k-th firings of all runs, if they lie closer together than to those before. */
function windowsIn(runs: number[][]): DateWindow[] {
  const windows: DateWindow[] = [];
  for (let [k, before] = [0, 0]; runs.length > 0 && runs.every((run) => k < run.length); k++) {
    const times = runs.map((run) => run[k]);
    const [first, last] = [Math.min(...times), Math.max(...times)];
    if (last - first < first - before) windows.push([first, last]);
    before = last;
  }
  return windows;
}

/** Where the pilot runs ran out of firings, a fixed delay is taken to keep its period. */
function beyond({ delay }: ModelTransition, seen: DateWindow[], reach: number, time: number): DateWindow[] {
  if (delay?.distribution !== 'det' || delay.speed) return [];
  const [last, previous] = [seen.at(-1)?.[0] ?? 0, seen.at(-2)?.[0]];
  const period = previous === undefined ? (constantOf(delay.arguments[0]) ?? 0) : last - previous;
  if (!(period > 0) || last + 2 * period < reach) return [];
  const count = Math.floor(((time - last) / period) * (1 + SAME));
  return spread(count).map((at) => [last + (at + 1) * period, last + (at + 1) * period]);
}

/** The indices below `count`, or as many as a curve can take, at uneven distances so that they follow no period. */
function spread(count: number): number[] {
  const kept = Math.min(count, MOST_DATES);
  const indices = Array.from({ length: kept }, (_, at) => Math.floor(((at + ((at * GOLDEN) % 1)) * count) / kept));
  return [...new Set(indices)];
}
