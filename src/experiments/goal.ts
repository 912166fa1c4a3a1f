import { compile } from '../engine/model/compile';
import { isOfOneColour } from '../engine/model/folded-measures';
import { settle } from '../engine/simulation/settings';
import type { SimulationOptions } from '../engine/simulation/types';
import { InputError } from '../net/errors';
import { countOf, formatNumber } from '../net/numbers';
import { withParameters } from '../net/overrides';
import { listNames, listOf } from '../net/words';
import type { JobContext } from '../runtime/context';
import { PointRunner } from './point-runner';
import { answerAt, rangeOf } from './point-values';
import type { Assignment, ExperimentProgress, Goal, GoalInput, GoalResult, Point } from './types';
import { parseTarget, spaced, type Target } from './values';
import { isWhole } from './whole';

/** So many whole numbers are tried one by one, before the steps begin to grow. */
const SINGLE_STEPS = 100;
const STEP_GROWTH = 1.25;
const SCAN_POINTS = 17;
/** Bisection ends at this relative width. A simulated value does not bear more. */
const RESOLUTION = { solve: 1e-7, simulate: 1e-3, bounds: 1e-6 };
const MOST_BISECTIONS = 60;
/** A simulated value is first estimated roughly, which tells most from the target at a fraction of the cost. */
const ROUGH_ERRORS = [0.2, 0.1, 0.05, 0.025];

/**
 * The least or greatest value of a parameter at which a measure meets a target. It scans from the wanted end, which
 * needs no monotonic measure and spares the large nets at the other end, and then bisects the last step.
 */
export async function goal(input: GoalInput, context: JobContext<ExperimentProgress>): Promise<GoalResult> {
  const { net, parameter, want, from, to, run = 'solve' } = input;
  const runner = new PointRunner(input, context);
  const target = parseTarget(input.target);
  checkGoal(
    input,
    target,
    (net.measures.length > 0 ? net.measures : compile(net).measures.filter(({ name }) => !isOfOneColour(name))).map(
      ({ name }) => name,
    ),
  );
  withParameters(net, { [parameter]: from });
  runner.check({});
  const whole = input.whole ?? [Math.ceil(from), Math.floor(to) - 1].some((value) => isWhole(net, parameter, value));
  const stages = stagesOf(input, target);
  const setOf = (value: number, stage: number): Assignment => ({ [parameter]: value, ...stages[stage] });
  /** By value: the point that decided it. */
  const tried = new Map<number, Assignment>();
  let missed: number | undefined;
  let met: number | undefined;

  /** The first of these values that meets the target ends the trial, however many were computed beside it. */
  const attempt = async (values: number[]): Promise<void> => {
    await runner.compute(values.map((value) => [setOf(value, 0)]));
    for (const value of values) {
      let set = setOf(value, 0);
      for (let stage = 1; stage < stages.length && isClose(runner.at(set), target); stage++) {
        set = setOf(value, stage);
        await runner.compute([[set]]);
      }
      tried.set(value, set);
      if (meets(runner.at(set), target)) {
        met = value;
        return;
      }
      missed = value;
    }
  };

  const scan = whole ? wholeScan(input) : realScan(input);
  for (let at = 0; at < scan.length && met === undefined; at += context.threads) {
    await attempt(scan.slice(at, at + context.threads));
  }
  for (let step = 0; step < MOST_BISECTIONS && met !== undefined && missed !== undefined; step++) {
    if (Math.abs(met - missed) <= (whole ? 1 : RESOLUTION[run] * Math.abs(met))) break;
    const middle = missed / 2 + met / 2;
    await attempt([whole ? Math.floor(middle) : Number(middle.toPrecision(10))]);
  }

  const decided = [...tried].sort(([a], [b]) => a - b);
  const common = runner.result(decided.map(([, set]) => set));
  const points = common.points.map((point, at) => ({ ...point, set: { [parameter]: decided[at][0] } }));
  const valuesWhere = (test: (point: Point) => boolean): number[] =>
    points.filter(test).map(({ set }) => set[parameter]);
  const unknown = valuesWhere((point) => boundsOf(point, target) === undefined);
  const undecided = valuesWhere((point) => run === 'simulate' && straddles(point, target));
  const stepped = met === undefined ? Math.floor(to) - Math.ceil(from) : Math.abs(met - scan[0]);
  return {
    kind: 'goal',
    ...{ parameter, want, from, to, target: input.target, whole },
    value: met ?? null,
    measures: points.find(({ set }) => set[parameter] === met)?.measures ?? {},
    doubtful: met !== undefined && missed !== undefined && unknown.includes(missed),
    exhaustive: unknown.length === 0 && (met === scan[0] || (whole && stepped < SINGLE_STEPS)),
    ...common,
    points,
    warnings: [
      ...missedWarning(unknown, 'gave no result'),
      ...missedWarning(undecided, 'came too close to the target to tell at this precision'),
    ],
  };
}

/** The settings with which a value is run, in turn, while it stays close to the target. The last are the user's. */
function stagesOf({ run, options = {} }: GoalInput, { level }: Target): Assignment[] {
  if (run !== 'simulate') return [{}];
  const { stop, relError, absError = 0, replications } = settle(options as SimulationOptions);
  if (stop !== 'precision' || replications !== undefined) return [{}];
  const rough = ROUGH_ERRORS.filter(
    (error) => error >= 2 * relError && (level === 0 || error * Math.abs(level) > absError),
  );
  return [
    ...rough.map((error) => ({ 'run.rel-error': error, 'run.abs-error': Math.max(absError, error * Math.abs(level)) })),
    {},
  ];
}

function checkGoal({ want, from, to }: Goal, { measure }: Target, measures: string[]): void {
  if (!['least', 'greatest'].includes(want)) throw new InputError('a goal wants the least or the greatest value');
  if (!(from < to && Math.max(-from, to) <= Number.MAX_SAFE_INTEGER)) {
    throw new InputError('the range to search must go from a lower number to a higher one, within ±2^53');
  }
  if (!measures.includes(measure)) {
    throw new InputError(`the target names no measure; the net has ${listNames(measures)}`);
  }
}

function wholeScan({ want, from, to }: Goal): number[] {
  const [least, most] = [Math.ceil(from), Math.floor(to)];
  if (least > most) throw new InputError('the range to search holds no whole number');
  const offsets = [0];
  for (let offset = 0; offset < most - least; offsets.push(offset)) {
    offset = Math.min(most - least, offset + 1 < SINGLE_STEPS ? offset + 1 : Math.ceil(offset * STEP_GROWTH));
  }
  return offsets.map((offset) => (want === 'least' ? least + offset : most - offset));
}

function realScan({ want, from, to }: Goal): number[] {
  const values = spaced(from, to, SCAN_POINTS, from > 0 && to / from >= 100);
  return want === 'least' ? values : values.reverse();
}

function boundsOf(point: Point, { measure }: Target): number[] | undefined {
  return rangeOf(answerAt(point, measure));
}

/** A simulated or bounded measure must meet the target with its whole interval. */
function meets(point: Point, target: Target): boolean {
  return boundsOf(point, target)?.every(target.holds) ?? false;
}

function straddles(point: Point, target: Target): boolean {
  return !meets(point, target) && (boundsOf(point, target)?.some(target.holds) ?? false);
}

/** Within twice the interval, so that looking several times adds next to nothing to the chance of a wrong verdict. */
function isClose(point: Point, target: Target): boolean {
  const [low, high] = boundsOf(point, target) ?? [0, 0];
  return high > low && Math.abs(target.level - (low + high) / 2) <= high - low;
}

function missedWarning(values: number[], cause: string): string[] {
  if (values.length === 0) return [];
  const list = listOf(values.map((value) => formatNumber(value)));
  return [`${countOf(values.length, 'value')} ${cause}, and counted as missing the target: ${list}`];
}
