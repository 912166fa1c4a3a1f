import { InputError } from '../../net/errors';
import { formatCount, parseNumber } from '../../net/numbers';
import type { Given } from './types';

/** Where a value was typed: in words, and the key of its field in the form. */
export interface Spot {
  where: string;
  field?: string;
}

/** Beyond these, squares and ratios of rates would leave floating point. */
const [LEAST, MOST] = [1e-50, 1e50];

export function mistakeAt(spot: Spot, message: string): InputError {
  return new InputError({ ...spot, message });
}

export function isGiven(given: Given | undefined): given is Given {
  return given !== undefined && String(given).trim() !== '';
}

export function isEndless(given: Given): boolean {
  return /^(inf|infinite|infinity|unlimited|∞|oo)$/i.test(String(given).trim());
}

/** A decimal number, a fraction such as `1/3`, or a percentage. NaN for anything else. */
export function numberIn(given: Given): number {
  if (typeof given === 'number') return given;
  const text = given.trim();
  if (text.endsWith('%')) return parseNumber(text.slice(0, -1)) / 100;
  const parts = text.split('/').map(parseNumber);
  return parts.length === 1 ? parts[0] : parts.length === 2 ? parts[0] / parts[1] : NaN;
}

export function numberAt(
  spot: Spot,
  given: Given | undefined,
  accepts: (value: number) => boolean,
  demand: string,
): number {
  if (!isGiven(given)) throw mistakeAt(spot, `it is missing; give ${demand}`);
  const value = numberIn(given);
  if (!Number.isFinite(value) || !accepts(value)) {
    const comma = String(given).includes(',') ? ', written without commas' : '';
    throw mistakeAt(spot, `it must be ${demand}${comma}, not "${String(given).slice(0, 40)}"`);
  }
  if (value === 0 || (value >= LEAST && value <= MOST)) return value;
  throw mistakeAt(spot, `it must lie between ${LEAST} and ${MOST}`);
}

export function positiveAt(spot: Spot, given: Given | undefined): number {
  return numberAt(spot, given, (value) => value > 0, 'a number above 0');
}

export function nonNegativeAt(spot: Spot, given: Given | undefined): number {
  return numberAt(spot, given, (value) => value >= 0, 'a number, 0 or more');
}

export function countAt(spot: Spot, given: Given | undefined, most: number): number {
  const accepts = (value: number): boolean => Number.isInteger(value) && value >= 1 && value <= most;
  return numberAt(spot, given, accepts, `a whole number from 1 to ${formatCount(most)}`);
}

/** Infinite when it is left out. */
export function limitAt(spot: Spot, given: Given | undefined, most: number): number {
  return !isGiven(given) || isEndless(given) ? Infinity : countAt(spot, given, most);
}
