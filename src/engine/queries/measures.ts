import { evaluate, variablesOf } from '../../net/expression/formula';
import { quoteName } from '../../net/expression/tokens';
import type { Query } from '../../net/query';
import type { Model, ModelMeasure } from '../model/model';

/** A number, which may be infinite, or the reason why there is none. */
export type Value = { value: number } | { value: null; reason: string };

/** A measure that moves by over a hundredth when its queries move by this share has lost seven of its digits. */
const NUDGE = 1e-9;
const GOLDEN = 0.618034;

/** Why a query has no long-run value, if it has none. */
export function needsTime({ observation }: Query): string | undefined {
  switch (observation) {
    case 'accumulated':
      return 'A{…} without UNTIL runs up to a time, and none was given';
    case 'firings':
      return 'N{…} runs up to a time, and none was given';
    case 'state':
    case 'throughput':
    case 'until':
      return undefined;
  }
}

/** A measure from the values of the model's queries. */
export function measureValue({ queries }: Pick<Model, 'queries'>, { formula }: ModelMeasure, values: Value[]): Value {
  const used = [...variablesOf(formula)];
  const numbers: number[] = [];
  for (const index of used) numbers[index] = values[index].value ?? NaN;
  const value = evaluate(formula, numbers);
  if (!Number.isNaN(value)) return { value };
  for (const index of used) {
    const [query, found] = [queries[index], values[index]];
    if (found.value === null) return found;
    if (query.observation === 'state' && query.given && found.value === 0) {
      return { value: null, reason: 'its condition has probability 0' };
    }
  }
  return { value: null, reason: 'its arithmetic is undefined, as in 0 / 0' };
}

/** A warning for each measure whose arithmetic magnifies the rounding of its queries. */
export function cancellations({ measures }: Pick<Model, 'measures'>, values: Value[]): string[] {
  const cancels = ({ formula }: ModelMeasure): boolean => {
    const [plain, nudged]: number[][] = [[], []];
    for (const [k, index] of [...variablesOf(formula)].entries()) {
      plain[index] = values[index].value ?? NaN;
      // Queries that moved alike would leave their difference as it was.
      nudged[index] = plain[index] * (1 + NUDGE * (((k + 1) * GOLDEN) % 1));
    }
    const value = evaluate(formula, plain);
    return Math.abs(evaluate(formula, nudged) - value) > Math.abs(value) / 100;
  };
  return measures
    .filter((measure) => measure.written && cancels(measure))
    .map(
      ({ name }) =>
        `the measure ${quoteName(name)} rests on a tiny difference of far larger terms, so its digits may be rounding errors; measure the small quantity itself, such as the probability of a loss`,
    );
}
