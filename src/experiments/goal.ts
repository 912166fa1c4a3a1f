import { solvedValues, withSolved } from '../engine/exact/deferred';
import { compile } from '../engine/model/compile';
import { isOfOneColour } from '../engine/model/folded-measures';
import { TINY, TOO_SMALL } from '../engine/queries/checked-measures';
import { settle } from '../engine/simulation/settings';
import { InputError } from '../net/errors';
import { quoteName } from '../net/expression/tokens';
import { countOf, formatNumber } from '../net/numbers';
import { withParameters } from '../net/overrides';
import type { Net } from '../net/types';
import { mistakesOf } from '../net/validate';
import { listNames, listOf } from '../net/words';
import type { JobContext } from '../runtime/context';
import { PointRunner } from './point-runner';
import { answerAt, rangeOf, SOLVER_ERROR } from './point-values';
import { withRange } from './saved';
import type { Assignment, ExperimentProgress, GoalInput, GoalResult, Point } from './types';
import { scanOf, SINGLE_STEPS, suspectSteps, type Trial } from './scan';
import { parseTarget, type Target } from './values';
import { isCount } from './whole';
import type { SimulationOptions } from '../options/simulate';

/** Bisection ends at this relative width. A simulated value does not bear more. */
const RESOLUTION = { solve: 1e-7, simulate: 1e-3, bounds: 1e-6 };
/** And near 0, at this share of the range. */
const FINEST = 1e-18;
/** Beyond the first scan. A curve that needs more is too rugged to be sure of. */
const MOST_REFINEMENTS = 1000;
/** Values without a result do not matter within this share of the answer, if one just before them misses. */
const WIDEST_GAP = 1e-6;
/** A simulated value is first estimated roughly, which tells most from the target at a fraction of the cost. */
const ROUGH_ERRORS = [0.2, 0.1, 0.05, 0.025];

/**
 * The least or greatest value of a parameter at which a measure meets a target. It scans from the wanted end, which
 * needs no monotonic measure and spares the large nets at the other end, and looks again wherever the curve so far
 * leaves room for a hump, until only the last step is left to bisect.
 */
export async function goal(input: GoalInput, context: JobContext<ExperimentProgress>): Promise<GoalResult> {
  const { parameter, want, from, to, run = 'solve' } = input;
  const target = parseTarget(input.target);
  if (!(from < to && Math.max(-from, to) <= Number.MAX_SAFE_INTEGER)) {
    throw new InputError('the range to search must go from a lower number to a higher one, within ±2^53');
  }
  const net = withTarget(input.net, target);
  const runner = new PointRunner({ ...input, net }, context);
  withParameters(net, { [parameter]: from });
  runner.check({});
  const own = solvedValues(net)(parameter);
  const whole = input.whole ?? isCount(net, parameter, [own, Math.ceil(from), Math.floor(to) - 1], [own, from, to]);
  const stages = stagesOf(input, target, whole);
  const setOf = (value: number, stage: number): Assignment => ({ [parameter]: value, ...stages[stage] });
  /** By value: the point that decided it. */
  const tried = new Map<number, Assignment>();
  const pointAt = (value: number): Point => runner.at(tried.get(value) ?? {});
  const hasResult = (value: number): boolean => boundsOf(pointAt(value), target) !== undefined;
  const direction = want === 'least' ? 1 : -1;
  let met: number | undefined;

  /** The first of these values that meets the target ends the trial, however many were computed beside it. */
  const attempt = async (values: number[]): Promise<void> => {
    for (const [at, value] of values.entries()) {
      if (at % context.threads === 0)
        await runner.compute(values.slice(at, at + context.threads).map((each) => [setOf(each, 0)]));
      let set = setOf(value, 0);
      for (let stage = 1; stage < stages.length && isClose(runner.at(set), target); stage++) {
        set = setOf(value, stage);
        await runner.compute([[set]]);
      }
      tried.set(value, set);
      if (!meets(runner.at(set), target)) continue;
      met = value;
      return;
    }
  };
  /** The values up to the answer so far, from the wanted end. */
  const path = (): number[] =>
    [...tried.keys()]
      .filter((value) => met === undefined || direction * (met - value) >= 0)
      .sort((a, b) => direction * (a - b));
  const middleOf = (a: number, b: number): number[] => {
    const finest = whole ? 1 : Math.max(RESOLUTION[run] * Math.abs(b), FINEST * (to - from));
    if (Math.abs(b - a) <= finest) return [];
    return [whole ? Math.floor(a / 2 + b / 2) : Number((a / 2 + b / 2).toPrecision(10))];
  };
  const nextValues = (): number[] => {
    const values = path();
    const missed = met === undefined ? values : values.slice(0, -1);
    const suspects = suspectSteps(trialsOf(values, values.map(pointAt), target))
      .filter((at) => at + 1 < missed.length)
      .flatMap((at) => middleOf(values[at], values[at + 1]));
    if (suspects.length > 0 || met === undefined || missed.length === 0) return suspects;
    const last = middleOf(missed[missed.length - 1], met);
    // A difference has no value where it changes its sign, so such a gap is narrowed from its other side too.
    const known = missed.findLastIndex(hasResult);
    const isGap = !whole && run === 'solve' && known >= 0 && known + 1 < missed.length;
    return last.length === 0 && isGap ? middleOf(missed[known], missed[known + 1]) : last;
  };

  const scan = scanOf(net, input, whole, own);
  await attempt(scan);
  const most = tried.size + MOST_REFINEMENTS;
  for (let next = nextValues(); next.length > 0 && tried.size < most; next = nextValues()) await attempt(next);

  const missed = path().filter((value) => value !== met);
  const known = missed.findLast(hasResult) ?? NaN;
  const isNarrow = !whole && met !== undefined && Math.abs(met - known) <= WIDEST_GAP * Math.abs(met);
  const failed = missed.filter((value) => !hasResult(value) && !(isNarrow && direction * (value - known) > 0));
  // The range may begin where the net is invalid or unstable. That is an answer too, unless the search ends there.
  const begins = missed.findIndex((value) => pointAt(value).cause === undefined);
  const unknown = begins < 0 && whole ? [] : failed.filter((value) => missed.indexOf(value) >= begins);
  const close = (value: number): boolean => run === 'simulate' && (whole ? straddles : isClose)(pointAt(value), target);
  const clear = missed.findLastIndex((value) => !close(value));
  // Among all numbers, the values just before the answer are always too close to tell, and make its interval.
  const undecided = missed
    .slice(0, whole || met === undefined ? undefined : clear + 1)
    .filter((value) => run === 'simulate' && straddles(pointAt(value), target));
  const warnings = [
    ...listed(unknown, 'gave no result'),
    ...listed(undecided, 'came too close to the target to tell at this precision'),
    ...(nextValues().length > 0 ? ['the measure turns too often to follow it through this range'] : []),
  ];
  const decided = [...tried].sort(([a], [b]) => a - b);
  const common = runner.result(
    decided.map(([, set]) => set),
    warnings,
  );
  const points = common.points.map((point, at) => ({ ...point, set: { [parameter]: decided[at][0] } }));
  const stepped = met === undefined ? Math.floor(to) - Math.ceil(from) : Math.abs(met - scan[0]);
  return {
    kind: 'goal',
    ...{ parameter, want, from, to, target: input.target, whole },
    value: met ?? null,
    missedAt: met === undefined ? undefined : missed.at(Math.max(0, clear)),
    measures: points.find(({ set }) => set[parameter] === met)?.measures ?? {},
    doubtful: warnings.length > 0,
    exhaustive: failed.length === 0 && (met === scan[0] || (whole && stepped < SINGLE_STEPS)),
    ...common,
    points,
  };
}

/** In ratios where that is possible, since a probability that falls by decades is a straight line then. */
function trialsOf(values: number[], points: Point[], target: Target): Trial[] {
  const side = target.holds(-Infinity) ? 1 : -1;
  const found = points.map((point) => {
    const [low, high] = boundsOf(point, target) ?? [NaN, NaN];
    const estimate = answerAt(point, target.measure).value;
    const at = estimate ?? (side > 0 ? high : low);
    return {
      at,
      error: (estimate === undefined ? 0 : (high - low) / 2) + SOLVER_ERROR * Math.abs(at) + Number.MIN_VALUE,
    };
  });
  const inRatios = target.level > 0 && !found.some(({ at }) => at <= 0);
  return found.map(({ at, error }, k) => ({
    value: values[k],
    distance: side * (inRatios ? Math.log(at / target.level) : at - target.level),
    error: inRatios ? error / at : error,
  }));
}

/** The settings with which a value is run, in turn, while it stays close to the target. A count may need more than the default precision. */
function stagesOf({ run, options = {} }: GoalInput, { level }: Target, whole: boolean): Assignment[] {
  if (run !== 'simulate') return [{}];
  const { stop, relError, absError = 0, replications } = settle(options as SimulationOptions);
  if (stop !== 'precision' || replications !== undefined) return [{}];
  const rough = ROUGH_ERRORS.filter(
    (error) => error >= 2 * relError && (level === 0 || error * Math.abs(level) > absError),
  );
  // Near the answer a quantile that moves in steps is always between two of them.
  const tie = (error: number): Assignment =>
    options.tieError === undefined && !options.rare ? { 'run.tie-error': 2 * error } : {};
  const finer = whole && options.relError === undefined && options.absError === undefined;
  return [
    ...rough.map((error) => ({
      'run.rel-error': error,
      'run.abs-error': Math.max(absError, error * Math.abs(level)),
      ...tie(error),
    })),
    relError > 0 ? tie(relError) : {},
    ...(finer ? [{ 'run.rel-error': relError / 4, ...tie(relError / 4) }] : []),
  ];
}

/** A define or an expression on the left of the target becomes one more measure, which has its text for a name. */
function withTarget(net: Net, { measure }: Target): Net {
  const defined =
    net.measures.length > 0
      ? net.measures
      : compile(withSolved(net)).measures.filter(({ name }) => !isOfOneColour(name));
  const measures = defined.map(({ name }) => name);
  if (measures.includes(measure)) return net;
  const isDefine = net.defines?.some(({ name }) => name === measure);
  const added = { id: 'goal-target', name: measure, expression: isDefine ? quoteName(measure) : measure };
  const aimed = { ...net, measures: [...net.measures, added] };
  const mistake = mistakesOf(aimed).find(({ element }) => element === added.id);
  if (!mistake) return aimed;
  const isName = !isDefine && quoteName(measure) === measure;
  const fault = isName ? '' : `, and is no sound expression (${mistake.message})`;
  throw new InputError(`the target names no measure${fault}; the net has ${listNames(measures)}`);
}

function boundsOf(point: Point, { measure, level }: Target): number[] | undefined {
  const answer = answerAt(point, measure);
  // A value too small to have digits is still on one side of the target.
  return answer.reason === TOO_SMALL && Math.abs(level) > TINY ? [TINY, TINY] : rangeOf(answer);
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

function listed(values: number[], cause: string): string[] {
  if (values.length === 0) return [];
  const list = listOf(values.map((value) => formatNumber(value)));
  return [`${countOf(values.length, 'value')} ${cause}: ${list}`];
}

export const goalInRange: typeof goal = (input, context) => goal(withRange(input), context);
