import type { ColourClass } from './colours/classes';
import { InputError } from './errors';
import { binary, constant, constantOf, type Formula } from './expression/formula';
import { mistake } from './expression/tokens';
import type { Scope } from './scope';
import type { Source } from './types';

/** Up to here a double holds every whole number. */
export const MAX_TOKENS = 9_007_199_254_740_992;

interface Rule {
  reads: 'constants' | 'marking' | 'x' | 'terms';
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
const number = { accepts: (value: number): boolean => !Number.isNaN(value), demand: 'a number' };
const declaration = { reads: 'constants', ...number } as const;

/** What each kind of field may read, and the values it may have. */
const QUANTITIES = {
  parameter: { reads: 'constants', ...finite },
  tokens: { reads: 'constants', ...count },
  priority: { reads: 'constants', accepts: (k) => Number.isSafeInteger(k) && k >= 1, demand: 'a whole number from 1' },
  multiplicity: { reads: 'marking', ...count },
  rate: { reads: 'marking', accepts: (r) => r >= 0 && r < Infinity, demand: 'a finite number, 0 or more' },
  servers: {
    reads: 'marking',
    infinite: true,
    accepts: (k) => k === Infinity || count.accepts(k),
    demand: 'a whole number, or inf',
  },
  guard: { reads: 'marking', ...number },
  share: { reads: 'marking', accepts: (p) => p >= 0 && p <= 1, demand: 'from 0 to 1' },
  argument: { reads: 'marking', ...finite },
  density: { reads: 'x', ...finite },
  limit: { reads: 'constants', infinite: true, ...number },
  class: declaration,
  subclass: declaration,
  variable: declaration,
  domain: declaration,
  measure: { reads: 'terms', accepts: () => true, demand: 'a measure' },
} satisfies Record<string, Rule>;

export type Quantity = keyof typeof QUANTITIES;

export function readsOf(quantity: Quantity): Rule['reads'] {
  return QUANTITIES[quantity].reads;
}

/** Why this value will not do, if it will not. */
export function checkQuantity(quantity: Quantity, value: number): string | undefined {
  const { accepts, demand }: Rule = QUANTITIES[quantity];
  return accepts(value) ? undefined : `must be ${demand}, but is ${Number.isNaN(value) ? 'undefined' : value}`;
}

/** Whether the text is the word `inf`, where that word is a value and not a name. */
export function isInfinite(quantity: Quantity, source: Source): boolean {
  const rule: Rule = QUANTITIES[quantity];
  return rule.infinite === true && source.trim().toLowerCase() === 'inf';
}

/**
 * Resolves a field's text. A constant value is checked here; others are checked in each marking that reads them.
 * With the `domain` of their place, tokens and weights are multisets. Those and declarations give their sizes.
 */
export function resolveQuantity(scope: Scope, quantity: Quantity, source: Source, domain?: Source): Formula {
  if (quantity === 'class' || quantity === 'subclass' || quantity === 'variable') {
    return constant(scope.palette.define({ kind: quantity, name: '', definition: source }).size);
  }
  if (quantity === 'domain') return constant(scope.palette.domain(source).reduce((all, { size }) => all * size, 1));
  if (domain !== undefined) return resolveMultiset(scope, quantity, source, domain);
  if (
    source.includes('<') &&
    source.trimEnd().endsWith('>') &&
    (quantity === 'tokens' || quantity === 'multiplicity')
  ) {
    throw new InputError('this must be a number; tuples are for the tokens and arcs of a place with a colour domain');
  }
  if (isInfinite(quantity, source)) return constant(Infinity);
  const formula = resolveIn(scope, readsOf(quantity), source);
  const value = constantOf(formula);
  // Some tools write 0 for infinitely many servers, so a fixed 0 is more likely a slip than a transition switched off.
  if (quantity === 'servers' && value === 0) throw new InputError('must be 1 or more; write inf for no limit');
  // 2^53 + 1 rounds to 2^53.
  if (value === MAX_TOKENS && source.includes('+'))
    throw new InputError('a sum that reaches 2^53 may have been rounded');
  const fault = value === undefined ? undefined : checkQuantity(quantity, value);
  if (fault) throw new InputError({ code: 'out-of-range', message: fault });
  return formula;
}

function resolveMultiset(scope: Scope, quantity: Quantity, source: Source, domain: Source): Formula {
  let classes: ColourClass[];
  try {
    classes = scope.palette.domain(domain);
  } catch (error) {
    // The domain's own field tells of it.
    if (error instanceof InputError) return constant(NaN);
    throw error;
  }
  return scope.multiset(source, classes, quantity === 'multiplicity').reduce((size, { count, span, tokens }) => {
    const fault = checkQuantity(quantity, constantOf(count) ?? 0);
    if (fault) throw mistake(`the count of a tuple ${fault}`, span);
    return binary(size, '+', binary(count, '*', constant(tokens)));
  }, constant(0));
}

function resolveIn(scope: Scope, reads: Rule['reads'], source: Source): Formula {
  switch (reads) {
    case 'constants':
      return constant(scope.constant(source));
    case 'marking':
      return scope.formula(source);
    case 'x':
      return scope.density(source);
    case 'terms':
      return scope.measure(source);
  }
}
