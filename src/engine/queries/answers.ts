import { MethodError } from '../../net/errors';
import { likelyCauses } from '../../net/expansion/entries';
import type { Formula } from '../../net/expression/formula';
import type { Query } from '../../net/query';
import type { Value } from './measures';

/** What an exact method knows of a net, in the long run or at one time. */
export interface Answers {
  /** By query of the model. */
  values: Value[];
  /** Any other query, from the same solution. */
  answer: (query: Query) => Value;
  /** Whether it takes as it stands a query that could be put as simpler ones. */
  takes?: (query: Query) => boolean;
  /** A formula's value in each tangible marking, if they were listed. It only shortens the search for a quantile. */
  valuesOf?: (formula: Formula) => Float64Array;
  /** Whether arithmetic over the model's queries is proved to be exactly 0. */
  isZero?: (formula: Formula) => boolean;
  /** The first place whose tokens have the same distribution as this one's. */
  alike?: (place: number) => number;
  /** The relative error that rounding may leave in a value. */
  rounding: number;
}

/** The result of a method, or its refusal. */
export type Attempt<Found> = { found: Found; error?: undefined } | { found?: undefined; error: MethodError };

export function attempt<Found>(solve: () => Found): Attempt<Found> {
  try {
    return { found: solve() };
  } catch (error) {
    if (error instanceof MethodError) return { error };
    throw error;
  }
}

/** A query that is out of a method's reach has no value, and the others go on. */
export function unlessRefused(find: () => Value): Value {
  const { found, error } = attempt(find);
  return found ?? { value: null, reason: error.message, gap: 'method' };
}

/** `formulas` are those that the value was found from. */
export function definedValue(value: number, formulas: Formula[] = []): Value {
  if (!Number.isNaN(value)) return { value };
  const cause = formulas.length > 0 ? likelyCauses(formulas) : '0 / 0 or an index outside its table';
  return { value: null, reason: `its expression is undefined in a reachable marking, as by ${cause}` };
}
