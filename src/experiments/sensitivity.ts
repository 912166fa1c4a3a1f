import { solvedValues } from '../engine/exact/deferred';
import { InputError } from '../net/errors';
import { quoteName } from '../net/expression/tokens';
import { declaredName, settableNames } from '../net/overrides';
import type { Net } from '../net/types';
import type { JobContext } from '../runtime/context';
import { PointRunner } from './point-runner';
import { answerAt, measureNames, SOLVER_ERROR } from './point-values';
import type {
  Assignment,
  ExperimentProgress,
  PointValue,
  Sensitivity,
  SensitivityInput,
  SensitivityResult,
} from './types';
import { MOST_STEPS, variationOf, type Variation, type Stencil } from './stencils';
import { checkCount } from './values';

const NEAR_ROUND = 1e-6;
/** An elasticity whose error is this share of it is worth a second try. */
const BLURRED = 1e-3;
const KINK_SHARE = 0.01;
/** A sharp bend looks like a corner, until the step is small enough. */
const REFINEMENTS = [1, 0.1, 0.01, 0.001];
const CORNER = 'the measure has a jump or a corner at this value; sweep the parameter to see it';

/** Each measure's derivative and elasticity with respect to each parameter, by finite differences. */
export async function sensitivity(
  input: SensitivityInput,
  context: JobContext<ExperimentProgress>,
): Promise<SensitivityResult> {
  const { net, run = 'solve' } = input;
  const result = await byDifferences(input, context);
  // An availability of 1 - 1e-15 changes by less than its rounding, while its distance from 1 keeps all its digits.
  const distances = Object.entries(result.measures).flatMap(([name, { value }], at) => {
    const round = Number(value?.toPrecision(4));
    const isNearRound = run === 'solve' && round !== 0 && Math.abs((value ?? NaN) / round - 1) < NEAR_ROUND;
    const isBlurred = result.sensitivities[name].some(
      ({ elasticity, error = 0 }) => error > BLURRED * Math.abs(elasticity ?? NaN),
    );
    const expression = `${net.measures.length > 0 ? quoteName(name) : name} - (${round})`;
    return isNearRound && isBlurred ? [{ id: `distance${at}`, name: `distance of ${name}`, expression, of: name }] : [];
  });
  if (distances.length === 0) return result;
  const measures = [...net.measures, ...distances.map(({ id, name, expression }) => ({ id, name, expression }))];
  const finer = await byDifferences({ ...input, net: { ...net, measures } }, context);
  for (const { name, of } of distances) {
    const share = (finer.measures[name].value ?? NaN) / (result.measures[of].value ?? NaN);
    const sharpened = result.sensitivities[of].map((blurred) => {
      const sharp = finer.sensitivities[name].find(({ parameter }) => parameter === blurred.parameter);
      const error = (sharp?.error ?? NaN) * Math.abs(share);
      return sharp && error < (blurred.error ?? NaN)
        ? { ...sharp, elasticity: (sharp.elasticity ?? NaN) * share + 0, error }
        : blurred;
    });
    result.sensitivities[of] = ranked(sharpened);
  }
  return result;
}

/** The name of a table stands for all its entries. */
function entriesOr(net: Net, name: string): string[] {
  const isTable = net.parameters.some((each) => each.name === name && each.index !== undefined);
  return isTable ? settableNames(net).filter((each) => declaredName(net, each) === name) : [name];
}

function ranked(list: Sensitivity[]): Sensitivity[] {
  const size = ({ elasticity }: Sensitivity): number => (elasticity === null ? -1 : Math.abs(elasticity));
  return list.sort((a, b) => size(b) - size(a));
}

async function byDifferences(
  input: SensitivityInput,
  context: JobContext<ExperimentProgress>,
): Promise<SensitivityResult> {
  const { net, run = 'solve' } = input;
  const parameters = input.parameters?.flatMap((name) => entriesOr(net, name)) ?? settableNames(net);
  const runner = new PointRunner(input, context);
  if (run === 'bounds')
    throw new InputError('bounds have no derivative to rank; solve or simulate, or sweep the bounds');
  if (parameters.length === 0) {
    throw new InputError('there is no parameter to vary; give the rates that matter a name, as in "param mu = 4"');
  }
  runner.check({});
  checkCount(MOST_STEPS * parameters.length);
  const valueOf = solvedValues(net);
  const variations = [...new Set(parameters)].map((name) => variationOf(net, name, valueOf(name), run));

  const sets: Assignment[] = [{}];
  const found = new Map<string, Sensitivity[]>();
  let open = variations;
  for (const fineness of REFINEMENTS) {
    const finer = (variation: Variation): Variation => ({ ...variation, step: variation.step * fineness });
    // Those that change the state space come last, so that the others share one.
    const lanes = open
      .filter(({ step }) => step !== 0)
      .sort((a, b) => Number(a.whole) - Number(b.whole))
      .map((variation) => variation.stencil.steps.filter(Boolean).map((steps) => setOf(finer(variation), steps)));
    runner.total = sets.push(...lanes.flat());
    await runner.compute(run === 'solve' ? [[{}], ...lanes] : sets.map((set) => [set]));
    for (const measure of measureNames({ points: sets.map((set) => runner.at(set)) })) {
      const slope = (variation: Variation): Sensitivity =>
        differentiate(finer(variation), fineness, (steps) =>
          answerAt(runner.at(setOf(finer(variation), steps)), measure),
        );
      const settled = (at: number): Sensitivity | undefined => {
        const earlier = found.get(measure)?.[at];
        return earlier?.reason === CORNER ? undefined : earlier;
      };
      found.set(
        measure,
        variations.map((variation, at) => settled(at) ?? slope(variation)),
      );
    }
    open = variations.filter((_, at) => [...found.values()].some((list) => list[at].reason === CORNER));
    if (open.length === 0) break;
  }

  const common = runner.result(sets);
  return {
    kind: 'sensitivity',
    parameters,
    measures: common.points[0].measures,
    sensitivities: Object.fromEntries([...found].map(([measure, list]) => [measure, ranked(list)])),
    ...common,
  };
}

function setOf({ parameter, at, step }: Variation, steps: number): Assignment {
  return steps === 0 ? {} : { [parameter]: Number((at + steps * step).toPrecision(15)) };
}

function differentiate(
  { parameter, at, whole, step, stencil }: Variation,
  fineness: number,
  read: (steps: number) => PointValue,
): Sensitivity {
  const none: Sensitivity = { parameter, at, derivative: null, elasticity: null, ...(whole && { whole }) };
  if (step === 0) return { ...none, reason: 'the parameter is 0, so it has no relative change' };
  const missing = [0, ...stencil.steps].map(read).find(({ value }) => !Number.isFinite(value));
  if (missing)
    return { ...none, reason: missing.reason ?? `the measure is ${missing.value === null ? 'absent' : 'infinite'}` };

  const base = read(0).value ?? NaN;
  const apply = ({ steps, weights }: Stencil): number =>
    weights.reduce((sum, weight, k) => sum + weight * ((read(steps[k]).value ?? NaN) - base), 0) / step;
  const doubt = ({ value, low, high }: PointValue): number =>
    Math.max(SOLVER_ERROR * Math.abs(value ?? 0), ((high ?? 0) - (low ?? 0)) / 2);
  const derivative = apply(stencil);
  let error =
    stencil.weights.reduce((sum, weight, k) => sum + Math.abs(weight) * doubt(read(stencil.steps[k])), 0) /
    Math.abs(step);
  const readings = [0, ...stencil.steps].map(read);
  // A simulated quantile that lies on atoms has no width, and yet may have jumped between the values tried.
  if (!whole && readings.some(({ low, high, exact }) => typeof low === 'number' && low === high && !exact)) {
    const values = readings.map(({ value }) => value ?? NaN);
    const bend = Math.abs(values[1] + values[2] - 2 * base);
    error += Math.max(bend, derivative !== 0 && values.every(Number.isInteger) ? 1 : 0) / Math.abs(2 * step);
  }
  if (stencil.check) {
    const kink = Math.abs(apply(stencil.check));
    // The solver's error grows as the step shrinks, and must not come to hide a corner.
    const noise = Math.max(100 * fineness, 6) * error;
    if (kink > KINK_SHARE * Math.abs(derivative) + noise) return { ...none, reason: CORNER };
    error += kink;
  }
  if (base === 0) return { ...none, derivative, reason: 'the measure is 0, so it has no relative change' };
  return { ...none, derivative, elasticity: (derivative * at) / base + 0, error: error * Math.abs(at / base) };
}
