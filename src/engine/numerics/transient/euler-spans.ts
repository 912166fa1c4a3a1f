import { addScaled, total } from '../vectors';
import { EulerSeries, type Estimated } from './euler-series';
import type { EulerSteps } from './euler-steps';
import { stepsFor, type Fit } from './euler-weights';
import type { Advance } from './uniformisation';

export const FIT: Fit = { reach: 3.5, ridge: 3e-14, powers: 2.1 };
/** Probabilities in one series, and in all that are kept for later times. */
export const MOST_ENTRIES = 2e8;
const KEPT_ENTRIES = 1e7;
const KEPT_SERIES = 4;
/** A series also serves times of up to so many times the steps that it was begun for. */
const RANGE = 4;
/** About how much a mix magnifies the errors of its steps. */
const MAGNIFIED = 1000;
const CARRIED_TOLERANCE = 1e-2;
/** Smaller errors are covered by the floor of all iterations. */
const TINY = 1e-210;
const HOPELESS = 1e-6;
/** A probability is dying out when it has fallen to this share of its mean. */
const DYING = 1e-2;

/** A time is cut into equal spans, each so many steps long. */
export interface Cut {
  spans: number;
  steps: number;
}

/** `errorEstimate` is that of the settled probabilities, and `errorBound` adds up the errors of the others. */
export interface Spanned extends Required<Pick<Advance, 'at' | 'integral' | 'errorBound' | 'errorEstimate'>> {
  /** Whether most of the bound lies with probabilities that are dying out. */
  isDying: boolean;
}

/** Moves a distribution through spans of time, and with it the errors of the probabilities that are not settled. */
export class EulerSpans {
  private kept: EulerSeries[] = [];

  constructor(readonly steps: EulerSteps) {}

  /** A probability is settled within the relative error `settled`. Undefined if the spans are far too long. */
  through(
    from: Float64Array,
    time: number,
    cut: Cut,
    settled: number,
    onShare?: (share: number) => void,
  ): Spanned | undefined {
    const [span, zeros] = [time / cut.spans, (): Float64Array => new Float64Array(from.length)];
    const spent: Estimated = { values: zeros(), errors: zeros() };
    let now: Estimated = { values: from, errors: zeros() };
    let [carried, latest] = [0, 0];
    for (let done = 0; done < cut.spans; done++) {
      const series = this.seriesFor(now.values, span, cut, settled / MAGNIFIED);
      const { at, integral } = series.read(span, FIT, (share) => onShare?.((done + share) / cut.spans));
      if (total(now.errors) > 0) this.carry(now.errors, series.step, span, at.errors, integral.errors);
      addScaled(spent.values, 1, integral.values);
      addScaled(spent.errors, 1, integral.errors);
      carried += latest + series.error;
      latest = settle((now = at), settled, TINY);
      if (!(total(now.errors) <= HOPELESS)) return undefined;
    }
    const errorEstimate = carried + Math.max(latest, settle(spent, settled, TINY * time));
    const errorBound = Math.max(total(now.errors), total(spent.errors) / time);
    const dying = now.errors.filter((_, i) => now.values[i] * time < DYING * spent.values[i]);
    return {
      at: now.values,
      integral: spent.values,
      errorBound,
      errorEstimate,
      isDying: total(dying) > errorBound / 2,
    };
  }

  private carry(errors: Float64Array, step: number, span: number, at: Float64Array, integral: Float64Array): void {
    const walker = this.steps.walker(errors, step, CARRIED_TOLERANCE);
    let moved = errors;
    for (let left = Math.round(span / step); left > 0; left--) addScaled(integral, step, (moved = walker.next()));
    addScaled(at, 1, moved);
  }

  private seriesFor(origin: Float64Array, span: number, { spans, steps }: Cut, tolerance: number): EulerSeries {
    const serves = ({ step }: EulerSeries): boolean =>
      span >= 0.99 * steps * step &&
      span <= 1.01 * RANGE * steps * step &&
      origin.length * stepsFor(span / step, FIT) <= MOST_ENTRIES;
    const known = this.kept.find((each) => each.origin === origin && serves(each));
    if (known) return known;
    const series = new EulerSeries(this.steps, origin, this.steps.lengthUpTo(span / steps), tolerance);
    let entries = 0;
    this.kept = this.kept.filter(
      ({ vectors }, age) => age < KEPT_SERIES && (entries += vectors.length * origin.length) <= KEPT_ENTRIES,
    );
    if (spans === 1) this.kept.unshift(series);
    return series;
  }
}

/** Clears the errors that are small beside their values, and returns the largest of those, relatively. */
function settle({ values, errors }: Estimated, settled: number, tiny: number): number {
  let worst = 0;
  for (let i = 0; i < values.length; i++) {
    if (errors[i] <= settled * values[i] && errors[i] > tiny) worst = Math.max(worst, errors[i] / values[i]);
    else if (!(errors[i] <= tiny)) continue;
    if (values[i] <= tiny) values[i] = 0;
    errors[i] = 0;
  }
  return worst;
}
