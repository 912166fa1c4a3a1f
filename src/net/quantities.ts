import type { ColourClass } from './colours/classes';
import { InputError } from './errors';
import { mistake } from './expression/tokens';
import type { Scope } from './scope';
import { fixedValue, numeral, type Expression, type Multiset } from './typed/expression';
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
const defined = { accepts: (value: number): boolean => !Number.isNaN(value), demand: 'a number' };
const declaration = { reads: 'constants', ...defined } as const;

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
  guard: { reads: 'marking', ...defined },
  share: { reads: 'marking', accepts: (p) => p >= 0 && p <= 1, demand: 'from 0 to 1' },
  argument: { reads: 'marking', ...finite },
  density: { reads: 'x', ...finite },
  limit: { reads: 'constants', infinite: true, ...defined },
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

/** What is wrong with the expression's value, if it has but one. Others are checked in each marking that reads them. */
export function checkValue(quantity: Quantity, expression: Expression): string | undefined {
  const value = fixedValue(expression);
  // Some tools write 0 for infinitely many servers, so a fixed 0 is more likely a slip than a transition switched off.
  if (quantity === 'servers' && value === 0) return 'must be 1 or more; write inf for no limit';
  return value === undefined ? undefined : checkQuantity(quantity, value);
}

/** A field that holds one number: no measure, declaration or multiset. Its value is not checked. */
export function typeQuantity(scope: Scope, quantity: Quantity, source: Source): Expression {
  if (isInfinite(quantity, source)) return numeral(Infinity);
  const reads = readsOf(quantity);
  return reads === 'constants' ? scope.fixed(source) : reads === 'x' ? scope.density(source) : scope.bound(source);
}

/** Tokens or a weight, given the domain of their place if it has one. */
export function typeMultiset(scope: Scope, quantity: Quantity, source: Source, domain?: Source): Multiset {
  if (domain === undefined) return [{ sign: 1, count: typeQuantity(scope, quantity, source), tuple: [] }];
  return scope.multiset(source, scope.palette.domain(domain), quantity === 'multiplicity');
}

/** Throws an InputError for the field's first mistake. Gives its value, if it is one number that never changes. */
export function resolveQuantity(scope: Scope, quantity: Quantity, source: Source, domain?: Source): number | undefined {
  if (quantity === 'class' || quantity === 'subclass' || quantity === 'variable')
    scope.palette.define({ kind: quantity, name: '', definition: source });
  else if (quantity === 'domain') scope.palette.domain(source);
  else if (readsOf(quantity) === 'terms') scope.measure(source);
  else if (domain !== undefined) checkMultiset(scope, quantity, source, domain);
  else return checkNumber(scope, quantity, source);
  return undefined;
}

function checkNumber(scope: Scope, quantity: Quantity, source: Source): number | undefined {
  if (source.includes('<') && source.trimEnd().endsWith('>') && (quantity === 'tokens' || quantity === 'multiplicity'))
    throw new InputError('this must be a number; tuples are for the tokens and arcs of a place with a colour domain');
  const expression = typeQuantity(scope, quantity, source);
  const [value, fault] = [fixedValue(expression), checkValue(quantity, expression)];
  // 2^53 + 1 rounds to 2^53.
  if (value === MAX_TOKENS && source.includes('+'))
    throw new InputError('a sum that reaches 2^53 may have been rounded');
  if (fault) throw new InputError({ code: 'out-of-range', message: fault });
  return value;
}

function checkMultiset(scope: Scope, quantity: Quantity, source: Source, domain: Source): void {
  let classes: ColourClass[];
  try {
    classes = scope.palette.domain(domain);
  } catch (error) {
    // The domain's own field tells of it.
    if (error instanceof InputError) return;
    throw error;
  }
  for (const { count, span } of scope.multiset(source, classes, quantity === 'multiplicity')) {
    const fault = checkValue(quantity, count);
    if (fault) throw mistake(`the count of a tuple ${fault}`, span);
  }
}
