import { evaluate, variable, variablesOf } from '../../../net/expression/formula';
import type { Model } from '../../model/model';
import type { Estimates } from '../estimation/estimates';
import type { Estimate } from '../types';
import type { Scrutiny } from './evidence';

/** A bias of this share of the half-width takes a 95% interval down to 93%. */
const BEARABLE = 0.2;

/** `relError` caps the half-widths, for a precision that is out of reach. */
export function scrutinyOf({ measures }: Model, estimates: Estimates, growth: number, relError?: number): Scrutiny {
  const used = measures.map(({ formula }) => [...variablesOf(formula)]);
  const values: number[] = [];
  const bearable: number[] = [];
  const prepare = (at: number): void => {
    for (const query of used[at]) values[query] ??= estimateOfQuery(estimates, query).value ?? NaN;
    const { value, low, high } = estimates.of(measures[at]);
    const half = value === null ? 0 : (high - low) / 2 / Math.sqrt(growth);
    bearable[at] = BEARABLE * Math.min(half, relError === undefined ? Infinity : relError * Math.abs(value ?? 0));
  };
  const harmTo = (at: number, shifts: Map<number, number>): number => {
    if (!used[at].some((query) => shifts.has(query))) return 0;
    if (!(at in bearable)) prepare(at);
    const shifted: number[] = [];
    for (const query of used[at]) shifted[query] = values[query] + (shifts.get(query) ?? 0);
    const [before, after] = [values, shifted].map((each) => evaluate(measures[at].formula, each));
    if (used[at].some((query) => Math.abs(shifts.get(query) ?? 0) === Infinity) && Number.isFinite(before))
      return Infinity;
    if (Object.is(before, after)) return 0;
    return Math.abs(after - before) / bearable[at] || Infinity;
  };
  return {
    growth,
    outOfReach: relError !== undefined,
    harm: (shifts) => Float64Array.from(measures, (_, at) => harmTo(at, shifts)),
    queriesOf: (at) => used[at],
  };
}

export function estimateOfQuery(estimates: Estimates, query: number): Estimate {
  return estimates.of({ name: '', formula: variable(query), written: true });
}
