import type { Source } from './types';

/** Up to here a double holds every whole number. */
export const MAX_TOKENS = 9_007_199_254_740_992;

interface QuantityRule {
  /** `binding` is constants and colours. `marking` includes schedules, and `time` adds `now` to that. */
  reads: 'constants' | 'binding' | 'marking' | 'time' | 'x' | 'terms' | 'anything';
  /** The word `inf` is a value. */
  infinite?: true;
  accepts: (value: number) => boolean;
  demand: string;
}

const count = {
  accepts: (value: number): boolean => Number.isInteger(value) && value >= 0 && value <= MAX_TOKENS,
  demand: 'a whole number from 0 to 2^53',
};
const finite = { accepts: Number.isFinite, demand: 'a finite number' };
const notNegative = {
  accepts: (value: number): boolean => value >= 0 && value < Infinity,
  demand: 'a finite number, 0 or more',
};
const defined = { accepts: (value: number): boolean => !Number.isNaN(value), demand: 'a number' };
const declaration = { reads: 'constants', ...defined } as const;

/** What each kind of field may read, and the values it may have. */
const QUANTITIES = {
  parameter: { reads: 'constants', ...finite },
  tokens: { reads: 'constants', ...count },
  priority: { reads: 'constants', accepts: (k) => Number.isSafeInteger(k) && k >= 1, demand: 'a whole number from 1' },
  multiplicity: { reads: 'marking', ...count },
  rate: { reads: 'marking', ...notNegative },
  servers: {
    reads: 'marking',
    infinite: true,
    accepts: (k) => k === Infinity || count.accepts(k),
    demand: 'a whole number, or inf',
  },
  guard: { reads: 'marking', ...defined },
  share: { reads: 'marking', accepts: (p) => p >= 0 && p <= 1, demand: 'from 0 to 1' },
  argument: { reads: 'time', ...finite },
  age: { reads: 'time', ...notNegative },
  period: { reads: 'binding', accepts: (t) => t > 0 && t < Infinity, demand: 'a finite number above 0' },
  date: { reads: 'binding', ...notNegative },
  rank: { reads: 'constants', ...count },
  restarts: declaration,
  density: { reads: 'x', ...finite },
  limit: { reads: 'constants', infinite: true, ...defined },
  class: declaration,
  subclass: declaration,
  record: declaration,
  order: declaration,
  variable: declaration,
  domain: declaration,
  index: declaration,
  table: declaration,
  signature: declaration,
  row: declaration,
  /** Which place of a row. It may read variables and fields. */
  member: { reads: 'marking', ...defined },
  define: { reads: 'anything', ...defined },
  measure: { reads: 'terms', accepts: () => true, demand: 'a measure' },
} satisfies Record<string, QuantityRule>;

export type Quantity = keyof typeof QUANTITIES;

export function readsOf(quantity: Quantity): QuantityRule['reads'] {
  return QUANTITIES[quantity].reads;
}

/** Why this value will not do, if it will not. */
export function checkQuantity(quantity: Quantity, value: number): string | undefined {
  const { accepts, demand }: QuantityRule = QUANTITIES[quantity];
  return accepts(value) ? undefined : `must be ${demand}, but is ${Number.isNaN(value) ? 'undefined' : value}`;
}

/** Whether the text is the word `inf`, where that word is a value and not a name. */
export function isInfinite(quantity: Quantity, source: Source): boolean {
  const rule: QuantityRule = QUANTITIES[quantity];
  return rule.infinite === true && source.trim().toLowerCase() === 'inf';
}
