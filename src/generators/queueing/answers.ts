import { formatCount, formatPercent } from '../../net/numbers';
import type { Answer } from './types';

const RELAXATIONS = 1000;

/**
 * A queue at the load ρ forgets its start only after some ρ² / (1 - ρ)² services, each of which takes `cost` firings.
 * A simulation needs many times that, or its mean is too low with no sign of it. Says so if `firings` are too few.
 */
export function tooShortFor(
  subject: string,
  load: number,
  cost: number,
  firings: number | undefined,
): string | undefined {
  const needed = RELAXATIONS * cost * (load / (1 - load)) ** 2;
  if (firings === undefined || !(firings < needed)) return undefined;
  const length =
    needed < Infinity
      ? `it takes some ${formatCount(Number(needed.toPrecision(1)))} firings to settle`
      : 'it never settles';
  return `${subject} has a load of ${formatPercent(load, 5)}, so these values may be far too low; ${length}`;
}

export function exactly(values: Record<string, number>): Record<string, Answer> {
  return Object.fromEntries(
    Object.entries(values).map(([name, value]) => [
      name,
      Number.isNaN(value) ? { value: null, reason: 'no job ever arrives' } : { value },
    ]),
  );
}
